#include "app/session/session.h"

#include "app/demo/demo_picture.h"
#include "app/paths.h"
#include "app/session/announcing.h"
#include "app/session/dropped_files.h"
#include "app/session/timecode.h"
#include "video/film.h"
#include "video/grid_picture.h"
#include "video/pending_picture.h"

#include <QDir>
#include <QFileInfo>
#include <QtConcurrentRun>

namespace periphon {
namespace {

using namespace std::chrono_literals;

// After a jump the sound waits for the picture, so that they start together; but not for ever.
constexpr auto kPatienceWithPicture = 4000ms;

std::shared_ptr<Picture> pictureFor(const Programme& programme, double startSeconds, const Player& player) {
    if (const std::optional<PictureInfo>& film = programme.info().picture) {
        return std::make_shared<Film>(*film, startSeconds, [&player] { return player.position(); });
    }
    return std::make_shared<PendingPicture>(QtConcurrent::run([isDemo = programme.source().isDemo] {
        return isDemo ? std::shared_ptr<Picture>(std::make_shared<demo::DemoPicture>())
                      : std::make_shared<GridPicture>();
    }));
}

} // namespace

Session::Session(Player& player, SoundOutput& output, DeviceChoice device, Workers& workers,
                 Settings& settings)
    : player_(player), workers_(workers), settings_(settings),
      listening_(player, output, std::move(device), settings, notices_),
      monitoring_(player, listening_, workers, settings, notices_),
      tracking_(player, workers.tracker(), settings, notices_), metering_(settings),
      saving_(document_, notices_, settings.recoveryFolder()), staging_(*this, workers) {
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
    tickTimer_.setTimerType(Qt::PreciseTimer);
    connect(&tickTimer_, &QTimer::timeout, this, &Session::tick);
}

void Session::recentre() {
    tracking_.tracker().tell(&Connection::recentre);
    gaze_.set({.field = gaze_.viewpoint().field, .flat = gaze_.viewpoint().flat});
}

void Session::open(const Source& source, const Start& start) {
    load([source] { return source; }, start);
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
    change(tr("the sound's format"), [&](Source& source) { source.request.sound = choice; });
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
        metering_.mixChanged(programme);
        if (programme.info().picture && before.request.picture != source().request.picture) {
            picture_->setMapping(FrameMapping::of(*programme.info().picture));
            emit changed();
        }
    }
    if (before.mix != mix()) {
        player_.changeMix(mix());
    }
    emit mixChanged();
}

void Session::reopen() {
    wanted_ = source();
    open(wanted_, {.inPlace = true, .isEdit = true});
}

void Session::load(const std::function<Source()>& chooseSource, const Start& start) {
    open(beginLoading(workers_, {chooseSource, settings_.fileMemory(), start, monitoring_.working(),
                                 listening_.status().sampleRate, listening_.choice().bufferFrames}));
}

void Session::open(Loading loading) {
    opening_ = true;
    notices_.withdraw("open");
    emit changed();
    loading.then(this, [this, count = ++loadCount_](const std::shared_ptr<Loaded>& loaded) {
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
        }
        emit changed();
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
    programme_ = next;
    if (inPlace && hasSamePicture) {
        picture_->seek({seconds});
    } else {
        picture_ = pictureFor(next, seconds, player_);
    }
    takeDocumentFrom(loaded, inPlace);
    if (film) {
        picture_->setMapping(FrameMapping::of(programme_->info().picture.value()));
    }
    loaded.deck->mixer->change(mix());
    metering_.adopt(*programme_, loaded.deck->tap);
    playing_ = restarts ? start.playing : playing_;
    deckRate_ = loaded.deck->sampleRate;

    if (!restarts) {
        loaded.deck->transport.seek(seconds);
    } else if (start.seconds > next.duration()) {
        loaded.deck->transport.seek(next.duration());
    }
    holdSound(kPatienceWithPicture);
    player_.load(std::move(loaded.deck));
    player_.setLooping(isLooping());
    monitoring_.adopt(loaded);
    announce(*this, settings_, inPlace);
    emit opened();
    emit mixChanged();
    tick();
}

void Session::holdSound(std::chrono::milliseconds patience) {
    player_.setPlaying(false);
    waitForPicture_.setRemainingTime(patience);
    tickTimer_.start(4ms);
}

void Session::tick() {
    if (picture_->isReady()) {
        waitForPicture_ = {};
    }
    player_.setPlaying(playing_ && waitForPicture_.hasExpired());
    if (playing_ && position().ended) {
        setPlaying(false);
    }
    if (const QString problem = picture_->problem(); !problem.isEmpty()) {
        notices_.post({"media/picture", problem});
    }
    if (!opening_ && deckRate_ != listening_.status().sampleRate) {
        reopen();
    }
    metering_.standAt(playing_ ? std::nullopt : std::optional(shownSeconds()));
    const auto interval = playing_ || !waitForPicture_.hasExpired() ? 4ms : 30ms;
    if (tickTimer_.intervalAsDuration() != interval) {
        tickTimer_.start(interval);
    }
    emit ticked();
}

void Session::setPlaying(bool playing) {
    if (!programme_) {
        return;
    }
    if (playing && position().ended) {
        seek(0);
    }
    playing_ = playing;
    if (playing) {
        holdSound(kPatienceWithPicture);
    } else {
        player_.setPlaying(false);
    }
    emit changed();
}

void Session::useLooping(bool looping) {
    (isDemo() ? demoLoops_ : looping_) = looping;
    player_.setLooping(looping);
    emit changed();
}

void Session::setLooping(bool looping) {
    if (!isDemo()) {
        settings_.setLooping(looping);
    }
    useLooping(looping);
}

double Session::shownSeconds() const {
    const double seconds = position().seconds;
    return duration() > 0 ? std::clamp(duration() - 0.001, 0.0, seconds) : seconds;
}

double Session::frameSeconds() const {
    const double rate = programme_ ? programme_->frameRate() : kUsualFrameRate;
    return static_cast<double>(frameAt(shownSeconds(), rate)) / rate;
}

void Session::seek(double seconds) {
    if (!programme_) {
        return;
    }
    const double target = std::clamp(seconds, 0.0, std::max(0.0, duration() - 1 / programme_->frameRate()));
    holdSound(kPatienceWithPicture);
    player_.seek(target);
    picture_->seek({target});
}

void Session::stepFrames(int frames) {
    if (programme_) {
        setPlaying(false);
        seek(static_cast<double>(frameAt(shownSeconds(), programme_->frameRate()) + frames) /
             programme_->frameRate());
    }
}

void Session::setTestNoise(bool on) {
    monitoring_.change([on](Rendering& rendering) { rendering.testNoise = on; });
    if (on && !programme_ && !opening_) {
        open(Source::demo(), {.playing = false});
    }
}

} // namespace periphon
