#pragma once

#include "engine/decode/decoder.h"
#include "engine/decode/room_tuning.h"
#include "engine/decode/speaker_feeds.h"
#include "engine/dsp/biquad.h"
#include "engine/dsp/convolver.h"
#include "engine/dsp/delay_line.h"
#include "engine/dsp/pink_noise.h"

namespace periphon {

/// To speakers, an output for each in the rig's order: the feeds, head-locked stereo on the front pair, bass
/// management, then each speaker's delay and gain.
class SpeakerDecoder final : public Decoder {
public:
    struct Setup {
        int sampleRate = 0;
        int usualBlockFrames = 128; ///< affects only the cost
        bool testNoise = false;     ///< instead of the sound: each speaker in turn, clockwise from the front
    };

    SpeakerDecoder(const SpeakerRig& rig, const SpeakerFeeds& feeds, const RoomTuning& tuning,
                   const Setup& setup);

    int outputs() const override { return static_cast<int>(outputs_.size()); }
    int delayFrames() const override { return delayFrames_; }
    int memoryFrames() const override { return memoryFrames_; }
    void process(ConstAudioView field, ConstAudioView headLocked, AudioView out) override;

private:
    struct Output {
        int main; ///< its place among the main speakers; -1 for a subwoofer
        float gain;
        DelayLine delay;
    };

    void prepareFeeds(const SpeakerFeeds& feeds, const Setup& setup);
    void prepareOutputs(const SpeakerRig& rig, const RoomTuning& tuning, int sampleRate);
    void feed(ConstAudioView field, AudioView mains);
    void manageBass(AudioView mains, std::span<float> bass);
    void playTestNoise(AudioView out);

    SpeakerMatrix matrix_;
    std::vector<CrossoverSide> fieldLows_;
    std::vector<CrossoverSide> fieldHighs_;
    std::vector<Convolver> convolvers_; // each feeds two speakers
    AudioBuffer band_;
    AudioBuffer lowFeeds_;
    AudioBuffer mains_;
    int delayFrames_ = 0;
    int memoryFrames_ = 0;

    std::array<int, 2> frontPair_{};
    std::vector<DelayLine> headLockedDelay_;
    std::vector<CrossoverSide> mainHighs_;
    std::optional<CrossoverSide> bassLow_;
    AudioBuffer bass_;
    std::vector<Output> outputs_;

    std::vector<int> noiseOrder_; // outputs, in turn; empty with no test noise
    int noiseTurnFrames_;
    std::int64_t noiseFrame_ = 0;
    PinkNoise noise_;
};

} // namespace periphon
