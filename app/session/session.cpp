#include "app/session/session.h"

#include "app/demo/demo_picture.h"
#include "app/paths.h"
#include "app/session/dropped_files.h"
#include "app/session/timecode.h"
#include "video/film.h"
#include "video/grid_picture.h"
#include "video/pending_picture.h"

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
      tracking_(player, workers.tracker(), settings, notices_), metering_(settings) {
    connect(&monitoring_, &Monitoring::changed, this, &Session::changed);
    connect(&monitoring_, &Monitoring::needsNewDeck, this, [this] {
        if (!opening_) { // or else it is asked for again when that is done
            reopen([](MediaRequest& /*request*/) {});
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
    const std::optional<Source> film = hasFilm ? std::optional(programme_->source()) : std::nullopt;
    load(
        [paths, film] {
            const MediaRequest request =
                requestForFiles(paths, film ? std::optional(film->request) : std::nullopt);
            return Source{.request = request,
                          .mix = film && film->request.media == request.media ? film->mix : MixSettings()};
        },
        {});
}

void Session::replaceSound(const QString& file) {
    const MediaRequest& film = programme_.value().request();
    open({{.media = film.media, .audio = toPath(file), .picture = film.picture}, false, true, mix()},
         {.inPlace = true});
}

void Session::setHeadLocked(const QString& file) {
    reopen([&](MediaRequest& request) { request.headLocked = toPath(file); });
}

void Session::chooseSound(const SoundChoice& choice) {
    settings_.fileMemory().remember(programme_.value().request().soundFile(), choice);
    reopen([&](MediaRequest& request) { request.sound = choice; });
}

void Session::choosePicture(const PictureChoice& choice) {
    settings_.fileMemory().remember(programme_.value().request().media, choice);
    programme_->choosePicture(choice);
    picture_->setMapping(FrameMapping::of(programme_->info().picture.value()));
    emit changed();
}

Offset Session::offset() const {
    return wantedOffset_.value_or(programme_ ? programme_->request().offset.value_or(Offset()) : Offset());
}

void Session::setOffset(const Offset& offset) {
    settings_.fileMemory().remember(programme_.value().request().media, programme_->request().soundFile(),
                                    offset);
    reopen([&](MediaRequest& request) { request.offset = offset; });
    wantedOffset_ = offset;
}

void Session::changeMix(const QString& /*what*/, const std::function<void(MixSettings&)>& edit) {
    if (!programme_) {
        return;
    }
    MixSettings next = mix();
    edit(next);
    if (next.turn != mix().turn && !isDemo()) {
        settings_.fileMemory().remember(programme_->request(), next.turn);
    }
    programme_->setMix(next);
    player_.changeMix(next);
    metering_.mixChanged(*programme_);
    emit mixChanged();
}

void Session::reopen(const std::function<void(MediaRequest&)>& change) {
    Source source = programme_.value().source();
    change(source.request);
    open(source, {.inPlace = true});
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
        wantedOffset_.reset();
        if (loaded->error.isEmpty()) {
            adopt(*loaded);
        } else {
            deckRate_ =
                listening_.status().sampleRate; // or a failed change of rate would be tried without end
            notices_.post({"open", loaded->error});
            monitoring_.deckFailed();
        }
        emit changed();
    });
}

void Session::adopt(Loaded& loaded) {
    const Start& start = loaded.order.start;
    const Programme& next = loaded.programme.value();
    const std::optional<PictureInfo>& film = next.info().picture;
    const bool sameMedia = programme_ && next.request().media == programme_->request().media;
    const bool inPlace =
        sameMedia && (start.inPlace || (film && next.request().audio != programme_->request().audio));
    const double seconds = std::min(inPlace ? position().seconds : start.seconds, next.info().duration());
    if (!inPlace && !start.keepsView) {
        const Pose view = film ? film->initialView : Pose();
        gaze_.set(
            Viewpoint{.roll = view.roll, .flat = gaze_.viewpoint().flat}.facing({view.yaw, view.pitch}));
    }
    // A photograph has no time to keep: its new sound plays from the start.
    const bool restarts =
        !inPlace || (film && film->isStill && next.request().audio != programme_->request().audio);
    // The mix may have been changed while the same sound was being opened again.
    const MixSettings settings =
        inPlace && next.request().audio == programme_->request().audio ? mix() : next.mix();
    programme_ = next;
    programme_->setMix(settings);
    loaded.deck->mixer->change(settings);
    metering_.adopt(*programme_, loaded.deck->tap);
    playing_ = restarts ? start.playing : playing_;
    deckRate_ = loaded.deck->sampleRate;

    if (!restarts) {
        loaded.deck->transport.seek(seconds);
    } else if (start.seconds > next.info().duration()) {
        loaded.deck->transport.seek(next.info().duration());
    }
    holdSound(kPatienceWithPicture);
    player_.load(std::move(loaded.deck));
    player_.setLooping(isLooping());
    if (inPlace) {
        picture_->setMapping(film ? FrameMapping::of(*film) : FrameMapping());
        picture_->seek({seconds});
    } else {
        picture_ = pictureFor(next, seconds, player_);
    }
    monitoring_.adopt(loaded);
    announce(inPlace);
    emit opened();
    emit mixChanged();
    tick();
}

void Session::announce(bool inPlace) {
    const MediaInfo& info = programme_.value().info();
    QStringList keys;
    for (const Warning& warning : info.warnings) {
        keys << "media/" + QString::fromStdString(warning.code);
    }
    // What was dismissed stays so for as long as it holds of the same film.
    notices_.withdraw("media/", inPlace ? keys : QStringList());
    for (const Warning& warning : info.warnings) {
        Notice notice{keys.takeFirst(), QString::fromStdString(warning.message)};
        if (const auto offer = info.offers.find(warning.code); offer != info.offers.end()) {
            notice.remedy = QString::fromStdString(offer->second.label);
            notice.applyRemedy = [this, choice = offer->second.choice] { chooseSound(choice); };
        }
        notices_.post(notice);
    }
    if (!isDemo()) {
        const auto whole = [](const std::filesystem::path& path) {
            return path.empty() ? QString() : QFileInfo(toText(path)).absoluteFilePath();
        };
        const MediaRequest& request = programme_->request();
        settings_.addRecentFile({whole(request.media), whole(request.audio), whole(request.headLocked)});
    }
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
        open(programme_->source(), {.inPlace = true});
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
