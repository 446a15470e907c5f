// How the loader opens files, and puts them in the place of what was open.
#include "app/session/loader.h"

#include "app/background.h"
#include "app/paths.h"
#include "app/programme/dropped_files.h"
#include "app/programme/views.h"
#include "app/project/new_cut.h"
#include "app/session/announcing.h"
#include "video/film/film.h"
#include "video/film/graphics_survey.h"
#include "video/picture/pending_picture.h"
#include "video/view/sphere_view.h"

#include <QtConcurrentRun>

namespace periphon {

std::shared_ptr<Picture> Loader::pictureFor(const Programme& programme, double startSeconds) {
    if (const std::optional<PictureInfo>& film = programme.info().picture;
        film && SphereView::isOpenGlUsable()) {
        return films_.keep(std::make_shared<Film>(
            *film, startSeconds, [&playhead = playhead_] { return playhead.position(); }, bestConversion()));
    }
    return std::make_shared<PendingPicture>(QtConcurrent::run(drawnPicture, programme.project().isDemo));
}

void Loader::open(const Project& project, const Start& start) {
    load([project] { return project; }, start);
}

void Loader::openFile(const std::filesystem::path& file, const Start& start,
                      const std::function<void(MixSettings&)>& adjust) {
    const auto chooseProject = [file, adjust] {
        Project project = isProjectFile(toText(file)) ? readProject(file) : Project{{file}};
        project.adjust = adjust;
        return project;
    };
    load(chooseProject, start);
}

void Loader::openFiles(const QStringList& files, LoneSound loneSound) {
    const bool hasFilm = loneSound == LoneSound::JoinsTheFilm && programme_ && programme_->info().picture;
    std::vector<std::filesystem::path> paths;
    std::ranges::transform(files, std::back_inserter(paths), toPath);
    if (paths.empty()) {
        return;
    }
    document_.finishEdits();
    const std::optional<Project> film = hasFilm ? std::optional(project()) : std::nullopt;
    load([paths, film] { return projectForFiles(paths, film); }, {});
}

void Loader::openNewCut(const std::filesystem::path& film, double shiftSeconds, EarlierWork earlier) {
    document_.finishEdits();
    const double rate = programme_.value().frameRate();
    if (isOfFilm(project(), film)) { // the new cut has taken the old one's name
        const Project work =
            movedTo(NewCut::of(film, programme_.value().info()), project(), shiftSeconds, rate);
        document_.edit(tr("the shift in time"), [&](Project& shifted) {
            shifted.mix = work.mix;
            shifted.review = work.review;
            shifted.notesTiming = work.notesTiming;
            // A mix that its stamp places has moved with the film already.
            if (!work.request.audio.empty() &&
                (shifted.request.offset || programme_.value().projectAsPlaced().request.offset == Offset())) {
                shifted.request.offset = work.request.offset;
                shifted.renders = work.renders;
            }
        });
        return;
    }
    const Project work = programme_.value().projectAsPlaced(); // so that every mix moves with the stems
    load(
        [=, folder = settings_.workFolder(), memory = settings_.fileMemory()] {
            return resumeAsNewCut(movedTo(NewCut::probedFor(work, film), work, shiftSeconds, rate), earlier,
                                  folder, memory);
        },
        {.playing = false});
}

void Loader::reopen() {
    wanted_ = project();
    open(wanted_, {.inPlace = true, .isEdit = true});
}

void Loader::load(const std::function<Project()>& chooseProject, const Start& start) {
    static constexpr std::chrono::seconds kPatienceWithSaving{2};
    // It may be the open film again, whose last change must be read back.
    const auto chooseOnceSaved = [chooseProject, saved = start.isEdit ? std::shared_future<void>()
                                                                      : saving_.saveBeforeReading()] {
        if (saved.valid()) {
            saved.wait_for(kPatienceWithSaving);
        }
        return chooseProject();
    };
    await(beginLoading(workers_,
                       {chooseOnceSaved, settings_.fileMemory(), settings_.workFolder(), start,
                        destination_.decoder, destination_.sampleRate, destination_.blockFrames, liveInput_,
                        start.isEdit && heard_ ? std::optional(heard_->index()) : std::nullopt}),
          start.isEdit);
}

void Loader::await(const Loading& loading, bool isEdit) {
    opening_ = true;
    isOpeningAnEdit_ = isEdit;
    notices_.withdraw("open");
    emit changed();
    whenDone(loading, this,
             [this, count = ++loadCount_, basis = project()](const std::shared_ptr<Loaded>& loaded) {
                 if (count != loadCount_) {
                     return;
                 }
                 opening_ = false;
                 if (loaded->error.isEmpty()) {
                     adopt(*loaded, basis);
                 } else {
                     giveUp(*loaded);
                 }
                 emit changed();
                 if (!opening_ && programme_ && !project().needsNoReload(programme_->project())) {
                     reopen();
                 }
                 if (!loaded->error.isEmpty()) { // after the reopening, which would withdraw the notice
                     notices_.post({"open", loaded->error});
                     emit openingFailed();
                 }
                 if (!opening_ && (programme_ ? programme_->live() : nullptr) != liveInput_ &&
                     (loaded->error.isEmpty() || !programme_)) {
                     followLiveInput();
                 }
             });
}

void Loader::giveUp(const Loaded& loaded) {
    deckRate_ = destination_.sampleRate; // or a failed change of rate would be tried without end
    if (loaded.order.start.isEdit && programme_ && !project().needsNoReload(programme_->project())) {
        saving_.revertTo(wanted_ = project().revertedToNeedNoReload(programme_->project()));
    }
}

// The document may have been changed while this was loading, from `basis`.
void Loader::takeDocumentFrom(const Loaded& loaded, const Project& basis, bool inPlace) {
    const Programme& programme = programme_.value();
    document_.setFilmTiming(FilmTiming::of(programme.info()));
    if (loaded.order.start.isEdit) { // any further edits need no file opened
        updateProgramme();
        return;
    }
    wanted_ = programme.project();
    if (!inPlace) {
        document_.start(wanted_);
        return;
    }
    document_.edit(tr("the sound"),
                   [&](Project& project) { copyParts(changedParts(basis, wanted_), project, wanted_); });
    if (project().needsNoReload(programme.project())) {
        updateProgramme();
    }
}

void Loader::returnToBookmark(const Loaded& loaded) {
    const Resumption& resumption = loaded.resumption;
    bookmarking_.follow(loaded.order.start.isAfresh ? std::filesystem::path() : project().request.media,
                        resumption.bookmark);
    if (project().origin.upgrade) { // the bars have just said what that changes
        bookmarking_.bookmark().upgradedProjects << toText(project().origin.keptIn);
    }
    if (resumption.returnsToBookmark) {
        bookmarking_.restorePanels();
    }
}

void Loader::adopt(Loaded& loaded, const Project& basis) {
    const Start& start = loaded.order.start;
    const Programme& next = loaded.programme.value();
    const std::optional<PictureInfo>& film = next.info().picture;
    const bool isNewSound = programme_ && next.request().audio != programme_->request().audio;
    const bool hasSamePicture = programme_ && next.request().media == programme_->request().media &&
                                film.has_value() == programme_->info().picture.has_value();
    const bool isPictureReplaced =
        programme_ && film && next.stampOf(next.request().media) != programme_->stampOf(next.request().media);
    const bool isSameWork = next.project().origin.store == basis.origin.store;
    const bool inPlace =
        start.isEdit ||
        (hasSamePicture && (start.inPlace || (film && isNewSound && isSameWork && !start.isAfresh)));
    const double seconds =
        std::min(inPlace ? playhead_.position().seconds : loaded.startSeconds, next.duration());
    if (!inPlace) {
        document_.finishEdits(); // both ask the playhead, which is about to leave
        bookmarking_.keep();
    }
    if (!inPlace && !start.keepsView) {
        const Pose view = film ? film->initialView : Pose();
        gaze_.set(loaded.resumption.returnsToBookmark
                      ? loaded.resumption.bookmark.value().view
                      : Viewpoint{.roll = view.roll, .flat = gaze_.viewpoint().flat}.facing(
                            {view.yaw, view.pitch}));
    }
    // A photograph has no time to keep: its new sound plays from the start.
    const bool restarts = !inPlace || (film && film->isStill && isNewSound && !start.isEdit);
    // The user may have pressed another mix's key during an edit's load.
    const int heardMix = start.isEdit && heard_ ? next.playableRender(heard_->index()) : loaded.heardMix;
    programme_ = next;
    heard_.emplace(next, loaded.heardMix);
    if (!inPlace || !hasSamePicture) {
        picture_ = std::make_shared<SharedPicture>(pictureFor(next, seconds));
    } else {
        if (playhead_.position().lap != 0 ||
            seconds == next.duration()) { // the new deck counts its laps afresh
            picture_->seek({seconds});
        }
        if (isPictureReplaced) {
            picture_->replaceWith(pictureFor(next, seconds));
        }
    }
    takeDocumentFrom(loaded, basis, inPlace);
    if (film) {
        picture_->setMapping(FrameMapping::of(programme_->info().picture.value()));
    }
    loaded.deck->changeMix(document_.mix());
    deckRate_ = loaded.deck->sampleRate;

    if (!restarts) {
        loaded.deck->transport.seek(seconds);
    } else if (loaded.startSeconds > next.duration()) {
        loaded.deck->transport.seek(next.duration());
    }
    playhead_.adopt(picture_, next.info().timebase(), next.duration(),
                    restarts ? start.playing : playhead_.isPlaying());
    emit aboutToPlay(loaded.deck->tap);
    player_.hearMix(heardMix);
    player_.load(std::move(loaded.deck));
    playhead_.setStretch(project().review.stretch);
    emit deckLoaded(loaded);
    hearMix(heardMix);
    diskWatch_.watch(next.stamps());
    announce(*this, notices_, settings_, inPlace);
    emit opened();
    emit mixChanged();
    if (!inPlace) {
        returnToBookmark(loaded);
        notices_.withdraw("work/");
        notices_.hold("work/trouble", loaded.resumption.trouble);
    }
    if (!inPlace && !start.isAfresh) {
        announceEarlierWork(*this, notices_, playhead_, loaded.resumption);
        emit resumed(loaded.resumption);
    }
}

} // namespace periphon
