#include "app/session/stage.h"

#include "app/background.h"
#include "app/paths.h"
#include "app/programme/views.h"
#include "video/film/film.h"
#include "video/film/graphics_survey.h"
#include "video/picture/pending_picture.h"
#include "video/view/sphere_view.h"

namespace periphon {

void Stage::leave(const OpeningPlan& plan, const Loaded& loaded) {
    bookmarking_.keep();
    if (plan.view == OpeningPlan::ViewStep::Bookmark) {
        gaze_.set(loaded.resumption.bookmark.value().view);
    } else if (plan.view == OpeningPlan::ViewStep::Initial) {
        const std::optional<PictureInfo>& film = loaded.programme.value().info().picture;
        const Pose view = film ? film->initialView : Pose();
        gaze_.set(
            Viewpoint{.roll = view.roll, .flat = gaze_.viewpoint().flat}.facing({view.yaw, view.pitch}));
    }
}

void Stage::show(const OpeningPlan& plan, const Programme& programme) {
    if (plan.seeksPicture) {
        picture_->seek({plan.pictureSeconds});
    }
    if (plan.picture == OpeningPlan::PictureStep::Create) {
        picture_ = std::make_shared<SharedPicture>(pictureFor(programme, plan.pictureSeconds));
    } else if (plan.picture == OpeningPlan::PictureStep::Reload) {
        picture_->replaceWith(pictureFor(programme, plan.pictureSeconds));
    }
}

void Stage::cue(const OpeningPlan& plan, const Loaded& loaded, const Programme& edited,
                const MixSettings& mix) {
    if (edited.info().picture) {
        remap(edited, plan.pictureSeconds);
    }
    loaded.deck->changeMix(mix);
    if (plan.deckSeconds) {
        loaded.deck->transport.seek(*plan.deckSeconds);
    }
    const Programme& programme = loaded.programme.value();
    playhead_.adopt(picture_, programme.info().timebase(), programme.duration(),
                    plan.playing.value_or(playhead_.isPlaying()));
}

void Stage::play(std::unique_ptr<Deck> deck, int heardMix, const Stretch& stretch) {
    player_.hearMix(heardMix);
    player_.load(std::move(deck));
    playhead_.setStretch(stretch);
}

void Stage::arrive(const Loaded& loaded) {
    const Project& project = loaded.programme.value().project();
    bookmarking_.follow(loaded.order.start.isAfresh ? std::filesystem::path() : project.request.media,
                        loaded.resumption.bookmark);
    if (project.origin.upgrade) { // a notice has just told the user what the upgrade changes
        bookmarking_.bookmark().upgradedProjects << toText(project.origin.keptIn);
    }
    if (loaded.resumption.returnsToBookmark) {
        bookmarking_.restorePanels();
    }
}

void Stage::follow(const EditPlan& plan, const Project& project, const Programme& programme) {
    if (plan.remapsPicture) {
        remap(programme, playhead_.position().seconds);
    }
    if (plan.changesMix) {
        player_.changeMix(project.mix);
    }
    if (plan.changesStretch) {
        playhead_.setStretch(project.review.stretch);
    }
}

void Stage::remap(const Programme& programme, double seconds) {
    const PictureInfo& film = programme.info().picture.value();
    picture_->setMapping(FrameMapping::of(film));
    if (!films_.empty() && !films_.back()->decodesAlike(film)) {
        picture_->replaceWith(pictureFor(programme, seconds));
    }
}

std::size_t Stage::collectFilms() {
    return std::erase_if(films_, [](const std::shared_ptr<Film>& film) {
        if (film.use_count() == 1) {
            film->stop();
        }
        return film->hasStopped();
    });
}

std::shared_ptr<Picture> Stage::pictureFor(const Programme& programme, double startSeconds) {
    if (const std::optional<PictureInfo>& film = programme.info().picture;
        film && SphereView::isOpenGlUsable()) {
        return films_.emplace_back(std::make_shared<Film>(
            *film, startSeconds, [&playhead = playhead_] { return playhead.position(); }, bestConversion()));
    }
    const auto drawing = std::make_shared<std::packaged_task<std::shared_ptr<Picture>(bool)>>(drawnPicture);
    auto picture = std::make_shared<PendingPicture>(drawing->get_future().share());
    runOn(*QThreadPool::globalInstance(),
          [drawing, isDemo = programme.project().isDemo] { (*drawing)(isDemo); });
    return picture;
}

} // namespace periphon
