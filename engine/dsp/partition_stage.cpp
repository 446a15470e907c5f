#include "engine/dsp/partition_stage.h"

#include "engine/dsp/kernels.h"

namespace periphon {

PartitionStage::PartitionStage(ConstAudioView filters, int frames)
    : frames_(frames), bins_(frames + kernels::kBinMultiple),
      partitions_((filters.frames() + frames - 1) / frames), fft_(2 * frames),
      window_(filters.channels(), 2 * frames), spectra_(filters.channels() * partitions_ * bins_),
      filters_(spectra_.size()), terms_(partitions_), sum_(bins_), result_(2 * frames) {
    for (int channel = 0; channel < filters.channels(); ++channel) {
        for (int partition = 0; partition < partitions_; ++partition) {
            const std::span<const float> rest = filters.channel(channel).subspan(partition * frames);
            std::ranges::copy(rest.first(std::min<std::size_t>(frames, rest.size())), result_.begin());
            fft_.forward(result_.data(), sum_.data());
            std::ranges::fill(result_, 0.0F);
            for (int bin = 0; bin <= frames; ++bin) {
                filters_[channel * partitions_ * bins_ +
                         kernels::filterIndex(partition, partitions_, 0, 1, bin)] =
                    sum_[bin] / static_cast<float>(2 * frames);
            }
        }
    }
}

void PartitionStage::append(ConstAudioView in) {
    copy(in, window_.view().from(frames_ + filled_));
    filled_ += in.frames();
}

// What lies beyond the filled part of the window is stale, but reaches only results that are not yet asked
// for.
void PartitionStage::convolve(AudioView out) {
    const std::array sums{sum_.data()};
    for (int channel = 0; channel < out.channels(); ++channel) {
        const int first = channel * partitions_ * bins_;
        fft_.forward(window_.channel(channel).data(), &spectra_[first + newest_ * bins_]);
        for (int age = 0, slot = newest_; age < partitions_;
             ++age, slot = slot + 1 < partitions_ ? slot + 1 : 0) {
            terms_[age] = &spectra_[first + slot * bins_];
        }
        kernels::sumProducts(terms_, &filters_[first], bins_, sums);
        fft_.inverse(sum_.data(), result_.data());
        std::copy_n(&result_[frames_ + filled_ - out.frames()], out.frames(), out.channel(channel).begin());
    }
    if (filled_ == frames_) {
        copy(window_.view().from(frames_), window_.view());
        newest_ = (newest_ == 0 ? partitions_ : newest_) - 1;
        filled_ = 0;
    }
}

void PartitionStage::clear() {
    silence(window_.view());
    std::ranges::fill(spectra_, Complex());
    filled_ = 0;
}

} // namespace periphon
