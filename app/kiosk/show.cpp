#include "app/kiosk/show.h"

#include "app/paths.h"
#include "app/session/session.h"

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

Show::Show(Session& session, ShowPlan plan, QString logFile)
    : session_(session), plan_(std::move(plan)), logFile_(std::move(logFile)), wear_(plan_.idleSeconds) {
    session.listening().setLoudestPercent(plan_.loudestPercent);
    session.metering().setWantsLevels(false);
    session.setAllowsLooping(false);
    connect(&session, &Session::cardWanted, this, &Show::returnToCard);
    connect(&session.notices(), &Notices::posted, this, [this](const Notice& notice) {
        log(notice.text);
        if (notice.key == "media/picture" && isReady_) {
            log(tr("Skipped %1: its picture cannot be shown.").arg(toText(plan_.files.at(item_))));
            isReady_ = false;
            session_.setPlaying(false);
            wait_.setRemainingTime(1s); // or a list of such files would spin
        }
    });
    connect(&session, &Session::openingFailed, this, &Show::skip);
    connect(&session, &Session::opened, this, &Show::followSession);
    connect(&session.playhead(), &Playhead::ended, this, [this] {
        if (isReady_) {
            wait_.setRemainingTime(session_.duration() > 0 ? 0s : kPhotographTime);
        }
    });
    connect(&session.playhead(), &Playhead::changed, this, [this] { // by remote control
        if (showsCard_ && session_.isPlaying()) {
            showsCard_ = false;
            emit changed();
        }
    });
    connect(&session.tracking(), &Tracking::changed, this, &Show::changed);
    timer_.callOnTimeout(this, &Show::watch);
    timer_.start(40ms);
    clock_.start();
    log(tr("The show begins."));
    returnToCard();
}

Show::~Show() {
    log(tr("The show ends."));
    session_.disconnect(this);
    session_.playhead().disconnect(this);
    session_.setPlaying(false);
    session_.setAllowsLooping(true);
    session_.listening().setLoudestPercent(Listening::kLoudestPercent);
    session_.metering().setWantsLevels(true);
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
    return wear_.state() == Wear::PickedUp    ? tr("Look straight ahead")
           : session_.tracking().isTracking() ? tr("Put on the headphones to begin")
                                              : tr("Put on the headphones");
}

// It opens paused, even behind the card, so that a cue starts it at once.
void Show::open(int item) {
    item_ = item;
    isReady_ = false;
    wait_ = QDeadlineTimer::Forever;
    session_.setPlaying(false);
    const Start start{.playing = false, .isAfresh = true};
    if (plan_.files.empty()) {
        session_.open({.isDemo = true, .recalls = false, .adjust = plan_.adjust}, start);
    } else {
        session_.openFile(plan_.files.at(item), start, plan_.adjust);
    }
}

void Show::followSession() {
    session_.playhead().setStretch({});
    if (!std::exchange(isReady_, true)) {
        failuresInARow_ = 0;
        emit changed();
        session_.setPlaying(!showsCard_);
    }
}

void Show::returnToCard() {
    showsCard_ = true;
    card_ = plan_.cardSeconds ? QDeadlineTimer(std::llround(1000 * *plan_.cardSeconds))
                              : QDeadlineTimer(QDeadlineTimer::Forever);
    open(0);
    emit changed();
}

void Show::start() {
    if (std::exchange(showsCard_, false)) {
        if (isReady_) {
            session_.setPlaying(true);
        }
        emit changed();
    }
}

void Show::moveOn() {
    if (item_ + 1 < std::ssize(plan_.files)) {
        open(item_ + 1);
    } else if (wear_.state() != Wear::Lying && session_.tracking().isTracking()) {
        open(0);
    } else {
        returnToCard();
    }
}

void Show::skip() {
    if (isReady_) { // what was playing plays on
        return;
    }
    log(tr("Skipped %1.").arg(plan_.files.empty() ? tr("the demo") : toText(plan_.files.at(item_))));
    if (++failuresInARow_ < std::ssize(plan_.files)) {
        moveOn();
        return;
    }
    showsCard_ = true;
    session_.setPlaying(false);
    wait_.setRemainingTime(kRetryTime);
    emit changed();
}

void Show::watch() {
    const bool isTracking = session_.tracking().isTracking();
    if (std::exchange(wasTracking_, isTracking) != isTracking) {
        wear_.startAfresh(showsCard_ ? Wear::Lying : Wear::Worn);
    }
    const Wear before = wear_.state();
    const Wear now = isTracking
                         ? wear_.add(session_.tracking().head(), static_cast<double>(clock_.elapsed()) / 1000)
                         : before;
    if (now != before) {
        if (now == Wear::Worn) {
            session_.recentre();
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
        moveOn();
    } else if (showsCard_ && isReady_ && card_.hasExpired() && (!isTracking || now == Wear::Worn)) {
        start();
    }
}

} // namespace periphon
