#pragma once

#include "engine/dsp/biquad.h"
#include "engine/read/impulse_file.h"

#include <array>

namespace periphon {

/// A correction for a pair of headphones. The default value changes nothing.
struct HeadphoneEq {
    struct Band {
        Biquad::Shape shape;
        double hertz;
        double q;
        double gainDecibels;
        double octaves = 0;                   ///< its width, if that is given in place of `q`
        std::array<bool, 2> ears{true, true}; ///< left, right

        double qAt(int sampleRate) const;
    };

    double preampDecibels = 0;
    std::vector<Band> bands;
    Impulses response;                   ///< no channel, one for both ears, or one for each
    std::array<double, 2> earDecibels{}; ///< on top of the preamp
    std::vector<std::filesystem::path> includedFiles;
};

/// Equalizer APO's text, as AutoEQ writes it too, or an impulse response. Throws InputError.
HeadphoneEq readHeadphoneEq(const std::filesystem::path& path);
/// Whether a text file holds Equalizer APO commands. Throws InputError if the file is not text.
bool isHeadphoneEqText(const std::filesystem::path& path);

} // namespace periphon
