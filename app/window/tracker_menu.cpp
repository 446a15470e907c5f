#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/calibration_dialog.h"
#include "app/window/menus.h"
#include "app/window/tracker_panel.h"

namespace periphon {

void fillTrackerMenu(QMenu& menu, QWidget& window, Session& session) {
    Tracking& tracking = session.tracking();
    QAction* open = addAction(menu, QObject::tr("&Head tracker…"), {Qt::Key_T}, [] {});
    QAction* recentre = addAction(menu, QObject::tr("&Re-centre"), {Qt::Key_R}, [&] { session.recentre(); });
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

} // namespace periphon
