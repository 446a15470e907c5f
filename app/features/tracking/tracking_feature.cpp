#include "app/features/tracking/tracking_feature.h"
#include "app/features/tracking/calibration_dialog.h"
#include "app/features/tracking/tracker_panel.h"
#include "app/widgets/actions.h"

namespace periphon {

namespace {

void fillTrackerMenu(Shell& shell, TrackingFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Tracker);
    QMainWindow& window = shell.window();
    Tracking& tracking = feature.tracking;
    QAction* open = addAction(menu, QObject::tr("&Head tracker…"), {Qt::Key_T}, [] {});
    QAction* recentre =
        addAction(menu, QObject::tr("&Re-centre"), {Qt::Key_R}, [&] { feature.gaze.recentre(); });
    QAction* calibrate = addAction(menu, QObject::tr("&Calibrate…"), {Qt::SHIFT | Qt::Key_T},
                                   [&] { (new CalibrationDialog(window, tracking))->open(); });
    menu.addSeparator();
    QAction* follows = addSwitch(menu, QObject::tr("&Picture follows the head"), {Qt::Key_P}, [&](bool on) {
        tracking.change([on](TrackerChoice& choice) { choice.turnsPicture = on; });
    });
    QAction* speakers = addSwitch(
        menu, QObject::tr("Turn the sound on &speakers too"), {Qt::SHIFT | Qt::Key_P},
        [&](bool on) { tracking.change([on](TrackerChoice& choice) { choice.turnsSpeakers = on; }); });
    QObject::connect(open, &QAction::triggered, &window, [=, &window, &tracking] {
        auto* panel = window.findChild<TrackerPanel*>();
        panel = panel != nullptr ? panel : new TrackerPanel(window, tracking, recentre, calibrate);
        panel->show();
        panel->activateWindow();
    });
    QObject::connect(&tracking, &Tracking::needsAttention, open, &QAction::trigger);
    const auto showState = [=, &tracking] {
        calibrate->setEnabled(tracking.isTracking());
        follows->setChecked(tracking.choice().turnsPicture);
        speakers->setChecked(tracking.choice().turnsSpeakers);
    };
    QObject::connect(&tracking, &Tracking::changed, &menu, showState);
    showState();
}

} // namespace

void TrackingFeature::connectParts() {
    const auto tellGaze = [this] {
        gaze.setHead({tracking.head(), tracking.isTracking(), tracking.choice().turnsPicture,
                      tracking.turnsTheSound()});
    };
    QObject::connect(&tracking, &Tracking::headMoved, &tracking, tellGaze);
    QObject::connect(&tracking, &Tracking::changed, &tracking, tellGaze);
    QObject::connect(&gaze, &Gaze::changed, &tracking,
                     [this](const Viewpoint& viewpoint) { tracking.tracker().setLook(viewpoint.head()); });
    QObject::connect(&gaze, &Gaze::recentred, &tracking,
                     [this] { tracking.tracker().tell(&Connection::recentre); });
}

void TrackingFeature::addTo(Shell& shell) {
    fillTrackerMenu(shell, *this);
    shell.addStatus(Shell::Status::Tracker, tracking, &Tracking::changed, [this] {
        return Shell::StatusItem{tracking.summary(), tracking.status().protocol};
    });
}

} // namespace periphon
