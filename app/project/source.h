#pragma once

#include "app/project/review.h"
#include "engine/mix/mix_settings.h"

#include <functional>
#include <memory>

namespace periphon {

class ProjectStore;

/// What the user asked to open, with all that they have set for it. A project file holds one.
struct Source {
    MediaRequest request;
    bool isDemo = false;
    bool recalls = true; ///< what was chosen for these files before still holds
    MixSettings mix;
    std::function<void(MixSettings&)> adjust; ///< changes the mix once anything has been recalled

    struct Origin {
        bool isProject = false;          ///< opened or saved by its own name, and not by its film's
        std::filesystem::path file;      ///< of such a project
        std::filesystem::path recovered; ///< the other version that was opened in its place
        bool isNewer = false;            ///< than this program knows

        // In the window alone.
        std::shared_ptr<ProjectStore> store;
        std::filesystem::path keptIn; ///< the store's file, as it was at opening
        bool isBehind = false;        ///< so it is to be written, though nothing is changed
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

    static Source demo() { return {{}, true}; }
    /// Whether others will receive an export of it, and not its files. Notes change nothing in that.
    bool awaitsExport() const {
        return mix.needsPanner() || (origin.isProject && (!request.audio.empty() || mix != MixSettings()));
    }
    /// Unless it awaits an export, the files alone, with nothing that was chosen for them.
    Source asDelivered() const {
        return awaitsExport() ? *this
                              : Source{{request.media, request.audio, request.headLocked}, isDemo, false};
    }
    /// The same work on other files, with what was chosen for those.
    Source withFiles(const MediaRequest& files) const {
        Source other = *this;
        other.request = files;
        other.recalls = true;
        return other;
    }
    /// Whether there is more to it than is remembered for its files.
    bool holdsWork() const { return origin.isProject || mix.needsPanner() || review.holdsWork(); }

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
    bool opensLike(const Source& other) const {
        MediaRequest own = request;
        own.picture = other.request.picture;
        return own == other.request && isDemo == other.isDemo && renders == other.renders &&
               mix.order == other.mix.order && mix.room.choice == other.mix.room.choice &&
               std::ranges::equal(mix.stems, other.mix.stems, {}, &Stem::sound, &Stem::sound);
    }
    /// With no more taken back than makes it open like `other`.
    Source revertedToOpenLike(const Source& other) const {
        Source reverted = *this;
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
