#pragma once

#include "app/background.h"
#include "app/features/show/show_changes.h"
#include "app/notices.h"
#include "app/project/document.h"
#include "app/session/settings.h"
#include "engine/platform/file_stamp.h"

#include <QTimer>

namespace periphon {

/// The show that the user is setting up. Each change is saved at once, in the show's own file, or in the
/// user's folder until it has a name. Only the change is written, and what other windows save there is picked
/// up. All reading and writing is in the background.
class ShowSetup : public QObject {
    Q_OBJECT

public:
    ShowSetup(const Document& document, Settings& settings, Notices& notices);

    const ShowPlan& plan() const { return plan_; }
    /// Empty until the show has a name.
    QString file() const { return file_ == unnamedFile_ ? QString() : file_; }
    bool isBusy() const { return jobs_ > 0; }

    /// Brings back the show of the last run, the first time that it is called.
    void resume();
    /// Opens the file if its name is a show's; returns whether it is.
    bool takeFile(const QString& file);
    void saveAs(const QString& file);
    void change(const std::function<void(ShowPlan&)>& edit);
    /// A folder or a playlist stands for its files.
    void add(const QStringList& paths);
    void move(int from, int to);
    /// With an empty playlist, the show plays the open film.
    void start();

signals:
    void changed();
    void fileTaken();
    void startWanted(const periphon::ShowPlan& plan);

private:
    /// Runs `work` in the background, then `use` on this thread. An exception becomes a notice instead.
    template <typename Work, typename Use>
    void run(Work work, Use use);
    void open(const QString& file);
    void useFile(const QString& file);
    void save(const ShowChange& change);
    void pickUpChanges();

    const Document& document_;
    Settings& settings_;
    Notices& notices_;
    ShowPlan plan_;
    const QString unnamedFile_ = settings_.fileBeside("unnamed.periphon-show");
    QString file_ = unnamedFile_;
    bool hasResumed_ = false;
    bool isPolling_ = false;
    FileStamp stampSeen_;
    // Changes that could not be written are retried with the next change. Only `thread_` touches them.
    std::shared_ptr<std::vector<ShowChange>> unsaved_ = std::make_shared<std::vector<ShowChange>>();
    int revision_ = 0;
    int jobs_ = 0;
    QTimer pollTimer_;
    QThreadPool thread_;
};

} // namespace periphon
