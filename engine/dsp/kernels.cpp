#include "engine/dsp/kernels.h"

// Scalable vectors cannot be kept in arrays; those processors take the NEON or the plain code.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/dsp/kernels.cpp"
#include <hwy/foreach_target.h> // includes this file again for each vector unit

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace periphon::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Wide = hn::CappedTag<float, 16>;
using Single = hn::CappedTag<float, 1>;
constexpr int kLanes = hn::MaxLanes(Wide());

/// `Tile` vectors of frames from `frame` on, for all rows, with every sum held in a register.
template <int Knots, int Tile, typename Tag>
HWY_INLINE void mixTile(Tag tag, const ConstAudioView* matrices, ConstAudioView weights, ConstAudioView in,
                        AudioView out, int frame) {
    constexpr int kStep = hn::MaxLanes(Tag());
    for (int row = 0; row < out.channels(); ++row) {
        hn::Vec<Tag> sums[Knots][Tile];
        for (auto& knot : sums) {
            for (auto& sum : knot) {
                sum = hn::Zero(tag);
            }
        }
        const float* samples = in.data() + frame;
        const std::ptrdiff_t rowStart = row * matrices[0].stride();
        for (int column = 0; column < in.channels(); ++column, samples += in.stride()) {
            for (int knot = 0; knot < Knots; ++knot) {
                const auto gain = hn::Set(tag, matrices[knot].data()[rowStart + column]);
                for (int part = 0; part < Tile; ++part) {
                    sums[knot][part] =
                        hn::MulAdd(gain, hn::LoadU(tag, samples + part * kStep), sums[knot][part]);
                }
            }
        }
        for (int part = 0; part < Tile; ++part) {
            const int at = frame + part * kStep;
            auto result = sums[0][part];
            if constexpr (Knots > 1) {
                result = hn::Mul(result, hn::LoadU(tag, weights.data() + at));
                for (int knot = 1; knot < Knots; ++knot) {
                    result = hn::MulAdd(sums[knot][part], hn::LoadU(tag, weights.channel(knot).data() + at),
                                        result);
                }
            }
            hn::StoreU(result, tag, out.channel(row).data() + at);
        }
    }
}

template <int Knots>
HWY_INLINE void mixFrames(const ConstAudioView* matrices, ConstAudioView weights, ConstAudioView in,
                          AudioView out) {
    // Only AVX-512 has the registers for twelve sums and their operands.
    constexpr int kTile = Knots == 1 || kLanes == 16 ? 4 : 2;
    int frame = 0;
    for (; frame + kTile * kLanes <= in.frames(); frame += kTile * kLanes) {
        mixTile<Knots, kTile>(Wide(), matrices, weights, in, out, frame);
    }
    for (; frame + kLanes <= in.frames(); frame += kLanes) {
        mixTile<Knots, 1>(Wide(), matrices, weights, in, out, frame);
    }
    for (; frame < in.frames(); ++frame) {
        mixTile<Knots, 1>(Single(), matrices, weights, in, out, frame);
    }
}

void mixOn(const ConstAudioView& matrix, const ConstAudioView& in, const AudioView& out) {
    mixFrames<1>(&matrix, {}, in, out);
}

void mixBlendedOn(const ConstAudioView* matrices, const ConstAudioView& weights, const ConstAudioView& in,
                  const AudioView& out) {
    mixFrames<3>(matrices, weights, in, out);
}

void packComplexOn(const float* real, const float* imaginary, int frames, float* out) {
    const Wide tag;
    int frame = 0;
    for (; frame + kLanes <= frames; frame += kLanes) {
        hn::StoreInterleaved2(hn::LoadU(tag, real + frame), hn::LoadU(tag, imaginary + frame), tag,
                              out + 2 * frame);
    }
    for (; frame < frames; ++frame) {
        out[2 * frame] = real[frame];
        out[2 * frame + 1] = imaginary[frame];
    }
}

