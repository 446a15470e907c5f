#include "app/session/loader.h"

#include "app/paths.h"
#include "app/programme/dropped_files.h"
#include "app/session/announcing.h"
#include "engine/platform/memory.h"

#include <QDir>
#include <QFileInfo>

namespace periphon {

Loader::Loader(Workers& workers, Settings& settings, Notices& notices, Document& document, Stage& stage)
    : workers_(workers), settings_(settings), notices_(notices), document_(document), stage_(stage) {
    connect(&document, &Document::edited, this, &Loader::follow);
    connect(&document, &Document::renamed, this, [this] { follow(project()); });
    connect(&stage.playhead(), &Playhead::ticked, this, &Loader::tick);
    connect(&diskWatch_, &DiskWatch::replaced, this, &Loader::refresh);
}

void Loader::open(const Project& project, const Start& start, const std::shared_ptr<ProjectStore>& store) {
    load([project, store] { return ProjectWithStore{project, store}; }, start);
}

void Loader::openFile(const std::filesystem::path& file, const Start& start) {
    load(
        [file] {
            return ProjectWithStore{isProjectFile(toText(file)) ? readProject(file) : Project{{file}}};
        },
        start);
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
    const auto chooseProject = [paths, film, store = document_.store()] {
        const Project chosen = projectForFiles(paths, film);
        const bool continuesOpenFilm = !chosen.origin.keptIn.empty();
        return ProjectWithStore{chosen, continuesOpenFilm ? store : nullptr};
    };
    load(chooseProject, {});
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
    open(project(), {.inPlace = true, .isEdit = true}, document_.store());
}

void Loader::load(const std::function<ProjectWithStore()>& chooseProject, const Start& start) {
    static constexpr std::chrono::seconds kPatienceWithSaving{2};
    // The open film may be opened again, so its last change must reach the disk first.
    const auto chooseOnceSaved = [chooseProject, saved = start.isEdit ? std::shared_future<void>()
                                                                      : document_.requestSave()] {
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
    pending_ = PendingLoad{{project(), document_.store()}, isEdit};
    notices_.withdraw("open");
    emit changed();
    whenDone(loading, this, [this, count = ++loadCount_](const std::shared_ptr<Loaded>& loaded) {
        if (count == loadCount_) { // or else a later load has replaced this one
            endLoad(*loaded);
        }
    });
}

void Loader::endLoad(Loaded& loaded) {
    const PendingLoad ended = std::exchange(pending_, std::nullopt).value();
    const bool hasFailed = !loaded.error.isEmpty();
    if (!hasFailed) {
        adopt(loaded, ended.basis);
    } else {
        deckRate_ = destination_.sampleRate; // or a failed change of rate would be retried forever
        if (ended.isEdit && needsReload()) {
            document_.revertTo(project().revertedToNeedNoReload(programme_.value().project()));
        }
    }
    emit changed();
    if (!pending_ && needsReload()) { // the document was edited during the load
        reopen();
    }
    if (hasFailed) { // after the reopening, which would withdraw the notice
        notices_.post({"open", loaded.error});
        emit openingFailed();
    }
    if ((programme_ ? programme_->live() : nullptr) != liveInput_ && (!hasFailed || !programme_)) {
        followLiveInput();
    }
}

void Loader::adopt(Loaded& loaded, const ProjectWithStore& basis) {
    const Start& start = loaded.order.start;
    const Programme& next = loaded.programme.value();
    const Resumption& resumption = loaded.resumption;
    const OpeningPlan plan =
        planOpening({programme_ ? std::optional(MediaFacts::of(*programme_)) : std::nullopt,
                     stage_.playhead().position()},
                    {MediaFacts::of(next), loaded.startSeconds, resumption.store == basis.store,
                     resumption.returnsToBookmark},
                    start);
    if (!plan.keepsDocument()) {
        document_.finishEdits(); // recordings end at the old playhead
        stage_.leave(plan, loaded);
    }
    // The user may have pressed another mix's key during an edit's load.
    const int heardMix = start.isEdit && heard_ ? next.playableRender(heard_->index()) : loaded.heardMix;
    programme_ = next;
    heard_.emplace(next, loaded.heardMix);
    stage_.show(plan, next);

    document_.setFilmTiming(FilmTiming::of(next.info()));
    if (plan.document == OpeningPlan::DocumentStep::Start) {
        document_.start({next.project(), resumption.store});
    } else if (plan.document ==
               OpeningPlan::DocumentStep::Edit) { // keeps edits that were made during the load
        document_.edit(tr("the sound"), [&](Project& project) {
            copyParts(changedParts(basis.project, next.project()), project, next.project());
        });
    }
    if (start.isEdit || (plan.keepsDocument() && !needsReload())) {
        updateProgramme();
    }

    deckRate_ = loaded.deck->sampleRate;
    stage_.cue(plan, loaded, programme_.value(), document_.mix());
    emit aboutToPlay(loaded.deck->tap);
    stage_.play(std::move(loaded.deck), heardMix, project().review.stretch);
    emit deckLoaded(loaded);
    hearMix(heardMix);
    diskWatch_.watch(next.stamps());
    announce(*this, notices_, plan.keepsDocument());
    emit opened();
    emit mixChanged();
    if (!plan.keepsDocument()) {
        stage_.arrive(loaded);
        notices_.withdraw("work/");
        notices_.hold("work/trouble", resumption.trouble);
        if (!start.isAfresh) {
            announceEarlierWork(*this, notices_, stage_.playhead(), resumption);
            emit resumed(resumption);
        }
    }
}

void Loader::refresh() {
    if (!pending_) { // during a load, callers ask again once it has ended
        reopen();
    }
}

void Loader::setLiveInput(std::shared_ptr<const LiveInput> input) {
    liveInput_ = std::move(input);
    followLiveInput();
}

void Loader::followLiveInput() {
    if (pending_) { // the end of the load checks the input again
        return;
    }
    if (programme_ && (liveInput_ || project().isDemo || !project().request.media.empty())) {
        reopen();
    } else {
        open(liveInput_ ? Project() : Project::demo(), {.playing = false});
    }
}

QString Loader::projectName() const {
    const std::filesystem::path& media = project().request.media;
    const QFileInfo named(media.empty() ? QDir::home().filePath("demo") : toText(media));
    return project().origin.file.empty() ? named.dir().filePath(named.completeBaseName() + kProjectEnding)
                                         : toText(project().origin.file);
}

void Loader::replaceSound(const QString& file) {
    document_.finishEdits();
    const MediaRequest& film = project().request;
    open(project().withFiles({.media = film.media, .audio = toPath(file), .picture = film.picture}),
         {.inPlace = true}, document_.store());
}

void Loader::chooseSound(SoundChoice choice) {
    const HeardMix& heard = heard_.value();
    choice.yieldsToTag = choice.interpretation && heard.info().sound && !heard.info().sound->isTagged;
    document_.edit(tr("the sound's format"), [&](Project& project) {
        const int place = heard.place();
        (place < 0 || place >= std::ssize(project.renders) ? project.request.sound
                                                           : project.renders[place].choice) = choice;
    });
}

void Loader::choosePicture(const PictureChoice& choice) {
    document_.edit(tr("the picture's format"), [&](Project& project) { project.request.picture = choice; });
}

void Loader::accept(const Offer& offer) {
    if (offer.turn) {
        document_.editMix(tr("the rotation"), [&](MixSettings& mix) { mix.turn.pose = offer.turn.value(); });
    } else if (offer.offset) {
        setOffset(*offer.offset);
    } else if (offer.bedId || offer.isForRoom) {
        document_.editMix(tr("a sound's format"), [&](MixSettings& mix) {
            SoundChoice choice = offer.choice;
            choice.yieldsToTag = true;
            for (Stem& stem : mix.stems) {
                stem.sound.choice = stem.sound.id == offer.bedId ? choice : stem.sound.choice;
            }
            if (offer.isForRoom) {
                mix.room.choice = {{}, mix.room.choice.file, choice.interpretation, choice.yieldsToTag};
            }
        });
    } else if (offer.picture) {
        choosePicture(*offer.picture);
    } else {
        chooseSound(offer.choice);
    }
}

Offset Loader::offset() const {
    const int place = heard_.value().finishedPlace();
    Project typed = project();
    return (place < std::ssize(typed.renders) ? typed.offsetOf(place) : std::nullopt)
        .value_or(programme_.value().projectAsPlaced().offsetOf(place).value_or(Offset()));
}

void Loader::setOffset(const Offset& offset) {
    document_.edit(tr("the offset"), [&](Project& project) {
        if (const int place = heard_.value().finishedPlace(); place < std::ssize(project.renders)) {
            project.offsetOf(place) = offset;
        }
    });
}

void Loader::acceptFilmTiming() {
    document_.edit(tr("the film's timecode"), [this](Project& project) {
        project.notesTiming = FilmTiming::of(programme_.value().info());
    });
}

void Loader::hearMix(int index) {
    if (heard_ && index != heard_->index() && programme_.value().playableRender(index) == index) {
        heard_.emplace(programme_.value(), index);
        stage_.hearMix(index);
        announce(*this, notices_, true);
        emit heardMixChanged();
        emit changed();
    }
}

void Loader::useHeardMix() {
    const HeardMix& heard = heard_.value();
    document_.edit(tr("the mix in use"), [&](Project& project) { project.useRender(heard.finishedPlace()); });
}

void Loader::updateProgramme() {
    programme_.value().follow(project());
    heard_.value().follow(project());
}

void Loader::follow(const Project& before) {
    const bool isLoadingEdit = pending_ && pending_->isEdit;
    const EditPlan plan = planEdit(before, project(),
                                   {.playing = programme_.value().project(),
                                    .loadingEdit = isLoadingEdit ? &pending_.value().basis.project : nullptr,
                                    .isOpeningOtherFiles = pending_ && !isLoadingEdit,
                                    .hasPicture = programme_.value().info().picture.has_value(),
                                    .heardMix = heard_.value().index()});
    if (plan.reloads) {
        reopen();
    }
    if (plan.updatesProgramme) {
        updateProgramme();
    }
    stage_.follow(plan, project(), programme_.value());
    if (plan.remapsPicture) {
        announce(*this, notices_, true);
        emit changed();
    }
    if (plan.hearsFirstMix) {
        hearMix(0);
    }
    emit mixChanged();
}

void Loader::tick() {
    if (stage_.collectFilms() > 0) {
        runOn(workers_.sound(), returnFreedMemory);
    }
    if (const QString problem = picture()->problem(); !problem.isEmpty()) {
        notices_.post({"media/picture", problem});
    }
    notices_.hold("picture-detail", picture()->statistics().value_or(FilmStatistics()).warning);
    if (!pending_ && deckRate_ != destination_.sampleRate) {
        reopen();
    }
}

} // namespace periphon
