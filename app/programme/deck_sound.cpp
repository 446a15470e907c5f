#include "app/programme/deck_sound.h"

#include "app/programme/heard_mix.h"
#include "engine/read/rate_converter.h"

namespace periphon {

DeckSound::DeckSound(const Programme& programme, int rate) {
    const HeardMix first(programme, 0);
    source_ = first.openUnmixed();
    mixer_ = first.makeMixer(rate, LongConvolver::Pace::Live);
    solo_.addInput(StemSolo::kRecording, first.recordingShape().channels(), rate);
    for (const Layer& layer : first.layers()) {
        solo_.addInput(layer.stem.id, layer.channels(), rate);
    }
    if (const std::shared_ptr<const LiveInput>& live = programme.live()) {
        live_ = std::make_unique<LiveReader>(
            std::shared_ptr<const InputRing>(live, &live->ring()),
            toAmbix(first.info().sound.value().interpretation, live->spec().channels), rate);
    }
    if (programme.renders().size() < 2) {
        return;
    }
    std::vector<std::unique_ptr<FieldSource>> sounds;
    std::vector<std::unique_ptr<Mixer>> mixers(programme.renders().size() - 1);
    double seconds = first.soundDuration();
    for (int index = 1; index < std::ssize(programme.renders()); ++index) {
        if (programme.renders()[index].isPlayable()) {
            const HeardMix finished(programme, index);
            sounds.push_back(finished.openUnmixed());
            mixers[index - 1] = finished.makeMixer(rate, LongConvolver::Pace::Live);
            seconds = std::max(seconds, finished.soundDuration());
        }
    }
    source_ = withAlternatives(atRate(std::move(source_), rate), std::move(sounds), seconds);
    mixSwitch_ = std::make_unique<MixSwitch>(mixer_->shape(), std::move(mixers), rate);
}

std::unique_ptr<Deck> DeckSound::intoDeck(std::unique_ptr<Decoder> decoder, const Deck::Setup& setup) && {
    auto deck = std::make_unique<Deck>(std::move(source_), std::move(decoder), setup, std::move(mixer_),
                                       std::move(mixSwitch_));
    deck->solo = std::move(solo_);
    deck->live = std::move(live_);
    return deck;
}

} // namespace periphon
