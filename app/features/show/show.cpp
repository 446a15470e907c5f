#include "app/features/show/show.h"

#include "app/paths.h"

#include <QDateTime>
#include <QDir>

namespace periphon {
namespace {

using namespace std::chrono_literals;
using Wear = WearDetector::State;

constexpr auto kPhotographTime = 15s;
constexpr auto kRetryTime = 5s;
constexpr qint64 kLargestLogBytes = 1 << 20;

} // namespace

Show::Show(Loader& loader, Playhead& playhead, Looping& looping, Gaze& gaze, Notices& notices, ShowPlan plan,
           QString logFile)
    : loader_(loader), playhead_(playhead), looping_(looping), gaze_(gaze), plan_(std::move(plan)),
      logFile_(std::move(logFile)), wear_(plan_.idleSeconds) {
    looping_.setAllowed(false);
    connect(&notices, &Notices::posted, this, [this](const Notice& notice) {
        log(notice.text);
        noteTrackerTrouble(notice);
        if (notice.key == "media/picture" && isReady_) {
            log(tr("Skipped %1: its picture cannot be shown.").arg(toText(plan_.files.at(item_))));
            isReady_ = false;
            playhead_.setPlaying(false);
            wait_.setRemainingTime(1s); // without a pause, a list of such files would loop at full speed
        }
    });
    connect(&loader_, &Loader::openingFailed, this, &Show::skip);
    connect(&loader_, &Loader::opened, this, &Show::onItemOpened);
    connect(&playhead_, &Playhead::ended, this, [this] {
        if (isReady_) {
            wait_.setRemainingTime(playhead_.duration() > 0 ? 0s : kPhotographTime);
        }
    });
    connect(&playhead_, &Playhead::changed, this, [this] { // by remote control
        if (showsCard_ && playhead_.isPlaying()) {
            showsCard_ = false;
            emit changed();
        }
    });
    timer_.callOnTimeout(this, &Show::watch);
    timer_.start(40ms);
    clock_.start();
    log(tr("The show begins."));
    for (const Notice& notice : notices.all()) {
        noteTrackerTrouble(notice);
    }
    returnToCard();
}

Show::~Show() {
    log(tr("The show ends."));
    loader_.disconnect(this);
    playhead_.disconnect(this);
    playhead_.setPlaying(false);
    looping_.setAllowed(true);
}

void Show::log(const QString& text) const {
    QDir().mkpath(QFileInfo(logFile_).path());
    if (QFileInfo(logFile_).size() > kLargestLogBytes) {
        QFile::remove(logFile_ + ".old");
        QFile::rename(logFile_, logFile_ + ".old");
    }
    if (QFile file(logFile_); file.open(QFile::Append)) {
        file.write(
            (QDateTime::currentDateTime().toString(Qt::ISODate) + " " + text.simplified() + "\n").toUtf8());
    }
}

QString Show::hint() const {
    if (failuresInARow_ >= std::max<int>(1, std::ssize(plan_.files))) {
        return tr("Nothing on the playlist can be played. The reasons are in %1.").arg(logFile_);
    }
    return wear_.state() == Wear::PickedUp ? tr("Look straight ahead")
           : gaze_.head().isInHeadset      ? tr("Put on the headset to begin")
           : gaze_.head().isTracked        ? tr("Put on the headphones to begin")
           : isTrackerMissing_ ? tr("Put on the headphones. The head tracker is missing, so the sound will "
                                    "not follow your head.")
                               : tr("Put on the headphones");
}

// Open the film paused, even behind the card, so that a cue starts playback at once.
void Show::open(int item) {
    item_ = item;
    isReady_ = false;
    wait_ = QDeadlineTimer::Forever;
    playhead_.setPlaying(false);
    const Start start{.playing = false, .isAfresh = true, .adjust = plan_.adjust};
    if (plan_.files.empty()) {
        loader_.open({.isDemo = true, .recalls = false}, start);
    } else {
        loader_.openFile(plan_.files.at(item), start);
    }
}

void Show::onItemOpened() {
    playhead_.setStretch({});
    if (!std::exchange(isReady_, true)) {
        failuresInARow_ = 0;
        emit changed();
        playhead_.setPlaying(!showsCard_);
    }
}

void Show::restartCard() {
    card_ = plan_.cardSeconds ? QDeadlineTimer(std::llround(1000 * *plan_.cardSeconds))
                              : QDeadlineTimer(QDeadlineTimer::Forever);
}

void Show::returnToCard() {
    showsCard_ = true;
    restartCard();
    open(0);
    emit changed();
}

void Show::start() {
    if (std::exchange(showsCard_, false)) {
        if (isReady_) {
            playhead_.setPlaying(true);
        }
        emit changed();
    }
}

void Show::playNext() {
    if (item_ + 1 < std::ssize(plan_.files)) {
        open(item_ + 1);
    } else if (wear_.state() != Wear::Lying && gaze_.head().isTracked) {
        open(0);
    } else {
        returnToCard();
    }
}

void Show::skip() {
    if (isReady_) { // the current film keeps playing
        return;
    }
    log(tr("Skipped %1.").arg(plan_.files.empty() ? tr("the demo") : toText(plan_.files.at(item_))));
    if (++failuresInARow_ < std::ssize(plan_.files)) {
        playNext();
        return;
    }
    showsCard_ = true;
    playhead_.setPlaying(false);
    wait_.setRemainingTime(kRetryTime);
    emit changed();
}

// Detects a tracker that is configured but has never connected.
void Show::noteTrackerTrouble(const Notice& notice) {
    if (notice.key.startsWith("tracker/") && !gaze_.head().isTracked &&
        !std::exchange(isTrackerMissing_, true)) {
        emit changed();
    }
}

// The show continues without a tracker, after the card has reported the loss for its usual time.
void Show::loseTracker() {
    restartCard();
    if (!gaze_.head().isInHeadset) {
        isTrackerMissing_ = true;
        gaze_.releaseHead();
        log(tr("The head tracker is missing. The view has returned to the front."));
    }
}

void Show::watch() {
    // A VR headset that is taken off may stop tracking at once.
    const bool isTracking = gaze_.head().isTracked || gaze_.head().isWorn == false;
    if (std::exchange(wasTracking_, isTracking) != isTracking) {
        wear_.restart(showsCard_ ? Wear::Lying : Wear::Worn);
        isTrackerMissing_ = false;
        if (!isTracking) {
            loseTracker();
        }
        emit changed();
    }
    const Wear before = wear_.state();
    const Wear now = isTracking ? wear_.add(gaze_.head().pose, static_cast<double>(clock_.elapsed()) / 1000,
                                            gaze_.head().isWorn)
                                : before;
    if (now != before) {
        if (now == Wear::Worn) {
            gaze_.recentre();
            // With a controller that gives the cues, the headset only centres the view.
            if (plan_.cardSeconds) {
                if (!showsCard_) {
                    returnToCard();
                }
                start();
            }
        } else if (now == Wear::Lying && plan_.cardSeconds) {
            returnToCard();
        }
        emit changed();
    }
    if (wait_.hasExpired()) {
        playNext();
    } else if (showsCard_ && isReady_ && card_.hasExpired() && (!isTracking || now == Wear::Worn)) {
        start();
    }
}

} // namespace periphon
