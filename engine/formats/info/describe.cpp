#include "engine/formats/info/describe.h"

namespace periphon {
namespace {

std::string fieldName(const ChannelInterpretation& interpretation, int channels) {
    const int order = orderOf(interpretation, channels).value();
    const int count = interpretation.fieldChannels(channels);
    switch (interpretation.format) {
    case SoundFormat::Speakers:
        return count <= 2 ? nameOf(SpeakerLayout(count))
                          : nameOf(speakersOf(interpretation, count)) + " surround" +
                                (hasSidesFirst(interpretation.layout) ? ", sides first" : "");
    case SoundFormat::Tbe:
    case SoundFormat::TbeLegacy:
    case SoundFormat::AFormat:
    case SoundFormat::Mach1:
        return formatName(interpretation.format);
    default:
        return ordinal(order) + "-order " + formatName(interpretation.format) +
               (count < channelsOfOrder(order) ? " (" + fumaLetters(count) + ")" : "");
    }
}

} // namespace

std::string formatName(SoundFormat format) {
    constexpr std::array kNames{"ambiX",    "N3D",      "FuMa",         "Facebook TBE", "legacy Facebook TBE",
                                "A-format", "surround", "Mach1 Spatial"};
    return kNames.at(static_cast<std::size_t>(format));
}

std::string describe(const ChannelInterpretation& interpretation, int channels) {
    return fieldName(interpretation, channels) + (interpretation.withPair ? " + head-locked" : "");
}

std::string describe(const SoundInfo& sound) {
    return fieldName(sound.interpretation, sound.tracks.mainChannels()) +
           (sound.hasField() && sound.shape().headLocked ? " + head-locked" : "");
}

std::string describe(const PictureLayout& layout) {
    constexpr std::array kProjections{"360°",        "VR180",        "cubemap", "equi-angular cubemap",
                                      "flat screen", "dual fisheye", "fisheye", "mesh",
                                      "GoPro MAX"};
    constexpr std::array kStereos{"", ", top-bottom", ", side by side"};
    const bool cropped =
        layout.projection == Projection::Equirectangular && layout.crop.width() * layout.crop.height() < 0.99;
    return (cropped ? "cropped " : "") +
           std::string(kProjections.at(static_cast<std::size_t>(layout.projection))) +
           kStereos.at(static_cast<std::size_t>(layout.stereo));
}

std::string describe(ColourMatrix matrix) {
    return matrix == ColourMatrix::Bt709 ? "BT.709" : "BT.601";
}

std::string describe(const Basis& basis) {
    switch (basis.kind) {
    case Basis::Kind::Tagged:
        return "known from " + basis.evidence;
    case Basis::Kind::Guessed:
        return "a guess from " + basis.evidence;
    default:
        return "your choice";
    }
}

Warning lossOfOrder(int kept) {
    return {"loses-order", "All above " + ordinal(kept) + " order is lost, so directions are less sharp."};
}

std::optional<std::string> unequalLengths(const PictureInfo& picture, double soundSeconds) {
    const double longer = soundSeconds - picture.duration;
    if (picture.isStill || std::abs(longer) <= std::max(0.1, 2 / picture.frameRate)) {
        return std::nullopt;
    }
    return "The sound ends " + decimal(std::abs(longer)) + " s " + (longer > 0 ? "after" : "before") +
           " the picture.";
}

} // namespace periphon
