#include "engine/deliver/limiting.h"

#include "engine/base/wording.h"
#include "engine/dsp/levels.h"
#include "engine/mix/limiter.h"
#include "engine/platform/realtime.h"
#include "engine/read/source_filter.h"

namespace periphon {
namespace {

class LimitedSource final : public BlockFilter {
public:
    /// `record` may be null.
    LimitedSource(std::unique_ptr<FieldSource> input, const LimiterSettings& settings, bool warns,
                  LimiterGains* record)
        : BlockFilter(std::move(input)), limiter_(source().channels(), source().sampleRate(), settings),
          ceiling_(settings.ceilingDecibels), warns_(warns), record_(record) {
        if (record != nullptr) {
            record->makeUp = limiter_.makeUp();
        }
    }

    std::vector<Warning> warnings() const override {
        std::vector<Warning> all = source().warnings();
        if (const double reduction = -decibelsOf(lowestGain_); warns_ && reduction >= 0.1) {
            all.push_back({"limited", "The file's own channels would pass the limiter's ceiling of " +
                                          decimal(ceiling_) + " dB, so their peaks are reduced by up to " +
                                          decimal(reduction) + " dB."});
        }
        return all;
    }

private:
    ConstAudioView nextBlock() override {
        const ScopedNoDenormals noDenormals;
        for (;;) {
            const int count = fed_ < end_ ? source().read(block_.view()) : 0;
            silence(block_.view().from(count));
            end_ = count < block_.frames() ? std::min(end_, fed_ + count) : end_;
            const float lowest = limiter_.process(block_.view());
            const std::int64_t start = fed_ - limiter_.delayFrames(); // of the block that came out
            fed_ += block_.frames();
            const auto first = static_cast<int>(std::clamp<std::int64_t>(-start, 0, block_.frames()));
            const auto last = static_cast<int>(std::clamp(end_, start, start + block_.frames()) - start);
            if (first < last && lowest < 1) {
                lowestGain_ = std::min(lowestGain_, lowest);
                if (record_ != nullptr) {
                    record_->reductions[start + first].assign(limiter_.gains().begin() + first,
                                                              limiter_.gains().begin() + last);
                }
            }
            if (first < last || start >= end_) {
                return block_.view().slice(first, std::max(0, last - first));
            }
        }
    }

    Limiter limiter_;
    double ceiling_;
    bool warns_;
    LimiterGains* record_;
    AudioBuffer block_{source().channels(), kMaxBlockFrames};
    std::int64_t fed_ = 0;
    std::int64_t end_ = INT64_MAX;
    float lowestGain_ = 1;
};

class GainStage final : public BlockFilter {
public:
    GainStage(std::unique_ptr<FieldSource> input, const LimiterGains& gains)
        : BlockFilter(std::move(input)), gains_(gains), next_(gains.reductions.begin()) {}

private:
    // A block is either one whole stretch of reduction, or has none.
    ConstAudioView nextBlock() override {
        const std::int64_t untilNext =
            next_ != gains_.reductions.end() ? next_->first - position_ : INT64_MAX;
        const std::span<const float> reductions =
            untilNext == 0 ? std::span<const float>((next_++)->second) : std::span<const float>();
        const std::int64_t wanted =
            untilNext == 0 ? std::ssize(reductions) : std::min<std::int64_t>(untilNext, block_.frames());
        const AudioView block =
            block_.view().first(source().read(block_.view().first(static_cast<int>(wanted))));
        for (int channel = 0; channel < block.channels(); ++channel) {
            for (int frame = 0; frame < block.frames(); ++frame) {
                block.channel(channel)[frame] *= gains_.makeUp * (reductions.empty() ? 1 : reductions[frame]);
            }
        }
        position_ += wanted;
        return block;
    }

    const LimiterGains& gains_;
    std::map<std::int64_t, std::vector<float>>::const_iterator next_;
    AudioBuffer block_{source().channels(), kMaxBlockFrames};
    std::int64_t position_ = 0;
};

} // namespace

std::unique_ptr<FieldSource> throughLimiter(std::unique_ptr<FieldSource> source,
                                            const LimiterSettings& settings, bool warnsOfLimiting) {
    if (!settings.isOn) {
        return source;
    }
    return std::make_unique<LimitedSource>(std::move(source), settings, warnsOfLimiting, nullptr);
}

std::optional<LimiterGains> limiterGainsOf(std::unique_ptr<FieldSource> source,
                                           const LimiterSettings& settings,
                                           const ProgressCallback& progress) {
    LimiterGains gains;
    LimitedSource limited(std::move(source), settings, false, &gains);
    AudioBuffer block(limited.channels(), kStreamingBlockFrames);
    for (double frames = 0; const int count = limited.read(block.view()); frames += count) {
        if (!progress(frames / limited.sampleRate())) {
            return std::nullopt;
        }
    }
    return gains;
}

std::unique_ptr<FieldSource> withGains(std::unique_ptr<FieldSource> source, const LimiterGains& gains) {
    return std::make_unique<GainStage>(std::move(source), gains);
}

} // namespace periphon
