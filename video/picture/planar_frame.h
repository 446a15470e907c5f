#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>

struct AVFrame;

namespace periphon {

/// The colour space of a frame's samples.
struct ColourCoding {
    enum class Matrix { Bt709, Bt601, Bt2020, Rgb };
    enum class Transfer { Sdr, Pq, Hlg };

    Matrix matrix = Matrix::Bt709;
    bool isFullRange = false;
    Transfer transfer = Transfer::Sdr;
    bool isWideGamut = false; ///< BT.2020's primaries

    bool needsToneMapping() const { return transfer != Transfer::Sdr || isWideGamut; }
    bool operator==(const ColourCoding&) const = default;
};

struct Plane {
    /// So many bytes after a plane's last sample must be readable.
    static constexpr int kPaddingBytes = 4;

    const std::uint8_t* data = nullptr;
    int width = 0;
    int height = 0;
    int bytesPerRow = 0;
};

/// A frame as its decoder leaves it: Y, Cb and Cr, or else green, blue and red. Copies share the samples.
struct PlanarFrame {
    std::array<Plane, 3> planes;
    int bits = 8; ///< samples of more than 8 take two bytes
    ColourCoding colour;
    /// Where the colour is subsampled, its samples lie on the first of two lumas, or else between them.
    bool isChromaLeft = true;
    bool isChromaTop = false;
    std::shared_ptr<const void> owner;   ///< of the samples
    std::uint64_t serial = nextSerial(); ///< unique, except that copies share it

    int width() const { return planes[0].width; }
    int height() const { return planes[0].height; }
    bool isDeep() const { return bits > 8; }

    /// Shares the frame's samples if it is of one of `planarFormats`, or else converts them. Throws
    /// InputError.
    static PlanarFrame of(const AVFrame& frame);
    /// From pixels of 0xFFRRGGBB.
    static PlanarFrame ofRgb(const std::uint8_t* pixels, int width, int height, int bytesPerRow);

private:
    static std::uint64_t nextSerial();
};

/// FFmpeg's names for the pixel formats that a PlanarFrame holds as they are.
std::span<const char* const> planarFormats();
/// The bits per sample of the pixel format of this name; 0 if there is no such format.
int bitsOfFormat(const char* name);

} // namespace periphon
