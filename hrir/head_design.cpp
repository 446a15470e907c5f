#include "hrir/head_design.h"

#include "engine/dsp/fade.h"
#include "engine/sphere/coverage.h"
#include "hrir/diffuse_eq.h"
#include "hrir/ear_response.h"
#include "hrir/rings.h"

namespace periphon {
namespace {

constexpr double kDelaySeconds = 0.001;
constexpr double kLengthSeconds = 512.0 / 48000;
constexpr int kBassBins = 1000 / kBinHertz;
constexpr int kBassPasses = 12;
// By `diffuseLoudness`, YouTube's three orders lie at -2.89, -3.85 and -3.72 dB. Our targets lie between
// those, so that our orders are also close to each other.
constexpr double kLoudness = -3.32;
constexpr double kSecondOrderLoudness = -3.39;
constexpr std::array kShownDirections{Direction{90_deg, 0_deg}, Direction{0_deg, 0_deg},
                                      Direction{180_deg, 0_deg}, Direction{0_deg, 90_deg}};

std::vector<float> windowFor(int sampleRate) {
    std::vector<float> window(std::lround(kLengthSeconds * sampleRate));
    const auto taps = static_cast<double>(window.size());
    const auto taper = [](double t) { return 0.5 - 0.5 * std::cos(std::numbers::pi * std::min(t, 1.0)); };
    for (int tap = 0; tap < std::ssize(window); ++tap) {
        window[tap] = static_cast<float>(taper((tap + 1) / (0.25 * kDelaySeconds * sampleRate)) *
                                         taper((taps - tap) / (0.25 * taps)));
    }
    return window;
}

/// One ear's filters from each bin's coefficients: delayed to be causal, and tapered at both ends. The taper
/// disturbs the bass, where the ears differ by little, so several passes compensate for it there.
AudioBuffer toFilters(const BinRows& solutions, int ear, int sampleRate) {
    const Fft fft(sampleRate / kBinHertz);
    const std::vector<float> window = windowFor(sampleRate);
    AudioBuffer filters(solutions.front().frames(), static_cast<int>(window.size()));
    Spectrum wanted(fft.size());
    Spectrum response(fft.size());
    Spectrum got(fft.size());
    for (int acn = 0; acn < filters.channels(); ++acn) {
        for (int bin = 0; bin < std::ssize(solutions); ++bin) {
            wanted[bin] = valueOf(solutions[bin], ear, acn) * delayAt(bin, kDelaySeconds);
        }
        Spectrum asked = wanted;
        for (int pass = 0; pass < kBassPasses; ++pass) {
            fft.inverse(asked.data(), response.data());
            // Twice the real part of the positive frequencies' transform is the whole, but for 0 Hz.
            for (int tap = 0; tap < fft.size(); ++tap) {
                response[tap] = tap < filters.frames() ? (2 * response[tap].real() - asked[0].real()) *
                                                             window[tap] / static_cast<float>(fft.size())
                                                       : 0;
            }
            fft.forward(response.data(), got.data());
            for (int bin = 0; bin < kBassBins; ++bin) {
                asked[bin] += smoothStep(1 - static_cast<float>(bin) / kBassBins) * (wanted[bin] - got[bin]);
            }
        }
        std::transform(response.begin(), response.begin() + filters.frames(), filters.channel(acn).begin(),
                       [](Complex tap) { return tap.real(); });
    }
    return filters;
}

float matchLoudness(Ambinaural& filters) {
    const auto gain = static_cast<float>(std::pow(
        10, ((filters.order == 2 ? kSecondOrderLoudness : kLoudness) - diffuseLoudness(filters)) / 20));
    for (AudioBuffer* ear : {&filters.left, &filters.right}) {
        for (int acn = 0; acn < ear->channels(); ++acn) {
            std::ranges::transform(ear->channel(acn), ear->channel(acn).begin(),
                                   [gain](float tap) { return gain * tap; });
        }
    }
    return gain;
}

} // namespace

HeadDesign designHead(const MeasuredHead& head, int order, int sampleRate, Method method, HeadEq eq) {
    const int bins = std::min(head.sampleRate, sampleRate) / (2 * kBinHertz);
    order = method == Method::Rings ? std::min(order, kRingsMaxOrder) : order;
    BinRows solutions = method == Method::Rings ? fitRings(head, order, bins)
                                                : fitMagLs(head, order, bins,
                                                           method == Method::MagLs ? MagnitudeCost::Levels
                                                                                   : MagnitudeCost::Plain);
    Spectrum correction(bins, 1);
    // Before the filters are cut to length, or the ear canal's resonance would leak into the weak bass.
    if (eq == HeadEq::Diffuse) {
        correction = equaliseDiffuseField(solutions);
        synthesiseBass(solutions);
    }
    HeadDesign design{
        {order, sampleRate, toFilters(solutions, 0, sampleRate), toFilters(solutions, 1, sampleRate)}};
    design.warnings = head.warnings;
    const float gain = matchLoudness(design.filters);

    std::vector<int> measurements;
    std::ranges::transform(kShownDirections, std::back_inserter(measurements), [&](const Direction& shown) {
        return nearestOf(head.directions, shown.unitVector());
    });
    const BinRows measured = spectraOf(head, measurements, bins);
    for (int index = 0; index < std::ssize(measurements); ++index) {
        const Direction direction = Direction::of(head.directions[measurements[index]]);
        ResponsePair& pair = design.responses.emplace_back(
            ResponsePair{direction, powerFrom(direction, design.filters, kBinHertz)});
        for (int bin = 0; bin < bins; ++bin) {
            for (int ear = 0; ear < 2; ++ear) {
                pair.measured.at(ear).push_back(
                    std::norm(valueOf(measured[bin], ear, index) * correction[bin] * gain));
            }
        }
    }
    return design;
}

HeadDesign describeFilters(Ambinaural filters) {
    HeadDesign design{std::move(filters)};
    for (const Direction& direction : kShownDirections) {
        design.responses.push_back({direction, powerFrom(direction, design.filters, kBinHertz)});
    }
    return design;
}

} // namespace periphon
