#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/menus.h"
#include "app/window/mix_panels.h"

#include <QMainWindow>

namespace periphon {

MixActions fillMixMenu(QMenu& menu, QMainWindow& window, Session& session, Settings& settings) {
    Metering& metering = session.metering();
    QAction* radar =
        addSwitch(menu, QObject::tr("&Radar"), {Qt::Key_D}, [&](bool on) { metering.showRadar(on); });
    QObject::connect(&metering, &Metering::changed, radar,
                     [radar, &metering] { radar->setChecked(metering.showsRadar()); });
    radar->setChecked(metering.showsRadar());
    menu.addSeparator();
    QAction* turner = addPanel(menu, window, "turner", QObject::tr("Radar and &turner"),
                               {Qt::SHIFT | Qt::Key_D}, [&] { return makeRadarPanel(session); });
    QObject::connect(turner, &QAction::triggered, radar,
                     [&](bool on) { metering.showRadar(on || metering.showsRadar()); });
    addPanel(menu, window, "room", QObject::tr("R&oom"), {Qt::SHIFT | Qt::Key_S},
             [&] { return makeRoomPanel(session); });
    addPanel(menu, window, "meters", QObject::tr("&Meters"), {Qt::Key_E},
             [&] { return makeMeterPanel(session); });
    addPanel(menu, window, "limiter", QObject::tr("&Limiter"), {Qt::SHIFT | Qt::Key_E},
             [&] { return makeLimiterPanel(session); });
    addPanel(menu, window, "check", QObject::tr("&Check"), {Qt::CTRL | Qt::Key_K},
             [&] { return makeCheckPanel(session, settings); });
    menu.addSeparator();
    addAuditionActions(menu, window, session, settings);
    return {turner};
}

} // namespace periphon
