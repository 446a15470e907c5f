#include "engine/dsp/biquad.h"
#include "engine/dsp/fade.h"
#include "engine/room/room.h"

#include <random>

namespace periphon {
namespace {

constexpr double kLengthInDecays = 1.05;

struct Band {
    double topHertz;
    double decay; ///< against the room's own
    double gain;
};
constexpr std::array kBands{Band{200, 1.1, 0.9}, Band{2800, 1, 1}, Band{7000, 0.8, 0.65}, Band{0, 0.5, 0.3}};

/// The power of reflections is steady in time, as that of noise is, so the one can fade into the other.
class Excitation {
public:
    Excitation(const BuiltInRoom& room, int sampleRate)
        : size_(room.metres), sampleRate_(sampleRate), mixingSeconds_(0.02 + std::sqrt(volume()) / 1000) {}

    double volume() const { return size_.x * size_.y * size_.z; }

    void fill(AudioView beams) {
        // Uniform noise, because std::normal_distribution differs between standard libraries.
        const double level =
            std::sqrt(3 * 4 * std::numbers::pi * kSoundMetresASecond / volume() / sampleRate_ / kBeams);
        for (int frame = 0; frame < beams.frames(); ++frame) {
            const double gain = level * std::sqrt(shareOfNoise(static_cast<double>(frame) / sampleRate_));
            for (int beam = 0; beam < kBeams; ++beam) {
                beams.channel(beam)[frame] = static_cast<float>(gain * uniformRandom());
            }
        }
        const auto reach =
            static_cast<int>(mixingSeconds_ * kSoundMetresASecond / std::min(size_.y, size_.z)) + 2;
        for (int x = -reach; x <= reach; ++x) {
            for (int y = -reach; y <= reach; ++y) {
                for (int z = -reach; z <= reach; ++z) {
                    addReflection(beams, imageOf(x, y, z));
                }
            }
        }
    }

private:
    double uniformRandom() { return 2.0 * random_() / std::minstd_rand::max() - 1; }
    double shareOfNoise(double seconds) const {
        return smoothStep(static_cast<float>(std::min(1.0, seconds / mixingSeconds_)));
    }

    /// As the listener sees the source after so many reflections between each pair of walls.
    Vector3 imageOf(int x, int y, int z) const {
        const auto along = [](int count, double length, double source, double listener) {
            return length * (count + (count % 2 == 0 ? source : 1 - source) - listener);
        };
        const double height = std::min(0.55, 1.6 / size_.z);
        return {along(x, size_.x, 0.6, 0.42), along(y, size_.y, 0.47, 0.44),
                along(z, size_.z, height, height)};
    }

    void addReflection(AudioView beams, const Vector3& image) {
        const double seconds = (image.length() - imageOf(0, 0, 0).length()) / kSoundMetresASecond;
        if (seconds > 0 && seconds < mixingSeconds_) {
            const auto* nearest = std::ranges::max_element(
                beamDirections(), {}, [&](const Vector3& beam) { return beam.dot(image); });
            // Signs at random keep the bass from piling up.
            beams.channel(
                static_cast<int>(nearest - beamDirections().begin()))[std::lround(seconds * sampleRate_)] +=
                static_cast<float>(
                    std::copysign(std::sqrt(1 - shareOfNoise(seconds)) / image.length(), uniformRandom()));
        }
    }

    Vector3 size_;
    int sampleRate_;
    double mixingSeconds_;
    std::minstd_rand random_;
};

void applyDecay(std::span<float> response, double decaySeconds, int sampleRate) {
    std::vector<float> above(response.begin(), response.end());
    std::ranges::fill(response, 0.0F);
    for (const Band& band : kBands) {
        std::vector<float> part = above;
        if (band.topHertz > 0) {
            CrossoverSide(Biquad::Shape::LowPass, band.topHertz, sampleRate).process(part);
            CrossoverSide(Biquad::Shape::HighPass, band.topHertz, sampleRate).process(above);
        }
        const double step = std::pow(1e-3, 1 / (band.decay * decaySeconds * sampleRate));
        double gain = band.gain;
        for (std::size_t frame = 0; frame < part.size(); ++frame, gain *= step) {
            response[frame] += static_cast<float>(gain) * part[frame];
        }
    }
}

} // namespace

Room synthesiseRoom(const BuiltInRoom& room, int sampleRate) {
    AudioBuffer beams(kBeams, static_cast<int>(kLengthInDecays * room.decaySeconds * sampleRate));
    Excitation excitation(room, sampleRate);
    excitation.fill(beams.view());
    for (int beam = 0; beam < kBeams; ++beam) {
        applyDecay(beams.channel(beam), room.decaySeconds, sampleRate);
    }
    // Sabine's critical distance, for a source as directional as a voice.
    return {std::move(beams), 0.1 * std::sqrt(excitation.volume() / room.decaySeconds)};
}

} // namespace periphon
