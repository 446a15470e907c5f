#include "app/session/plans.h"

namespace periphon {

MediaFacts MediaFacts::of(const Programme& programme) {
    const MediaRequest& request = programme.request();
    const std::optional<PictureInfo>& picture = programme.info().picture;
    return {request.media,
            request.audio,
            programme.stampOf(request.media),
            picture.has_value(),
            picture && picture->isStill,
            programme.duration()};
}

OpeningPlan planOpening(const OldState& old, const NewState& next, const Start& reason) {
    using DocumentStep = OpeningPlan::DocumentStep;
    using PictureStep = OpeningPlan::PictureStep;
    using ViewStep = OpeningPlan::ViewStep;
    const MediaFacts& files = next.files;
    const bool isNewSound = old.files && files.audio != old.files->audio;
    const bool isSamePicture =
        old.files && files.media == old.files->media && files.hasPicture == old.files->hasPicture;
    const bool soundJoinsFilm = files.hasPicture && isNewSound && next.isSameDocument && !reason.isAfresh;

    OpeningPlan plan{reason.isEdit                                         ? DocumentStep::Keep
                     : isSamePicture && (reason.inPlace || soundJoinsFilm) ? DocumentStep::Edit
                                                                           : DocumentStep::Start};
    plan.pictureSeconds =
        std::min(plan.keepsDocument() ? old.position.seconds : next.startSeconds, files.duration);
    if (!plan.keepsDocument() && !reason.keepsView) {
        plan.view = next.returnsToBookmark ? ViewStep::Bookmark : ViewStep::Initial;
    }
    if (plan.keepsDocument() && isSamePicture) {
        const bool isRewritten = files.hasPicture && files.mediaStamp != old.files.value().mediaStamp;
        plan.picture = isRewritten ? PictureStep::Reload : PictureStep::Keep;
        // The new deck counts loops from zero, and may be shorter.
        plan.seeksPicture = old.position.lap != 0 || plan.pictureSeconds == files.duration;
    }
    // A photograph has no time to keep: its new sound plays from the start.
    if (!plan.keepsDocument() || (!reason.isEdit && files.isStill && isNewSound)) {
        plan.playing = reason.playing;
        plan.deckSeconds = next.startSeconds > files.duration ? std::optional(files.duration) : std::nullopt;
    } else {
        plan.deckSeconds = plan.pictureSeconds;
    }
    return plan;
}

EditPlan planEdit(const Project& before, const Project& after, const EditState& state) {
    const bool fitsProgramme = after.needsNoReload(state.playing);
    const bool fitsLastLoad =
        state.loadingEdit != nullptr ? after.needsNoReload(*state.loadingEdit) : fitsProgramme;
    // The YouTube EQ, the limiter and the length apply to every mix. Any other change is audible only in
    // mix 1.
    MixSettings firstMixOnly = after.mix;
    firstMixOnly.youtubeEq = before.mix.youtubeEq;
    firstMixOnly.limiter = before.mix.limiter;
    firstMixOnly.overhang = before.mix.overhang;
    return {.reloads = !fitsLastLoad && !state.isOpeningOtherFiles,
            .updatesProgramme = fitsProgramme,
            .remapsPicture =
                fitsProgramme && state.hasPicture && before.request.picture != after.request.picture,
            .changesMix = before.mix != after.mix,
            .hearsFirstMix = state.heardMix > 0 && firstMixOnly != before.mix,
            .changesStretch = before.review.stretch != after.review.stretch};
}

} // namespace periphon
