#include "engine/listening/sharpener.h"

#include <bit>
#include <numbers>

namespace periphon {
namespace {

constexpr double kBandWidth = 0.06; // of its frequency, and at least one bin

// The quick covariance follows speech and movement. Partials that beat would make it warble, so sound that
// changes little is judged by the slow one. Each keeps this share, each hop.
constexpr float kShareKeptByQuick = 0.7F;
constexpr float kShareKeptBySlow = 0.95F;
constexpr double kSurelySteady = 0.1;
constexpr double kSurelyChanging = 0.2;

// Diffuse sound looks like plane waves by chance, in one band for a moment. So waves are taken out only where
// little is diffuse over many bands and frames; between these shares, they fade.
constexpr int kNeighboursAside = 20;
constexpr double kShareKeptOfVotes = 0.8;
constexpr double kSurelyDirect = 0.28;
constexpr double kSurelyDiffuse = 0.35;

int frameSizeAt(int sampleRate) {
    return static_cast<int>(std::bit_ceil(static_cast<unsigned>(sampleRate) / 64));
}

/// 1 up to the one share, and 0 from the other on.
double fadeOut(double part, double whole, double from, double to) {
    return std::clamp((to - part / (whole + 1e-30)) / (to - from), 0.0, 1.0);
}

} // namespace

int Sharpener::delayFramesAt(int sampleRate) {
    return frameSizeAt(sampleRate) * 5 / 4;
}

Sharpener::Sharpener(int order, int sharpOrder, int sampleRate)
    : order_(order), sharpOrder_(sharpOrder), fft_(frameSizeAt(sampleRate), Fft::Planning::Realtime),
      hop_(fft_.size() / 2), window_(fft_.size()), field_(channelsOfOrder(order), 2 * fft_.size()),
      waves_(channelsOfOrder(sharpOrder), 2 * fft_.size()),
      spectra_(field_.channels(), Spectrum(fft_.size())), waveSpectra_{Spectrum(hop_), Spectrum(hop_)},
      in_(fft_.size()), out_(fft_.size()) {
    for (int index = 0; float& weight : window_) {
        weight = static_cast<float>(std::sin(std::numbers::pi * (index++ + 0.5) / fft_.size()));
    }
    for (int first = 0; first < hop_; first = bands_.back().end) {
        bands_.push_back({first, std::min(hop_, first + std::max(1, static_cast<int>(kBandWidth * first)))});
    }
    stepsDone_ = steps_ =
        field_.channels() + 2 * static_cast<int>(bands_.size()) + 4 * ((waves_.channels() + 1) / 2);
}

void Sharpener::process(ConstAudioView field, AudioView waves) {
    for (int done = 0; done < field.frames();) {
        const int delayed = placeOf(taken_ - 5 * hop_ / 2);
        // A stretch ends with a hop, with a ring, and where the last frame's result is first needed.
        const auto untilNeeded =
            static_cast<int>(frameEnd_ + hop_ / 2 - std::min(taken_, frameEnd_ + hop_ / 2));
        const int count = std::min({field.frames() - done, hop_ - phase_, field_.frames() - placeOf(taken_),
                                    field_.frames() - delayed, untilNeeded > 0 ? untilNeeded : hop_});
        copy(field.slice(done, count).channelRange(0, field_.channels()),
             field_.view().from(placeOf(taken_)));
        copy(waves_.view().slice(delayed, count), waves.from(done));
        silence(waves_.view().slice(delayed, count));
        taken_ += count;
        done += count;
        workUntil(static_cast<int>(std::min<std::int64_t>(taken_ - frameEnd_, hop_)));
        phase_ = (phase_ + count) % hop_;
        if (phase_ == 0 && taken_ - frameEnd_ >= hop_ / 2) { // the grid may just have moved
            beginFrame();
        }
    }
}

void Sharpener::beginFrame() {
    frameEnd_ = taken_;
    stepsDone_ = 0;
}

// A pair of output channels counts as four steps, since it is that much more work.
void Sharpener::workUntil(int frames) {
    const auto bands = static_cast<int>(bands_.size());
    for (; stepsDone_ < std::min(steps_, steps_ * frames / (hop_ / 2)); ++stepsDone_) {
        const int step = stepsDone_ - field_.channels();
        if (step < 0) {
            transform(stepsDone_);
        } else if (step < bands) {
            analyse(step);
        } else if (step < 2 * bands) {
            takeOutWaves(step - bands);
        } else if ((step - 2 * bands) % 4 == 0) {
            synthesise((step - 2 * bands) / 2);
        }
    }
}

void Sharpener::transform(int channel) {
    for (int index = 0; index < fft_.size(); ++index) {
        in_[index] = window_[index] * field_.channel(channel)[placeOf(frameEnd_ - fft_.size() + index)];
    }
    fft_.forward(in_.data(), spectra_[channel].data());
    for (Band& band : bands_) {
        for (int other = 0; other <= channel; ++other) {
            float sum = 0;
            for (int bin = band.first; bin < band.end; ++bin) {
                sum += spectra_[channel][bin].real() * spectra_[other][bin].real() +
                       spectra_[channel][bin].imag() * spectra_[other][bin].imag();
            }
            band.own[channel][other] = sum;
        }
    }
}

void Sharpener::analyse(int band) {
    Band& own = bands_[band];
    const auto steadiness =
        static_cast<float>(fadeOut(own.changing.around, own.weight.around, kSurelySteady, kSurelyChanging));
    BandCovariance covariance{};
    double apart = 0;
    double together = 1e-30;
    for (int row = 0; row < field_.channels(); ++row) {
        for (int column = 0; column <= row; ++column) {
            float& quick = own.quick[row][column];
            float& slow = own.slow[row][column];
            quick += (1 - kShareKeptByQuick) * (own.own[row][column] - quick);
            slow += (1 - kShareKeptBySlow) * (own.own[row][column] - slow);
            covariance[row][column] = quick + steadiness * (slow - quick);
            apart += std::abs(quick - slow);
            together += std::abs(quick) + std::abs(slow);
        }
    }
    own.pair = findWavePair(covariance, order_);
    // By the fourth root of its power, so that one strong partial cannot outvote all the rest.
    own.weight.own = std::sqrt(std::sqrt(own.pair.power));
    own.diffuse.own = own.weight.own * own.pair.diffusePower / (own.pair.power + 1e-30);
    own.changing.own = own.weight.own * apart / together;
}

void Sharpener::takeOutWaves(int band) {
    Band& own = bands_[band];
    for (const auto vote : {&Band::weight, &Band::diffuse, &Band::changing}) {
        (own.*vote).around *= kShareKeptOfVotes;
        for (int near = std::max(0, band - kNeighboursAside);
             near <= band + kNeighboursAside && near < std::ssize(bands_); ++near) {
            (own.*vote).around += (bands_[near].*vote).own;
        }
    }
    const double sureness = fadeOut(own.diffuse.around, own.weight.around, kSurelyDirect, kSurelyDiffuse);
    const auto gain = static_cast<float>(sureness / fft_.size());
    for (int wave = 0; wave < 2; ++wave) {
        own.encodings[wave] = harmonics(sharpOrder_, own.pair.directions[wave]);
        for (int bin = own.first; bin < own.end; ++bin) {
            Complex sum = 0;
            for (int channel = 0; channel < field_.channels(); ++channel) {
                sum += own.pair.beams[wave][channel] * spectra_[channel][bin];
            }
            waveSpectra_[wave][bin] = gain * sum;
        }
    }
}

// This channel is the real part of one complex transform, and the next its imaginary part.
void Sharpener::synthesise(int channel) {
    const bool hasNext = channel + 1 < waves_.channels();
    const int size = fft_.size();
    in_[hop_] = 0;
    for (const Band& band : bands_) {
        const auto gainOf = [&](int wave, int acn) {
            return acn < waves_.channels() ? static_cast<float>(band.encodings[wave][acn]) : 0;
        };
        const std::array gains{gainOf(0, channel), gainOf(1, channel), gainOf(0, channel + 1),
                               gainOf(1, channel + 1)};
        for (int bin = band.first; bin < band.end; ++bin) {
            const Complex own = gains[0] * waveSpectra_[0][bin] + gains[1] * waveSpectra_[1][bin];
            const Complex next = gains[2] * waveSpectra_[0][bin] + gains[3] * waveSpectra_[1][bin];
            in_[(size - bin) & (size - 1)] = {own.real() + next.imag(), next.real() - own.imag()};
            in_[bin] = {own.real() - next.imag(), next.real() + own.imag()};
        }
    }
    fft_.inverse(in_.data(), out_.data());
    for (int index = 0; index < size; ++index) {
        const int place = placeOf(frameEnd_ - size + index);
        waves_.channel(channel)[place] += window_[index] * out_[index].real();
        if (hasNext) {
            waves_.channel(channel + 1)[place] += window_[index] * out_[index].imag();
        }
    }
}

} // namespace periphon
