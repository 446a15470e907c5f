#pragma once

#include "engine/platform/file_stamp.h"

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

    /// Takes the stamps that the files had when they were opened.
    void watch(const FileStamps& files);

signals:
    void replaced();

private:
    struct State;

    void poll();

    std::shared_ptr<State> state_;
    std::shared_ptr<State> lookingAt_; // a stalled drive must not hold up the watch on the next film
    QTimer timer_;
    QThreadPool thread_;
};

} // namespace periphon
