#pragma once

#include "app/project/work_folder.h"

#include <QThreadPool>
#include <QTimer>

namespace periphon {

class Gaze;
class Playhead;

/// Notes where the user is in the open film, each second, so that it opens there the next time.
class Bookmarking : public QObject {
    Q_OBJECT

public:
    Bookmarking(const Playhead& playhead, const Gaze& gaze, WorkFolder folder);
    ~Bookmarking() override;

    /// With no film, nothing is noted. Call `keep` before the playhead leaves the last one.
    void follow(const std::filesystem::path& film, const std::optional<Bookmark>& last);
    void restorePanels() { emit panelsWanted(Bookmark(bookmark_)); }
    void keep();
    /// Others set the fields that do not come from the playhead and the gaze.
    Bookmark& bookmark() { return bookmark_; }

signals:
    void aboutToKeep();
    void panelsWanted(const periphon::Bookmark& bookmark);

private:
    const Playhead& playhead_;
    const Gaze& gaze_;
    WorkFolder folder_;
    std::filesystem::path film_;
    Bookmark bookmark_;
    std::optional<Bookmark> written_;
    QTimer timer_;
    QThreadPool writer_;
};

} // namespace periphon
