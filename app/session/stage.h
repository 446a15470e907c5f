#pragma once

#include "app/session/bookmarking.h"
#include "app/session/gaze.h"
#include "app/session/plans.h"
#include "app/session/playhead.h"
#include "video/film/shared_picture.h"

namespace periphon {

class Film;

/// Carries out a plan on what the user sees and hears: the view, the picture, the playhead and the deck.
/// For an opening, `Loader` calls `leave`, `show`, `cue`, `play` and `arrive`, in that order.
class Stage {
public:
    Stage(Player& player, Playhead& playhead, Gaze& gaze, Bookmarking& bookmarking)
        : player_(player), playhead_(playhead), gaze_(gaze), bookmarking_(bookmarking) {}

    const Playhead& playhead() const { return playhead_; }
    const std::shared_ptr<SharedPicture>& picture() const { return picture_; }

    /// Bookmarks the old film, and turns the view for the new one.
    void leave(const OpeningPlan& plan, const Loaded& loaded);
    /// Puts the new picture on the view, or gives the one that stays its new mapping.
    void show(const OpeningPlan& plan, const Programme& programme);
    /// Prepares the deck and the playhead. `edited` and `mix` include any edits made during the load.
    void cue(const OpeningPlan& plan, const Loaded& loaded, const Programme& edited, const MixSettings& mix);
    void play(std::unique_ptr<Deck> deck, int heardMix, const Stretch& stretch);
    /// Starts to bookmark the new film, and restores its panels.
    void arrive(const Loaded& loaded);

    void follow(const EditPlan& plan, const Project& project, const Programme& programme);
    void hearMix(int index) { player_.hearMix(index); }
    /// Stops the films that are no longer shown, and frees those that have stopped. Returns how many it
    /// freed.
    std::size_t collectFilms();

private:
    /// Another colour matrix, or another lens's file, needs the film to be decoded anew from `seconds`.
    void remap(const Programme& programme, double seconds);
    std::shared_ptr<Picture> pictureFor(const Programme& programme, double startSeconds);

    Player& player_;
    Playhead& playhead_;
    Gaze& gaze_;
    Bookmarking& bookmarking_;
    // Destroying a film waits for its thread, which a stalled drive can hold up, so each is kept until it
    // stops.
    std::vector<std::shared_ptr<Film>> films_;
    std::shared_ptr<SharedPicture> picture_;
};

} // namespace periphon
