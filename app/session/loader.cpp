// How the loader follows the document, the device and the disk. loader_opening.cpp has the loading itself.
#include "app/session/loader.h"

#include "app/paths.h"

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
            [this](const Source& unsaved) { open(unsaved, {.playing = false}); });
    connect(&saving, &Saving::renamed, this, [this] {
        follow(source());
        settings_.addRecentFile({toText(source().origin.file)});
    });
    connect(&saving, &Saving::saved, this,
            [this] { bookmarking_.bookmark().lastProject = toText(saving_.file()); });
    connect(&bookmarking, &Bookmarking::aboutToKeep, this,
            [this] { bookmarking_.bookmark().render = programme_.value().chosenRender(); });
}

void Loader::refresh() {
    if (!opening_) { // or else whoever needs it asks again when that is done
        reopen();
    }
}

void Loader::setLiveInput(std::shared_ptr<const LiveInput> input) {
    liveInput_ = std::move(input);
    followLiveInput();
}

void Loader::followLiveInput() {
    if (opening_) { // it is looked at again when that is done
        return;
    }
    if (programme_ && (liveInput_ || source().isDemo || !source().request.media.empty())) {
        reopen();
    } else {
        open(liveInput_ ? Source() : Source::demo(), {.playing = false});
    }
}

QString Loader::projectName() const {
    const std::filesystem::path& media = source().request.media;
    const QFileInfo named(media.empty() ? QDir::home().filePath("demo") : toText(media));
    return source().origin.file.empty() ? named.dir().filePath(named.completeBaseName() + kProjectEnding)
                                        : toText(source().origin.file);
}

void Loader::replaceSound(const QString& file) {
    document_.finishEdits();
    const MediaRequest& film = source().request;
    open(source().withFiles({.media = film.media, .audio = toPath(file), .picture = film.picture}),
         {.inPlace = true});
}

void Loader::chooseSound(const SoundChoice& choice) {
    document_.edit(tr("the sound's format"), [&](Source& source) {
        const int place = programme_.value().placeOfChosenRender();
        (place < 0 || place >= std::ssize(source.renders) ? source.request.sound
                                                          : source.renders[place].choice) = choice;
    });
}

void Loader::chooseRender(int index) {
    if (programme_ && index != programme_->chosenRender() && programme_->chooseRender(index)) {
        emit renderChosen();
        emit changed();
    }
}

void Loader::follow(const Source& before) {
    settings_.fileMemory().rememberChanges(before, source());
    // What the user is opening goes first; this is looked at again when that is done.
    if (!source().opensLike(wanted_) && (!opening_ || isOpeningAnEdit_)) {
        reopen();
    }
    if (Programme& programme = programme_.value(); source().opensLike(programme.source())) {
        programme.follow(source());
        if (programme.info().picture && before.request.picture != source().request.picture) {
            picture_->setMapping(FrameMapping::of(*programme.info().picture));
            emit changed();
        }
    }
    if (before.mix != document_.mix()) {
        player_.changeMix(document_.mix());
    }
    if (before.review.stretch != source().review.stretch) {
        playhead_.setStretch(source().review.stretch);
    }
    emit mixChanged();
}

void Loader::tick() {
    if (const QString problem = picture_->problem(); !problem.isEmpty()) {
        notices_.post({"media/picture", problem});
    }
    if (!opening_ && deckRate_ != destination_.sampleRate) {
        reopen();
    }
}

} // namespace periphon
