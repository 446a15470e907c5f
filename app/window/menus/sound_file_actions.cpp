#include "app/session/session.h"
#include "app/widgets/actions.h"
#include "app/window/dialogs/dialogs.h"
#include "app/window/menus/menus.h"

namespace periphon {
namespace {

void addOffsetActions(QMenu& menu, QWidget& window, Session& session) {
    const auto nudge = [&session](int frames) {
        const Offset now = session.loader.offset();
        session.loader.setOffset(
            now.inFrames || now.amount == 0
                ? Offset{now.amount + frames, true}
                : Offset{now.amount + 1000 * frames / session.loader.programme()->frameRate()});
    };
    const std::array actions{
        addAction(menu, QObject::tr("Sound one frame &earlier"), {Qt::Key_BracketLeft},
                  [nudge] { nudge(-1); }),
        addAction(menu, QObject::tr("Sound one frame la&ter"), {Qt::Key_BracketRight}, [nudge] { nudge(1); }),
        addAction(menu, QObject::tr("&Offset from the picture…"), {Qt::CTRL | Qt::Key_T},
                  [&] { showOffsetDialog(window, session); })};
    keepUpdated(menu, session.loader, &Loader::opened, [&session, actions] {
        const std::optional<Programme>& programme = session.loader.programme();
        for (QAction* action : actions) {
            action->setEnabled(programme && programme->info().sound && programme->info().picture);
        }
    });
}

} // namespace

void addSoundFileActions(QMenu& menu, QWidget& window, Session& session) {
    addLiveMenu(menu, QObject::tr("&Format and track"),
                [&](QMenu& formats) { fillSoundFormatMenu(formats, session); });
    addOffsetActions(menu, window, session);
}

} // namespace periphon
