#include "engine/base/file_name.h"
#include "engine/dsp/fade.h"
#include "engine/dsp/kernels.h"
#include "engine/dsp/levels.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/probe.h"
#include "engine/read/field_reader.h"
#include "engine/read/rate_converter.h"
#include "engine/read/reshaped_source.h"
#include "engine/room/room.h"

namespace periphon {
namespace {

constexpr int kHighestOrder = 3;
constexpr double kDirectSeconds = 0.0025; // after the loudspeaker's response, before the floor's reflection
constexpr double kFadeSeconds = 0.001;
constexpr double kUsualCriticalMetres = 3; // a response does not tell how far off its source stood

/// The first strong arrival, which need not be the strongest.
int frameOfDirectSound(std::span<const float> pressure, int sampleRate) {
    const auto magnitude = [](float sample) { return std::abs(sample); };
    const float threshold = 0.25F * peakOf(pressure);
    const auto onset =
        std::ranges::find_if(pressure, [&](float sample) { return magnitude(sample) >= threshold; });
    const auto end = onset + std::min<std::ptrdiff_t>(sampleRate / 1000, pressure.end() - onset);
    return static_cast<int>(std::ranges::max_element(onset, end, {}, magnitude) - pressure.begin());
}

AudioBuffer beamsOf(ConstAudioView field, int order) {
    AudioBuffer matrix(kBeams, field.channels());
    for (int beam = 0; beam < kBeams; ++beam) {
        const auto gains = harmonics(order, beamDirections().at(beam));
        for (int acn = 0; acn < field.channels(); ++acn) {
            matrix.channel(beam)[acn] =
                static_cast<float>((2 * orderOfChannel(acn) + 1) * gains.at(acn) / kBeams);
        }
    }
    AudioBuffer beams(kBeams, field.frames());
    kernels::mix(matrix.view(), field, beams.view());
    return beams;
}

} // namespace

AudioView withoutDirectSound(AudioView response, int sampleRate) {
    response = response.from(frameOfDirectSound(response.channel(0), sampleRate));

    for (int frame = 0; frame < response.frames(); ++frame) {
        const double sinceDirect = static_cast<double>(frame) / sampleRate - kDirectSeconds;
        const double untilEnd = static_cast<double>(response.frames() - frame) / sampleRate;
        const float gain = smoothStep(
            static_cast<float>(std::clamp(std::min(sinceDirect, untilEnd) / kFadeSeconds, 0.0, 1.0)));
        for (int channel = 0; gain < 1 && channel < response.channels(); ++channel) {
            response.channel(channel)[frame] *= gain;
        }
    }
    return response;
}

SoundInfo probeRoom(const RoomSettings::Choice& choice) {
    const std::optional<SoundInfo> sound = probe({.media = choice.file,
                                                  .sound = {.interpretation = choice.interpretation,
                                                            .yieldsToTag = choice.yieldsToTag,
                                                            .ignoresSignal = choice.ignoresSignal}})
                                               .sound;
    if (!sound || !sound->hasField()) {
        throw InputError(quotedName(choice.file) + " is not ambisonic, so it cannot serve as a room.");
    }
    if (sound->duration() > Room::kLongestSeconds) {
        throw InputError(quotedName(choice.file) + " lasts " + decimal(sound->duration()) +
                         " s, but a room's response may last " + decimal(Room::kLongestSeconds) +
                         " s at most.");
    }
    return *sound;
}

Room readRoom(const SoundInfo& response, int sampleRate) {
    const FieldShape shape{std::min(response.shape().order, kHighestOrder)};
    AudioBuffer whole(shape.channels(), static_cast<int>((response.duration() + 0.1) * sampleRate));
    AudioView field = whole.view();
    field = field.first(atRate(inShape(openField(response), shape), sampleRate)->read(field));
    const double energy = energyOf(field.channel(0));
    field = withoutDirectSound(field, sampleRate);
    if (energyOf(field.channel(0)) <= 1e-6 * energy) {
        throw InputError(quotedName(response.tracks.main.front().path) +
                         " holds no reverberation, once its direct sound is taken out.");
    }
    return {beamsOf(field, shape.order), kUsualCriticalMetres};
}

} // namespace periphon
