#include "video/picture/picture_kernels.h"

#include <algorithm>

// Scalable vectors cannot be kept in arrays; those processors take the NEON or the plain code.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV | HWY_SSSE3)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "video/picture/picture_kernels.cpp"
#include <hwy/foreach_target.h> // includes this file again for each vector unit

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace periphon::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using RealTag = hn::CappedTag<float, kTileSide>;
using WholeTag = hn::RebindToSigned<RealTag>;
using Reals = hn::Vec<RealTag>;
using Wholes = hn::Vec<WholeTag>;
constexpr int kPixelsAtOnce = hn::MaxLanes(RealTag());

HWY_INLINE Reals reals(float value) {
    return hn::Set(RealTag(), value);
}

HWY_INLINE Wholes wholes(int value) {
    return hn::Set(WholeTag(), value);
}

HWY_INLINE Reals valuesAt(const TileValues& values, int pixel) {
    return hn::LoadU(RealTag(), values.data() + pixel);
}

HWY_INLINE Reals between(Reals from, Reals to, Reals share) {
    return hn::MulAdd(hn::Sub(to, from), share, from);
}

HWY_INLINE Reals interpolated(const Corners& corners, int pixel) {
    const int row = pixel / kTileSide;
    const float down = (static_cast<float>(row) + 0.5F) / kTileSide;
    const Reals across =
        hn::Mul(hn::Iota(RealTag(), static_cast<float>(pixel % kTileSide) + 0.5F), reals(1.0F / kTileSide));
    return between(reals(corners[0] + down * (corners[2] - corners[0])),
                   reals(corners[1] + down * (corners[3] - corners[1])), across);
}

void interpolateTile(const Corners& corners, TileValues& out) {
    for (int pixel = 0; pixel < kTilePixels; pixel += kPixelsAtOnce) {
        hn::StoreU(interpolated(corners, pixel), RealTag(), out.data() + pixel);
    }
}

/// The kernel's four weights, each as a cubic in the fraction, from the constant term up.
using Polynomials = std::array<std::array<float, 4>, 4>;

HWY_INLINE Polynomials polynomialsOf(float blur) {
    constexpr Polynomials kSharp{
        {{0, -0.5F, 1, -0.5F}, {1, 0, -2.5F, 1.5F}, {0, 0.5F, 2, -1.5F}, {0, 0, -0.5F, 0.5F}}};
    constexpr Polynomials kTent{{{0.25F, -0.25F}, {0.5F, -0.25F}, {0.25F, 0.25F}, {0, 0.25F}}};
    Polynomials blend{};
    for (int tap = 0; tap < 4; ++tap) {
        for (int power = 0; power < 4; ++power) {
            blend[tap][power] = kSharp[tap][power] + blur * (kTent[tap][power] - kSharp[tap][power]);
        }
    }
    return blend;
}

template <int Taps>
struct AxisTaps {
    HWY_INLINE AxisTaps(const PlaneAxis& axis, const Polynomials& kernel, Reals share) {
        const Reals place = hn::MulAdd(share, reals(axis.scale), reals(axis.offset));
        const Reals before = hn::Floor(place);
        const Reals t = hn::Sub(place, before);
        first = hn::Sub(hn::ConvertTo(WholeTag(), before), wholes(Taps / 2 - 1));
        for (int tap = 0; tap < Taps; ++tap) {
            const auto& [c0, c1, c2, c3] = kernel[tap];
            weights[tap] =
                Taps == 2
                    ? (tap == 0 ? hn::Sub(reals(1), t) : t)
                    : hn::MulAdd(hn::MulAdd(hn::MulAdd(reals(c3), t, reals(c2)), t, reals(c1)), t, reals(c0));
        }
    }

    HWY_INLINE Wholes confined(const PlaneAxis& axis, int tap) const {
        const Wholes round = wholes(axis.wraps ? axis.last + 1 - axis.first : 0);
        Wholes index = hn::Add(first, wholes(tap));
        index = hn::Add(index, hn::IfThenElseZero(hn::Lt(index, wholes(axis.first)), round));
        index = hn::Sub(index, hn::IfThenElseZero(hn::Gt(index, wholes(axis.last)), round));
        return hn::Min(hn::Max(index, wholes(axis.first)), wholes(axis.last));
    }

