#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/file_dialog.h"
#include "app/window/menus.h"
#include "app/window/project_actions.h"
#include "app/window/small_dialogs.h"
#include "app/window/writing_dialogs.h"

namespace periphon {
namespace {

void askForMedia(QWidget& window, const Settings& settings, const QString& title, QFileDialog::FileMode mode,
                 const std::function<void(const QStringList&)>& use) {
    askForFiles(window, title, QObject::tr("Video, sound and projects (%1)").arg(openablePatterns()),
                settings.recentFiles().value(0).media, mode, use);
}

void fillRecentMenu(QMenu& menu, Session& session, Settings& settings) {
    for (const Settings::Recent& file : settings.recentFiles()) {
        QStringList names{QFileInfo(file.media).fileName(), QFileInfo(file.audio).fileName(),
                          QFileInfo(file.headLocked).fileName()};
        names.removeAll(QString());
        addAction(menu, literalMenuText(names.join(" + ")), {}, [&session, file] {
            if (isProjectFile(file.media)) {
                session.openFiles({file.media}, Session::LoneSound::PlaysAlone);
            } else {
                session.open({{toPath(file.media), toPath(file.audio), toPath(file.headLocked)}}, {});
            }
        })->setToolTip(literalToolTip(file.media));
    }
    const bool any = !menu.isEmpty();
    menu.addSeparator();
    addAction(menu, QObject::tr("&Clear the list"), {}, [&settings] {
        settings.clearRecentFiles();
    })->setEnabled(any);
}

} // namespace

FileActions fillFileMenu(QMenu& menu, QWidget& window, Session& session, Settings& settings) {
    QAction* open = addAction(menu, QObject::tr("&Open…"), {QKeySequence::Open}, [&] {
        askForMedia(window, settings, QObject::tr("Open a video or a sound"), QFileDialog::ExistingFiles,
                    [&session](const QStringList& files) {
                        session.openFiles(files, Session::LoneSound::PlaysAlone);
                    });
    });
    QAction* sound = addAction(
        menu, QObject::tr("Open a &sound for this picture…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_O}, [&] {
            askForMedia(window, settings, QObject::tr("Open a sound for this picture"),
                        QFileDialog::ExistingFile,
                        [&session](const QStringList& files) { session.replaceSound(files.first()); });
        });
    QAction* ownSound =
        addAction(menu, QObject::tr("Back to the &film's own sound"), {}, [&] { session.replaceSound({}); });
    QAction* addPair =
        addAction(menu, QObject::tr("Add a &head-locked sound…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_H}, [&] {
            askForMedia(window, settings, QObject::tr("Add a mono or stereo sound that does not turn"),
                        QFileDialog::ExistingFile,
                        [&session](const QStringList& files) { session.setHeadLocked(files.first()); });
        });
    QAction* removePair =
        addAction(menu, QObject::tr("Re&move the head-locked sound"), {}, [&] { session.setHeadLocked({}); });
    addLiveMenu(menu, QObject::tr("Open &recent"), [&](QMenu& recent) {
        fillRecentMenu(recent, session, settings);
    })->setToolTipsVisible(true);
    QAction* demo = addAction(menu, QObject::tr("Play the &demo"), {Qt::CTRL | Qt::Key_D},
                              [&] { session.open(Source::demo(), {}); });
    menu.addSeparator();
    addProjectActions(menu, window, session);
    menu.addSeparator();
    QAction* convert = addAction(menu, QObject::tr("&Convert the sound…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_C},
                                 [&] { showConvertDialog(window, session.notices(), *session.programme()); });
    QAction* deliver = addAction(menu, QObject::tr("&Export a 360 video…"), {Qt::CTRL | Qt::Key_E},
                                 [&] { showExportDialog(window, session.notices(), *session.programme()); });
    const auto showState = [=, &session] {
        const std::optional<Programme>& programme = session.programme();
        sound->setEnabled(programme && programme->info().picture);
        ownSound->setVisible(programme && programme->info().picture && !programme->request().audio.empty());
        addPair->setEnabled(programme && !programme->source().isDemo);
        removePair->setVisible(programme && !programme->request().headLocked.empty());
        convert->setEnabled(programme && programme->order() > 0);
        deliver->setEnabled(programme.has_value());
    };
    QObject::connect(&session, &Session::opened, &menu, showState);
    showState();
    menu.addSeparator();
    addAction(menu, QObject::tr("Run a sho&w…"), {Qt::Key_F5},
              [&] { askForShow(window, session, settings); });
    addAction(menu, QObject::tr("&Quit"), {Qt::CTRL | Qt::Key_Q}, [&] { window.close(); });
    return {open, demo};
}

} // namespace periphon
