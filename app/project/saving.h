#pragma once

#include "app/notices.h"
#include "app/project/document.h"
#include "app/project/project_file.h"

#include <QDateTime>
#include <QLockFile>
#include <QThreadPool>
#include <QTimer>

namespace periphon {

/// Writes the document, in the background: when asked, to its project; and a moment after each change, to a
/// recovery file that lasts until the work is saved or given up.
class Saving : public QObject {
    Q_OBJECT

public:
    struct Recoverable {
        QString file;
        QString title;
        QDateTime time;
    };

    Saving(Document& document, Notices& notices, QString recoveryFolder);
    ~Saving() override;

    /// `done` runs if it has worked.
    void save(const std::filesystem::path& file, const std::function<void()>& done = {},
              Writing writing = Writing::Project);
    /// For each key that is typed: while one save runs, any number of further calls make one more.
    void saveSoon(const std::filesystem::path& file);
    bool isSaving() const { return savesUnderWay_ > 0; }
    /// The unsaved work is not wanted.
    void discard();

    /// Work that no running program has open, newest first.
    QList<Recoverable> recoverable() const;
    void offerRecovery();
    void discardRecoverable();

signals:
    void saved();
    /// The last save under way has ended, well or not.
    void settled();
    void recoveryWanted(const QString& file);

private:
    void keepSafe();
    void letGo(bool keepsFile);
    void offer(const QString& text, const QString& file);

    Document& document_;
    Notices& notices_;
    QString folder_;
    QString recoveryFile_;
    std::shared_ptr<QLockFile> lock_;
    int documentCount_ = 0;
    int savesUnderWay_ = 0;
    bool isTyping_ = false; // the save under way is `saveSoon`'s
    bool wantsAnotherSave_ = false;
    QTimer timer_;
    QThreadPool writer_;
};

} // namespace periphon