    Wholes first;
    Reals weights[Taps];
};

HWY_INLINE Wholes wordsAt(const std::uint8_t* data, Wholes offsets) {
    return hn::GatherOffset(WholeTag(), reinterpret_cast<const std::int32_t*>(data), offsets);
}

template <int Bytes>
HWY_INLINE Reals sampleIn(Wholes words, int index) {
    return hn::ConvertTo(RealTag(),
                         hn::And(hn::ShiftRightSame(words, 8 * Bytes * index), wholes((1 << 8 * Bytes) - 1)));
}

// Gathering is what takes the time, so away from the edges each word serves for all the samples in it.
template <int Taps, int Bytes, bool StaysInside>
HWY_INLINE void sampleTile(const Plane plane, const PlaneLookup lookup, const TileValues& u,
                           const TileValues& v, TileValues& out) {
    constexpr int kInWord = StaysInside ? 4 / Bytes : 1;
    const Polynomials across = polynomialsOf(lookup.x.blur);
    const Polynomials down = polynomialsOf(lookup.y.blur);
    for (int pixel = 0; pixel < kTilePixels; pixel += kPixelsAtOnce) {
        const AxisTaps<Taps> x(lookup.x, across, valuesAt(u, pixel));
        const AxisTaps<Taps> y(lookup.y, down, valuesAt(v, pixel));
        Reals sum = reals(0);
        for (int row = 0; row < Taps; ++row) {
            const Wholes start =
                hn::Mul(StaysInside ? hn::Add(y.first, wholes(row)) : y.confined(lookup.y, row),
                        wholes(plane.bytesPerRow));
            Wholes words = wholes(0);
            Reals inRow = reals(0);
            for (int tap = 0; tap < Taps; ++tap) {
                if (tap % kInWord == 0) {
                    const Wholes column =
                        StaysInside ? hn::Add(x.first, wholes(tap)) : x.confined(lookup.x, tap);
                    words = wordsAt(plane.data, hn::Add(start, hn::ShiftLeft<Bytes - 1>(column)));
                }
                inRow = hn::MulAdd(sampleIn<Bytes>(words, tap % kInWord), x.weights[tap], inRow);
            }
            sum = hn::MulAdd(inRow, y.weights[row], sum);
        }
        hn::StoreU(sum, RealTag(), out.data() + pixel);
    }
}

template <int Taps>
HWY_NOINLINE void sampleWith(const Plane& plane, const PlaneLookup& lookup, const TileValues& u,
                             const TileValues& v, TileValues& out) {
    if (lookup.isDeep && lookup.staysInside) {
        sampleTile<Taps, 2, true>(plane, lookup, u, v, out);
    } else if (lookup.isDeep) {
        sampleTile<Taps, 2, false>(plane, lookup, u, v, out);
    } else if (lookup.staysInside) {
        sampleTile<Taps, 1, true>(plane, lookup, u, v, out);
    } else {
        sampleTile<Taps, 1, false>(plane, lookup, u, v, out);
    }
}

void samplePlane(const Plane& plane, const PlaneLookup& lookup, const TileValues& u, const TileValues& v,
                 TileValues& out) {
    (lookup.isLinear ? sampleWith<2> : sampleWith<4>)(plane, lookup, u, v, out);
}

HWY_INLINE Reals fromZeroToOne(Reals value) {
    return hn::Min(hn::Max(value, reals(0)), reals(1));
}

HWY_INLINE Reals lookedUp(const std::vector<float>& table, Reals value) {
    return hn::GatherIndex(RealTag(), table.data(),
                           hn::NearestInt(hn::Mul(fromZeroToOne(value), reals(ColourTables::kSteps))));
}

HWY_INLINE Reals byRoot(const std::vector<float>& table, Reals value) {
    return lookedUp(table, hn::Sqrt(hn::Max(value, reals(0))));
}

HWY_INLINE Reals weighted(const float* gains, const Reals* three) {
    return hn::MulAdd(reals(gains[0]), three[0],
                      hn::MulAdd(reals(gains[1]), three[1], hn::Mul(reals(gains[2]), three[2])));
}

