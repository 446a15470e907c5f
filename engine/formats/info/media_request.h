#pragma once

#include "engine/base/trouble.h"
#include "engine/formats/picture_layout.h"
#include "engine/sphere/channel_format.h"

#include <filesystem>

namespace periphon {

/// Vorbis and ALAC prescribe an order for speakers, which decoders undo. Some writers store channels as they
/// come. YouTube serves first order in four of the six channels of 5.1.
enum class ChannelOrder { Standard, Stored, Youtube };
std::string keyOf(ChannelOrder order);
std::optional<ChannelOrder> channelOrderFromKey(const std::string& key);

/// Empty members are detected from the file.
struct SoundChoice {
    std::optional<ChannelInterpretation> interpretation;
    std::vector<int> tracks; ///< counted from 1; their channels follow each other
    std::optional<ChannelOrder> channelOrder;
    bool yieldsToTag = false; ///< the interpretation was chosen for an untagged file, and a tag overrules it
    bool ignoresSignal = false; ///< with no interpretation, the number of channels decides, as in version 0.1

    bool isEmpty() const { return !interpretation && tracks.empty() && !channelOrder; }
    bool operator==(const SoundChoice&) const = default;
};

struct PictureChoice {
    std::optional<Projection> projection;
    std::optional<Stereo> stereo;
    std::optional<Eye> eye;
    std::optional<Degrees> fisheyeField;
    bool ignoresExif = false; ///< a photograph is shown as it is stored, as in version 0.1
    std::optional<PoseUse> pose;
    std::optional<ColourMatrix> matrix;

    /// With `earlier` wherever this one chooses nothing.
    PictureChoice over(const PictureChoice& earlier) const {
        return {projection ? projection : earlier.projection,
                stereo ? stereo : earlier.stereo,
                eye ? eye : earlier.eye,
                fisheyeField ? fisheyeField : earlier.fisheyeField,
                ignoresExif || earlier.ignoresExif,
                pose ? pose : earlier.pose,
                matrix ? matrix : earlier.matrix};
    }
    bool operator==(const PictureChoice&) const = default;
};

/// How much later than the picture the sound is played.
struct Offset {
    static constexpr double kLongestSeconds = 86'400;

    double amount = 0;
    bool inFrames = false; ///< or else in milliseconds

    double seconds(double frameRate) const { return amount / (inFrames ? frameRate : 1000); }
    bool operator==(const Offset&) const = default;
};

/// The files that make one film, and the user's choices for them.
struct MediaRequest {
    std::filesystem::path media;
    std::filesystem::path audio;      ///< replaces the media's own sound; may be empty
    std::filesystem::path headLocked; ///< replaces the sound's own head-locked pair; may be empty
    SoundChoice sound;
    PictureChoice picture;
    std::optional<Offset> offset;

    const std::filesystem::path& soundFile() const { return audio.empty() ? media : audio; }
    bool operator==(const MediaRequest&) const = default;
};

/// The file is valid, but the user's choice does not fit it.
class UnfitChoice : public InputError {
public:
    using InputError::InputError;
};

} // namespace periphon
