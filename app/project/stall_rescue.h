#pragma once

#include "app/notices.h"
#include "app/project/work_folder.h"

#include <QElapsedTimer>
#include <QThreadPool>
#include <QTimer>

#include <map>

namespace periphon {

/// A write to a drive that has stalled neither ends nor fails. While one is overdue, this keeps a copy of the
/// document in the user's own folder, which is offered at the next start unless the write ends after all.
class StallRescue : public QObject {
    Q_OBJECT

public:
    StallRescue(Notices& notices, WorkFolder folder);

    /// This revision of a document waits to be written.
    void await(const Project& project, int revision);
    /// The drive has answered for this revision, by taking it or by refusing it.
    void release(const ProjectStore* store, int revision);
    /// True if writes have waited for so long that the user has been told, and all that waits is in a copy.
    bool holdsAllThatWaits() const;
    /// Copies all that waits now, and waits for those copies.
    void keepAll();

signals:
    void kept();

private:
    struct Waiting {
        Project project;
        int revision = 0;
        std::filesystem::path copy;
        QElapsedTimer age;
        std::optional<int> askedRevision;
        std::optional<int> keptRevision;
    };

    void watch();
    void keep(Waiting& waiting);

    Notices& notices_;
    WorkFolder folder_;
    std::map<const ProjectStore*, Waiting> waiting_;
    QTimer timer_;
    QThreadPool writer_;
};

} // namespace periphon
