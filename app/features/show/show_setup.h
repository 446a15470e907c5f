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
    /// Empty until it has a name.
    QString file() const { return file_ == settings_.unnamedShow() ? QString() : file_; }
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
    /// With an empty playlist, it shows what is open.
    void start();

signals:
    void changed();
    void fileTaken();
    void startWanted(const periphon::ShowPlan& plan);

private:
    /// `work` runs in the background, and then `use` here unless it threw, which brings a notice.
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
    QString file_ = settings_.unnamedShow();
    bool hasResumed_ = false;
    bool isLooking_ = false;
    FileStamp stampSeen_;
    // Those that could not be written go with the next. Used by the thread alone.
    std::shared_ptr<std::vector<ShowChange>> unsaved_ = std::make_shared<std::vector<ShowChange>>();
    int revision_ = 0;
    int jobs_ = 0;
    QTimer lookTimer_;
    QThreadPool thread_;
};

} // namespace periphon
