// A room as 24 responses, one for each of 24 evenly spread directions. Sending a sound to all of them gives
// the room as it is; sending it to those near its own direction narrows the room round it.
#pragma once

#include "engine/dsp/audio_buffer.h"
#include "engine/formats/info/media_info.h"
#include "engine/room/room_settings.h"

#include <memory>

namespace periphon {

constexpr int kBeams = 24;
using BeamGains = std::array<float, kBeams>;

/// A spherical 7-design, over which a field of third order is taken apart and put together with no error.
const std::array<Vector3, kBeams>& beamDirections();

class Room {
public:
    static constexpr double kLongestSeconds = 15;

    /// Time 0 of `beams` is that of the direct sound, which they do not hold.
    Room(AudioBuffer beams, double criticalMetres);

    const AudioBuffer& beams() const { return beams_; }
    /// At this distance, a source's reverb is as loud as its direct sound.
    double criticalMetres() const { return criticalMetres_; }

    /// The loudness of the reverb, as power against that of the same sound dry. Safe on the audio thread.
    float powerOf(const BeamGains& sends) const;

private:
    AudioBuffer beams_;
    double criticalMetres_;
    std::array<BeamGains, kBeams> products_{};
};

struct BuiltInRoom {
    const char* name;
    double decaySeconds;
    Vector3 metres;
};
inline constexpr std::array kBuiltInRooms{
    BuiltInRoom{"booth", 0.2, {3.1, 2.5, 2.3}}, BuiltInRoom{"room", 0.5, {6.4, 4.7, 2.7}},
    BuiltInRoom{"studio", 0.9, {13, 9.2, 5.1}}, BuiltInRoom{"chamber", 1.4, {17, 11, 7.3}},
    BuiltInRoom{"hall", 2, {41, 23, 16}},       BuiltInRoom{"church", 3, {47, 19, 22}}};

/// Early reflections from a box of that size, which give way to noise whose high frequencies decay faster.
Room synthesiseRoom(const BuiltInRoom& room, int sampleRate);

/// Probes the file of an ambisonic room response. Throws InputError.
SoundInfo probeRoom(const RoomSettings::Choice& choice);
/// Orders above the third are not used. Throws InputError.
Room readRoom(const SoundInfo& response, int sampleRate);

/// Cuts off all up to the first strong arrival in the first channel, and fades that out. Returns what is
/// left.
AudioView withoutDirectSound(AudioView response, int sampleRate);

/// Null for no room. The last room is cached, since making one is slow. Any thread; throws InputError.
std::shared_ptr<const Room> roomFor(const RoomSettings::Choice& choice, int sampleRate);

} // namespace periphon
