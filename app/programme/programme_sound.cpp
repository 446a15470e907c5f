// A programme's sound: how it is opened, and where it ends in a delivery.
#include "app/demo/demo_sound.h"
#include "app/programme/programme.h"
#include "engine/formats/info/describe.h"
#include "engine/mix/cut_source.h"
#include "engine/read/field_reader.h"
#include "engine/read/rate_converter.h"
#include "engine/read/reshaped_source.h"
#include "engine/read/unbroken_source.h"
#include "hrir/youtube_eq.h"

namespace periphon {
namespace {

constexpr int kEndFadeMilliseconds = 50;

} // namespace

// The audio callback fills the channels of a live input.
std::unique_ptr<FieldSource> Programme::openRecording(bool isSilent) const {
    return isSilent || live_ || !info_.sound
               ? inShape(std::make_unique<NoSound>(sampleRate()), recordingShape())
           : project_.isDemo ? demo::openSound()
                             : openField(*info_.sound);
}

std::unique_ptr<FieldSource> Programme::openUnmixedFor(double seconds) const {
    return mix().needsPanner() ? withLayers(openRecording(false), layers_, seconds) : openRecording(false);
}

std::unique_ptr<Mixer> Programme::makeMixerOf(const MixSettings& settings, const std::vector<Layer>& layers,
                                              int rate, LongConvolver::Pace pace) const {
    Mixer::Setup setup{recordingShape(), rate, youtubeEqFilters(order(), rate)};
    if (mix().needsPanner()) {
        setup.panner = {layers, shape(), roomSeconds_ > 0 ? roomFor(settings.room.choice, rate) : nullptr,
                        pace};
    }
    return std::make_unique<Mixer>(setup, settings);
}

std::unique_ptr<MixedSource> Programme::openThroughMixer(int rate) const {
    return std::make_unique<MixedSource>(atRate(openUnmixedFor(uncutDuration()), rate),
                                         makeMixer(rate, LongConvolver::Pace::Offline));
}

std::unique_ptr<FieldSource> Programme::openMix(std::optional<int> rate) const {
    const int wanted = rate.value_or(sampleRate());
    return asDelivered(mix() == MixSettings{.overhang = mix().overhang} ? atRate(openUnmixed(), wanted)
                                                                        : openThroughMixer(wanted));
}

std::unique_ptr<FieldSource> Programme::openAlone(std::optional<int> stemId) const {
    MixSettings alone = mix();
    alone.limiter = {};
    std::erase_if(alone.stems, [&](const Stem& stem) { return stem.sound.id != stemId; });
    std::vector<Layer> own = layers_;
    std::erase_if(own, [&](const Layer& layer) { return layer.stem.id != stemId; });
    return asDelivered(
        std::make_unique<MixedSource>(withLayers(openRecording(stemId.has_value()), own, uncutDuration()),
                                      makeMixerOf(alone, own, sampleRate(), LongConvolver::Pace::Offline)));
}

std::unique_ptr<FieldSource> Programme::asDelivered(std::unique_ptr<FieldSource> sound) const {
    if (endsWithPicture()) {
        sound = std::make_unique<CutSource>(std::move(sound), info_.picture.value().duration,
                                            cutAtPicture() ? kEndFadeMilliseconds / 1000.0 : 0);
    }
    return std::make_unique<UnbrokenSource>(std::move(sound));
}

double Programme::uncutDuration() const {
    double seconds = soundDuration();
    for (const Layer& layer : project_.isDemo ? std::span<const Layer>() : layers()) {
        seconds = std::max(seconds, layer.endSeconds() + roomSeconds_);
    }
    return seconds;
}

bool Programme::endsWithPicture() const {
    if (!info_.picture || info_.picture->isStill || info_.picture->duration <= 0 || live_) {
        return false;
    }
    const double end = info_.picture->duration;
    const double recording = info_.sound ? info_.sound->duration() : 0;
    const bool isRecordingLonger = recording > end && unequalLengths(*info_.picture, recording);
    const bool overhangs = std::ranges::any_of(
        layers(), [&](const Layer& layer) { return layer.endSeconds() + roomSeconds_ > end; });
    return mix().overhang == Overhang::CutAll ||
           (mix().overhang == Overhang::CutStems && overhangs && !isRecordingLonger);
}

std::optional<Warning> Programme::cutAtPicture() const {
    if (!endsWithPicture()) {
        return std::nullopt;
    }
    const double end = info_.picture.value().duration + 0.5 / sampleRate();
    std::vector<std::string> names;
    if (info_.sound && info_.sound->duration() > end) {
        names.emplace_back("the recording");
    }
    std::vector<std::string> stems;
    bool hasTail = false;
    for (const Layer& layer : layers()) {
        if (const Stem* stem = mix().stem(layer.stem.id); stem != nullptr && !stem->isMuted) {
            if (layer.endSeconds() > end) {
                stems.push_back('"' + stem->name + '"');
            }
            hasTail = hasTail || (roomSeconds_ > 0 && layer.endSeconds() + roomSeconds_ > end);
        }
    }
    if (stems.size() > kMaxChannelsNamed) {
        stems = {std::to_string(stems.size()) + " stems"};
    }
    names.insert(names.end(), stems.begin(), stems.end());
    if (hasTail) {
        names.emplace_back("the reverb's tail");
    }
    if (names.empty()) {
        return std::nullopt;
    }
    return Warning{"ends-with-picture", "The sound ends with the picture, in a fade of " +
                                            std::to_string(kEndFadeMilliseconds) + " ms. That cuts off " +
                                            listed(names) + "."};
}

double Programme::deliveredSoundDuration() const {
    return endsWithPicture() ? std::min(soundDuration(), info_.picture.value().duration) : uncutDuration();
}

} // namespace periphon
