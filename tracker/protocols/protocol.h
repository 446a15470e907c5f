// A tracker's wire protocol. Nothing here touches a device, or uses Qt.
#pragma once

#include "tracker/motion/reading.h"
#include "tracker/protocols/osc_sender.h"

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace periphon {

using Readings = std::vector<TrackerSample>;
/// To be sent one at a time, with a pause after each.
using Commands = std::vector<std::string>;

enum class CompassRoutine { Start, Keep, Drop };

class Protocol {
public:
    virtual ~Protocol() = default;

    virtual std::string name() const = 0;
    /// Takes any piece of a stream, or one whole message. What it keeps between calls is bounded.
    virtual void read(std::string_view bytes, Readings& readings) = 0;

    /// Commands that a silent tracker may be waiting for.
    virtual Commands wake() const { return {}; }
    /// Asks for 100 readings a second. `baud` is 0 unless the link is a wire whose speed we can follow.
    virtual Commands speedUp(int /*baud*/) const { return {}; }
    /// For values that the tracker sends only on request.
    virtual Commands askBattery() const { return {}; }
    virtual Commands askField() const { return {}; }
    /// Starts or ends the tracker's own calibration of its compass. Empty if it has none.
    virtual Commands calibrateCompass(CompassRoutine /*step*/) const { return {}; }
};

// Streams.
std::unique_ptr<Protocol> makeWitMotion();
std::unique_ptr<Protocol> makeWitMotionBle();
std::unique_ptr<Protocol> makeTeapot();
std::unique_ptr<Protocol> makeTeapotText();
std::unique_ptr<Protocol> makeNvsonic();
std::unique_ptr<Protocol> makeRazor();
std::unique_ptr<Protocol> makeRawLines();
// Whole messages.
std::unique_ptr<Protocol> makeOscPosesOf(OscSender sender);
/// Reads opentrack's UDP output and its OSC output.
std::unique_ptr<Protocol> makeOpentrack();
std::unique_ptr<Protocol> makeSupperware();
std::unique_ptr<Protocol> makeMrHeadTracker();

/// These speak whichever protocol the bytes turn out to be in.
std::unique_ptr<Protocol> makeStreamRecogniser();
std::unique_ptr<Protocol> makeMidiRecogniser();

} // namespace periphon
