#include "engine/read/rate_converter.h"

#include <numeric>

namespace periphon {
namespace {

constexpr int kConvertedFrames = 4096;

class ResampledSource final : public FieldSource {
public:
    ResampledSource(std::unique_ptr<FieldSource> source, int sampleRate)
        : source_(std::move(source)), sampleRate_(sampleRate),
          converter_({source_->channels(), source_->sampleRate(),
                      [this](AudioView out) { return source_->read(out); },
                      [this](std::int64_t frame) { source_->seek(frame); }},
                     sampleRate) {}

    FieldShape shape() const override { return source_->shape(); }
    int channels() const override { return source_->channels(); }
    int sampleRate() const override { return sampleRate_; }
    int read(AudioView out) override { return converter_.read(out); }
    void seek(std::int64_t frame) override { converter_.seek(frame); }
    std::vector<Warning> warnings() const override { return source_->warnings(); }

private:
    std::unique_ptr<FieldSource> source_;
    int sampleRate_;
    RateConverter converter_;
};

} // namespace

RateConverter::RateConverter(Input input, int sampleRate)
    : input_(std::move(input)), sampleRate_(sampleRate),
      waiting_(input_.channels, input_.sampleRate != sampleRate ? kConvertedFrames : 0) {
    seek(0);
}

void RateConverter::seek(std::int64_t frame) {
    if (input_.sampleRate == sampleRate_) {
        input_.seek(frame);
        return;
    }
    // Start where both rates have a sample, and early enough for the resampler to settle.
    const int period = sampleRate_ / std::gcd(sampleRate_, input_.sampleRate);
    position_ = std::max<std::int64_t>(0, frame - kConvertedFrames) / period * period;
    inputPosition_ = position_ * input_.sampleRate / sampleRate_;
    end_ = INT64_MAX;
    unread_ = {};
    input_.seek(inputPosition_);
    resampler_.emplace(input_.channels, input_.sampleRate, sampleRate_);
    AudioBuffer unwanted(input_.channels, static_cast<int>(frame - position_));
    read(unwanted.view());
}

int RateConverter::read(AudioView out) {
    if (!resampler_) {
        return input_.read(out);
    }
    for (int done = 0; done < out.frames();) {
        if (unread_.frames() == 0) {
            const int count = input_.read(waiting_.view());
            silence(waiting_.view().from(count));
            inputPosition_ += count;
            end_ = count < kConvertedFrames ? inputPosition_ * sampleRate_ / input_.sampleRate : end_;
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

std::unique_ptr<FieldSource> atRate(std::unique_ptr<FieldSource> source, int sampleRate) {
    if (source->sampleRate() == sampleRate) {
        return source;
    }
    return std::make_unique<ResampledSource>(std::move(source), sampleRate);
}

} // namespace periphon
