#include "app/features/show/show_file.h"
#include "app/paths.h"
#include "app/programme/file_kinds.h"
#include "app/session/session.h"
#include "app/widgets/actions.h"
#include "app/widgets/file_dialog.h"
#include "app/window/menus/menus.h"

namespace periphon {
namespace {

void askForMedia(QWidget& window, const Settings& settings, const QString& title, QFileDialog::FileMode mode,
                 const std::function<void(const QStringList&)>& use) {
    askForFiles(window, title,
                QObject::tr("Video, sound, projects and shows (%1 *%2)").arg(openablePatterns(), kShowEnding),
                settings.recentFiles().value(0).media, mode, use);
}

/// An empty name removes the head-locked sound.
void setHeadLocked(Document& document, const QString& file) {
    document.edit(QObject::tr("the head-locked sound"),
                  [&](Project& project) { project.request.headLocked = toPath(file); });
}

void fillRecentMenu(QMenu& menu, Session& session) {
    Settings& settings = session.settings;
    for (const Settings::Recent& file : settings.recentFiles()) {
        QStringList names{QFileInfo(file.media).fileName(), QFileInfo(file.audio).fileName(),
                          QFileInfo(file.headLocked).fileName()};
        names.removeAll(QString());
        addAction(menu, literalMenuText(names.join(" + ")), {}, [&session, file] {
            openRecent(session.loader, file);
        })->setToolTip(literalToolTip(file.media));
    }
    const bool any = !menu.isEmpty();
    menu.addSeparator();
    addAction(menu, QObject::tr("&Clear the list"), {}, [&settings] {
        settings.clearRecentFiles();
    })->setEnabled(any);
}

} // namespace

void openRecent(Loader& loader, const Settings::Recent& file) {
    if (isProjectFile(file.media)) {
        loader.openFiles({file.media}, Loader::LoneSound::PlaysAlone);
    } else {
        loader.open({{toPath(file.media), toPath(file.audio), toPath(file.headLocked)}}, {});
    }
}

FileActions fillFileMenu(QMenu& menu, QWidget& window, Session& session,
                         const std::function<void(const QStringList&)>& openFiles) {
    Settings& settings = session.settings;
    QAction* open = addAction(menu, QObject::tr("&Open…"), {QKeySequence::Open}, [&, openFiles] {
        askForMedia(window, settings, QObject::tr("Open a video or a sound"), QFileDialog::ExistingFiles,
                    openFiles);
    });
    QAction* sound = addAction(
        menu, QObject::tr("Open a &sound for this picture…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_O}, [&] {
            askForMedia(window, settings, QObject::tr("Open a sound for this picture"),
                        QFileDialog::ExistingFile,
                        [&session](const QStringList& files) { session.loader.replaceSound(files.first()); });
        });
    QAction* ownSound = addAction(menu, QObject::tr("Use the &film's own sound"), {},
                                  [&] { session.loader.replaceSound({}); });
    QAction* addPair =
        addAction(menu, QObject::tr("Add a &head-locked sound…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_H}, [&] {
            askForMedia(window, settings, QObject::tr("Add a mono or stereo sound that does not turn"),
                        QFileDialog::ExistingFile, [&session](const QStringList& files) {
                            setHeadLocked(session.document, files.first());
                        });
        });
    QAction* removePair = addAction(menu, QObject::tr("Re&move the head-locked sound"), {},
                                    [&] { setHeadLocked(session.document, {}); });
    addLiveMenu(menu, QObject::tr("Open &recent"), [&](QMenu& recent) {
        fillRecentMenu(recent, session);
    })->setToolTipsVisible(true);
    QAction* demo = addAction(menu, QObject::tr("Play the &demo"), {Qt::CTRL | Qt::Key_D},
                              [&] { session.loader.open(Project::demo(), {}); });
    menu.addSeparator();
    addProjectActions(menu, window, session);
    menu.addSeparator();
    keepUpdated(menu, session.loader, &Loader::opened, [=, &session] {
        const std::optional<Programme>& programme = session.loader.programme();
        sound->setEnabled(programme && programme->info().picture);
        ownSound->setVisible(programme && programme->info().picture && !programme->request().audio.empty());
        addPair->setEnabled(programme && !programme->project().isDemo);
        removePair->setVisible(programme && !programme->request().headLocked.empty());
    });
    return {open, demo};
}

} // namespace periphon
