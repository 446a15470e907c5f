#include "video/picture/colour_tables.h"

#include <algorithm>
#include <cmath>

namespace periphon {
namespace {

using Transfer = ColourCoding::Transfer;

constexpr double kScreenGamma = 2.4;
constexpr double kWhiteNits = 203; // ITU-R BT.2408
constexpr double kPeakNits = 1000;
constexpr double kPqNits = 10000;

// SMPTE ST 2084
constexpr double kM1 = 2610.0 / 16384;
constexpr double kM2 = 2523.0 / 32;
constexpr double kC1 = 3424.0 / 4096;
constexpr double kC2 = 2413.0 / 128;
constexpr double kC3 = 2392.0 / 128;

double nitsOfPq(double code) {
    const double root = std::pow(code, 1 / kM2);
    return kPqNits * std::pow(std::max(root - kC1, 0.0) / (kC2 - kC3 * root), 1 / kM1);
}

double pqOfNits(double nits) {
    const double power = std::pow(nits / kPqNits, kM1);
    return std::pow((kC1 + kC2 * power) / (1 + kC3 * power), kM2);
}

// ITU-R BT.2100
double sceneLightOfHlg(double code) {
    return code <= 0.5 ? code * code / 3 : (std::exp((code - 0.55991073) / 0.17883277) + 0.28466892) / 12;
}

double toneMappedNits(double nits) {
    const double peak = pqOfNits(kPeakNits);
    const double white = pqOfNits(kWhiteNits) / peak;
    const double knee = 1.5 * white - 0.5;
    const double t = (std::min(pqOfNits(nits) / peak, 1.0) - knee) / (1 - knee);
    const double rise = t * t * (3 - 2 * t);
    return t <= 0 ? nits
                  : nitsOfPq(peak * (std::lerp(knee, white, rise) + t * (1 - t) * (1 - t) * (1 - knee)));
}

template <typename Function>
std::vector<float> tableOf(Function function) {
    std::vector<float> table(ColourTables::kSteps + 1);
    for (std::size_t step = 0; step < table.size(); ++step) {
        table[step] = static_cast<float>(function(static_cast<double>(step) / ColourTables::kSteps));
    }
    return table;
}

std::array<std::array<float, 4>, 3> rgbRowsOf(const ColourCoding& coding, int bits) {
    using enum ColourCoding::Matrix;
    const auto unit = static_cast<float>(1 << (bits - 8));
    const auto highest = static_cast<float>((1 << bits) - 1);
    if (coding.matrix == Rgb) {
        return {{{0, 0, 1 / highest, 0}, {1 / highest, 0, 0, 0}, {0, 1 / highest, 0, 0}}};
    }
    const float red = coding.matrix == Bt601 ? 0.299F : coding.matrix == Bt709 ? 0.2126F : 0.2627F;
    const float blue = coding.matrix == Bt601 ? 0.114F : coding.matrix == Bt709 ? 0.0722F : 0.0593F;
    const float green = 1 - red - blue;
    const float luma = 1 / (coding.isFullRange ? highest : 219 * unit);
    const float chroma = 2 / (coding.isFullRange ? highest : 224 * unit);
    const auto row = [&](float cb, float cr) {
        return std::array{luma, chroma * cb, chroma * cr,
                          -unit * ((coding.isFullRange ? 0 : 16 * luma) + 128 * chroma * (cb + cr))};
    };
    return {row(0, 1 - red), row(-blue * (1 - blue) / green, -red * (1 - red) / green), row(1 - blue, 0)};
}

} // namespace

ColourTables::ColourTables(const ColourCoding& colour, int sampleBits)
    : coding(colour), bits(sampleBits), toRgb(rgbRowsOf(coding, bits)) {
    if (!coding.needsToneMapping()) {
        return;
    }
    const Transfer transfer = coding.transfer;
    light = tableOf([transfer](double code) {
        return transfer == Transfer::Pq    ? nitsOfPq(code) / kPqNits
               : transfer == Transfer::Hlg ? sceneLightOfHlg(code)
                                           : std::pow(code, kScreenGamma);
    });
    if (transfer == Transfer::Hlg) { // the system gamma of 1.2
        hlgGain = tableOf([](double root) { return std::pow(root * root, 0.2); });
    }
    toneGain = tableOf([transfer](double root) {
        const double largest = std::max(root * root, 1e-9);
        const double nits = largest * (transfer == Transfer::Pq ? kPqNits : kPeakNits);
        return transfer == Transfer::Sdr ? 1 : toneMappedNits(nits) / kWhiteNits / largest;
    });
    toScreenPrimaries = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    if (coding.isWideGamut) { // ITU-R BT.2407
        toScreenPrimaries = {
            {{1.6605F, -0.5876F, -0.0728F}, {-0.1246F, 1.1329F, -0.0083F}, {-0.0182F, -0.1006F, 1.1187F}}};
    }
    screenCode = tableOf([](double root) { return std::pow(root * root, 1 / kScreenGamma); });
}

} // namespace periphon
