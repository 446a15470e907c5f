#include "app/features/audition/audition_feature.h"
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
    shell.addPanel(Shell::Menu::Mix,
                   {"audition",
                    Workspace::Mix,
                    QObject::tr("Compare"),
                    QObject::tr("Comp&are mixes"),
                    {Qt::SHIFT | Qt::Key_M}},
                   [&] { return makeComparePanel(feature); });
    QAction* add = addAction(menu, QObject::tr("Add mixes to com&pare…"), {Qt::CTRL | Qt::Key_R}, [&] {
        shell.panels().setShown("audition");
        askForRenders(window, feature);
    });
    QMenu* renders = menu.addMenu(QObject::tr("&Hear a mix"));
    for (int index = 0; index < Project::kMostRenders; ++index) {
        addAction(*renders, QObject::tr("Mix &%1").arg(index + 1), {static_cast<Qt::Key>(Qt::Key_1 + index)},
                  [&feature, index] { feature.loader.hearMix(index); });
    }
    QAction* use = addAction(menu, QObject::tr("&Use the mix that is heard"), {},
                             [&feature] { feature.loader.useHeardMix(); });
    keepUpdated(*use, feature.loader, &Loader::changed,
                [use, &loader = feature.loader] { use->setEnabled(loader.isHearingAnotherMix()); });
    keepUpdated(menu, feature.loader, &Loader::opened, [add, renders, &feature] {
        const std::optional<Programme>& programme = feature.loader.programme();
        const auto count = programme ? std::ssize(programme->renders()) : 0;
        add->setEnabled(feature.comparing.canAdd());
        renders->setEnabled(count > 0);
        for (int index = 0; QAction * action : renders->actions()) {
            action->setVisible(index++ < count);
        }
    });
}

} // namespace

void askForRenders(QWidget& window, AuditionFeature& feature) {
    askForFiles(window, QObject::tr("Add mixes to compare"), QObject::tr("Sound (%1)").arg(soundPatterns()),
                feature.loader.projectName(), QFileDialog::ExistingFiles,
                [&feature](const QStringList& files) { feature.comparing.add(files); });
}

void AuditionFeature::addTo(Shell& shell) {
    comparing.setMatchesLoudness(comparing.matchesLoudness() || settings.flag(kMatchLoudnessKey));
    addAuditionActions(shell, *this);
    shell.addPanel(Shell::Menu::Mix,
                   {"daw", Workspace::Mix, QObject::tr("DAW"), QObject::tr("DA&W: live input and timecode")},
                   [this] { return makeDawPanel(daw, settings); });
    shell.menu(Shell::Menu::Mix).addSeparator();
    shell.addStatus(Shell::Status::Link, comparing, &Comparing::changed, [this] {
        const std::optional<Programme>& programme = loader.programme();
        if (!programme || programme->renders().empty()) {
            return Shell::StatusItem();
        }
        const int heard = loader.heard().value().index();
        const double trim = comparing.trimDecibelsOf(heard);
        return Shell::StatusItem{
            (trim < -0.05 ? QObject::tr("%1 dB, ").arg(trim, 0, 'f', 1) : QString()) +
                QString("%1: %2").arg(heard + 1).arg(nameOfMix(*programme, heard)),
            QObject::tr(
                "Mix %1 is in use for exports and shows. Hearing another mix and matching loudness change "
                "only what you hear.")
                .arg(programme->usedRender() + 1)};
    });
    shell.addStatus(Shell::Status::Link, daw, &Daw::changed, [this] {
        return Shell::StatusItem{daw.summary(), daw.summary()};
    });
}

} // namespace periphon
