// What opening a project, or an edit, must do. These functions only decide: `Loader` and `Stage` act.
#pragma once

#include "app/programme/loading.h"

namespace periphon {

/// The facts about a programme's files that decide how it replaces another.
struct MediaFacts {
    std::filesystem::path media;
    std::filesystem::path audio;
    FileStamp mediaStamp;
    bool hasPicture = false;
    bool isStill = false;
    double duration = 0;

    static MediaFacts of(const Programme& programme);
};

struct OldState {
    std::optional<MediaFacts> files; ///< nothing before the first opening
    PlayPosition position;
};

struct NewState {
    MediaFacts files;
    double startSeconds = 0;     ///< where the new deck stands
    bool isSameDocument = false; ///< it is saved in the same project file, as after a drop of another sound
    bool returnsToBookmark = false;
};

struct OpeningPlan {
    enum class DocumentStep { Start, Edit, Keep };
    /// `Reload` replaces the film inside the picture that the views share; `Create` makes a new picture.
    enum class PictureStep { Create, Reload, Keep };
    enum class ViewStep { Initial, Bookmark, Keep };

    DocumentStep document = DocumentStep::Start;
    PictureStep picture = PictureStep::Create;
    ViewStep view = ViewStep::Keep;
    double pictureSeconds = 0;
    bool seeksPicture = false;         ///< the picture that is kept goes to `pictureSeconds`
    std::optional<double> deckSeconds; ///< nothing if the deck stays where it was loaded
    std::optional<bool> playing;       ///< nothing to go on playing, or stay paused

    bool keepsDocument() const { return document != DocumentStep::Start; }
};

OpeningPlan planOpening(const OldState& old, const NewState& next, const Start& reason);

/// What is playing and loading when the document is edited.
struct EditState {
    const Project& playing;
    const Project* loadingEdit = nullptr; ///< an earlier edit that is still loading
    bool isOpeningOtherFiles = false;
    bool hasPicture = false;
    int heardMix = 0;
};

struct EditPlan {
    bool reloads = false;
    bool updatesProgramme = false;
    bool remapsPicture = false;
    bool changesMix = false;
    bool hearsFirstMix = false;
    bool changesStretch = false;
};

EditPlan planEdit(const Project& before, const Project& after, const EditState& state);

} // namespace periphon
