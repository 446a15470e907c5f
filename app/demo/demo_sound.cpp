#include "app/demo/demo_sound.h"

#include "app/demo/instruments.h"
#include "engine/dsp/delay_line.h"

namespace periphon::demo {
namespace {

constexpr int kGlideFrames = 128;
constexpr std::array kEchoDirections{Direction{45_deg, 20_deg}, Direction{-135_deg, 20_deg},
                                     Direction{-45_deg, 0_deg}, Direction{135_deg, 0_deg}};

struct Stems {
    std::array<std::vector<float>, kThings.size()> things;
    std::array<std::vector<float>, kEchoDirections.size()> echoes;
};

/// Echoes from the hills: four damped delays that feed each other through a reflection matrix.
void addEchoes(Stems& stems) {
    std::array lines{DelayLine(4423), DelayLine(6011), DelayLine(7561), DelayLine(9467)};
    std::array<float, lines.size()> heard{};
    for (std::vector<float>& echo : stems.echoes) {
        echo.resize(kLengthFrames);
    }
    // Start before the loop's beginning, so that the echoes of its end carry into its start.
    for (int frame = -5 * kSampleRate; frame < kLengthFrames; ++frame) {
        const int at = frame < 0 ? frame + kLengthFrames : frame;
        float send = 0;
        for (const Thing thing : {Thing::Lantern, Thing::Chimes, Thing::Drops, Thing::Firefly}) {
            send += 0.13F * stems.things.at(static_cast<std::size_t>(thing))[at];
        }
        const float half = (heard[0] + heard[1] + heard[2] + heard[3]) / 2;
        for (std::size_t line = 0; line < lines.size(); ++line) {
            heard[line] += 0.4F * (lines[line].exchange(send + 0.72F * (heard[line] - half)) - heard[line]);
            stems.echoes[line][at] = heard[line];
        }
    }
}

Stems makeStems() {
    Stems stems;
    std::ranges::transform(kThings, stems.things.begin(), play);
    addEchoes(stems);
    return stems;
}

class DemoSound final : public FieldSource {
public:
    FieldShape shape() const override { return {kOrder}; }
    int sampleRate() const override { return kSampleRate; }
    void seek(std::int64_t frame) override {
        position_ = static_cast<int>(std::min<std::int64_t>(frame, kLengthFrames));
    }

    int read(AudioView out) override {
        const int total = std::min(out.frames(), kLengthFrames - position_);
        silence(out);
        for (int done = 0; done < total;) {
            const int count = std::min(total - done, kGlideFrames - position_ % kGlideFrames);
            const double from = static_cast<double>(position_ - position_ % kGlideFrames) / kSampleRate;
            const double to = from + static_cast<double>(kGlideFrames) / kSampleRate;
            for (std::size_t index = 0; index < kThings.size(); ++index) {
                encode(stems_.things[index], directionOf(kThings[index], from),
                       directionOf(kThings[index], to), out.slice(done, count));
            }
            for (std::size_t index = 0; index < kEchoDirections.size(); ++index) {
                encode(stems_.echoes[index], kEchoDirections[index], kEchoDirections[index],
                       out.slice(done, count));
            }
            position_ += count;
            done += count;
        }
        return total;
    }

private:
    void encode(const std::vector<float>& stem, const Direction& from, const Direction& to,
                AudioView out) const {
        const auto first = harmonics(kOrder, from.unitVector());
        const auto last = harmonics(kOrder, to.unitVector());
        for (int acn = 0; acn < out.channels(); ++acn) {
            const auto step = static_cast<float>((last[acn] - first[acn]) / kGlideFrames);
            const float gain =
                static_cast<float>(first[acn]) + step * static_cast<float>(position_ % kGlideFrames);
            for (int frame = 0; frame < out.frames(); ++frame) {
                out.channel(acn)[frame] +=
                    (gain + step * static_cast<float>(frame)) * stem[position_ + frame];
            }
        }
    }

    Stems stems_ = makeStems();
    int position_ = 0;
};

} // namespace

std::unique_ptr<FieldSource> openSound() {
    return std::make_unique<DemoSound>();
}

} // namespace periphon::demo
