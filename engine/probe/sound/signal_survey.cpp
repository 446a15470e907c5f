#include "engine/probe/sound/signal_survey.h"

#include <Eigen/Cholesky>
#include <Eigen/Core>

#include <bit>
#include <numbers>
#include <numeric>
#include <set>

namespace periphon {
namespace {

constexpr int kWidestBinHertz = 24;
// With fewer, four filters can make any pair out of any field: one click matches another.
constexpr double kFewestWindowsToCompare = 12;
// A narrower band holds too few bins to tell a plane wave from chance.
constexpr std::array kCellEdgesHertz{20,   120,  480,  840,  1200, 1560, 1920,
                                     2400, 3000, 3800, 5000, 8000, 12000};

double sumOf(std::span<const double> values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

} // namespace

SignalSurvey::SignalSurvey(int channels, int sampleRate)
    : sampleRate_(sampleRate),
      fft_(static_cast<int>(std::bit_ceil(static_cast<unsigned>(sampleRate / kWidestBinHertz)))),
      taper_(fft_.size()), spectra_(channels, std::vector<double>(fft_.size() / 2)), time_(fft_.size()) {
    transformed_.fill(time_);
    std::ranges::transform(kCellEdgesHertz, std::back_inserter(bandEdges_),
                           [this](int hertz) { return binOf(hertz); });
    for (int column = 0; column < kWatched; ++column) {
        for (int row = column; row < kWatched; ++row) {
            covariances_[column * kWatched + row] = {std::vector<double>(fft_.size() / 2),
                                                     std::vector<double>(fft_.size() / 2)};
        }
    }
    for (int frame = 0; frame < fft_.size(); ++frame) {
        taper_[frame] =
            static_cast<float>(std::pow(std::sin(std::numbers::pi * (frame + 0.5) / fft_.size()), 2));
    }
}

void SignalSurvey::add(ConstAudioView window) {
    const int bins = fft_.size() / 2;
    const auto powerOf = [](Complex bin) { return bin.real() * bin.real() + bin.imag() * bin.imag(); };
    double pairPower = 0;
    const std::size_t bands = bandEdges_.size() - 1;
    cells_.resize(cells_.size() + bands);
    const std::span<Cell> cells = std::span(cells_).last(bands);
    for (int channel = 0; channel < channels(); ++channel) {
        const bool isOfPair = channel >= std::max(kField, channels() - 2);
        Complex* spectrum = transformed_[channel < kField ? channel
                                         : isOfPair       ? kWatched + channel - channels()
                                                          : kWatched]
                                .data();
        std::ranges::transform(window.channel(channel), taper_, time_.begin(), std::multiplies());
        fft_.forward(time_.data(), spectrum);
        for (int bin = 0; bin < bins; ++bin) {
            spectra_[channel][bin] += powerOf(spectrum[bin]);
        }
        for (int bin = 0; isOfPair && bin < bins; ++bin) {
            pairPower += powerOf(spectrum[bin]);
        }
        for (std::size_t band = 0; channel < Cell::kMostChannels && band < bands; ++band) {
            Cell& cell = cells[band];
            cell.hertz = kCellEdgesHertz.at(band);
            cell.withFirst.at(channel) = meanProduct(transformed_[0].data(), spectrum, band);
            for (int other = 0; channel < kField && other <= channel; ++other) {
                cell.covariance.at(channel).at(other) = cell.covariance.at(other).at(channel) =
                    meanProduct(transformed_.at(other).data(), spectrum, band);
            }
        }
    }
    pairPowers_.push_back(pairPower);
    for (int column = 0; column < kWatched; ++column) {
        for (int row = column; row < kWatched; ++row) {
            const Complex* a = transformed_[row].data();
            const Complex* b = transformed_[column].data();
            Covariance& sums = covariances_[column * kWatched + row];
            for (int bin = 0; bin < bins; ++bin) {
                sums.real[bin] += a[bin].real() * b[bin].real() + a[bin].imag() * b[bin].imag();
                sums.imaginary[bin] += a[bin].imag() * b[bin].real() - a[bin].real() * b[bin].imag();
            }
        }
    }
}

float SignalSurvey::meanProduct(const Complex* a, const Complex* b, std::size_t band) const {
    double sum = 0;
    for (int bin = bandEdges_[band]; bin < bandEdges_[band + 1]; ++bin) {
        sum += a[bin].real() * b[bin].real() + a[bin].imag() * b[bin].imag();
    }
    // The bins are half of a symmetric spectrum, and the taper keeps 3/8 of the power.
    return static_cast<float>(sum * 2 / (0.375 * fft_.size() * fft_.size()));
}

int SignalSurvey::binOf(double hertz) const {
    return static_cast<int>(std::min(hertz / sampleRate_, 0.5) * fft_.size());
}

double SignalSurvey::power(int channel, double fromHertz, double toHertz) const {
    return sumOf(std::span(spectra_.at(channel)).first(binOf(toHertz)).subspan(binOf(fromHertz)));
}

int SignalSurvey::steadyTones() const {
    constexpr std::ptrdiff_t kToneHalfWidth = 3;
    constexpr double kShareOfAResidue = 0.03; // such as a codec leaves of a tone in its LFE slot
    double total = 0;
    for (const std::vector<double>& spectrum : spectra_) {
        total += sumOf(spectrum);
    }
    std::set<std::ptrdiff_t> tones;
    for (const std::vector<double>& spectrum : spectra_) {
        if (sumOf(spectrum) <= kShareOfAResidue * total / channels()) {
            continue;
        }
        const std::ptrdiff_t top = std::ranges::max_element(spectrum) - spectrum.begin();
        const auto tone = std::span(spectrum)
                              .first(std::min(top + kToneHalfWidth + 1, std::ssize(spectrum)))
                              .subspan(std::max<std::ptrdiff_t>(0, top - kToneHalfWidth));
        if (sumOf(tone) < 0.9 * sumOf(spectrum)) {
            return 0;
        }
        tones.insert(top);
    }
    return static_cast<int>(tones.size());
}

double SignalSurvey::correlation(int a, int b) const {
    const double sum = sumOf(covariances_.at(std::min(a, b) * kWatched + std::max(a, b)).real);
    return sum == 0 ? 0 : sum / std::sqrt(power(a) * power(b));
}

double SignalSurvey::shareOfPairInField() const {
    const double total = sumOf(pairPowers_);
    const double squares =
        std::inner_product(pairPowers_.begin(), pairPowers_.end(), pairPowers_.begin(), 0.0);
    if (total == 0 || total * total / squares < kFewestWindowsToCompare) {
        return 0;
    }
    double explained = 0;
    Eigen::Matrix<std::complex<double>, kWatched, kWatched> lower;
    lower.setZero();
    for (int bin = 0; bin < fft_.size() / 2; ++bin) {
        for (int column = 0; column < kWatched; ++column) {
            for (int row = column; row < kWatched; ++row) {
                const Covariance& sums = covariances_[column * kWatched + row];
                lower(row, column) = {sums.real[bin], sums.imaginary[bin]};
            }
        }
        // The loading keeps a faint trace in the field from passing for the pair's source.
        const Eigen::Matrix4cd field = lower.topLeftCorner<kField, kField>() +
                                       (1e-3 * lower.trace().real() + 1e-30) * Eigen::Matrix4cd::Identity();
        const Eigen::Matrix<std::complex<double>, kField, 2> cross =
            lower.bottomLeftCorner<2, kField>().adjoint();
        explained += (cross.adjoint() * field.llt().solve(cross)).trace().real();
    }
    return explained / total;
}

} // namespace periphon
