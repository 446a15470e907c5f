#pragma once

#include "engine/dsp/fft.h"

namespace periphon {

/// Collects the spectra and covariances of a sound's channels from excerpts.
class SignalSurvey {
public:
    /// One band of one window. Each figure is a mean product of samples, so full scale is 1.
    struct Cell {
        static constexpr int kMostChannels = 16;

        double hertz = 0;                                 ///< its lower edge
        std::array<std::array<float, 4>, 4> covariance{}; ///< of the first four channels
        std::array<float, kMostChannels> withFirst{};     ///< the covariance of each channel with the first
    };

    SignalSurvey(int channels, int sampleRate);

    int windowFrames() const { return fft_.size(); }
    /// Takes `windowFrames` of all channels.
    void add(ConstAudioView window);

    int channels() const { return static_cast<int>(spectra_.size()); }
    /// On a scale of its own, the same for all channels.
    double power(int channel, double fromHertz = 0, double toHertz = 1e9) const;
    /// Whether each channel that sounds holds one steady tone, and not all the same one. The levels of such
    /// line-up tones say nothing of a format.
    bool isLineUp() const { return steadyTones() > 1; }
    /// Whether each channel that sounds holds one steady tone, the same one or not.
    bool holdsOnlyTones() const { return steadyTones() > 0; }
    /// Up to 12 kHz.
    const std::vector<Cell>& cells() const { return cells_; }
    /// Between two of the first four channels, from -1 to 1.
    double correlation(int a, int b) const;
    /// The share of the last two channels' power that fixed filters could make out of the first four.
    /// It is 0 if there is too little sound to tell.
    double shareOfPairInField() const;

private:
    static constexpr int kField = 4;
    static constexpr int kWatched = kField + 2;
    /// Of two channels, bin by bin. The parts lie apart so that the sums vectorise.
    struct Covariance {
        std::vector<double> real;
        std::vector<double> imaginary;
    };

    int binOf(double hertz) const;
    /// The number of different steady tones; 0 if any channel holds more than a tone.
    int steadyTones() const;
    /// The mean product of two channels in one band of the cells.
    float meanProduct(const Complex* a, const Complex* b, std::size_t band) const;

    int sampleRate_;
    Fft fft_;
    std::vector<float> taper_;
    std::vector<std::vector<double>> spectra_;
    // Of the first four and last two channels: the lower triangle, column after column.
    std::array<Covariance, kWatched * kWatched> covariances_;
    Spectrum time_;
    std::array<Spectrum, kWatched + 1> transformed_; // the last is for any other channel
    std::vector<double> pairPowers_;                 // for each window
    std::vector<int> bandEdges_;                     // bins
    std::vector<Cell> cells_;
};

} // namespace periphon
