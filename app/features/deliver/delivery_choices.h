#pragma once

#include "engine/deliver/export_plan.h"

#include <QObject>

namespace periphon {

/// What the export dialog and the check share, so that the check looks at what the export will write.
class DeliveryChoices : public QObject {
    Q_OBJECT

public:
    enum class Subject { Export, OpenFile, Exported };

    const ExportOptions& options() const { return options_; }
    void setOptions(const ExportOptions& options) {
        options_ = options;
        emit changed();
    }
    Subject subject() const { return subject_; }
    void setSubject(Subject subject) {
        subject_ = subject;
        emit changed();
    }
    /// The last exported file that the user asked to check; empty if none.
    const QString& exported() const { return exported_; }
    void checkExported(const QString& file) {
        exported_ = file;
        setSubject(Subject::Exported);
    }

signals:
    void changed();

private:
    ExportOptions options_;
    Subject subject_ = Subject::Export;
    QString exported_;
};

} // namespace periphon
