#include "app/features/tracking/tracking_feature.h"
#include "app/widgets/actions.h"

namespace periphon {

namespace {

void fillTrackerMenu(Shell& shell, TrackingFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Tracker);
    QMainWindow& window = shell.window();
    Tracking& tracking = feature.tracking;
    shell.addPanel(Shell::Menu::Tracker,
                   {"tracker",
                    Workspace::Show,
                    QObject::tr("Head tracker"),
                    QObject::tr("Set up a &head tracker"),
                    {Qt::Key_T}},
                   [&] {
                       return makeTrackerPanel(tracking, shell.offeredAction("recentre"),
                                               shell.offeredAction("calibrate"));
                   });
    QAction* recentre =
        addAction(menu, QObject::tr("&Re-centre"), {Qt::Key_R}, [&] { feature.gaze.recentre(); });
    QAction* calibrate = addAction(menu, QObject::tr("&Calibrate…"), {Qt::SHIFT | Qt::Key_T},
                                   [&] { showCalibrationDialog(window, tracking); });
    menu.addSeparator();
    QAction* follows = addSwitch(menu, QObject::tr("&Picture follows the head"), {Qt::Key_P}, [&](bool on) {
        tracking.change([on](TrackerChoice& choice) { choice.turnsPicture = on; });
    });
    QAction* speakers = addSwitch(
        menu, QObject::tr("Turn the sound on &speakers too"), {Qt::SHIFT | Qt::Key_P},
        [&](bool on) { tracking.change([on](TrackerChoice& choice) { choice.turnsSpeakers = on; }); });
    shell.offerAction("recentre", recentre);
    shell.offerAction("calibrate", calibrate);
    shell.offerAction("follow-head", follows);
    QObject::connect(&tracking, &Tracking::needsAttention, &shell,
                     [&shell] { shell.panels().setShown("tracker"); });
    keepUpdated(menu, tracking, &Tracking::changed, [=, &tracking] {
        calibrate->setEnabled(tracking.isTracking());
        follows->setChecked(tracking.choice().turnsPicture);
        speakers->setChecked(tracking.choice().turnsSpeakers);
    });
}

} // namespace

void TrackingFeature::connectParts() {
    const auto tellGaze = [this] {
        const std::optional<Tracking::Headset>& headset = tracking.headset();
        gaze.setHead({.pose = tracking.head(),
                      .isTracked = headset ? headset->isTracking : tracking.isTracking(),
                      .turnsPicture = headset || tracking.choice().turnsPicture,
                      .turnsSound = tracking.turnsTheSound(),
                      .poseIn = [this](double seconds) { return tracking.tracker().headIn(seconds); },
                      .isInHeadset = headset.has_value(),
                      .isWorn = headset ? headset->isWorn : std::nullopt});
    };
    QObject::connect(&tracking, &Tracking::headMoved, &tracking, tellGaze);
    QObject::connect(&tracking, &Tracking::changed, &tracking, tellGaze);
    QObject::connect(&gaze, &Gaze::changed, &tracking,
                     [this](const Viewpoint& viewpoint) { tracking.tracker().setLook(viewpoint.head()); });
    QObject::connect(&gaze, &Gaze::headReleased, &tracking, [this] { tracking.tracker().releaseHead(); });
    QObject::connect(&gaze, &Gaze::recentred, &tracking,
                     [this] { tracking.tracker().tell(&Connection::recentre); });
}

void TrackingFeature::addTo(Shell& shell) {
    fillTrackerMenu(shell, *this);
    shell.addStatus(Shell::Status::Tracker, tracking, &Tracking::changed, [this] {
        return Shell::StatusItem{tracking.summary(), tracking.isTracking()
                                                         ? QObject::tr("%1, %2 readings a second")
                                                               .arg(tracking.status().name)
                                                               .arg(tracking.status().hertz)
                                                         : QString()};
    });
}

} // namespace periphon
