// Low frequencies are an area-weighted least-squares fit. Above the frequency at which the order runs
// out, only magnitudes are fitted: each bin takes its phases from the solution of the bin below.
#include "hrir/magls.h"

#include "engine/dsp/fft.h"
#include "engine/dsp/kernels.h"
#include "engine/sphere/harmonics.h"
#include "hrir/diffuse_eq.h"

#include <Eigen/Cholesky>

namespace periphon {
namespace {

// Divides every usual rate, so the head's bins fall on the output's and nothing needs resampling.
constexpr int kBinHertz = 50;
constexpr int kPassesPerBin = 4;
constexpr double kDelaySeconds = 0.001;
// The fit rings before its peak as well as after. This much more delay keeps most of that in the filter.
constexpr double kMagnitudeDelaySeconds = 0.00025;
constexpr double kLengthSeconds = 512.0 / 48000;
constexpr int kAreaProbes = 6000;
constexpr Degrees kUnmeasuredBeyond = 15_deg;
// Where nothing was measured the nearest response stands in, firmly enough to keep the fit from
// blowing up there and too lightly to spoil it elsewhere.
constexpr double kStandInWeight = 0.15;
constexpr int kStandInStride = 11;

struct FitPoint {
    Vector3 direction;
    int measurement = 0;
    double weight = 0;
};

/// Each measurement, weighted by the share of the sphere nearest to it, and stand-ins for the gaps.
std::vector<FitPoint> fitPoints(const std::vector<Vector3>& measured) {
    std::vector<FitPoint> points;
    points.reserve(measured.size());
    for (const Vector3& direction : measured) {
        points.push_back({direction, static_cast<int>(points.size()), 0});
    }
    for (int probe = 0; probe < kAreaProbes; ++probe) {
        // A spiral over the left half, and its mirror image: a symmetric head must come out symmetric.
        const int turn = probe / 2;
        const Degrees azimuth(180 * std::fmod(std::numbers::phi * (turn + 1), 1) * (probe % 2 == 0 ? 1 : -1));
        const Degrees elevation = Degrees::fromRadians(std::asin(1 - (4 * turn + 2.0) / kAreaProbes));
        const Vector3 unit = Direction{azimuth, elevation}.unitVector();
        const auto nearest =
            std::ranges::max_element(measured, {}, [&](const Vector3& v) { return v.dot(unit); });
        const auto index = static_cast<int>(nearest - measured.begin());
        if (nearest->dot(unit) > std::cos(kUnmeasuredBeyond.radians())) {
            points[index].weight += 1.0 / kAreaProbes;
        } else if (turn % kStandInStride == 0) {
            points.push_back({unit, index, kStandInWeight * kStandInStride / kAreaProbes});
        }
    }
    return points;
}

/// The delay that all responses share: the mean time at which they first reach half their peak.
double commonDelaySeconds(const MeasuredHead& head) {
    double sum = 0;
    for (const AudioBuffer& ear : head.ears) {
        for (int index = 0; index < ear.channels(); ++index) {
            const std::span<const float> response = ear.channel(index);
            const auto size = [](float sample) { return std::abs(sample); };
            const float peak = std::abs(std::ranges::max(response, {}, size));
            sum += static_cast<double>(
                std::ranges::find_if(response, [&](float sample) { return size(sample) >= peak / 2; }) -
                response.begin());
        }
    }
    return sum / (2.0 * static_cast<double>(head.directions.size()) * head.sampleRate);
}

Complex delayAt(int bin, double seconds) {
    return Complex(std::polar(1.0, -2 * std::numbers::pi * bin * kBinHertz * seconds));
}

/// For each bin, four rows over the points: the real and imaginary parts of the left, then the right ear.
std::vector<AudioBuffer> targetSpectra(const MeasuredHead& head, const std::vector<FitPoint>& points,
                                       int bins) {
    const Fft fft(head.sampleRate / kBinHertz);
    const double delay = commonDelaySeconds(head);
    Spectrum advance(bins);
    for (int bin = 0; bin < bins; ++bin) {
        advance[bin] = delayAt(bin, -delay);
    }
    std::vector<AudioBuffer> targets(bins, AudioBuffer(4, static_cast<int>(points.size())));
    Spectrum response(fft.size());
    Spectrum spectrum(fft.size());
    for (std::size_t point = 0; point < points.size(); ++point) {
        for (int ear = 0; ear < 2; ++ear) {
            const std::span<const float> taps = head.ears[ear].channel(points[point].measurement);
            std::copy_n(taps.begin(), std::min(taps.size(), response.size()), response.begin());
            fft.forward(response.data(), spectrum.data());
            for (int bin = 0; bin < bins; ++bin) {
                const Complex value = spectrum[bin] * advance[bin];
                targets[bin].channel(2 * ear)[point] = value.real();
                targets[bin].channel(2 * ear + 1)[point] = value.imag();
            }
        }
    }
    return targets;
}

/// Between values at the points and the harmonics' coefficients, a row at a time.
struct Projection {
    AudioBuffer toPoints;
    AudioBuffer toCoefficients; // rows padded to whole vectors

