#include "app/session/session.h"

#include "app/paths.h"
#include "app/review/views.h"
#include "app/session/announcing.h"
#include "app/session/dropped_files.h"
#include "app/when_done.h"
#include "video/film.h"
#include "video/pending_picture.h"
#include "video/sphere_view.h"

#include <QDir>
#include <QFileInfo>
#include <QtConcurrentRun>

namespace periphon {
namespace {

std::shared_ptr<Picture> pictureFor(const Programme& programme, double startSeconds,
                                    const Playhead& playhead) {
    if (const std::optional<PictureInfo>& film = programme.info().picture;
        film && SphereView::isOpenGlUsable()) {
        return std::make_shared<Film>(*film, startSeconds, [&playhead] { return playhead.position(); });
    }
    return std::make_shared<PendingPicture>(QtConcurrent::run(drawnPicture, programme.source().isDemo));
}

} // namespace

Session::Session(Player& player, SoundOutput& output, DeviceChoice device, Workers& workers,
                 Settings& settings)
    : player_(player), workers_(workers), settings_(settings), playhead_(player),
      listening_(player, output, std::move(device), settings, notices_),
      monitoring_(player, listening_, workers, settings, notices_),
      tracking_(player, workers.tracker(), settings, notices_), metering_(settings),
      saving_(document_, notices_, settings.recoveryFolder()), staging_(*this, workers), reviewing_(*this),
      comparing_(*this, player), daw_(*this, player) {
    connectParts();
    notices_.hold("settings", settings.trouble());
}

void Session::connectParts() {
    connect(&document_, &Document::edited, this, &Session::follow);
    connect(&saving_, &Saving::recoveryWanted, this,
            [this](const QString& file) { openFiles({file}, LoneSound::PlaysAlone); });
    connect(&saving_, &Saving::saved, this, [this] {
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
        if (opening_) {
            return;
        } // it is looked at again when that is done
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

void Session::open(const Source& source, const Start& start) {
    load([source] { return source; }, start);
}

void Session::openFile(const std::filesystem::path& file, const Start& start) {
    load([file] { return isProjectFile(toText(file)) ? readProject(file) : Source{{file}}; }, start);
}

void Session::openFiles(const QStringList& files, LoneSound loneSound) {
    const bool hasFilm = loneSound == LoneSound::JoinsTheFilm && programme_ && programme_->info().picture;
    std::vector<std::filesystem::path> paths;
    for (const QString& file : files) {
        if (!monitoring_.takeFile(file)) {
            paths.push_back(toPath(file));
        }
    }
    if (paths.empty()) {
        return;
    }
    const std::optional<Source> film = hasFilm ? std::optional(source()) : std::nullopt;
    load([paths, film] { return sourceForFiles(paths, film); }, {});
}

void Session::drop(const QStringList& files, const Direction& place, bool isLaidIn) {
    QStringList rest = files;
    rest.removeIf([this](const QString& file) { return monitoring_.takeFile(file); });
    if (programme_ && !rest.isEmpty() && std::ranges::none_of(rest, isProjectFile)) {
        // With no film to be the new sound of, a recording would otherwise put an end to the mix.
        const bool holdsMix = !programme_->info().picture && !mix().stems.empty();
        staging_.add(rest,
                     isLaidIn   ? Staging::Role::ByItsSound
                     : holdsMix ? Staging::Role::DroppedOnMix
                                : Staging::Role::Dropped,
                     place);
    } else {
        openFiles(rest, LoneSound::JoinsTheFilm);
    }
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
    const MediaRequest& film = source().request;
    open(source().withFiles({.media = film.media, .audio = toPath(file), .picture = film.picture}),
         {.inPlace = true});
}

void Session::setHeadLocked(const QString& file) {
    change(tr("the head-locked sound"), [&](Source& source) { source.request.headLocked = toPath(file); });
}

void Session::chooseSound(const SoundChoice& choice) {
    change(tr("the sound's format"), [&](Source& source) {
        const std::vector<Render>& renders = programme_.value().renders();
        const int place = renders.empty() ? -1 : renders[programme_->chosenRender()].place;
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
    if (!source().opensLike(wanted_)) {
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

void Session::reopen() {
    wanted_ = source();
    open(wanted_, {.inPlace = true, .isEdit = true});
}

void Session::load(const std::function<Source()>& chooseSource, const Start& start) {
    open(beginLoading(workers_,
                      {chooseSource, settings_.fileMemory(), start, monitoring_.working(),
                       listening_.status().sampleRate, listening_.choice().bufferFrames, daw_.liveSound(),
                       start.inPlace && programme_ ? programme_->chosenRender() : 0}));
}

void Session::open(const Loading& loading) {
    opening_ = true;
    notices_.withdraw("open");
    emit changed();
    whenDone(loading, this, [this, count = ++loadCount_](const std::shared_ptr<Loaded>& loaded) {
        if (count != loadCount_) {
            return;
        }
        opening_ = false;

        if (loaded->error.isEmpty()) {
            adopt(*loaded);
        } else {
            deckRate_ =
                listening_.status().sampleRate; // or a failed change of rate would be tried without end
            notices_.post({"open", loaded->error});
            if (programme_ && !source().opensLike(programme_->source())) {
                document_.restore(wanted_ = programme_->source());
            }
            monitoring_.deckFailed();
            emit openingFailed();
        }
        emit changed();
        if (!opening_ && (programme_ ? programme_->live() : nullptr) != daw_.liveSound() &&
            (loaded->error.isEmpty() || !programme_)) {
            emit daw_.soundChanged();
        }
    });
}

void Session::takeDocumentFrom(const Loaded& loaded, bool inPlace) {
    if (loaded.order.start.isEdit) { // it may have been changed again meanwhile, in ways that need no opening
        programme_.value().follow(source());
        return;
    }
    wanted_ = programme_.value().source();
    if (inPlace) {
        document_.edit(tr("the sound"), [&](Source& source) { source = wanted_; });
    } else {
        document_.start(wanted_);
    }
}

void Session::adopt(Loaded& loaded) {
    const Start& start = loaded.order.start;
    const Programme& next = loaded.programme.value();
    const std::optional<PictureInfo>& film = next.info().picture;
    const bool isNewSound = programme_ && next.request().audio != programme_->request().audio;
    const bool hasSamePicture = programme_ && next.request().media == programme_->request().media &&
                                film.has_value() == programme_->info().picture.has_value();
    const bool isPictureReplaced =
        programme_ && film && next.stampOf(next.request().media) != programme_->stampOf(next.request().media);
    const bool inPlace =
        start.isEdit || (hasSamePicture &&
                         (start.inPlace || (film && isNewSound && next.source().origin == source().origin)));
    const double seconds = std::min(inPlace ? position().seconds : start.seconds, next.duration());
    if (!inPlace && !start.keepsView) {
        const Pose view = film ? film->initialView : Pose();
        gaze_.set(
            Viewpoint{.roll = view.roll, .flat = gaze_.viewpoint().flat}.facing({view.yaw, view.pitch}));
    }
    // A photograph has no time to keep: its new sound plays from the start.
    const bool restarts = !inPlace || (film && film->isStill && isNewSound && !start.isEdit);
    const int chosenRender =
        inPlace && programme_ ? programme_->chosenRender() : 0; // it may have been changed meanwhile
    programme_ = next;
    if (inPlace && hasSamePicture && !isPictureReplaced) {
        picture_->seek({seconds});
    } else {
        picture_ = pictureFor(next, seconds, playhead_);
    }
    takeDocumentFrom(loaded, inPlace);
    if (film) {
        picture_->setMapping(FrameMapping::of(programme_->info().picture.value()));
    }
    loaded.deck->mixer->change(mix());
    metering_.adopt(*programme_, loaded.deck->tap);

    deckRate_ = loaded.deck->sampleRate;

    if (!restarts) {
        loaded.deck->transport.seek(seconds);
    } else if (start.seconds > next.duration()) {
        loaded.deck->transport.seek(next.duration());
    }
    playhead_.adopt(picture_, next.info().timebase(), next.duration(),
                    restarts ? start.playing : isPlaying());
    comparing_.follow();
    player_.load(std::move(loaded.deck));
    playhead_.setStretch(source().review.stretch);
    playhead_.setLooping(isLooping());
    monitoring_.adopt(loaded);
    chooseRender(chosenRender);
    diskWatch_.watch(next.stamps());
    announce(*this, settings_, inPlace);
    emit opened();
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
    playhead_.setLooping(looping);
    emit changed();
}

void Session::setLooping(bool looping) {
    if (!isDemo()) {
        settings_.setLooping(looping);
    }
    useLooping(looping);
}

void Session::setTestNoise(bool on) {
    monitoring_.change([on](Rendering& rendering) { rendering.testNoise = on; });
    if (on && !programme_ && !opening_) {
        open(Source::demo(), {.playing = false});
    }
}

} // namespace periphon
