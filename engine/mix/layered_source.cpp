#include "engine/mix/layered_source.h"

#include "engine/base/file_name.h"
#include "engine/probe/probe.h"
#include "engine/read/field_reader.h"
#include "engine/read/inventory.h"
#include "engine/read/rate_converter.h"
#include "engine/read/track_set_reader.h"

#include <utility>

namespace periphon {
namespace {

/// A stem's channels as they are stored.
class PlainSource final : public FieldSource {
public:
    explicit PlainSource(const TrackSet& tracks)
        : channels_(tracks.channels()), sampleRate_(tracks.sampleRate()), reader_(tracks) {}

    FieldShape shape() const override { return {}; }
    int channels() const override { return channels_; }
    int sampleRate() const override { return sampleRate_; }
    void seek(std::int64_t frame) override { reader_.seek(frame); }
    std::vector<Warning> warnings() const override { return reader_.warnings(); }

    int read(AudioView out) override {
        int done = 0;
        while (const int count = reader_.read(
                   out.slice(done, std::min(TrackSetReader::kBlockFrames, out.frames() - done)))) {
            done += count;
        }
        return done;
    }

private:
    int channels_;
    int sampleRate_;
    TrackSetReader reader_;
};

class LayeredSource final : public FieldSource {
public:
    LayeredSource(std::unique_ptr<FieldSource> recording, double seconds)
        : shape_(recording->shape()), sampleRate_(recording->sampleRate()), end_(frameAt(seconds)) {
        add(std::move(recording), 0);
    }

    void add(std::unique_ptr<FieldSource> sound, double startSeconds) {
        channels_ += sound->channels();
        parts_.push_back({atRate(std::move(sound), sampleRate_), frameAt(startSeconds)});
    }

    FieldShape shape() const override { return shape_; }
    int channels() const override { return channels_; }
    int sampleRate() const override { return sampleRate_; }

    void seek(std::int64_t frame) override {
        position_ = frame;
        for (Part& part : parts_) {
            part.sound->seek(std::max<std::int64_t>(0, frame - part.start));
            part.hasEnded = false;
        }
    }

    int read(AudioView out) override {
        if (!std::exchange(hasBegun_, true)) {
            seek(position_); // a layer may start before the film does
        }
        out = out.first(static_cast<int>(std::clamp<std::int64_t>(end_ - position_, 0, out.frames())));
        silence(out);
        int channel = 0;
        for (Part& part : parts_) {
            const auto wait =
                static_cast<int>(std::clamp<std::int64_t>(part.start - position_, 0, out.frames()));
            const AudioView own = out.channelRange(channel, part.sound->channels()).from(wait);
            if (!part.hasEnded && own.frames() > 0) {
                const int count = part.sound->read(own);
                silence(own.from(count));
                part.hasEnded = count < own.frames();
            }
            channel += own.channels();
        }
        position_ += out.frames();
        return out.frames();
    }

    std::vector<Warning> warnings() const override {
        std::vector<Warning> all;
        for (const Part& part : parts_) {
            std::ranges::copy(part.sound->warnings(), std::back_inserter(all));
        }
        return all;
    }

private:
    struct Part {
        std::unique_ptr<FieldSource> sound;
        std::int64_t start = 0;
        bool hasEnded = false;
    };

    std::int64_t frameAt(double seconds) const { return std::llround(seconds * sampleRate_); }

    FieldShape shape_;
    int sampleRate_;
    std::int64_t end_;
    int channels_ = 0;
    std::vector<Part> parts_;
    std::int64_t position_ = 0;
    bool hasBegun_ = false;
};

} // namespace

Layer probeLayer(const Stem::Sound& stem) {
    const std::string name = quotedName(stem.file);
    if (stem.isBed) {
        const std::optional<SoundInfo> sound = probe({.media = stem.file, .sound = stem.choice}).sound;
        if (!sound || !sound->hasField()) {
            throw InputError(name + " holds no ambisonic sound, so it cannot be a bed. Add it as a stem.");
        }
        return {stem, *sound};
    }
    const std::vector<TrackInfo> tracks = takeInventory(stem.file).tracks;
    if (tracks.empty() || !tracks.front().obstacle.empty()) {
        throw InputError(tracks.empty() ? name + " holds no sound." : tracks.front().obstacle);
    }
    const int channels = tracks.front().channels();
    if (channels != 1 && channels != 2 && channels != 4) {
        throw InputError(name + " has " + std::to_string(channels) +
                         " channels, but a stem has one, two or four. Add an ambisonic recording as a bed.");
    }
    return {stem, {{{tracks.front()}}}};
}

std::unique_ptr<FieldSource> withLayers(std::unique_ptr<FieldSource> recording,
                                        const std::vector<Layer>& layers, double seconds) {
    auto layered = std::make_unique<LayeredSource>(std::move(recording), seconds);
    for (const Layer& layer : layers) {
        layered->add(layer.stem.isBed ? openField(layer.sound)
                                      : std::make_unique<PlainSource>(layer.sound.tracks),
                     layer.stem.startSeconds);
    }
    return layered;
}

std::unique_ptr<FieldSource> withAlternatives(std::unique_ptr<FieldSource> sound,
                                              std::vector<std::unique_ptr<FieldSource>> alternatives,
                                              double seconds) {
    auto layered = std::make_unique<LayeredSource>(std::move(sound), seconds);
    for (std::unique_ptr<FieldSource>& alternative : alternatives) {
        layered->add(std::move(alternative), 0);
    }
    return layered;
}

} // namespace periphon
