#pragma once

#include "app/project/deliverable.h"
#include "app/project/review.h"
#include "engine/formats/info/media_info.h"
#include "engine/mix/mix_settings.h"

#include <QStringList>

namespace periphon {

/// What gives each frame of a film its timecode.
struct FilmTiming {
    double frameRate = 0;
    std::optional<Timecode> start;

    /// Nothing without a film.
    static std::optional<FilmTiming> of(const MediaInfo& info) {
        return info.picture && !info.picture->isStill
                   ? std::optional(FilmTiming{info.frameRate(), info.picture->start})
                   : std::nullopt;
    }
    bool operator==(const FilmTiming&) const = default;
};

/// The files that the user opened, and all settings for them. A plain value; a project file holds one.
struct Project {
    MediaRequest request;
    bool isDemo = false;
    bool recalls = true; ///< apply the choices that were remembered for these files
    MixSettings mix;

    /// What a project from version 0.1 held that no longer reaches a delivery.
    struct Upgrade {
        QStringList soloedStems;
        bool hadOtherMixChosen = false;

        bool operator==(const Upgrade&) const = default;
    };

    /// How the project was opened. None of this is stored.
    struct Origin {
        bool isNamed = false;            ///< opened or saved by its own name, and not by its film's
        std::filesystem::path file;      ///< of such a project
        std::filesystem::path recovered; ///< the other version that was opened in its place
        bool isNewer = false;            ///< its format is newer than this program knows
        std::optional<Upgrade> upgrade;  ///< until the user has been told

        // `resume` sets these.
        std::filesystem::path keptIn; ///< the file that changes are saved in, as it was at opening
        bool isBehind = false;        ///< the file lacks some of the work, so save even with no edit
        bool isResumed = false;       ///< a film was opened, and its project was found and applied

        bool operator==(const Origin&) const = default;
    };
    Origin origin;

    /// Another mix of the same film, to compare with its own.
    struct OtherRender {
        std::filesystem::path file;
        SoundChoice choice;
        bool isUsed = false; ///< it is delivered in place of mix 1
        /// It was added beside stems. Otherwise the first render of a film with no sound is mix 1's
        /// recording.
        bool staysApart = false;
        std::optional<Offset> offset; ///< in place of its time stamp and of mix 1's offset

        bool operator==(const OtherRender&) const = default;
    };
    static constexpr int kMostRenders = 9;
    std::vector<OtherRender> renders;
    Review review;
    bool ignoresStamps = false;            ///< a sound's time stamp does not place it, as in version 0.1
    std::optional<FilmTiming> notesTiming; ///< the film's, when the notes were taken
    DeliverySet deliveries;

    static Project demo() { return {{}, true}; }
    /// Null while mix 1 is the one that is delivered.
    const OtherRender* usedRender() const {
        const auto found = std::ranges::find_if(renders, &OtherRender::isUsed);
        return found != renders.end() ? &*found : nullptr;
    }
    /// `place` is among the renders. A negative one stands for mix 1.
    void useRender(int place) {
        for (int index = 0; OtherRender & render : renders) {
            render.isUsed = index++ == place;
        }
    }
    /// Of the same places.
    std::optional<Offset>& offsetOf(int place) {
        return place < 0 ? request.offset : renders.at(place).offset;
    }
    void addRender(const std::filesystem::path& file) {
        renders.push_back({.file = file, .staysApart = !mix.stems.empty()});
    }
    /// Whether the project must be exported for delivery, because its files alone do not hold the mix.
    bool awaitsExport() const {
        return origin.isNamed && (!request.audio.empty() || mix != MixSettings() || usedRender() != nullptr);
    }
    /// The files as others will receive them: with nothing that was chosen here, and in a player that does
    /// not look at the signal.
    static Project asReceived(MediaRequest files, bool isDemo = false) {
        files.sound.ignoresSignal = true;
        return {files, isDemo, false};
    }
    /// The same work on other files, with what was chosen for those.
    Project withFiles(const MediaRequest& files) const {
        Project other = *this;
        other.request = files;
        other.recalls = true;
        other.ignoresStamps = false;
        other.useRender(-1);
        return other;
    }
    /// Whether the project holds work that must open even if one of its files is missing.
    bool holdsWork() const {
        return origin.isNamed || origin.isResumed || mix.needsPanner() || review.holdsWork();
    }

    /// Every path in the project; some may be empty.
    std::vector<std::filesystem::path*> files() {
        std::vector all{&request.media, &request.audio, &request.headLocked, &mix.room.choice.file};
        for (Stem& stem : mix.stems) {
            all.push_back(&stem.sound.file);
        }
        for (OtherRender& render : renders) {
            all.push_back(&render.file);
        }
        return all;
    }

    /// Whether one project can replace the other without reopening any media file.
    bool needsNoReload(const Project& other) const {
        MediaRequest own = request;
        own.picture = other.request.picture;
        return own == other.request && isDemo == other.isDemo && renders == other.renders &&
               ignoresStamps == other.ignoresStamps && mix.order == other.mix.order &&
               mix.room.choice == other.mix.room.choice &&
               std::ranges::equal(mix.stems, other.mix.stems, {}, &Stem::sound, &Stem::sound);
    }
    /// This project, with only those settings reverted to `other` that would need a reload.
    Project revertedToNeedNoReload(const Project& other) const {
        Project reverted = *this;
        reverted.request = other.request;
        reverted.request.picture = request.picture;
        reverted.renders = other.renders;
        reverted.ignoresStamps = other.ignoresStamps;
        reverted.mix.order = other.mix.order;
        reverted.mix.room.choice = other.mix.room.choice;
        reverted.mix.stems = reverted.needsNoReload(other) ? mix.stems : other.mix.stems;
        return reverted;
    }
};

} // namespace periphon
