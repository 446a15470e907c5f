#include "engine/mix/pan_law.h"

#include "engine/dsp/levels.h"

namespace periphon {
namespace {

constexpr double kNarrowest = 8; // halves the sends 24 degrees off, which is about the way to the next beam
constexpr double kMostLeaning = 1.732; // the sharpest first-order beam with little behind it

/// Y, Z and X, in the order of their channels.
std::array<double, 3> firstOrderOf(const Vector3& direction) {
    return {direction.y, direction.z, direction.x};
}

/// Each order fades as it does when a point spreads over the sphere like heat. The loudness stays.
std::array<double, kMaxOrder + 1> weightsOfBlur(double blur) {
    const double first = 1 - blur;
    std::array<double, kMaxOrder + 1> weights{std::sqrt(2 / (1 + first * first))};
    double power = 1;
    for (int order = 1; order <= kMaxOrder; ++order) {
        weights[order] = weights[order - 1] * (power *= first);
    }
    return weights;
}

} // namespace

PanLaw::PanLaw(FieldShape recording, const std::vector<Layer>& layers, FieldShape mix,
               std::shared_ptr<const Room> room)
    : mix_(mix), room_(std::move(room)), recording_{0, 0, recording.channels(), recording},
      inputs_(recording.channels()) {
    for (const Layer& layer : layers) {
        layers_.push_back({layer.stem.id, inputs_, layer.channels(),
                           layer.stem.isBed ? std::optional(layer.sound.shape()) : std::nullopt});
        inputs_ += layer.channels();
    }
    harmonics(0, kUp); // their tables are made on first use, which must not be in the callback
    if (room_) {
        BeamGains sends;
        sends.fill(1);
        evenPower_ = room_->powerOf(sends);
        for (int axis = 0; axis < 3; ++axis) {
            std::ranges::transform(beamDirections(), sends.begin(),
                                   [&](const Vector3& beam) { return firstOrderOf(beam).at(axis); });
            leaningPower_ += room_->powerOf(sends) / 3;
        }
    }
}

void PanLaw::fill(const MixSettings& settings, double seconds, AudioView gains) const {
    silence(gains);
    fillBed(recording_, 1, settings.room, gains);
    for (const Input& input : layers_) {
        const Stem* stem = settings.stem(input.stemId);
        if (stem == nullptr || stem->isMuted) {
            continue;
        }
        if (input.bed) {
            fillBed(input, gainOf(stem->lane(Fader::Gain).at(seconds)), settings.room, gains);
        } else {
            fillStem(input, *stem, settings.room, seconds, gains);
        }
    }
}

void PanLaw::fillBed(const Input& input, double gain, const RoomSettings& room, AudioView gains) const {
    const FieldShape own = input.bed.value_or(FieldShape());
    const double angle = room_ ? room.wet * std::numbers::pi / 2 : 0;
    for (int acn = 0; acn < std::min(own.fieldChannels(), mix_.fieldChannels()); ++acn) {
        gains.channel(acn)[input.firstChannel + acn] = static_cast<float>(gain * std::cos(angle));
    }
    for (int side = 0; side < std::min(own.headLockedChannels(), mix_.headLockedChannels()); ++side) {
        gains.channel(mix_.fieldChannels() + side)[input.firstChannel + own.fieldChannels() + side] =
            static_cast<float>(gain);
    }
    const double leaning = own.order > 0 ? kMostLeaning * (1 - room.spread) : 0;
    const double send = gain * std::sin(angle) / std::sqrt(evenPower_ + leaning * leaning * leaningPower_);
    for (int beam = 0; send > 0 && beam < kBeams; ++beam) {
        const std::span<float> row = gains.channel(mix_.channels() + beam).subspan(input.firstChannel);
        row[0] = static_cast<float>(send);
        for (int axis = 0; leaning > 0 && axis < 3; ++axis) {
            row[1 + axis] = static_cast<float>(send * leaning * firstOrderOf(beamDirections()[beam])[axis]);
        }
    }
}

void PanLaw::fillStem(const Input& input, const Stem& stem, const RoomSettings& room, double seconds,
                      AudioView gains) const {
    const auto fader = [&](Fader which) { return stem.lane(which).at(seconds); };
    // Closer than a metre, a stem gets drier but no louder.
    const double direct = gainOf(fader(Fader::Gain)) / std::max(1.0, fader(Fader::Distance));
    const auto weights = weightsOfBlur(fader(Fader::Blur));
    for (int channel = 0; channel < input.channels; ++channel) {
        const int column = input.firstChannel + channel;
        if (stem.sound.isHeadLocked && mix_.headLocked) {
            for (int side = 0; side < 2; ++side) {
                const double share = input.channels == 1 ? std::sqrt(0.5) : channel % 2 == side ? 1 : 0;
                gains.channel(mix_.fieldChannels() + side)[column] = static_cast<float>(direct * share);
            }
            continue;
        }
        const Vector3 direction = stem.directionOf(channel, input.channels, seconds).unitVector();
        const auto encoding = harmonics(mix_.order, direction);
        for (int order = 0, acn = 0; order <= mix_.order; ++order) {
            for (; acn < channelsOfOrder(order); ++acn) {
                gains.channel(acn)[column] = static_cast<float>(direct * weights[order] * encoding[acn]);
            }
        }
        if (room_) {
            fillSends(column, direction, std::lerp(fader(Fader::ReverbWidth), 1, fader(Fader::Blur)),
                      direct * gainOf(room.decibels) * fader(Fader::Distance) / room_->criticalMetres(),
                      gains);
        }
    }
}

void PanLaw::fillSends(int column, const Vector3& direction, double width, double gain,
                       AudioView gains) const {
    const double sharpness = kNarrowest * (1 - width) * (1 - width);
    BeamGains sends;
    std::ranges::transform(beamDirections(), sends.begin(), [&](const Vector3& beam) {
        return std::exp(static_cast<float>(sharpness * (beam.dot(direction) - 1)));
    });
    // Cap the gain for nearly silent directions.
    const double scale = gain / std::sqrt(std::max<double>(room_->powerOf(sends), 1e-4 * evenPower_));
    for (int beam = 0; beam < kBeams; ++beam) {
        gains.channel(mix_.channels() + beam)[column] = static_cast<float>(scale * sends[beam]);
    }
}

} // namespace periphon
