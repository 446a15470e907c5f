#include "engine/read/field_reader.h"

#include "engine/read/track_set_reader.h"

namespace periphon {
namespace {

ChannelMix mixOf(const SoundInfo& sound) {
    const int main = sound.tracks.mainChannels();
    ChannelMix mix = toAmbix(sound.interpretation, main);
    if (sound.tracks.pair) {
        const int left = sound.shape().fieldChannels();
        std::erase_if(mix.routes,
                      [&](const ChannelMix::Route& route) { return sound.hasField() && route.to >= left; });
        mix.routes.insert(mix.routes.end(), {{main, left}, {main + 1, left + 1}});
        mix.inputs = main + 2;
        mix.outputs = left + 2;
    }
    return mix;
}

class FieldReader final : public FieldSource {
public:
    explicit FieldReader(const SoundInfo& sound)
        : shape_(sound.shape()), sampleRate_(sound.tracks.sampleRate()),
          offset_(std::llround(sound.offset * sampleRate_)), mix_(mixOf(sound)), tracks_(sound.tracks),
          stored_(mix_.inputs, TrackSetReader::kBlockFrames) {
        seek(0);
    }

    FieldShape shape() const override { return shape_; }
    int sampleRate() const override { return sampleRate_; }
    std::vector<Warning> warnings() const override { return tracks_.warnings(); }

    void seek(std::int64_t frame) override {
        silenceAhead_ = std::max<std::int64_t>(0, offset_ - frame);
        tracks_.seek(std::max<std::int64_t>(0, frame - offset_));
    }

    int read(AudioView out) override {
        auto done = static_cast<int>(std::min<std::int64_t>(silenceAhead_, out.frames()));
        silence(out.first(done));
        silenceAhead_ -= done;
        while (const int count =
                   tracks_.read(stored_.view().first(std::min(stored_.frames(), out.frames() - done)))) {
            mix_.apply(stored_.view().first(count), out.slice(done, count));
            done += count;
        }
        return done;
    }

private:
    FieldShape shape_;
    int sampleRate_;
    std::int64_t offset_;
    ChannelMix mix_;
    TrackSetReader tracks_;
    AudioBuffer stored_;
    std::int64_t silenceAhead_ = 0;
};

} // namespace

std::unique_ptr<FieldSource> openField(const SoundInfo& sound) {
    return std::make_unique<FieldReader>(sound);
}

} // namespace periphon
