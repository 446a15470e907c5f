#pragma once

#include "app/project/review.h"
#include "engine/mix/mix_settings.h"

#include <functional>

namespace periphon {

/// What the user asked to open, with all that they have set for it. A project file holds one.
struct Source {
    MediaRequest request;
    bool isDemo = false;
    bool recalls = true; ///< what was chosen for these files before still holds
    MixSettings mix;
    std::function<void(MixSettings&)> adjust; ///< changes the mix once anything has been recalled

    struct Origin {
        bool isProject = false;     ///< so a file that is missing is asked for, and choices are its own
        std::filesystem::path file; ///< empty until it has been saved
        std::filesystem::path recovered;
        bool isNewer = false; ///< than this program knows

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
};

} // namespace periphon
