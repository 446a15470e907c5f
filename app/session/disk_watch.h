#pragma once

#include "engine/media/file_stamp.h"

#include <QObject>
#include <QThreadPool>
#include <QTimer>
#include <map>

namespace periphon {

using FileStamps = std::map<std::filesystem::path, FileStamp>;

/// Tells when files have been replaced, once the new ones are whole. It polls, off the window's thread, since
/// a network drive sends no notice and may be slow.
class DiskWatch : public QObject {
    Q_OBJECT

public:
    DiskWatch();

    /// As they were when they were opened.
    void watch(const FileStamps& files);

signals:
    void replaced();

private:
    struct State;

    void poll();

    std::shared_ptr<State> state_;
    bool isLooking_ = false;
    QTimer timer_;
    QThreadPool thread_;
};

} // namespace periphon