#if HWY_TARGET == HWY_SCALAR
template <int Outputs>
void sumProductsFor(std::span<const Complex* const> spectra, const Complex* filters, int bins,
                    Complex* const* sums) {
    for (int output = 0; output < Outputs; ++output) {
        for (int bin = 0; bin < bins; ++bin) {
            Complex sum;
            for (std::size_t term = 0; term < spectra.size(); ++term) {
                sum += spectra[term][bin] * filters[filterIndex(term, spectra.size(), output, Outputs, bin)];
            }
            sums[output][bin] = sum;
        }
    }
}
#else
/// z h = Re(z) h + i Im(z) h. The two parts are summed apart, which leaves the shuffle for i to the end.
template <int Outputs>
HWY_INLINE void sumProductsFor(std::span<const Complex* const> spectra, const Complex* filters, int bins,
                               Complex* const* sums) {
    const Wide tag;
    constexpr int kTile = kLanes == 16 ? 4 : 2;
    constexpr int kGroupFloats = 2 * kBinMultiple;
    for (int at = 0; at < 2 * bins; at += kTile * kLanes) {
        hn::Vec<Wide> byReal[Outputs][kTile];
        hn::Vec<Wide> byImaginary[Outputs][kTile];
        for (int output = 0; output < Outputs; ++output) {
            for (int part = 0; part < kTile; ++part) {
                byReal[output][part] = byImaginary[output][part] = hn::Zero(tag);
            }
        }
        const auto* filter =
            reinterpret_cast<const float*>(filters + filterIndex(0, spectra.size(), 0, Outputs, at / 2));
        for (const Complex* spectrum : spectra) {
            for (int part = 0; part < kTile; ++part) {
                const auto z = hn::LoadU(tag, reinterpret_cast<const float*>(spectrum) + at + part * kLanes);
                const auto real = hn::DupEven(z);
                const auto imaginary = hn::DupOdd(z);
                for (int output = 0; output < Outputs; ++output) {
                    const auto h = hn::LoadU(tag, filter + output * kGroupFloats + part * kLanes);
                    byReal[output][part] = hn::MulAdd(real, h, byReal[output][part]);
                    byImaginary[output][part] = hn::MulAdd(imaginary, h, byImaginary[output][part]);
                }
            }
            filter += Outputs * kGroupFloats;
        }
        const auto signs = hn::OddEven(hn::Set(tag, 1.0F), hn::Set(tag, -1.0F));
        for (int output = 0; output < Outputs; ++output) {
            for (int part = 0; part < kTile; ++part) {
                hn::StoreU(
                    hn::MulAdd(hn::Reverse2(tag, byImaginary[output][part]), signs, byReal[output][part]),
                    tag, reinterpret_cast<float*>(sums[output]) + at + part * kLanes);
            }
        }
    }
}
#endif

void sumProductsOn(std::span<const Complex* const> spectra, const Complex* filters, int bins,
                   std::span<Complex* const> sums) {
    if (sums.size() == 2) {
        sumProductsFor<2>(spectra, filters, bins, sums.data());
    } else {
        sumProductsFor<1>(spectra, filters, bins, sums.data());
    }
}

const char* vectorUnitNameOn() {
    return hwy::TargetName(HWY_TARGET);
}

} // namespace periphon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace periphon::kernels {

HWY_EXPORT(mixOn);
HWY_EXPORT(mixBlendedOn);
HWY_EXPORT(packComplexOn);
HWY_EXPORT(sumProductsOn);
HWY_EXPORT(vectorUnitNameOn);

void mix(ConstAudioView matrix, ConstAudioView in, AudioView out) {
    HWY_DYNAMIC_DISPATCH(mixOn)(matrix, in, out);
}

void mixBlended(const std::array<ConstAudioView, 3>& matrices, ConstAudioView weights, ConstAudioView in,
                AudioView out) {
    HWY_DYNAMIC_DISPATCH(mixBlendedOn)(matrices.data(), weights, in, out);
}

void packComplex(std::span<const float> real, const float* imaginary, Complex* out) {
    HWY_DYNAMIC_DISPATCH(packComplexOn)
    (real.data(), imaginary, static_cast<int>(real.size()), reinterpret_cast<float*>(out));
}

void sumProducts(std::span<const Complex* const> spectra, const Complex* filters, int bins,
                 std::span<Complex* const> sums) {
    HWY_DYNAMIC_DISPATCH(sumProductsOn)(spectra, filters, bins, sums);
}

const char* vectorUnitName() {
    return HWY_DYNAMIC_DISPATCH(vectorUnitNameOn)();
}

} // namespace periphon::kernels
#endif
