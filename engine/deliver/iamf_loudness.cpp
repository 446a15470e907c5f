#include "engine/deliver/iamf_loudness.h"

#include "engine/dsp/levels.h"
#include "engine/measure/loudness_meter.h"
#include "engine/read/track_reader.h"

namespace periphon {

std::optional<iamf::StatedLoudness> measureInStereo(const TrackInfo& track,
                                                    const ProgressCallback& progress) {
    IamfTrack rendered = *track.iamf;
    rendered.rendering = iamf::Rendering::Stereo;
    TrackInfo stereo = track;
    stereo.iamf = std::make_shared<const IamfTrack>(rendered);
    stereo.codedChannels = 2;
    TrackReader reader(stereo);
    // With no field, the meter's pair is plain stereo.
    LoudnessMeter meter({0, true}, track.sampleRate, LoudnessMeter::Span::File);
    AudioBuffer block(3, kStreamingBlockFrames);
    const AudioView pair = block.view().channelRange(1, 2);
    float peak = 0;
    std::int64_t frames = 0;
    while (const int count = reader.read(pair)) {
        meter.add(block.view().first(count));
        peak = std::max(peak, peakOf(pair.first(count)));
        frames += count;
        if (!progress(static_cast<double>(frames) / track.sampleRate)) {
            return std::nullopt;
        }
    }
    const std::int64_t shortestMeasured = 4 * std::int64_t{meter.stepFrames()};
    meter.add(AudioBuffer(3, static_cast<int>(std::max<std::int64_t>(0, shortestMeasured - frames))).view());
    return iamf::StatedLoudness{std::max(meter.reading().integrated, -70.0),
                                std::max(decibelsOf(peak), -128.0)};
}

} // namespace periphon
