#include "engine/decode/speaker_decoder.h"

#include "engine/dsp/fade.h"
#include "engine/dsp/levels.h"
#include "engine/sphere/harmonics.h"

#include <numeric>

namespace periphon {
namespace {

using enum Biquad::Shape;

constexpr float kTestNoiseLevel = 0.05F; // RMS

int nearestTo(const Direction& wanted, const std::vector<Speaker>& mains, int otherwise) {
    const auto away = [&](const Speaker& speaker) {
        return speaker.direction ? angleBetween(*speaker.direction, wanted) : 360_deg;
    };
    // A centre speaker belongs to neither side.
    const auto nearest = std::ranges::min_element(mains, {}, [&](const Speaker& speaker) {
        return away(speaker).value() +
               (speaker.direction && speaker.direction->unitVector().y * wanted.unitVector().y < 0.01 ? 180
                                                                                                      : 0);
    });
    return nearest->direction ? static_cast<int>(nearest - mains.begin())
                              : std::min(otherwise, static_cast<int>(mains.size()) - 1);
}

std::vector<int> clockwise(const std::vector<Speaker>& speakers) {
    std::vector<int> round(speakers.size());
    std::iota(round.begin(), round.end(), 0);
    std::ranges::stable_sort(round, {}, [&](int index) {
        const std::optional<Direction>& direction = speakers[index].direction;
        return direction ? std::pair(std::abs(std::lround(direction->elevation.value() / 30)),
                                     std::fmod(720 - direction->azimuth.value(), 360))
                         : std::pair(9L, 0.0);
    });
    return round;
}

} // namespace

SpeakerDecoder::SpeakerDecoder(const SpeakerRig& rig, const SpeakerFeeds& feeds, const RoomTuning& tuning,
                               const Setup& setup)
    : matrix_(feeds.matrix), band_(channelsOfOrder(feeds.order), kMaxBlockFrames), bass_(1, kMaxBlockFrames),
      noiseOrder_(setup.testNoise ? clockwise(rig.speakers) : std::vector<int>()),
      noiseTurnFrames_(setup.sampleRate) {
    const std::vector<Speaker> mains = rig.mains();
    mains_ = lowFeeds_ = AudioBuffer(static_cast<int>(mains.size() + 1) / 2 * 2, kMaxBlockFrames);
    memoryFrames_ = setup.sampleRate / 20; // for the crossovers
    prepareFeeds(feeds, setup);
    frontPair_ = {nearestTo({30_deg, {}}, mains, 0), nearestTo({-30_deg, {}}, mains, 1)};
    headLockedDelay_.assign(2, DelayLine(delayFrames_));
    if (mains.size() < rig.speakers.size() && tuning.crossoverHertz > 0) {
        mainHighs_.assign(mains.size(), {HighPass, tuning.crossoverHertz, setup.sampleRate});
        bassLow_.emplace(LowPass, tuning.crossoverHertz, setup.sampleRate);
    }
    prepareOutputs(rig, tuning, setup.sampleRate);
}

void SpeakerDecoder::prepareFeeds(const SpeakerFeeds& feeds, const Setup& setup) {
    if (matrix_.low) {
        fieldLows_.assign(band_.channels(), {LowPass, matrix_.crossoverHertz, setup.sampleRate});
        fieldHighs_.assign(band_.channels(), {HighPass, matrix_.crossoverHertz, setup.sampleRate});
    }
    std::vector<int> inputs(band_.channels());
    std::iota(inputs.begin(), inputs.end(), 0);
    for (std::size_t first = 0; first < feeds.filters.size(); first += 2) {
        const AudioBuffer& second = feeds.filters[std::min(first + 1, feeds.filters.size() - 1)];
        convolvers_.emplace_back(
            std::vector<Convolver::Route>{{inputs, {0, 1}, {feeds.filters[first].view(), second.view()}}},
            partitionFor(setup.usualBlockFrames));
    }
    if (!feeds.filters.empty()) {
        delayFrames_ = peakTapOf({feeds.filters.front().view(), feeds.filters.back().view()});
        memoryFrames_ += feeds.filters.front().frames();
    }
}

// Nearer speakers are delayed and attenuated to match the farthest.
void SpeakerDecoder::prepareOutputs(const SpeakerRig& rig, const RoomTuning& tuning, int sampleRate) {
    const double farthest = std::ranges::max(tuning.speakers, {}, &SpeakerTuning::metres).metres;
    const bool anySolo = std::ranges::any_of(tuning.speakers, &SpeakerTuning::solo);
    const auto subwoofers = static_cast<double>(std::ranges::count_if(rig.speakers, &Speaker::isSubwoofer));
    int main = 0;
    int longest = 0;
    for (std::size_t index = 0; index < rig.speakers.size(); ++index) {
        const Speaker& speaker = rig.speakers[index];
        const SpeakerTuning& own = tuning.speakers.at(index);
        const bool aligned = tuning.alignsDistances && own.metres > 0;
        const double gain = speaker.gain * gainOf(own.trimDecibels) * (aligned ? own.metres / farthest : 1) /
                            (speaker.isSubwoofer ? subwoofers : 1);
        const int delay =
            aligned
                ? static_cast<int>(std::lround((farthest - own.metres) / kSoundMetresASecond * sampleRate))
                : 0;
        outputs_.push_back({speaker.isSubwoofer ? -1 : main++,
                            own.muted || (anySolo && !own.solo) ? 0 : static_cast<float>(gain),
                            DelayLine(delay)});
        longest = std::max(longest, delay);
    }
    memoryFrames_ += longest;
}

void SpeakerDecoder::process(ConstAudioView field, ConstAudioView headLocked, AudioView out) {
    if (!noiseOrder_.empty()) {
        playTestNoise(out);
        return;
    }
    const AudioView mains = mains_.view().first(out.frames());
    const std::span<float> bass = bass_.channel(0).first(out.frames());
    feed(field.channelRange(0, band_.channels()), mains);
    for (int side = 0; side < headLocked.channels(); ++side) {
        for (int frame = 0; frame < out.frames(); ++frame) {
            mains.channel(frontPair_.at(side))[frame] +=
                headLockedDelay_[side].exchange(headLocked.channel(side)[frame]);
        }
    }
    manageBass(mains, bass);
    for (int index = 0; index < outputs(); ++index) {
        Output& output = outputs_[index];
        std::ranges::transform(output.main < 0 ? bass : mains.channel(output.main),
                               out.channel(index).begin(),
                               [&](float sample) { return output.gain * output.delay.exchange(sample); });
    }
}

void SpeakerDecoder::feed(ConstAudioView field, AudioView mains) {
    if (!convolvers_.empty()) {
        for (int pair = 0; pair < std::ssize(convolvers_); ++pair) {
            convolvers_[pair].process(field, mains.channelRange(2 * pair, 2));
        }
        return;
    }
    if (!matrix_.low) {
        matrix_.all.apply(field, mains);
        return;
    }
    const AudioView band = band_.view().first(field.frames());
    const AudioView lows = lowFeeds_.view().first(field.frames());
    const auto decodeBand = [&](std::vector<CrossoverSide>& sides, const ChannelMix& matrix,
                                AudioView feeds) {
        copy(field, band);
        for (int acn = 0; acn < band.channels(); ++acn) {
            sides[acn].process(band.channel(acn));
        }
        matrix.apply(band, feeds);
    };
    decodeBand(fieldHighs_, matrix_.all, mains);
    decodeBand(fieldLows_, *matrix_.low, lows);
    for (int speaker = 0; speaker < mains.channels(); ++speaker) {
        addScaled(lows.channel(speaker), 1, mains.channel(speaker));
    }
}

void SpeakerDecoder::manageBass(AudioView mains, std::span<float> bass) {
    std::ranges::fill(bass, 0.0F);
    for (int speaker = 0; speaker < std::ssize(mainHighs_); ++speaker) {
        addScaled(mains.channel(speaker), 1, bass);
        mainHighs_[speaker].process(mains.channel(speaker));
    }
    if (bassLow_) {
        bassLow_->process(bass);
    }
}

void SpeakerDecoder::playTestNoise(AudioView out) {
    silence(out);
    for (int frame = 0; frame < out.frames(); ++frame, ++noiseFrame_) {
        const int index = noiseOrder_[noiseFrame_ / noiseTurnFrames_ % std::ssize(noiseOrder_)];
        const float through =
            static_cast<float>(noiseFrame_ % noiseTurnFrames_) / static_cast<float>(noiseTurnFrames_);
        float sample = noise_.next();
        if (bassLow_) {
            float low = sample;
            bassLow_->process({&low, 1});
            sample = outputs_[index].main < 0 ? low : sample;
        }
        out.channel(index)[frame] =
            kTestNoiseLevel * outputs_[index].gain * sample *
            smoothStep(std::clamp(30 * std::min(through, 0.85F - through), 0.0F, 1.0F));
    }
}

} // namespace periphon
