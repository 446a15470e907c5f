#include "engine/mix/mixed_source.h"

#include "engine/platform/realtime.h"
#include <utility>

namespace periphon {
namespace {

constexpr int kMixedFrames = 4 * kMaxBlockFrames;

} // namespace

MixedSource::MixedSource(std::unique_ptr<FieldSource> source, std::unique_ptr<Mixer> mixer)
    : source_(std::move(source)), mixer_(std::move(mixer)), unmixed_(source_->channels(), kMixedFrames),
      mixed_(mixer_->shape().channels(), kMixedFrames) {}

void MixedSource::seek(std::int64_t frame) {
    source_->seek(frame);
    mixer_->silenceRoom();
    hasJumped_ = true;
    fed_ = position_ = frame;
    end_ = INT64_MAX;
    ready_ = {};
}

void MixedSource::mixNext() {
    const ScopedNoDenormals noDenormals;
    const int count = fed_ < end_ ? source_->read(unmixed_.view()) : 0;
    silence(unmixed_.view().from(count));
    end_ = count < kMixedFrames ? std::min(end_, fed_ + count) : end_;
    for (int done = 0; done < kMixedFrames; done += kMaxBlockFrames) {
        mixer_->process({fed_ + done, std::exchange(hasJumped_, false)},
                        unmixed_.view().slice(done, kMaxBlockFrames),
                        mixed_.view().slice(done, kMaxBlockFrames));
    }
    const std::int64_t early = position_ - (fed_ - mixer_->delayFrames());
    ready_ = mixed_.view().from(static_cast<int>(std::min<std::int64_t>(early, kMixedFrames)));
    fed_ += kMixedFrames;
}

int MixedSource::read(AudioView out) {
    int done = 0;
    while (done < out.frames() && position_ < end_) {
        if (ready_.frames() == 0) {
            mixNext();
        }
        const auto count = static_cast<int>(
            std::min<std::int64_t>({ready_.frames(), out.frames() - done, end_ - position_}));
        copy(ready_.first(count), out.from(done));
        ready_ = ready_.from(count);
        position_ += count;
        done += count;
    }
    return done;
}

} // namespace periphon
