#include "engine/read/rate_converter.h"

#include "engine/dsp/resampler.h"

#include <numeric>
#include <optional>

namespace periphon {
namespace {

constexpr int kConvertedFrames = 4096;

class ResampledSource final : public FieldSource {
public:
    ResampledSource(std::unique_ptr<FieldSource> source, int sampleRate)
        : source_(std::move(source)), sampleRate_(sampleRate),
          waiting_(source_->channels(), kConvertedFrames) {
        seek(0);
    }

    FieldShape shape() const override { return source_->shape(); }
    int channels() const override { return source_->channels(); }
    int sampleRate() const override { return sampleRate_; }
    std::vector<Warning> warnings() const override { return source_->warnings(); }

    void seek(std::int64_t frame) override {
        // Start where both rates have a sample, and early enough for the resampler to settle.
        const int period = sampleRate_ / std::gcd(sampleRate_, source_->sampleRate());
        position_ = std::max<std::int64_t>(0, frame - kConvertedFrames) / period * period;
        inputPosition_ = position_ * source_->sampleRate() / sampleRate_;
        end_ = INT64_MAX;
        unread_ = {};
        source_->seek(inputPosition_);
        resampler_.emplace(channels(), source_->sampleRate(), sampleRate_);
        AudioBuffer unwanted(channels(), static_cast<int>(frame - position_));
        read(unwanted.view());
    }

    int read(AudioView out) override {
        for (int done = 0; done < out.frames();) {
            if (unread_.frames() == 0) {
                const int count = source_->read(waiting_.view());
                silence(waiting_.view().from(count));
                inputPosition_ += count;
                end_ = count < kConvertedFrames ? inputPosition_ * sampleRate_ / source_->sampleRate() : end_;
                unread_ = waiting_.view();
            }
            const Resampler::Progress progress = resampler_->process(unread_, out.from(done));
            unread_ = unread_.from(progress.read);
            done += progress.written;
        }
        const auto count = static_cast<int>(std::clamp<std::int64_t>(end_ - position_, 0, out.frames()));
        position_ += count;
        return count;
    }

private:
    std::unique_ptr<FieldSource> source_;
    int sampleRate_;
    AudioBuffer waiting_;
    ConstAudioView unread_;
    std::optional<Resampler> resampler_;
    std::int64_t inputPosition_ = 0;
    std::int64_t position_ = 0;
    std::int64_t end_ = INT64_MAX;
};

} // namespace

std::unique_ptr<FieldSource> atRate(std::unique_ptr<FieldSource> source, int sampleRate) {
    if (source->sampleRate() == sampleRate) {
        return source;
    }
    return std::make_unique<ResampledSource>(std::move(source), sampleRate);
}

} // namespace periphon
