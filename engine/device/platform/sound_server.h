// What the desktop's sound server says of itself. Each call may wait for its answer.
#pragma once

#include <optional>
#include <string>

namespace periphon {

/// The channels of the output that PulseAudio or PipeWire plays to; nothing if neither answers. Their ALSA
/// devices accept any number, and mix down without a warning.
std::optional<int> soundServerChannels();

/// Such as "ALSA 1.2.8".
std::string soundLibraryVersion();

/// PulseAudio, or PipeWire's layer for it.
struct PulseServer {
    std::string name;
    std::string version;
};
std::optional<PulseServer> askPulseServer();

struct PipeWireServer {
    static constexpr double kLongQuantumSeconds = 0.015; ///< longer ones are noticed with head tracking

    std::string version;
    int quantumFrames = 0; ///< what a cycle takes from every stream at once; 0 if no cycle ran
    int sampleRate = 48000;

    double quantumSeconds() const { return static_cast<double>(quantumFrames) / sampleRate; }
};
/// With the quantum that a stream gets if it asks for `wantedFrames` at 48 kHz. Nothing unless PipeWire runs
/// and has an output: some desktops use it for video alone.
std::optional<PipeWireServer> askPipeWire(int wantedFrames);

} // namespace periphon