HWY_INLINE void toneMap(const ColourTables& tables, Reals* rgb) {
    const Reals light[3]{lookedUp(tables.light, rgb[0]), lookedUp(tables.light, rgb[1]),
                         lookedUp(tables.light, rgb[2])};
    Reals gain = tables.hlgGain.empty()
                     ? reals(1)
                     : byRoot(tables.hlgGain, weighted(ColourTables::kWideLuminance.data(), light));
    gain =
        hn::Mul(gain, byRoot(tables.toneGain, hn::Mul(gain, hn::Max(light[0], hn::Max(light[1], light[2])))));
    for (int part = 0; part < 3; ++part) {
        rgb[part] =
            byRoot(tables.screenCode, hn::Mul(gain, weighted(tables.toScreenPrimaries[part].data(), light)));
    }
}

HWY_INLINE std::int32_t* wordsOf(TileColours& tile, int pixel) {
    return reinterpret_cast<std::int32_t*>(tile.data() + pixel);
}

HWY_INLINE void storeColours(const Reals* rgb, std::int32_t* out) {
    Wholes packed = wholes(0xFF);
    for (int part = 0; part < 3; ++part) {
        packed =
            hn::Or(hn::ShiftLeft<8>(packed), hn::NearestInt(hn::Mul(fromZeroToOne(rgb[part]), reals(255))));
    }
    hn::StoreU(packed, WholeTag(), out);
}

void colourTile(const ColourTables& tables, const std::array<TileValues, 3>& samples, TileColours& out) {
    const auto rows = tables.toRgb;
    const bool needsToneMapping = tables.coding.needsToneMapping();
    for (int pixel = 0; pixel < kTilePixels; pixel += kPixelsAtOnce) {
        const Reals coded[3]{valuesAt(samples[0], pixel), valuesAt(samples[1], pixel),
                             valuesAt(samples[2], pixel)};
        Reals rgb[3];
        for (int part = 0; part < 3; ++part) {
            rgb[part] = hn::Add(weighted(rows[part].data(), coded), reals(rows[part][3]));
        }
        if (needsToneMapping) {
            toneMap(tables, rgb);
        }
        storeColours(rgb, wordsOf(out, pixel));
    }
}

void tintTile(const std::array<Corners, 4>& colour, TileColours& tile) {
    for (int pixel = 0; pixel < kTilePixels; pixel += kPixelsAtOnce) {
        const Wholes under = hn::LoadU(WholeTag(), wordsOf(tile, pixel));
        const Reals left = hn::MulAdd(interpolated(colour[3], pixel), reals(-1.0F / 255), reals(1));
        Reals rgb[3];
        for (int byte = 0; byte < 3; ++byte) {
            rgb[2 - byte] =
                hn::Mul(hn::MulAdd(sampleIn<1>(under, byte), left, interpolated(colour[byte], pixel)),
                        reals(1.0F / 255));
        }
        storeColours(rgb, wordsOf(tile, pixel));
    }
}

// The compiler makes vector code of the loops from here on.
template <typename Sample, typename Sum>
HWY_INLINE void halveRows(const Plane from, const Block block, std::uint8_t* plane, int bytesPerRow) {
    const int first = 2 * block.left - 1;
    const int count = 2 * block.width + 2;
    const int begin = first < 0 ? 1 : 0;
    const int end = std::min(count, from.width - first);
    Sum sums[2 * kWidestBlock + 2];
    for (std::ptrdiff_t row = block.top; row < block.top + block.height; ++row) {
        const Sample* in[4];
        for (int tap = 0; tap < 4; ++tap) {
            in[tap] = reinterpret_cast<const Sample*>(
                from.data +
                std::clamp<std::ptrdiff_t>(2 * row - 1 + tap, 0, from.height - 1) * from.bytesPerRow);
        }
        for (int index = begin; index < end; ++index) {
            const int at = first + index;
            sums[index] = static_cast<Sum>(in[0][at] + 3 * (in[1][at] + in[2][at]) + in[3][at]);
        }
        sums[0] = sums[begin];
        std::fill(sums + end, sums + count, sums[end - 1]);
        Sample* HWY_RESTRICT out = reinterpret_cast<Sample*>(plane + row * bytesPerRow) + block.left;
        for (int column = 0; column < block.width; ++column) {
            const Sum* four = sums + 2 * column;
            out[column] =
                static_cast<Sample>(static_cast<Sum>(four[0] + 3 * (four[1] + four[2]) + four[3] + 32) >> 6);
        }
    }
}

