#include "app/features/audition/audition_feature.h"
#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "app/widgets/actions.h"
#include "app/widgets/file_dialog.h"

#include <QMainWindow>
#include <QMenu>

namespace periphon {

namespace {

void addAuditionActions(Shell& shell, AuditionFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Mix);
    QMainWindow& window = shell.window();
    QAction* panel =
        shell.addPanel(Shell::Menu::Mix, "audition", QObject::tr("&Audition"), {Qt::SHIFT | Qt::Key_M},
                       [&] { return makeAuditionPanel(shell, feature); });
    QAction* add = addAction(menu, QObject::tr("Add renders to com&pare…"), {Qt::CTRL | Qt::Key_R},
                             [panel, &window, &feature] {
                                 showPanel(panel);
                                 askForRenders(window, feature);
                             });
    QMenu* renders = menu.addMenu(QObject::tr("&Hear a render"));
    for (int index = 0; index < Project::kMostRenders; ++index) {
        addAction(*renders, QObject::tr("Render &%1").arg(index + 1),
                  {static_cast<Qt::Key>(Qt::Key_1 + index)},
                  [&feature, index] { feature.loader.chooseRender(index); });
    }
    const auto showRenders = [add, renders, &feature] {
        const std::optional<Programme>& programme = feature.loader.programme();
        const auto count = programme ? std::ssize(programme->renders()) : 0;
        add->setEnabled(feature.comparing.canAdd());
        renders->setEnabled(count > 0);
        for (int index = 0; QAction * action : renders->actions()) {
            action->setVisible(index++ < count);
        }
    };
    QObject::connect(&feature.loader, &Loader::opened, &menu, showRenders);
    showRenders();
}

} // namespace

void askForRenders(QWidget& window, AuditionFeature& feature) {
    askForFiles(window, QObject::tr("Add renders to compare"), QObject::tr("Sound (%1)").arg(soundPatterns()),
                feature.loader.projectName(), QFileDialog::ExistingFiles,
                [&feature](const QStringList& files) { feature.comparing.add(files); });
}

void AuditionFeature::addTo(Shell& shell) {
    addAuditionActions(shell, *this);
    shell.addStatus(Shell::Status::Link, comparing, &Comparing::changed, [this] {
        const std::optional<Programme>& programme = loader.programme();
        if (!programme || programme->renders().empty()) {
            return Shell::StatusItem();
        }
        const int chosen = programme->chosenRender();
        const QString text =
            QString("%1: %2").arg(chosen + 1).arg(toText(programme->renders()[chosen].file.filename()));
        return Shell::StatusItem{text, text};
    });
    shell.addStatus(Shell::Status::Link, daw, &Daw::changed, [this] {
        return Shell::StatusItem{daw.summary(), daw.summary()};
    });
}

} // namespace periphon
