// The descriptors at the start of an IAMF sequence.
#pragma once

#include "engine/dsp/channel_mix.h"
#include "engine/formats/iamf/obu.h"

#include <map>

namespace periphon::iamf {

// Limits. The richest profile that is played allows 28 elements and 28 channels to a mix.
constexpr std::size_t kLargestDescriptors = 1 << 20;
constexpr std::size_t kMostDescriptors = 256; ///< of each kind; also substreams, and parameters to an element
constexpr std::size_t kMostSubblocks = 4096;
constexpr std::uint32_t kLongestFrame = 65'535;

enum class Profile { Simple, Base, BaseEnhanced };
enum class Codec { Opus, Aac, Flac, Pcm, Unknown };

struct CodecConfig {
    Codec codec = Codec::Unknown;
    std::string fourcc;
    int frameSamples = 0;
    int roll = 0; ///< frames that are decoded before one that is wanted, as a negative number
    int sampleRate = 0;
    int bits = 0;               ///< of PCM and FLAC
    bool isLittleEndian = true; ///< of PCM
    int preSkip = 0;            ///< of Opus
    std::string header;         ///< AAC's AudioSpecificConfig, or FLAC's STREAMINFO
};

/// How a parameter's blocks divide into subblocks, in ticks of the parameter's rate.
struct Timing {
    std::uint32_t duration = 0;
    std::uint32_t subblockDuration = 0; ///< or 0, if the subblocks' durations are listed
    std::vector<std::uint32_t> durations;
};

struct Parameter {
    std::uint32_t id = 0;
    std::uint32_t rate = 0;
    std::optional<Timing> timing; ///< unless each block has its own
};

struct Gain {
    Parameter parameter;
    double decibels = 0; ///< where no block says otherwise
};

/// Of a channel-based element. Each after the first adds speakers.
struct Layer {
    static constexpr int kMono = 0;
    static constexpr int kStereo = 1;
    static constexpr int kBinaural = 9;
    static constexpr int kFirstExpanded = 16;

    int layout = 0;
    int substreams = 0;
    int coupled = 0; ///< the number of stereo substreams, which come first
    bool hasReconGain = false;
    int gainFlags = 0;
    double gainDecibels = 0;
};

struct Element {
    enum class Type { Channels, Scene, Unknown };

    Type type = Type::Unknown;
    std::uint32_t codecConfig = 0;
    std::vector<std::uint32_t> substreams;

    // Of a scene.
    int coupled = 0;
    ChannelMix toField; ///< from the decoded channels

    // Of channels.
    std::vector<Layer> layers;
    std::optional<Parameter> demixing;
    int demixingMode = 0;
    int weightIndex = 0;
    std::optional<Parameter> reconGain;
};

/// As the file states it.
struct StatedLoudness {
    double integrated = 0; ///< LUFS
    double peak = 0;       ///< dBFS
};

struct Mix {
    enum class Headphones { Stereo, Binaural, HeadLockedBinaural };
    struct Part {
        std::uint32_t element = 0;
        Headphones headphones = Headphones::Stereo;
        Gain gain;
    };

    std::string name;
    std::uint32_t submixes = 1; ///< the other members describe the first submix
    std::vector<Part> parts;
    Gain gain;
    std::optional<StatedLoudness> inStereo;
};

struct Descriptors {
    Profile profile = Profile::Simple;
    std::map<std::uint32_t, CodecConfig> codecConfigs;
    std::map<std::uint32_t, Element> elements;
    std::vector<Mix> mixes;

    /// All codec configs share one sample rate and frame length.
    const CodecConfig& firstConfig() const { return codecConfigs.begin()->second; }
};

/// Whether `bytes` start with a sequence header.
bool startsASequence(std::string_view bytes);
/// Reads the descriptors and removes them from the front of `bytes`. Throws Fault.
Descriptors takeDescriptors(std::string_view& bytes);
/// `withDurations` is false in a block, where each subblock tells its own.
Timing readTiming(Fields& fields, bool withDurations);

/// Scenes in mono mode and elements of one layer, in Opus, FLAC or PCM. The size does not depend on the
/// loudness.
std::string bytesOf(const Descriptors& descriptors);

} // namespace periphon::iamf
