#include "engine/measure/level_survey.h"

#include "engine/dsp/levels.h"
#include "engine/measure/loudness_weighting.h"
#include "engine/platform/realtime.h"

namespace periphon {
namespace {

constexpr std::size_t kMostStretches = 4096;

Levels::Stretch joined(const Levels::Stretch& a, const Levels::Stretch& b) {
    return {std::max(a.momentaryMax, b.momentaryMax), a.isOver || b.isOver};
}

void halve(std::vector<Levels::Stretch>& stretches) {
    for (std::size_t index = 0; index < stretches.size() / 2; ++index) {
        stretches[index] = joined(stretches[2 * index], stretches[2 * index + 1]);
    }
    stretches.resize(stretches.size() / 2);
}

} // namespace

std::optional<Levels> surveyLevels(FieldSource& source, const ProgressCallback& progress,
                                   const std::optional<ChannelMix>& toFeeds) {
    const ScopedNoDenormals noDenormals;
    LoudnessMeter meter(source.sampleRate(), LoudnessMeter::Span::File,
                        toFeeds.value_or(LoudnessWeighting::ofField(source.shape()).toFeeds));
    AudioBuffer block(source.channels(), meter.stepFrames());
    const double stepSeconds = static_cast<double>(meter.stepFrames()) / source.sampleRate();
    Levels levels;
    float peak = 0;
    std::size_t stepsInAStretch = 1;
    for (std::size_t step = 0; const int count = source.read(block.view()); ++step) {
        const bool isOver = meter.add(block.view().first(count));
        peak = std::max(peak, peakOf(block.view().first(count)));
        if (isOver && !levels.firstOverSeconds) {
            levels.firstOverSeconds = static_cast<double>(step) * stepSeconds;
        }
        if (step / stepsInAStretch == kMostStretches) {
            halve(levels.stretches);
            stepsInAStretch *= 2;
        }
        levels.stretches.resize(step / stepsInAStretch + 1);
        levels.stretches.back() =
            joined(levels.stretches.back(), {static_cast<float>(meter.momentary()), isOver});
        if (!progress(static_cast<double>(step + 1) * stepSeconds)) {
            return std::nullopt;
        }
    }
    meter.finish();
    levels.loudness = meter.reading();
    levels.samplePeak = decibelsOf(peak);
    levels.stretchSeconds = static_cast<double>(stepsInAStretch) * stepSeconds;
    return levels;
}

} // namespace periphon
