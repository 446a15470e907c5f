#include "app/session/session.h"

#include "app/demo/demo_picture.h"
#include "app/paths.h"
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

/// Of two files, the one with a picture is the film. A lone sound joins the film that is open.
Source sourceForFiles(const QStringList& files, const std::optional<Source>& openFilm) {
    const std::filesystem::path first = toPath(files.first());
    const bool firstIsFilm = probe({first}).picture.has_value();
    if (files.size() > 1) {
        const std::filesystem::path second = toPath(files[1]);
        if (firstIsFilm != probe({second}).picture.has_value()) {
            return firstIsFilm ? Source{{first, second}} : Source{{second, first}};
        }
    }
    return firstIsFilm || !openFilm ? Source{{first}} : Source{{openFilm->request.media, first}};
}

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
      listening_(player, output, std::move(device), settings, notices_) {
    connect(&gaze_, &Gaze::changed, this,
            [this](const Viewpoint& viewpoint) { player_.look(viewpoint.head()); });
    tickTimer_.setTimerType(Qt::PreciseTimer);
    connect(&tickTimer_, &QTimer::timeout, this, &Session::tick);
}

void Session::open(const Source& source, const Start& start) {
    load([source] { return source; }, start);
}

void Session::openFiles(const QStringList& files, LoneSound loneSound) {
    const bool hasFilm = loneSound == LoneSound::JoinsTheFilm && programme_ && programme_->info().picture;
    load([files, film = hasFilm ? std::optional(programme_->source())
                                : std::nullopt] { return sourceForFiles(files, film); },
         {});
}

void Session::replaceSound(const QString& file) {
    const bool hasFilm = programme_ && programme_->info().picture;
    open(hasFilm ? Source{{programme_->source().request.media, toPath(file)}} : Source{{toPath(file)}}, {});
}

void Session::load(const std::function<Source()>& chooseSource, const Start& start) {
    open(beginLoading(workers_, {chooseSource, start, rendering_, listening_.status().sampleRate,
                                 listening_.choice().bufferFrames}));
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
        }
        emit changed();
    });
}

void Session::adopt(Loaded& loaded) {
    const Start& start = loaded.order.start;
    const Source& source = loaded.programme->source();
    const std::optional<PictureInfo>& film = loaded.programme->info().picture;
    const bool sameFilm = film && programme_ && source.request.media == programme_->source().request.media;
    const bool inPlace = start.inPlace || (sameFilm && source.request != programme_->source().request);
    const double seconds =
        std::min(inPlace ? position().seconds : start.seconds, loaded.programme->info().duration());
    if (programme_ && !inPlace) {
        gaze_.set({.flat = gaze_.viewpoint().flat});
    }
    programme_ = loaded.programme;
    playing_ = inPlace ? playing_ : start.playing;
    deckRate_ = loaded.deck->sampleRate;
    ++deckCount_;
    if (seconds != start.seconds) {
        loaded.deck->transport.seek(seconds);
    }
    holdSound(kPatienceWithPicture);
    player_.load(std::move(loaded.deck));
    player_.setLooping(isLooping());
    if (sameFilm && inPlace) {
        picture_->seek({seconds});
    } else {
        picture_ = pictureFor(*programme_, seconds, player_);
    }
    if (loaded.order.rendering != rendering_) {
        redesignDecoder();
    }

    notices_.withdraw("media/");
    for (const Warning& warning : programme_->info().warnings) {
        notices_.post(
            {"media/" + QString::fromStdString(warning.code), QString::fromStdString(warning.message)});
    }
    if (!source.isDemo) {
        const auto whole = [](const std::filesystem::path& path) {
            return path.empty() ? QString() : QFileInfo(toText(path)).absoluteFilePath();
        };
        settings_.addRecentFile({whole(source.request.media), whole(source.request.audio)});
    }
    emit opened();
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
        open(programme_->source(), {.inPlace = true});
    }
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

void Session::useRendering(const Rendering& rendering) {
    rendering_ = rendering;
    redesignDecoder();
    emit changed();
}

void Session::setHead(Head head) {
    settings_.setHead(head);
    useRendering({head, rendering_.maxOrder});
}

void Session::redesignDecoder() {
    if (!programme_) {
        return;
    }
    struct Designed {
        std::unique_ptr<BinauralDecoder> decoder;
        QString error;
    };
    const auto design = [rendering = rendering_, order = programme_->order(), rate = deckRate_,
                         block = listening_.choice().bufferFrames] {
        auto designed = std::make_shared<Designed>();
        try {
            designed->decoder = std::make_unique<BinauralDecoder>(rendering.filtersFor(order, rate), block);
        } catch (const InputError& error) {
            designed->error = error.what();
        }
        return designed;
    };
    notices_.withdraw("head");
    QtConcurrent::run(workers_.sound(), design)
        .then(this, [this, deck = deckCount_](const std::shared_ptr<Designed>& designed) {
            if (!designed->decoder) {
                notices_.post({"head", designed->error});
            } else if (deck == deckCount_) { // a decoder fits only the field that it was made for
                player_.changeDecoder(std::move(designed->decoder));
            }
        });
}

} // namespace periphon
