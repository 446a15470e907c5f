#include "app/features/headset/viewing.h"

#include "app/features/headset/timeline_sign.h"
#include "video/view/sphere_view.h"

namespace periphon {

HeadsetViewing::HeadsetViewing(Document& document, Loader& loader, Playhead& playhead, Gaze& gaze,
                               Notices& notices)
    : document_(document), loader_(loader), playhead_(playhead), gaze_(gaze), notices_(notices),
      headset_([&playhead](Clock::time_point time) { return playhead.position(time); }) {
    connect(&headset_, &Headset::changed, this, &HeadsetViewing::adopt);
    connect(&headset_, &Headset::pressed, this, &HeadsetViewing::press);
    connect(&headset_, &Headset::left, this, [this] { setWanted(isWanted_ && isInShow_); });
    connect(&gaze, &Gaze::recentred, &headset_, &Headset::recentre);
    connect(&gaze, &Gaze::changed, this, &HeadsetViewing::update);
    connect(&loader, &Loader::opened, this, &HeadsetViewing::update);
    refresh_.callOnTimeout(this, &HeadsetViewing::update);
    refresh_.setInterval(40);
    responseTimer_.callOnTimeout(this, &HeadsetViewing::updateWaitingNotice);
    responseTimer_.setSingleShot(true);
    responseTimer_.setInterval(4000);
}

void HeadsetViewing::setWanted(bool wanted) {
    isWanted_ = wanted;
    headset_.setWanted(wanted);
    if (wanted) {
        refresh_.start();
        responseTimer_.start();
    } else {
        refresh_.stop();
        headset_.show({});
        adopt({});
    }
    emit changed();
}

void HeadsetViewing::adopt(const HeadsetStatus& status) {
    status_ = isWanted_ ? status : HeadsetStatus();
    const bool providedHeadPose = providesHeadPose_;
    providesHeadPose_ = isWanted_ && (providesHeadPose_ || status_.state == HeadsetStatus::State::Tracking);
    updateWaitingNotice();
    update();
    emit changed();
    if (providesHeadPose_ && !providedHeadPose) {
        emit arrived();
    }
}

void HeadsetViewing::updateWaitingNotice() {
    QString problem = status_.problem;
    if (problem.isEmpty() && isWanted_ && !providesHeadPose_ && !responseTimer_.isActive()) {
        problem = tr("The VR headset does not answer. Connect it, and put it on.");
    }
    if (problem.isEmpty()) {
        notices_.withdraw("headset/waiting");
    } else {
        notices_.post({"headset/waiting", problem + tr(" Periphon takes the headset as soon as it is there."),
                       tr("Stop waiting"), [this] { setWanted(false); }});
    }
}

void HeadsetViewing::takeMarksFrom(SphereView* view) {
    view_ = view;
}

void HeadsetViewing::setShowsMarks(bool shows) {
    showsMarks_ = shows;
    emit changed();
}

void HeadsetViewing::showCard(QImage card) {
    card_ = std::move(card);
    update();
}

void HeadsetViewing::update() {
    if (!isWanted_) {
        return;
    }
    if (!card_.isNull()) {
        headset_.show({.sign = card_, .signWidth = 70_deg});
        return;
    }
    HeadsetContent content{.picture = loader_.picture(), .yaw = gaze_.viewpoint().look.azimuth};
    if (const std::optional<Programme>& programme = loader_.programme()) {
        content.film = programme->info().picture;
        if (view_ && showsMarks_ && providesHeadPose_) {
            content.heat = view_->heat();
            content.marks = view_->marksOnSphere();
        }
        if (!timelineDeadline_.hasExpired()) {
            content.sign = timelineSign(playhead_, document_.project().review.notes, timelineCaption_);
            content.signWidth = 50_deg;
            content.signElevation = -20_deg;
        }
    }
    headset_.show(std::move(content));
}

void HeadsetViewing::press(HeadsetButton button) {
    constexpr std::chrono::seconds kTimelineStays{3};
    if (button == HeadsetButton::Recentre) {
        gaze_.recentre();
    } else if (isInShow_ && button == HeadsetButton::PlayOrPause && !card_.isNull()) {
        playhead_.setPlaying(true);
    }
    if (isInShow_ || !loader_.programme()) {
        return;
    }
    timelineCaption_ = button == HeadsetButton::Recentre ? tr("Re-centred") : QString();
    if (button == HeadsetButton::PlayOrPause) {
        playhead_.setPlaying(!playhead_.isPlaying());
    } else if (button == HeadsetButton::Back || button == HeadsetButton::Forward) {
        playhead_.seek(playhead_.shownSeconds() +
                       (button == HeadsetButton::Back ? -kSeekSeconds : kSeekSeconds));
    } else if (button == HeadsetButton::Note) {
        const std::size_t before = document_.project().review.notes.size();
        emit noteWanted();
        timelineCaption_ =
            document_.project().review.notes.size() > before ? tr("Note added") : tr("No room for a note");
    }
    timelineDeadline_.setRemainingTime(kTimelineStays);
    update();
}

} // namespace periphon
