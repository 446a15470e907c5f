// How the loader follows the document, the device and the disk. loader_opening.cpp has the loading itself.
#include "app/session/loader.h"

#include "app/paths.h"
#include "app/session/announcing.h"
#include "engine/platform/memory.h"

#include <QDir>
#include <QFileInfo>

namespace periphon {

Loader::Loader(Player& player, Workers& workers, Settings& settings, Notices& notices, Document& document,
               Saving& saving, Bookmarking& bookmarking, Playhead& playhead, Gaze& gaze)
    : player_(player), workers_(workers), settings_(settings), notices_(notices), document_(document),
      saving_(saving), bookmarking_(bookmarking), playhead_(playhead), gaze_(gaze) {
    connect(&document, &Document::edited, this, &Loader::follow);
    connect(&playhead, &Playhead::ticked, this, &Loader::tick);
    connect(&diskWatch_, &DiskWatch::replaced, this, &Loader::refresh);
    connect(&saving, &Saving::recoveryWanted, this,
            [this](const QString& file) { openFiles({file}, LoneSound::PlaysAlone); });
    connect(&saving, &Saving::openingWanted, this,
            [this](const Project& unsaved) { open(unsaved, {.playing = false}); });
    connect(&saving, &Saving::renamed, this, [this] {
        follow(project());
        settings_.addRecentFile({toText(project().origin.file)});
    });
    connect(&saving, &Saving::saved, this,
            [this] { bookmarking_.bookmark().lastProject = toText(saving_.file()); });
    connect(&bookmarking, &Bookmarking::aboutToKeep, this, [this] {
        const int heard = heard_.value().index();
        bookmarking_.bookmark().heardMix =
            heard != programme_.value().usedRender() ? std::optional(heard) : std::nullopt;
    });
}

void Loader::refresh() {
    if (!opening_) { // during a load, callers ask again once it has ended
        reopen();
    }
}

void Loader::setLiveInput(std::shared_ptr<const LiveInput> input) {
    liveInput_ = std::move(input);
    followLiveInput();
}

void Loader::followLiveInput() {
    if (opening_) { // the end of the load checks the input again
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
         {.inPlace = true});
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
        player_.hearMix(index);
        announce(*this, notices_, settings_, true);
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
    if (before.request != project().request || before.mix.turn != project().mix.turn) {
        saving_.writeInTurn([memory = settings_.fileMemory(), before, after = project()] {
            memory.rememberChanges(before, after);
        });
    }
    // What the user is opening goes first; this is looked at again when that is done.
    if (!project().needsNoReload(wanted_) && (!opening_ || isOpeningAnEdit_)) {
        reopen();
    }
    if (const Programme& programme = programme_.value(); project().needsNoReload(programme.project())) {
        updateProgramme();
        if (programme.info().picture && before.request.picture != project().request.picture) {
            picture_->setMapping(FrameMapping::of(*programme.info().picture));
            announce(*this, notices_, settings_, true);
            emit changed();
        }
    }
    if (before.mix != document_.mix()) {
        player_.changeMix(document_.mix());
    }
    if (MixSettings own = document_.mix(); heard_.value().index() > 0) {
        own.youtubeEq = before.mix.youtubeEq;
        own.limiter = before.mix.limiter;
        if (own != before.mix) { // an edit of mix 1 is to be heard
            hearMix(0);
        }
    }
    if (before.review.stretch != project().review.stretch) {
        playhead_.setStretch(project().review.stretch);
    }
    emit mixChanged();
}

void Loader::tick() {
    if (films_.collect() > 0) {
        runOn(workers_.sound(), returnFreedMemory);
    }
    if (const QString problem = picture_->problem(); !problem.isEmpty()) {
        notices_.post({"media/picture", problem});
    }
    if (!opening_ && deckRate_ != destination_.sampleRate) {
        reopen();
    }
}

} // namespace periphon
