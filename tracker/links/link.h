// One attempt to reach a tracker, and its bytes for as long as that lasts. All of it runs on one thread.
#pragma once

#include "engine/base/trouble.h"
#include "tracker/links/tracker_setup.h"

#include <QByteArrayList>

#include <memory>

namespace periphon {

/// Called from a link's own handlers, so none of these may destroy it.
class LinkListener {
public:
    virtual ~LinkListener() = default;

    virtual void isBusy(const QString& activity) = 0;
    /// `spec` names the exact device, with its address.
    virtual void opened(const TrackerSpec& spec, const QString& name) = 0;
    /// What came together: pieces of a stream, or whole messages.
    virtual void received(const QByteArrayList& pieces) = 0;
    virtual void failed(const Warning& cause) = 0;

    void failed(const char* code, const QString& message) { failed({code, message.toStdString()}); }
};

class Link {
public:
    virtual ~Link() = default;

    virtual void write(const QByteArray& /*bytes*/) {}
    /// Called about once a second while no valid data arrives.
    virtual void whileSilent(double /*seconds*/) {}
    /// 0 unless the link is a serial port.
    virtual int baud() const { return 0; }
};

/// `attempt` counts from 0, so that of several trackers in reach each gets its turn.
std::unique_ptr<Link> openBluetooth(const TrackerSetup& setup, int attempt, LinkListener& listener);
std::unique_ptr<Link> openSerial(const TrackerSpec& spec, LinkListener& listener);
std::unique_ptr<Link> openUdp(const TrackerSetup& setup, LinkListener& listener);
std::unique_ptr<Link> openMidi(const TrackerSpec& spec, LinkListener& listener);
/// With MIDI time code: from the port that has `name` in its own, or else from whoever connects to one that
/// it offers.
std::unique_ptr<Link> openMidiTimecode(const QString& name, LinkListener& listener);

struct FoundTracker {
    TrackerSpec spec;
    QString name;
    bool isLikely = false; ///< its name is a tracker's

    bool operator==(const FoundTracker&) const = default;
};

QList<FoundTracker> serialPorts();
QList<FoundTracker> midiPorts();

} // namespace periphon
