#include "app/programme/delivering.h"

#include "app/programme/time_stamps.h"
#include "engine/base/utf8_path.h"
#include "engine/deliver/extras.h"
#include "engine/deliver/mastering.h"

namespace periphon {

std::optional<double> startTimeOf(const Programme& programme) {
    constexpr double kDaySeconds = 86'400;
    const MediaInfo& info = programme.info();
    if (const std::optional<Timeline> film = Timeline::ofFilm(info)) {
        return film->start;
    }
    const auto startBy = [](const SoundInfo& sound, double placedAt) -> std::optional<double> {
        const double stamp = sound.tracks.main.front().timeOfDay;
        const double start = stamp - placedAt;
        return stamp > 0 ? std::optional(start - kDaySeconds * std::floor(start / kDaySeconds))
                         : std::nullopt;
    };
    if (info.sound) {
        return startBy(*info.sound, info.sound->offset);
    }
    for (const Stem& stem : programme.mix().stems) {
        const Layer* layer = programme.layerOf(stem.sound.id);
        if (const std::optional<double> start =
                layer != nullptr ? startBy(layer->sound, stem.sound.startSeconds) : std::nullopt) {
            return start;
        }
    }
    return std::nullopt;
}

DeliveryLabels labelsOf(const Programme& programme) {
    const MediaInfo& info = programme.info();
    DeliveryLabels labels{startTimeOf(programme)};
    const auto take = [&](const std::filesystem::path& file, double shift) {
        DeliveryLabels found = labelsIn(file);
        labels.credits.merge(found.credits);
        labels.description = labels.description.empty() ? found.description : labels.description;
        for (const auto& [start, end, title] : found.markers) {
            if (start + shift >= 0) {
                labels.markers.push_back({start + shift, end + shift, title});
            }
        }
    };
    if (info.picture) {
        take(info.picture->path, -info.picture->origin);
    }
    if (info.sound) {
        if (const TrackInfo& track = info.sound->tracks.main.front();
            !info.picture || track.path != info.picture->path) {
            take(track.path, info.sound->offset - track.origin);
        }
    } else if (const std::vector<Stem>& stems = programme.mix().stems; !info.picture && stems.size() == 1) {
        take(stems.front().sound.file, stems.front().sound.startSeconds);
    }
    if (programme.cutAtPicture()) {
        std::erase_if(labels.markers,
                      [&](const Chapter& marker) { return marker.start > programme.deliveredDuration(); });
    }
    std::ranges::stable_sort(labels.markers, {}, &Chapter::start);
    return labels;
}

std::string describeBinaural(const DecoderChoice& choice, int fieldOrder) {
    const int order = choice.hasVirtualSpeakers() ? kMaxOrder : std::min(fieldOrder, choice.maxOrder);
    const bool isSharpened = choice.sharpensAt(fieldOrder);
    HeadChoice head = choice.head;
    head.head = isSharpened && head.head == Head::Auto ? Head::Kemar : head.head; // as in `design`
    std::string text = order > 0 ? "Binaural, with the HRTF " + head.nameFor(order)
                                 : "Stereo, with no HRTF, since the sound has no field";
    text += choice.hasVirtualSpeakers()
                ? "; through the virtual speakers " + utf8Of(pathOfUtf8(choice.speakers).filename())
                : "";
    text += isSharpened ? "; sharpened" : "";
    if (const std::filesystem::path room = pathOfUtf8(choice.listeningRoom.room);
        !room.empty() && order > 0 && choice.speakers.empty()) {
        text += "; in the room " + utf8Of(room.stem());
    }
    return text + (choice.headphoneEq.empty() ? "; no headphone EQ"
                                              : "; headphone EQ " + utf8Of(choice.headphoneEq.stem()));
}

void panStemsAt(Programme& programme, int order) {
    MixSettings mix = programme.mix();
    const bool hasPannedStem = std::ranges::any_of(mix.stems, [](const Stem& stem) {
        return !stem.sound.isBed && !stem.sound.isHeadLocked && !stem.isMuted;
    });
    if (hasPannedStem && mix.order == 0 && order > programme.order()) {
        mix.order = order;
        programme.setMix(mix);
    }
}

void mixAt(Programme& programme, std::optional<int> asked, int usual) {
    programme.mixAtLeastAt(asked.value_or(0));
    panStemsAt(programme, asked.value_or(usual));
}

std::optional<LimiterSettings> limiterForLoudness(double target, Programme programme,
                                                  const ProgressCallback& progress) {
    MixSettings mix = programme.mix();
    const auto open = [&](const LimiterSettings& limiter) {
        mix.limiter = limiter;
        programme.setMix(mix);
        return programme.openMix();
    };
    return limiterForLoudness(target, LoudnessWeighting::ofField(programme.shape()), mix.limiter, open,
                              progress);
}

} // namespace periphon
