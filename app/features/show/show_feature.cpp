#include "app/features/show/show_feature.h"

#include "app/features/show/show_file.h"
#include "app/paths.h"
#include "app/text_start.h"
#include "app/widgets/file_dialog.h"

#include <QDir>

namespace periphon {
namespace {

/// A show has no controls, so tell the user how to leave it before each start.
void askToStart(QWidget& window, ShowSetup& setup) {
    QMessageBox* question =
        askQuestion(window, QObject::tr("Run a show"),
                    QObject::tr("The show fills the screen and runs by itself. With a head tracker, it "
                                "starts when the headphones are picked up; "
                                "Space starts it at any time.\n\nTo leave it, press Ctrl+Alt+Shift+Q."),
                    {{QObject::tr("&Start"), [&setup] { setup.start(); }}});
    for (QPushButton* button : question->findChildren<QPushButton*>()) {
        if (question->buttonRole(button) == QMessageBox::AcceptRole) {
            question->setDefaultButton(button);
        }
    }
}

QString suggestedShowName(const ShowSetup& setup) {
    const ShowPlan& plan = setup.plan();
    const QDir folder(plan.files.empty() ? QDir::homePath() : toText(plan.files.front().parent_path()));
    const QString name = startOf(QString(plan.title).replace('/', ' ').simplified(), 60);
    return setup.file().isEmpty() ? folder.filePath((name.isEmpty() ? "show" : name) + kShowEnding)
                                  : setup.file();
}

} // namespace

void ShowFeature::addTo(Shell& shell) {
    QMainWindow& window = shell.window();
    Panels& panels = shell.panels();
    QMenu& menu = *shell.menu(Shell::Menu::File).addMenu(QObject::tr("Sho&w"));
    panels.add(menu, {"show", Workspace::Show, QObject::tr("Show"), QObject::tr("Set &up the show")},
               [this, &shell] { return makeShowPanel(shell, *this); });
    shell.offerAction("open-show", addAction(menu, QObject::tr("&Open a show…"), {}, [this, &window] {
                          askForFiles(window, QObject::tr("Open a show"),
                                      QObject::tr("Shows (*%1)").arg(kShowEnding), suggestedShowName(setup),
                                      QFileDialog::ExistingFile, [this](const QStringList& files) {
                                          if (!setup.takeFile(files.first())) {
                                              setup.add(files);
                                          }
                                      });
                      }));
    shell.offerAction("save-show",
                      addAction(menu, QObject::tr("Save the show &as…"), {}, [this, &window, &panels] {
                          panels.setShown("show");
                          askWhereToSave(
                              window, QObject::tr("Save the show"), suggestedShowName(setup),
                              [this](const QString& file) { setup.saveAs(file); }, Ending::Always);
                      }));
    shell.offerAction("start-show", addAction(menu, QObject::tr("&Start the show…"), {Qt::Key_F5},
                                              [this, &window, &panels] {
                                                  if (panels.workspace() != Workspace::Show) {
                                                      panels.enter(Workspace::Show);
                                                  }
                                                  askToStart(window, setup);
                                              }));
    QObject::connect(&setup, &ShowSetup::fileTaken, &panels, [&panels] {
        panels.enter(Workspace::Show);
        panels.setShown("show");
    });
}

} // namespace periphon
