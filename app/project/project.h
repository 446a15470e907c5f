#pragma once

#include "app/project/review.h"
#include "engine/mix/mix_settings.h"

#include <functional>
#include <memory>

namespace periphon {

class ProjectStore;

/// What the user asked to open, with all that they have set for it. A project file holds one.
struct Project {
    MediaRequest request;
    bool isDemo = false;
    bool recalls = true; ///< what was chosen for these files before still holds
    MixSettings mix;
    std::function<void(MixSettings&)> adjust; ///< changes the mix once anything has been recalled

    struct Origin {
        bool isNamed = false;            ///< opened or saved by its own name, and not by its film's
        std::filesystem::path file;      ///< of such a project
        std::filesystem::path recovered; ///< the other version that was opened in its place
        bool isNewer = false;            ///< its format is newer than this program knows

        // Only the window sets these; commands leave them empty.
        std::shared_ptr<ProjectStore> store;
        std::filesystem::path keptIn; ///< the store's file, as it was at opening
        bool isBehind = false;        ///< the file lacks some of it, so it is written even with no edit
        bool isResumed = false;       ///< a film, with the work that was found for it

        bool operator==(const Origin&) const = default;
    };
    Origin origin;

    /// Another mix of the same film, to compare with its own.
    struct OtherRender {
        std::filesystem::path file;
        SoundChoice choice;
        bool operator==(const OtherRender&) const = default;
    };
    static constexpr int kMostRenders = 9;
    std::vector<OtherRender> renders;
    Review review;

    static Project demo() { return {{}, true}; }
    /// Whether others will receive an export of it, and not its files. Notes change nothing in that.
    bool awaitsExport() const {
        return mix.needsPanner() || (origin.isNamed && (!request.audio.empty() || mix != MixSettings()));
    }
    /// Unless it awaits an export, the files alone, with nothing that was chosen for them.
    Project asDelivered() const {
        return awaitsExport() ? *this
                              : Project{{request.media, request.audio, request.headLocked}, isDemo, false};
    }
    /// The same work on other files, with what was chosen for those.
    Project withFiles(const MediaRequest& files) const {
        Project other = *this;
        other.request = files;
        other.recalls = true;
        return other;
    }
    /// Whether there is more to it than is remembered for its files.
    bool holdsWork() const { return origin.isNamed || mix.needsPanner() || review.holdsWork(); }

    /// Each file that it names; some may be empty.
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

    /// Whether one can take the other's place with no file opened anew.
    bool opensLike(const Project& other) const {
        MediaRequest own = request;
        own.picture = other.request.picture;
        return own == other.request && isDemo == other.isDemo && renders == other.renders &&
               mix.order == other.mix.order && mix.room.choice == other.mix.room.choice &&
               std::ranges::equal(mix.stems, other.mix.stems, {}, &Stem::sound, &Stem::sound);
    }
    /// With no more taken back than makes it open like `other`.
    Project revertedToOpenLike(const Project& other) const {
        Project reverted = *this;
        reverted.request = other.request;
        reverted.request.picture = request.picture;
        reverted.renders = other.renders;
        reverted.mix.order = other.mix.order;
        reverted.mix.room.choice = other.mix.room.choice;
        reverted.mix.stems = reverted.opensLike(other) ? mix.stems : other.mix.stems;
        return reverted;
    }
};

} // namespace periphon
