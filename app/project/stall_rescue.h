#pragma once

#include "app/notices.h"
#include "app/project/document.h"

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
    void await(const Document::Snapshot& snapshot);
    /// The write of this revision has ended, with success or not.
    void release(const Document::Snapshot& snapshot);
    /// True once every pending write has been reported as stalled and has a rescue copy.
    bool holdsAllThatWaits() const;
    /// Makes a rescue copy of every pending write, and blocks until the copies are written.
    void keepAll();

signals:
    void kept();

private:
    struct Waiting {
        Document::Snapshot snapshot;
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
