#include "app/widgets/actions.h"
#include "app/widgets/theme.h"
#include "app/window/dialogs/dialogs.h"
#include "app/window/menus/menus.h"

#include <QMessageBox>

namespace periphon {
namespace {

void showAbout(QWidget& window) {
    auto* about = new QMessageBox(
        QMessageBox::NoIcon, QObject::tr("About Periphon"),
        QObject::tr("<h3>Periphon %1</h3><p>A monitor for 360 video with ambisonic sound. Free software "
                    "under the GNU General Public License, version 3 or later.</p>"
                    "<p>The YouTube head is the SADIE KU100 of the University of York, as published by "
                    "Google in Omnitone under the Apache License 2.0. The KEMAR head was measured by Bill "
                    "Gardner and Keith Martin at the MIT Media Lab.</p>")
            .arg(PERIPHON_VERSION),
        QMessageBox::Close, &window);
    about->setIconPixmap(window.windowIcon().pixmap(64));
    about->setAttribute(Qt::WA_DeleteOnClose);
    about->open();
}

} // namespace

QAction* addHelpActions(QMenu& menu, QMainWindow& window) {
    addAction(menu, QObject::tr("&Manual"), {}, [&] { showManual(window); });
    QAction* palette = addAction(menu, QObject::tr("&Find a command…"), {Qt::CTRL | Qt::SHIFT | Qt::Key_P},
                                 [&] { showCommandPalette(window); });
    palette->setIcon(themeIcon("search"));
    addAction(menu, QObject::tr("&Shortcuts"), {Qt::Key_F1, Qt::Key_Question},
              [&] { showShortcuts(window); });
    return palette;
}

void addAboutAction(QMenu& menu, QMainWindow& window) {
    addAction(menu, QObject::tr("&About Periphon"), {Qt::SHIFT | Qt::Key_F1}, [&] { showAbout(window); });
}

} // namespace periphon
