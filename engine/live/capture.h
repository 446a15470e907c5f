// The systems that live sound comes from. PortAudio cannot serve: it offers no ports for a DAW to connect to,
// and looking for an output anew ends all of its streams.
#pragma once

#include "engine/live/input_ring.h"
#include "engine/sphere/channel_format.h"

#include <functional>
#include <string>

namespace periphon {

struct InputSpec {
    std::string device; ///< "jack", "jack:CLIENT", "jack:CLIENT:BUS", or one of ALSA's names
    int channels = 0;   ///< of sound; with none, only the timecode is taken
    std::optional<ChannelInterpretation> interpretation;
    bool hasTimecode = false; ///< LTC, on one more channel

    bool isJack() const { return device == "jack" || device.starts_with("jack:"); }
    /// Nothing if the interpretation does not fit the number of channels.
    std::optional<ChannelInterpretation> fittingInterpretation() const {
        return interpretation ? fitted(*interpretation, channels) : usualInterpretationOf(channels);
    }
    bool operator==(const InputSpec&) const = default;
};

/// Called every few milliseconds while the input is open, with how many of its channels are fed. Returns
/// false to close it.
using CaptureWatch = std::function<bool(int connectedChannels)>;

// These fill the ring until `watch` ends them. They throw InputError if the input cannot be opened, or is
// lost.
void captureFromJack(const InputSpec& spec, InputRing& ring, const CaptureWatch& watch);
void captureFromAlsa(const InputSpec& spec, InputRing& ring, const CaptureWatch& watch);

std::vector<std::string> alsaInputNames();
/// "jack:CLIENT" for each client with enough outputs for a sound field; none without a server.
std::vector<std::string> jackInputNames();

} // namespace periphon
