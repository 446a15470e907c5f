#include "app/programme/rendering.h"

#include "engine/decode/binaural_decoder.h"
#include "engine/decode/speaker_decoder.h"

namespace periphon {
namespace {

Designed forHeadphones(const Rendering& rendering, int order, int sampleRate, int blockFrames) {
    const HeadphoneEq eq =
        rendering.headphoneEq.empty() ? HeadphoneEq() : readHeadphoneEq(rendering.headphoneEq);
    // Sound with no field needs no head, but a bad one should be found out when it is chosen.
    Renderer renderer{.head = designFor(rendering.head, std::max(order, 1), sampleRate)};
    renderer.order = std::min(order, renderer.head->filters.order);
    renderer.name = "headphones" + (order > 0 ? ", " + rendering.head.nameFor(order) : "") +
                    (rendering.headphoneEq.empty() ? "" : ", EQ " + rendering.headphoneEq.stem().string());
    return {renderer,
            std::make_unique<BinauralDecoder>(
                order > 0 ? renderer.head->filters : Ambinaural::silent(sampleRate), blockFrames, eq)};
}

Designed forSpeakers(const Rendering& rendering, int order, int sampleRate, int blockFrames) {
    const auto rig = std::make_shared<const SpeakerRig>(findRig(rendering.speakers));
    const SpeakerFeeds feeds = designFeeds(*rig, order, sampleRate, rendering.matrixOrder);
    const RoomTuning own = RoomTuning::of(*rig);
    const bool fits = rendering.tuning && rendering.tuning->layout == own.layout &&
                      rendering.tuning->speakers.size() == own.speakers.size();
    RoomTuning tuning = fits ? *rendering.tuning : own;
    tuning.crossoverHertz = rendering.crossoverHertz.value_or(tuning.crossoverHertz);
    Renderer renderer{feeds.order,
                      "speakers, " + rig->name + (rendering.testNoise ? ", test noise" : ""),
                      Routing::of(*rig, tuning),
                      nullptr,
                      rig,
                      tuning,
                      rig->warnings};
    renderer.warnings.insert(renderer.warnings.end(), feeds.warnings.begin(), feeds.warnings.end());
    if (rendering.tuning && !fits) {
        renderer.warnings.push_back({"stale-tuning", "\"" + rig->name +
                                                         "\" has changed, so the trims, distances and "
                                                         "channels that were set for it are passed over."});
    }
    return {renderer,
            std::make_unique<SpeakerDecoder>(
                *rig, feeds, tuning, SpeakerDecoder::Setup{sampleRate, blockFrames, rendering.testNoise})};
}

} // namespace

Designed design(const Rendering& rendering, int fieldOrder, int sampleRate, int usualBlockFrames) {
    return (rendering.speakers.empty() ? forHeadphones : forSpeakers)(
        rendering, std::min(fieldOrder, rendering.maxOrder), sampleRate, usualBlockFrames);
}

} // namespace periphon