void halveBlock(const Plane& from, bool isDeep, const Block& block, std::uint8_t* plane, int bytesPerRow) {
    if (isDeep) {
        halveRows<std::uint16_t, std::uint32_t>(from, block, plane, bytesPerRow);
    } else {
        halveRows<std::uint8_t, std::uint16_t>(from, block, plane, bytesPerRow);
    }
}

HWY_INLINE int byteOf(std::uint32_t pixel, int index) {
    return static_cast<int>(pixel >> 8 * index & 0xFF);
}

// The gains are BT.709's, times 2^16.
void yuvRows(const std::uint32_t* HWY_RESTRICT upper, const std::uint32_t* HWY_RESTRICT lower, int width,
             const std::array<std::uint8_t*, 2>& lumaRows, std::uint8_t* HWY_RESTRICT cb,
             std::uint8_t* HWY_RESTRICT cr) {
    for (int row = 0; row < 2; ++row) {
        const std::uint32_t* in = row == 0 ? upper : lower;
        std::uint8_t* HWY_RESTRICT luma = lumaRows[row];
        for (int x = 0; x < width; ++x) {
            luma[x] = static_cast<std::uint8_t>((11966 * byteOf(in[x], 2) + 40254 * byteOf(in[x], 1) +
                                                 4064 * byteOf(in[x], 0) + (33 << 15)) >>
                                                16);
        }
    }
    for (int x = 0; x < width / 2; ++x) {
        int sums[3];
        for (int byte = 0; byte < 3; ++byte) {
            sums[byte] = byteOf(upper[2 * x], byte) + byteOf(upper[2 * x + 1], byte) +
                         byteOf(lower[2 * x], byte) + byteOf(lower[2 * x + 1], byte);
        }
        cb[x] = static_cast<std::uint8_t>(
            (28784 * sums[0] - 22188 * sums[1] - 6596 * sums[2] + (257 << 17)) >> 18);
        cr[x] = static_cast<std::uint8_t>(
            (28784 * sums[2] - 26145 * sums[1] - 2639 * sums[0] + (257 << 17)) >> 18);
    }
}

} // namespace periphon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace periphon::kernels {

HWY_EXPORT(interpolateTile);
HWY_EXPORT(samplePlane);
HWY_EXPORT(colourTile);
HWY_EXPORT(tintTile);
HWY_EXPORT(halveBlock);
HWY_EXPORT(yuvRows);

void interpolate(const Corners& corners, TileValues& out) {
    HWY_DYNAMIC_DISPATCH(interpolateTile)(corners, out);
}

void sample(const Plane& plane, const PlaneLookup& lookup, const TileValues& u, const TileValues& v,
            TileValues& out) {
    HWY_DYNAMIC_DISPATCH(samplePlane)(plane, lookup, u, v, out);
}

void toScreenColours(const ColourTables& tables, const std::array<TileValues, 3>& samples, TileColours& out) {
    HWY_DYNAMIC_DISPATCH(colourTile)(tables, samples, out);
}

void tint(const std::array<Corners, 4>& colour, TileColours& tile) {
    HWY_DYNAMIC_DISPATCH(tintTile)(colour, tile);
}

void halve(const Plane& from, bool isDeep, const Block& block, std::uint8_t* plane, int bytesPerRow) {
    HWY_DYNAMIC_DISPATCH(halveBlock)(from, isDeep, block, plane, bytesPerRow);
}

void toYuv420(const std::uint32_t* upper, const std::uint32_t* lower, int width,
              const std::array<std::uint8_t*, 2>& lumaRows, std::uint8_t* cb, std::uint8_t* cr) {
    HWY_DYNAMIC_DISPATCH(yuvRows)(upper, lower, width, lumaRows, cb, cr);
}

} // namespace periphon::kernels
#endif
