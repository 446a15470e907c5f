#include "app/session/session.h"
#include "app/shell/shell.h"
#include "app/widgets/theme.h"
#include "app/window/menus/menus.h"

#include <QMainWindow>

namespace periphon {

ViewActions fillViewMenu(Shell& shell, Session& session, const std::function<void()>& focusPanel) {
    QMenu& menu = shell.menu(Shell::Menu::View);
    QMainWindow& window = shell.window();
    constexpr double kZoomStep = 1.2;
    Gaze& gaze = session.gaze;
    const auto addTurn = [&](const QString& text, Qt::Key key, int left, int up) {
        addAction(menu, text, {key}, [&gaze, left, up] {
            // Five degrees at the usual zoom, so that round angles can be reached.
            const Degrees step = gaze.viewpoint().field < 50_deg ? 2.5_deg : 5_deg;
            gaze.turn(step * left, step * up);
        });
    };
    ViewActions actions{};
    actions.lookFront = addAction(menu, QObject::tr("Look &front"), {Qt::Key_C}, [&] { gaze.lookFront(); });
    addTurn(QObject::tr("Look &left"), Qt::Key_Left, 1, 0);
    addTurn(QObject::tr("Look &right"), Qt::Key_Right, -1, 0);
    addTurn(QObject::tr("Look &up"), Qt::Key_Up, 0, 1);
    addTurn(QObject::tr("Look &down"), Qt::Key_Down, 0, -1);
    menu.addSeparator();
    addAction(menu, QObject::tr("Zoom &in"), {Qt::Key_Plus, Qt::Key_Equal}, [&] { gaze.zoom(kZoomStep); });
    addAction(menu, QObject::tr("Zoom &out"), {Qt::Key_Minus}, [&] { gaze.zoom(1 / kZoomStep); });
    QMenu& zooms = *menu.addMenu(QObject::tr("&Timeline"));
    SeekBar& timeline = shell.timeline();
    shell.addToContextMenu(
        Shell::Place::Timeline,
        {addAction(zooms, QObject::tr("Zoom the timeline &in"),
                   {Qt::CTRL | Qt::Key_Plus, Qt::CTRL | Qt::Key_Equal}, [&] { timeline.zoom(2); }),
         addAction(zooms, QObject::tr("Zoom the timeline &out"), {Qt::CTRL | Qt::Key_Minus},
                   [&] { timeline.zoom(0.5); }),
         addAction(zooms, QObject::tr("Show the &whole timeline"), {Qt::CTRL | Qt::Key_0},
                   [&] { timeline.zoom(0); })});
    menu.addSeparator();
    QMenu* formats = addLiveMenu(menu, QObject::tr("&Picture format"),
                                 [&](QMenu& live) { fillPictureFormatMenu(live, session); });
    actions.flat =
        addSwitch(menu, QObject::tr("&Whole sphere, flat"), {Qt::Key_V}, [&](bool on) { gaze.setFlat(on); });
    actions.fullScreen = addSwitch(menu, QObject::tr("Full &screen"), {Qt::Key_F, Qt::Key_F11}, [&](bool on) {
        window.setWindowState(window.windowState().setFlag(Qt::WindowFullScreen, on));
    });
    actions.statistics = addSwitch(menu, QObject::tr("Playback statisti&cs: decoder and dropped frames"),
                                   {Qt::CTRL | Qt::Key_J}, [](bool /*on*/) {});
    addAction(menu, QObject::tr("Move the keyboard focus to the pa&nel"), {Qt::Key_F6}, focusPanel);
    QObject::connect(&gaze, &Gaze::changed, actions.flat,
                     [flat = actions.flat](const Viewpoint& view) { flat->setChecked(view.flat); });
    actions.flat->setIcon(themeIcon("flat"));
    actions.fullScreen->setIcon(themeIcon("full-screen"));
    shell.addToContextMenu(Shell::Place::Picture,
                           {actions.lookFront, actions.flat, actions.fullScreen, formats->menuAction()});
    return actions;
}

} // namespace periphon
