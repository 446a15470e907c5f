#pragma once

#include "engine/device/output_source.h"
#include "engine/dsp/safety_limiter.h"
#include "engine/dsp/smooth_gain.h"
#include "engine/listening/mix_switch.h"
#include "engine/listening/stem_solo.h"
#include "engine/live/live_reader.h"
#include "engine/measure/tap.h"
#include "engine/playback/chain.h"
#include "engine/playback/head_motion.h"
#include "engine/playback/transport.h"

#include <functional>
#include <future>

namespace periphon {

/// One sound, made ready for one output rate. Build it on any thread but the audio thread.
struct Deck {
    struct Setup {
        double minimumSeconds = 0; ///< the picture's length
        double startSeconds = 0;
        int sampleRate = 48000; ///< the decoder's
    };

    /// With no mixer of its own, it gets one that changes nothing.
    Deck(std::unique_ptr<FieldSource> source, std::unique_ptr<Decoder> decoder, const Setup& setup,
         std::unique_ptr<Mixer> ownMixer = {}, std::unique_ptr<MixSwitch> comparedMixes = {});

    /// Control thread.
    void changeMix(const MixSettings& settings) const;

    const int sampleRate;
    const std::unique_ptr<Mixer> mixer;
    const std::unique_ptr<MixSwitch> mixSwitch; ///< null unless mixes are compared
    const FieldShape shape;
    AudioBuffer unmixed;
    Transport transport;
    Chain chain;
    Fade presence; ///< fades this deck in, and out when another takes its place
    SmoothGain volume;
    SafetyLimiter limiter;
    AudioBuffer field;
    const std::shared_ptr<Tap> tap;

    // These may be set before the deck is loaded.
    StemSolo solo;
    std::unique_ptr<LiveReader> live; ///< fills the recording's channels, which the source leaves silent
};

/// Plays decks to whatever pulls from it. Everything but `pull` may be called from any other threads,
/// and returns at once.
class Player final : public OutputSource {
public:
    struct Health {
        int starvations = 0;
        int limitedBlocks = 0; ///< grows while the safety limiter acts
        std::vector<Warning> warnings;
        double liveDelaySeconds = 0; ///< from the input to the ears
    };

    /// The deck that was playing fades out first.
    void load(std::unique_ptr<Deck> deck);
    void changeDecoder(std::unique_ptr<Decoder> decoder);
    void sharpen(std::unique_ptr<Sharpening> sharpening);
    void setListeningRoom(std::unique_ptr<ListeningRoom> room);
    void changeMix(const MixSettings& settings);
    /// These four affect listening only, and hold for later decks as well.
    void emphasise(const EmphasisSettings& settings);
    void solo(const SoloedStems& stems);
    void hearMix(int index) { heardMix_ = index; }
    void matchLoudness(const std::vector<float>& gainOfEachMix);
    /// Frees what the audio thread has finished with; call it now and then.
    void collectGarbage();

    void setPlaying(bool playing) { playing_ = playing; }
    /// No sound of the timeline is heard before this time.
    void holdUntil(Clock::time_point time) { heldUntil_ = time; }
    void setLooping(bool looping) { looping_ = looping; }
    void setGain(float gain) { gain_ = gain; }
    void look(const Orientation& head);
    /// A tracked head, which turns from where `look` points.
    void track(const HeadMotion& motion);
    void setTracked(bool tracked) { isTracked_ = tracked; }
    /// From now until a pose that is given now is heard.
    double secondsUntilHeard() const { return secondsUntilHeard_; }
    void seek(double seconds);

    PlayPosition position(Clock::time_point time = Clock::now()) const;
    bool isReady() const;
    Health health() const;
    /// The highest sample of an output since this was last asked.
    float takePeak(int output) { return peaks_.at(output).exchange(0); }

    void pull(AudioView out, int sampleRate, Clock::time_point heardAt) override;
    bool isPaused() const override { return !playing_ && !(sounding_ && sounding_->live); }

private:
    void withNewestDeck(const std::function<void(Deck&)>& use);
    void freeInBackground(std::unique_ptr<Deck> deck);
    void turnAndDecode(Deck& deck, ConstAudioView field, AudioView out, Clock::time_point heardAt);
    void pullBlock(AudioView out, int sampleRate, Clock::time_point heardAt);

    mutable std::mutex controlMutex_; // never taken by the audio thread
    Deck* newest_ = nullptr;
    EmphasisSettings emphasis_;
    Handover<Deck> decks_;
    std::vector<std::future<void>> decksBeingFreed_;
    std::atomic<bool> playing_ = false;
    std::atomic<Clock::time_point> heldUntil_{};
    std::atomic<bool> looping_ = false;
    std::atomic<bool> isTracked_ = true;
    std::atomic<double> secondsUntilHeard_ = 0;
    std::atomic<float> gain_ = 1;
    std::atomic<int> limitedBlocks_ = 0;
    std::array<std::atomic<float>, Decoder::kMaxOutputs> peaks_{};
    LatestValue<Orientation> head_;
    LatestValue<SoloedStems> soloed_;
    std::atomic<int> heardMix_ = 0;
    LatestValue<std::vector<float>> matchGains_;
    std::mutex trackMutex_; // its own, so that a tracker never waits for the window
    LatestValue<HeadMotion> tracked_;
    std::unique_ptr<Deck> sounding_; // the audio thread's own
};

} // namespace periphon
