#include "engine/media/field_reader.h"

#include "engine/media/track_reader.h"

namespace periphon {
namespace {

class FieldReader final : public FieldSource {
public:
    explicit FieldReader(const SoundInfo& sound) : sound_(sound), track_(sound.track) {}

    FieldShape shape() const override { return sound_.shape; }
    int sampleRate() const override { return sound_.track.sampleRate; }
    void seek(std::int64_t frame) override { track_.seek(frame); }
    std::vector<Warning> warnings() const override { return track_.warnings(); }

    int read(AudioView out) override {
        if (sound_.hasField()) {
            return track_.read(out);
        }
        silence(out.channelRange(0, 1));
        const int count = track_.read(out.channelRange(1, sound_.track.channels));
        if (sound_.track.channels == 1) {
            copy(out.channelRange(1, 1), out.channelRange(2, 1));
        }
        return count;
    }

private:
    SoundInfo sound_;
    TrackReader track_;
};

} // namespace

std::unique_ptr<FieldSource> openField(const SoundInfo& sound) {
    return std::make_unique<FieldReader>(sound);
}

} // namespace periphon
