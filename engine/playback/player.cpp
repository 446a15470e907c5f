#include "engine/playback/player.h"

#include "engine/dsp/levels.h"
#include "engine/platform/realtime.h"

namespace periphon {

Deck::Deck(std::unique_ptr<FieldSource> source, std::unique_ptr<Decoder> decoder, const Setup& setup,
           std::unique_ptr<Mixer> ownMixer, std::unique_ptr<MixSwitch> comparedMixes)
    : sampleRate(setup.sampleRate),
      mixer(ownMixer ? std::move(ownMixer)
                     : std::make_unique<Mixer>(Mixer::Setup{source->shape(), sampleRate}, MixSettings())),
      mixSwitch(std::move(comparedMixes)), shape(mixSwitch ? mixSwitch->shape() : mixer->shape()),
      unmixed(source->channels(), kMaxBlockFrames),
      transport(std::move(source), setup.minimumSeconds, sampleRate, setup.startSeconds),
      chain(shape, sampleRate, std::move(decoder)), presence(fadeFrames(sampleRate)), volume(sampleRate, 0),
      limiter(chain.outputs(), sampleRate), field(shape.channels(), kMaxBlockFrames),
      tap(std::make_shared<Tap>(shape, sampleRate, chain.outputs())) {}

void Deck::changeMix(const MixSettings& settings) const {
    mixer->change(settings);
    if (mixSwitch) {
        mixSwitch->change(settings);
    }
}

void Player::load(std::unique_ptr<Deck> deck) {
    const std::lock_guard lock(controlMutex_);
    newest_ = deck.get();
    deck->volume = SmoothGain(deck->sampleRate, gain_);
    deck->chain.emphasise(emphasis_);
    freeInBackground(decks_.takeRetired());
    freeInBackground(decks_.exchangeOffer(std::move(deck)));
}

// Freeing a deck waits for its reading thread, which a stalled drive can hold up for minutes.
void Player::freeInBackground(std::unique_ptr<Deck> deck) {
    std::erase_if(decksBeingFreed_, [](const std::future<void>& freeing) {
        return freeing.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    });
    if (deck) {
        decksBeingFreed_.push_back(
            std::async(std::launch::async, [old = std::move(deck)]() mutable { old.reset(); }));
    }
}

void Player::withNewestDeck(const std::function<void(Deck&)>& use) {
    const std::lock_guard lock(controlMutex_);
    if (newest_ != nullptr) {
        use(*newest_);
    }
}

void Player::changeDecoder(std::unique_ptr<Decoder> decoder) {
    withNewestDeck([&](Deck& deck) { deck.chain.changeDecoder(std::move(decoder)); });
}

void Player::sharpen(std::unique_ptr<Sharpening> sharpening) {
    withNewestDeck([&](Deck& deck) { deck.chain.aids().sharpen(std::move(sharpening)); });
}

void Player::setListeningRoom(std::unique_ptr<ListeningRoom> room) {
    withNewestDeck([&](Deck& deck) { deck.chain.aids().setRoom(std::move(room)); });
}

void Player::changeMix(const MixSettings& settings) {
    withNewestDeck([&](Deck& deck) { deck.changeMix(settings); });
}

void Player::emphasise(const EmphasisSettings& settings) {
    const std::lock_guard lock(controlMutex_);
    if (std::exchange(emphasis_, settings) != settings && newest_ != nullptr) {
        newest_->chain.emphasise(settings);
    }
}

void Player::solo(const SoloedStems& stems) {
    const std::lock_guard lock(controlMutex_);
    soloed_.write(stems);
}

void Player::matchLoudness(const std::vector<float>& gainOfEachMix) {
    const std::lock_guard lock(controlMutex_);
    matchGains_.write(gainOfEachMix);
}

void Player::collectGarbage() {
    const std::lock_guard lock(controlMutex_);
    freeInBackground(decks_.takeRetired());
    if (newest_ != nullptr) {
        newest_->chain.collectGarbage();
        newest_->mixer->collectGarbage();
        if (newest_->mixSwitch) {
            newest_->mixSwitch->collectGarbage();
        }
    }
}

void Player::look(const Orientation& head) {
    const std::lock_guard lock(controlMutex_);
    head_.write(head);
}

void Player::track(const HeadMotion& motion) {
    const std::lock_guard lock(trackMutex_);
    tracked_.write(motion);
}

void Player::seek(double seconds) {
    withNewestDeck([&](Deck& deck) { deck.transport.seek(seconds); });
}

PlayPosition Player::position(Clock::time_point time) const {
    const std::lock_guard lock(controlMutex_);
    return newest_ != nullptr ? newest_->transport.position(time, playing_) : PlayPosition();
}

bool Player::isReady() const {
    const std::lock_guard lock(controlMutex_);
    return newest_ != nullptr && newest_->transport.isReady();
}

Player::Health Player::health() const {
    const std::lock_guard lock(controlMutex_);
    if (newest_ == nullptr) {
        return {};
    }
    const LiveReader* live = newest_->live.get();
    return {newest_->transport.starvations() + newest_->mixer->lateCount() +
                (live != nullptr ? live->dropouts() : 0),
            limitedBlocks_, newest_->transport.warnings(), live != nullptr ? live->delaySeconds() : 0};
}

void Player::pull(AudioView out, int sampleRate, Clock::time_point heardAt) {
    const ScopedNoDenormals noDenormals;
    for (int done = 0; done < out.frames(); done += kMaxBlockFrames) {
        pullBlock(out.slice(done, std::min(kMaxBlockFrames, out.frames() - done)), sampleRate,
                  after(heardAt, static_cast<double>(done) / sampleRate));
    }
}

// Each stretch is turned for where the head will point when that stretch is heard.
void Player::turnAndDecode(Deck& deck, ConstAudioView field, AudioView out, Clock::time_point heardAt) {
    Chain& chain = deck.chain;
    if (!isTracked_) {
        chain.look(head_.read());
        chain.process(field, out);
        return;
    }
    const Clock::time_point now = Clock::now();
    const int lagFrames = chain.lookLagFrames() + chain.delayFrames() + deck.limiter.delayFrames();
    // For the middle of the block, and steadied, since callbacks do not come evenly.
    constexpr double kShareOfNewest = 0.02;
    secondsUntilHeard_ =
        std::lerp(secondsUntilHeard_.load(),
                  Seconds(heardAt - now).count() +
                      (lagFrames + (out.frames() - chain.lookEveryFrames()) / 2.0) / deck.sampleRate,
                  kShareOfNewest);
    for (int done = 0; done < out.frames(); done += chain.lookEveryFrames()) {
        const int count = std::min(chain.lookEveryFrames(), out.frames() - done);
        const double ahead =
            Seconds(heardAt - now).count() + static_cast<double>(done + lagFrames) / deck.sampleRate;
        chain.look(head_.read() * tracked_.read().predicted(now, ahead));
        chain.process(field.slice(done, count), out.slice(done, count));
    }
}

void Player::pullBlock(AudioView out, int sampleRate, Clock::time_point heardAt) {
    const auto fitsDevice = [&] {
        return sounding_ && sounding_->sampleRate == sampleRate &&
               sounding_->chain.outputs() == out.channels();
    };
    if (decks_.hasOffer() && (!fitsDevice() || sounding_->presence.isShut())) {
        decks_.retire(std::exchange(sounding_, decks_.take()));
    }
    if (!fitsDevice()) {
        silence(out);
        return;
    }
    Deck& deck = *sounding_;
    const int aidsFrames = deck.chain.aids().delayFrames();
    const int delayFrames =
        deck.mixer->delayFrames() + aidsFrames + deck.chain.delayFrames() + deck.limiter.delayFrames();
    const AudioView field = deck.field.view().first(out.frames());
    const Clock::time_point arrivesAt = after(heardAt, static_cast<double>(delayFrames) / sampleRate);
    const AudioView unmixed = deck.unmixed.view().first(out.frames());
    const TimelinePlace place =
        deck.transport.pull(unmixed, {playing_ && arrivesAt >= heldUntil_.load(), looping_}, arrivesAt);
    if (deck.live) {
        deck.live->read(unmixed, arrivesAt);
    }
    deck.solo.process(unmixed, soloed_.read(), !place.followsSilence);
    const Mixer::Limiting limiting =
        deck.mixSwitch
            ? deck.mixSwitch->process(*deck.mixer, {heardMix_, matchGains_.read()}, place, unmixed, field)
            : deck.mixer->process(place, unmixed, field);
    if (!place.followsSilence) {
        deck.chain.aids().setPosition(place.frame - deck.mixer->delayFrames());
    }
    turnAndDecode(deck, deck.mixSwitch ? deck.mixSwitch->matched(out.frames()) : ConstAudioView(field), out,
                  heardAt);
    deck.volume.apply(out, gain_);
    limitedBlocks_ += deck.limiter.process(out) ? 1 : 0;
    deck.presence.setOpen(!decks_.hasOffer());
    deck.presence.apply(out);
    deck.tap->write(field, limiting, out, playing_ || deck.live,
                    after(heardAt, static_cast<double>(aidsFrames) / sampleRate));
    for (int output = 0; output < out.channels(); ++output) {
        peaks_[output].store(
            std::max(peaks_[output].load(std::memory_order_relaxed), peakOf(out.channel(output))),
            std::memory_order_relaxed);
    }
}

} // namespace periphon
