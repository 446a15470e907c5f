#include "app/session/session.h"

#include "app/paths.h"

#include <QDir>
#include <QFileInfo>

namespace periphon {

Session::Session(Player& player, SoundOutput& output, DeviceChoice device, Workers& workers,
                 Settings& settings)
    : player_(player), workers_(workers), settings_(settings), playhead_(player),
      listening_(player, output, std::move(device), settings, notices_),
      monitoring_(player, listening_, workers, settings, notices_),
      tracking_(player, workers.tracker(), settings, notices_), metering_(settings),
      saving_(document_, notices_, settings.workFolder()),
      bookmarking_(playhead_, gaze_, settings.workFolder()), staging_(*this, workers), reviewing_(*this),
      comparing_(*this, player), daw_(*this, player) {
    connectParts();
    notices_.hold("settings", settings.trouble());
}

void Session::connectParts() {
    connect(&document_, &Document::edited, this, &Session::follow);
    connect(&saving_, &Saving::recoveryWanted, this,
            [this](const QString& file) { openFiles({file}, LoneSound::PlaysAlone); });
    connect(&saving_, &Saving::openingWanted, this,
            [this](const Source& unsaved) { open(unsaved, {.playing = false}); });
    connect(&saving_, &Saving::saved, this,
            [this] { bookmarking_.bookmark().lastProject = toText(saving_.file()); });
    connect(&bookmarking_, &Bookmarking::aboutToKeep, this,
            [this] { bookmarking_.bookmark().render = programme_.value().chosenRender(); });
    connect(&saving_, &Saving::renamed, this, [this] {
        follow(source());
        settings_.addRecentFile({toText(source().origin.file)});
    });
    connect(&monitoring_, &Monitoring::changed, this, &Session::changed);
    connect(&monitoring_, &Monitoring::needsNewDeck, this, [this] {
        if (!opening_) { // or else it is asked for again when that is done
            reopen();
        }
    });
    connect(&gaze_, &Gaze::changed, this, [this](const Viewpoint& viewpoint) {
        player_.look(viewpoint.head());
        tracking_.tracker().setLook(viewpoint.head());
    });
    connect(&monitoring_, &Monitoring::changed, this,
            [this] { tracking_.setOnSpeakers(monitoring_.renderer() && monitoring_.renderer()->rig); });
    const auto followHead = [this] {
        gaze_.setHead(tracking_.choice().turnsPicture ? tracking_.head() : Orientation());
    };
    connect(&tracking_, &Tracking::headMoved, this, followHead);
    connect(&tracking_, &Tracking::changed, this, followHead);
    connect(&monitoring_, &Monitoring::changed, this, [this] {
        listening_.emphasise([this](EmphasisSettings& emphasis) {
            emphasis.order = monitoring_.renderer() ? monitoring_.renderer()->order : kMaxOrder;
        });
    });
    connect(&playhead_, &Playhead::changed, this, &Session::changed);
    connect(&playhead_, &Playhead::ticked, this, &Session::tick);
    connect(&diskWatch_, &DiskWatch::replaced, this, [this] {
        if (!opening_) {
            reopen();
        }
    });
    connect(&daw_, &Daw::soundChanged, this, [this] {
        if (opening_) { // it is looked at again when that is done
            return;
        }
        if (programme_ && (daw_.liveSound() || source().isDemo || !source().request.media.empty())) {
            reopen();
        } else {
            open(daw_.liveSound() ? Source() : Source::demo(), {.playing = false});
        }
    });
}

Viewpoint Session::viewOfListener() const {
    Viewpoint view = gaze_.facedBy(tracking_.turnsTheSound() ? tracking_.head() : Orientation());
    view.flat = false;
    return view;
}

void Session::recentre() {
    tracking_.tracker().tell(&Connection::recentre);
    gaze_.set({.field = gaze_.viewpoint().field, .flat = gaze_.viewpoint().flat});
}

QString Session::projectName() const {
    const std::filesystem::path& media = source().request.media;
    const QFileInfo named(media.empty() ? QDir::home().filePath("demo") : toText(media));
    return source().origin.file.empty() ? named.dir().filePath(named.completeBaseName() + kProjectEnding)
                                        : toText(source().origin.file);
}

void Session::change(const QString& what, const std::function<void(Source&)>& edit) {
    if (programme_) {
        document_.edit(what, edit);
    }
}

void Session::changeMix(const QString& what, const std::function<void(MixSettings&)>& edit) {
    change(what, [&](Source& source) { edit(source.mix); });
}

void Session::replaceSound(const QString& file) {
    document_.finishEdits();
    const MediaRequest& film = source().request;
    open(source().withFiles({.media = film.media, .audio = toPath(file), .picture = film.picture}),
         {.inPlace = true});
}

void Session::setHeadLocked(const QString& file) {
    change(tr("the head-locked sound"), [&](Source& source) { source.request.headLocked = toPath(file); });
}

void Session::chooseSound(const SoundChoice& choice) {
    change(tr("the sound's format"), [&](Source& source) {
        const int place = programme_.value().placeOfChosenRender();
        (place < 0 || place >= std::ssize(source.renders) ? source.request.sound
                                                          : source.renders[place].choice) = choice;
    });
}

void Session::chooseRender(int index) {
    if (programme_ && index != programme_->chosenRender() && programme_->chooseRender(index)) {
        comparing_.follow();
        monitoring_.setFieldOrder(programme_->order());
        metering_.adopt(*programme_, nullptr);
        emit changed();
    }
}

void Session::choosePicture(const PictureChoice& choice) {
    change(tr("the picture's format"), [&](Source& source) { source.request.picture = choice; });
}

void Session::setOffset(const Offset& offset) {
    change(tr("the offset"), [&](Source& source) { source.request.offset = offset; });
}

void Session::follow(const Source& before) {
    settings_.fileMemory().rememberChanges(before, source());
    // What the user is opening goes first; this is looked at again when that is done.
    if (!source().opensLike(wanted_) && (!opening_ || isOpeningAnEdit_)) {
        reopen();
    }
    if (Programme& programme = programme_.value(); source().opensLike(programme.source())) {
        programme.follow(source());
        if (before.mix != mix()) {
            metering_.mixChanged(programme);
        }
        if (programme.info().picture && before.request.picture != source().request.picture) {
            picture_->setMapping(FrameMapping::of(*programme.info().picture));
            emit changed();
        }
    }
    if (before.mix != mix()) {
        player_.changeMix(mix());
    }
    if (before.review.stretch != source().review.stretch) {
        playhead_.setStretch(source().review.stretch);
    }
    emit mixChanged();
}

void Session::tick() {
    if (const QString problem = picture_->problem(); !problem.isEmpty()) {
        notices_.post({"media/picture", problem});
    }
    if (!opening_ && deckRate_ != listening_.status().sampleRate) {
        reopen();
    }
    metering_.standAt(isPlaying() || playhead_.windingSpeed() != 0 ? std::nullopt
                                                                   : std::optional(shownSeconds()));
    emit ticked();
}

void Session::useLooping(bool looping) {
    (isDemo() ? demoLoops_ : looping_) = looping;
    playhead_.setLooping(isLooping());
    emit changed();
}

void Session::setLooping(bool looping) {
    if (!isDemo()) {
        settings_.setLooping(looping);
    }
    useLooping(looping);
}

void Session::setAllowsLooping(bool allows) {
    allowsLooping_ = allows;
    playhead_.setLooping(isLooping());
    emit changed();
}

void Session::setTestNoise(bool on) {
    monitoring_.change([on](Rendering& rendering) { rendering.testNoise = on; });
    if (on && !programme_ && !opening_) {
        open(Source::demo(), {.playing = false});
    }
}

} // namespace periphon
