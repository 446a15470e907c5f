#include "engine/measure/loudness_weighting.h"

namespace periphon {

LoudnessWeighting LoudnessWeighting::ofField(FieldShape shape) {
    ChannelMix mix{shape.channels()};
    for (const std::array<int, 4>& signs : kTetrahedronSigns) {
        for (int acn = 0; acn < std::min(4, shape.fieldChannels()); ++acn) {
            mix.routes.push_back({acn, mix.outputs, signs.at(acn) * std::numbers::sqrt2 / 4});
        }
        ++mix.outputs;
    }
    for (int side = 0; side < shape.headLockedChannels(); ++side) {
        mix.routes.push_back({shape.fieldChannels() + side, mix.outputs++});
    }
    return {mix, "A-LUFS"};
}

LoudnessWeighting LoudnessWeighting::ofField(const ChannelInterpretation& interpretation, int channels) {
    const LoudnessWeighting ambix =
        ofField({orderOf(interpretation, channels).value(), interpretation.withPair});
    LoudnessWeighting weighting{{channels, ambix.toFeeds.outputs}, ambix.unit};
    for (const ChannelMix::Route& first : toAmbix(interpretation, channels).routes) {
        for (const ChannelMix::Route& second : ambix.toFeeds.routes) {
            if (first.to == second.from) {
                weighting.toFeeds.routes.push_back({first.from, second.to, first.gain * second.gain});
            }
        }
    }
    return weighting;
}

LoudnessWeighting LoudnessWeighting::ofSpeakers(const SpeakerRig& rig) {
    constexpr double kSideWeight = 1.41; // of the power, by table 4 of BS.1770-4
    ChannelMix mix{rig.fileChannels()};
    for (const Speaker& speaker : rig.mains()) {
        const Direction direction = speaker.direction.value_or(Direction());
        const double azimuth = std::abs(direction.azimuth.wrapped().value());
        const bool isAtTheSide =
            std::abs(direction.elevation.value()) < 30 && azimuth >= 60 && azimuth <= 120;
        mix.routes.push_back({speaker.channel, mix.outputs++, isAtTheSide ? std::sqrt(kSideWeight) : 1});
    }
    return {mix};
}

} // namespace periphon
