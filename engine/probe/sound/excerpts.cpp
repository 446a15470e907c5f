#include "engine/probe/sound/excerpts.h"

#include "engine/read/track_set_reader.h"

namespace periphon {
namespace {

constexpr int kExcerpts = 23;
constexpr int kWindowsPerExcerpt = 4;
// Going through the excerpts in steps of this many spreads the first few over the whole length.
constexpr int kStride = 14;
// A seek in Matroska reads the picture too, from its last keyframe on.
constexpr std::int64_t kMostBytes = 96 << 20;

/// Pads with silence, and returns false if there was nothing left.
bool readWindow(TrackSetReader& reader, AudioView window) {
    int done = 0;
    while (const int count = reader.read(
               window.slice(done, std::min(TrackSetReader::kBlockFrames, window.frames() - done)))) {
        done += count;
    }
    silence(window.from(done));
    return done > 0;
}

} // namespace

SignalSurvey surveyExcerpts(const TrackSet& tracks, std::vector<Warning>& warnings) {
    SignalSurvey survey(tracks.channels(), tracks.sampleRate());
    TrackSetReader reader(tracks);
    AudioBuffer window(tracks.channels(), survey.windowFrames());
    const int excerptFrames = kWindowsPerExcerpt * window.frames();
    const auto frames = static_cast<std::int64_t>(tracks.duration() * tracks.sampleRate());
    const bool isLong = frames > std::int64_t{kExcerpts} * excerptFrames;
    for (int excerpt = 0; excerpt < kExcerpts && reader.bytesRead() < kMostBytes; ++excerpt) {
        if (isLong) {
            // The end comes first, where a file that was cut off shows it.
            reader.seek((frames - excerptFrames) * (kExcerpts - 1 - excerpt * kStride % kExcerpts) /
                        (kExcerpts - 1));
        }
        for (int count = 0; count < kWindowsPerExcerpt && readWindow(reader, window.view()); ++count) {
            survey.add(window.view());
        }
    }
    const std::vector<Warning> damage = reader.warnings();
    warnings.insert(warnings.end(), damage.begin(), damage.end());
    return survey;
}

} // namespace periphon