    Projection(const std::vector<FitPoint>& points, int order)
        : toPoints(channelsOfOrder(order), static_cast<int>(points.size())),
          toCoefficients(toPoints.frames(), (toPoints.channels() + 15) / 16 * 16) {
        Eigen::MatrixXd encoded(toPoints.channels(), toPoints.frames());
        Eigen::MatrixXd weighted(encoded.rows(), encoded.cols());
        for (int point = 0; point < toPoints.frames(); ++point) {
            const auto gains = harmonics(order, points[point].direction);
            for (int acn = 0; acn < toPoints.channels(); ++acn) {
                encoded(acn, point) = gains[acn];
                weighted(acn, point) = gains[acn] * points[point].weight;
                toPoints.channel(acn)[point] = static_cast<float>(gains[acn]);
            }
        }
        const Eigen::MatrixXd inverse = weighted.lazyProduct(encoded.transpose()).llt().solve(weighted);
        for (int point = 0; point < toPoints.frames(); ++point) {
            std::copy_n(inverse.col(point).data(), inverse.rows(), toCoefficients.channel(point).begin());
        }
    }
};

void turnPhases(AudioBuffer& values, Complex turn) {
    for (int row = 0; row < 4; row += 2) {
        for (int index = 0; index < values.frames(); ++index) {
            const Complex turned = Complex(values.channel(row)[index], values.channel(row + 1)[index]) * turn;
            values.channel(row)[index] = turned.real();
            values.channel(row + 1)[index] = turned.imag();
        }
    }
}

/// Gives `values` the magnitudes of `target`, and keeps their phases.
void imposeMagnitudes(const AudioBuffer& target, AudioBuffer& values) {
    for (int row = 0; row < 4; row += 2) {
        float* real = values.channel(row).data();
        float* imaginary = values.channel(row + 1).data();
        const float* wantedReal = target.channel(row).data();
        const float* wantedImaginary = target.channel(row + 1).data();
        for (int point = 0; point < values.frames(); ++point) {
            const float wanted =
                wantedReal[point] * wantedReal[point] + wantedImaginary[point] * wantedImaginary[point];
            const float scale = std::sqrt(
                wanted / (real[point] * real[point] + imaginary[point] * imaginary[point] + 1e-20F));
            real[point] *= scale;
            imaginary[point] *= scale;
        }
    }
}

/// The harmonics are orthogonal, and those of order n have a mean square of 1 / (2n + 1).
std::vector<double> diffusePower(const std::vector<AudioBuffer>& solutions, int channels) {
    std::vector<double> power(solutions.size());
    for (std::size_t bin = 0; bin < power.size(); ++bin) {
        for (int row = 0; row < 4; ++row) {
            for (int acn = 0; acn < channels; ++acn) {
                power[bin] +=
                    std::pow(solutions[bin].channel(row)[acn], 2) / (2 * (2 * orderOfChannel(acn) + 1));
            }
        }
    }
    return power;
}

/// One ear's filters from each bin's coefficients: delayed to be causal, and tapered at both ends.
AudioBuffer toFilters(const std::vector<AudioBuffer>& solutions, const Spectrum& correction, int ear,
                      int channels, int sampleRate) {
    const Fft fft(sampleRate / kBinHertz);
    AudioBuffer filters(channels, static_cast<int>(std::lround(kLengthSeconds * sampleRate)));
    const auto taper = [](double t) { return 0.5 - 0.5 * std::cos(std::numbers::pi * std::min(t, 1.0)); };
    Spectrum spectrum(fft.size());
    Spectrum response(fft.size());
    for (int acn = 0; acn < channels; ++acn) {
        for (int bin = 0; bin < static_cast<int>(solutions.size()); ++bin) {
            const Complex value(solutions[bin].channel(2 * ear)[acn],
                                solutions[bin].channel(2 * ear + 1)[acn]);
            // Twice the real part of the positive frequencies' transform is the whole.
            spectrum[bin] = value * correction[bin] * delayAt(bin, kDelaySeconds) * (bin == 0 ? 1.0F : 2.0F);
        }
        fft.inverse(spectrum.data(), response.data());
        for (int tap = 0; tap < filters.frames(); ++tap) {
            const double window = taper((tap + 1) / (0.25 * kDelaySeconds * sampleRate)) *
                                  taper((filters.frames() - tap) / (0.25 * filters.frames()));
            filters.channel(acn)[tap] = static_cast<float>(response[tap].real() * window / fft.size());
        }
    }
    return filters;
}

} // namespace

Ambinaural designMagLs(const MeasuredHead& head, int order, int sampleRate, HeadEq eq) {
    const int bins = std::min(head.sampleRate, sampleRate) / (2 * kBinHertz);
    const int firstMagnitudeBin = std::max(1200, 600 * order) / kBinHertz;
    const std::vector<FitPoint> points = fitPoints(head.directions);
    const std::vector<AudioBuffer> targets = targetSpectra(head, points, bins);
    const Projection projection(points, order);

    std::vector<AudioBuffer> solutions;
    solutions.reserve(bins);
    AudioBuffer coefficients(4, projection.toCoefficients.frames());
    AudioBuffer values(4, static_cast<int>(points.size()));
    for (int bin = 0; bin < bins; ++bin) {
        if (bin < firstMagnitudeBin) {
            kernels::mix(targets[bin].view(), projection.toCoefficients.view(), coefficients.view());
        } else {
            turnPhases(coefficients, delayAt(1, kMagnitudeDelaySeconds));
        }
        for (int pass = 0; bin >= firstMagnitudeBin && pass < kPassesPerBin; ++pass) {
            kernels::mix(coefficients.view(), projection.toPoints.view(), values.view());
            imposeMagnitudes(targets[bin], values);
            kernels::mix(values.view(), projection.toCoefficients.view(), coefficients.view());
        }
        solutions.push_back(coefficients);
    }
    const int channels = channelsOfOrder(order);
    // Before the filters are cut to length, or the ear canal's resonance would leak into the weak bass.
    const Spectrum correction = eq == HeadEq::Diffuse
                                    ? diffuseFieldCorrection(diffusePower(solutions, channels), kBinHertz)
                                    : Spectrum(bins, 1);
    return {order, sampleRate, toFilters(solutions, correction, 0, channels, sampleRate),
            toFilters(solutions, correction, 1, channels, sampleRate)};
}

} // namespace periphon
