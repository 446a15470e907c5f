#include "app/programme/file_kinds.h"
#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/audition_parts.h"
#include "app/window/file_dialog.h"
#include "app/window/menus.h"
#include "app/window/mix_panels.h"

#include <QMainWindow>
#include <QMenu>

namespace periphon {

void askForRenders(QWidget& window, Session& session) {
    askForFiles(window, QObject::tr("Add renders to compare"), QObject::tr("Sound (%1)").arg(soundPatterns()),
                session.projectName(), QFileDialog::ExistingFiles,
                [&session](const QStringList& files) { session.comparing().add(files); });
}

void addAuditionActions(QMenu& menu, QMainWindow& window, Session& session, Settings& settings) {
    using Solo = EmphasisSettings::Solo;
    Listening& listening = session.listening();
    QAction* panel = addPanel(menu, window, "audition", QObject::tr("&Audition"), {Qt::SHIFT | Qt::Key_M},
                              [&] { return makeAuditionPanel(session, settings); });
    QAction* add = addAction(menu, QObject::tr("Add renders to com&pare…"), {Qt::CTRL | Qt::Key_R},
                             [panel, &window, &session] {
                                 showPanel(panel);
                                 askForRenders(window, session);
                             });
    QMenu* renders = menu.addMenu(QObject::tr("&Hear a render"));
    for (int index = 0; index < Source::kMostRenders; ++index) {
        addAction(*renders, QObject::tr("Render &%1").arg(index + 1),
                  {static_cast<Qt::Key>(Qt::Key_1 + index)},
                  [&session, index] { session.chooseRender(index); });
    }
    const auto showRenders = [add, renders, &session] {
        const std::optional<Programme>& programme = session.programme();
        const auto count = programme ? std::ssize(programme->renders()) : 0;
        add->setEnabled(session.comparing().canAdd());
        renders->setEnabled(count > 0);
        for (int index = 0; QAction * action : renders->actions()) {
            action->setVisible(index++ < count);
        }
    };
    QObject::connect(&session, &Session::opened, &menu, showRenders);
    showRenders();

    const auto addSolo = [&](const QString& text, const QKeySequence& key, Solo solo) {
        return addSwitch(menu, text, {key}, [&listening, solo](bool on) {
            listening.emphasise([&](EmphasisSettings& emphasis) { emphasis.solo = on ? solo : Solo::None; });
        });
    };
    QAction* field = addSolo(QObject::tr("&Solo the field"), Qt::Key_U, Solo::Field);
    QAction* pair =
        addSolo(QObject::tr("Solo the head-loc&ked pair"), Qt::SHIFT | Qt::Key_U, Solo::HeadLocked);
    QAction* dim = addSwitch(menu, QObject::tr("&Dim"), {Qt::CTRL | Qt::Key_M},
                             [&](bool on) { listening.setDimmed(on); });
    QAction* focus =
        addSwitch(menu, QObject::tr("&Focus on the view"), {Qt::SHIFT | Qt::Key_F}, [&](bool on) {
            listening.emphasise([on](EmphasisSettings& emphasis) { emphasis.isFocused = on; });
        });
    QObject::connect(&listening, &Listening::changed, &menu, [=, &listening] {
        field->setChecked(listening.emphasis().solo == Solo::Field);
        pair->setChecked(listening.emphasis().solo == Solo::HeadLocked);
        dim->setChecked(listening.isDimmed());
        focus->setChecked(listening.emphasis().isFocused);
    });
}

} // namespace periphon
