#pragma once

#include "app/session/programme.h"
#include "engine/media/converter.h"

#include <QDialog>
#include <QFutureWatcher>

class QComboBox;
class QLabel;
class QProgressBar;
class QPushButton;

namespace periphon {

/// Writes a programme's sound in another format, while the film plays on. Closing it cancels.
class ConvertDialog : public QDialog {
    Q_OBJECT

public:
    /// The programme's sound must have a field.
    ConvertDialog(QWidget& window, Programme programme);
    ~ConvertDialog() override;

private:
    OutputFormat format() const;
    ConversionPlan plan() const;
    void listOrders();
    void showLosses();
    void askForFile();
    void convertTo(const QString& file);
    void showRunning(bool running);

    Programme programme_;
    QComboBox* format_;
    QComboBox* order_;
    QLabel* message_;
    QProgressBar* progress_;
    QPushButton* convert_;
    QPushButton* close_;
    QFutureWatcher<QString> work_; // its result tells how it went
};

} // namespace periphon
