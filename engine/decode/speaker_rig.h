// Speakers, where they stand, and perhaps a ready-made way to feed them.
#pragma once

#include "engine/base/trouble.h"
#include "engine/dsp/channel_mix.h"
#include "engine/read/impulse_file.h"
#include "engine/sphere/direction.h"

#include <optional>

namespace periphon {

struct Speaker {
    std::string name;
    std::optional<Direction> direction; ///< a subwoofer has none, nor has an output of a filter matrix
    double metres = 0;                  ///< 0 if not known
    int channel = 0;                    ///< in a file, from 0
    double gain = 1;
    bool isSubwoofer = false;
};

/// From ambiX to the speakers that are not subwoofers.
struct SpeakerMatrix {
    ChannelMix all;
    std::optional<ChannelMix> low; ///< takes over below the crossover
    double crossoverHertz = 0;
};

struct SpeakerRig {
    /// How the feeds are made.
    enum class Kind {
        Layout, ///< by AllRAD, from where the speakers stand
        Matrix, ///< by `matrix`
        Uhj,
        FilterMatrix ///< by `filters`: a channel for each output, with its inputs' filters one after another
    };
    /// Weights by order that a matrix still needs. They depend on the order that is played.
    enum class Weights { None, MaxRe, InPhase };

    std::string name;
    std::vector<Speaker> speakers; ///< subwoofers may stand anywhere among them
    Kind kind = Kind::Layout;
    SpeakerMatrix matrix;
    Weights weights = Weights::None;
    Impulses filters;
    bool alignsDistances = false;
    /// WAV's speaker mask, for a standard layout. Devices have an order of their own for these.
    unsigned channelMask = 0;
    std::vector<Warning> warnings;
    /// Files that the rig's file refers to, such as the responses of an ambix preset.
    std::vector<std::filesystem::path> namedFiles;

    std::vector<Speaker> mains() const;
    int fileChannels() const;
    /// Whether every speaker but a subwoofer has a direction.
    bool hasDirections() const;
};

/// "stereo", "uhj", "youtube-stereo", "quad", "5.0", "5.1", "7.1", "7.1.4" and "octagon".
std::vector<std::string> builtInRigNames();
/// The built-in rig of this name, or else the rig in this file. Throws InputError.
SpeakerRig findRig(const std::string& nameOrPath);

} // namespace periphon
