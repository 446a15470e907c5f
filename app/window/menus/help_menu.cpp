#include "app/widgets/actions.h"
#include "app/widgets/screen_fit.h"
#include "app/widgets/theme.h"
#include "app/window/menus/command_palette.h"
#include "app/window/menus/manual.h"
#include "app/window/menus/menus.h"

#include <QDialogButtonBox>
#include <QLineEdit>
#include <QMainWindow>
#include <QMenuBar>
#include <QMessageBox>
#include <QTextBrowser>
#include <QVBoxLayout>

namespace periphon {
namespace {

/// From the menus themselves, so that it cannot fall behind them.
QString sheetOf(const QMenuBar& bar, const QString& sought) {
    constexpr int kColumns = 3;
    const auto row = [&](const QString& what, const QString& how) {
        return (what + " " + how).contains(sought, Qt::CaseInsensitive)
                   ? "<tr><td width='60%'>" + what.toHtmlEscaped() + "</td><td style='color:#62c8dc'>" +
                         how.toHtmlEscaped() + "</td></tr>"
                   : QString();
    };
    std::vector<std::pair<QString, QString>> groups{
        {QObject::tr("Mouse"), row(QObject::tr("Look around"), QObject::tr("drag")) +
                                   row(QObject::tr("Zoom"), QObject::tr("wheel")) +
                                   row(QObject::tr("Full screen"), QObject::tr("double click"))}};
    for (const QAction* title : bar.actions()) {
        QString& rows = groups.emplace_back(title->iconText(), QString()).second;
        for (QAction* action : title->menu()->actions()) {
            for (const QAction* keyed :
                 action->menu() != nullptr ? action->menu()->actions() : QList{action}) {
                if (!keyed->shortcut().isEmpty()) {
                    rows += row((keyed != action ? action->iconText() + ": " : "") +
                                    keyed->iconText().remove(QChar(0x2026)),
                                keyed->shortcut().toString(QKeySequence::NativeText));
                }
            }
        }
    }
    std::array<QString, kColumns> columns;
    for (const auto& [title, rows] : groups) {
        if (!rows.isEmpty()) {
            *std::ranges::min_element(columns, {}, [](const QString& column) {
                return column.count("<tr>");
            }) += "<h3>" + title + "</h3><table width='100%'>" + rows + "</table>";
        }
    }
    QString sheet = "<table width='100%' cellpadding='8'><tr>";
    for (const QString& column : columns) {
        sheet += "<td width='33%'>" + column + "</td>";
    }
    return sheet + "</tr></table>";
}

void showShortcuts(QMainWindow& window) {
    auto* dialog = new QDialog(&window);
    dialog->setWindowTitle(QObject::tr("Shortcuts"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    auto* search = new QLineEdit;
    search->setPlaceholderText(QObject::tr("Search"));
    search->setAccessibleName(search->placeholderText());
    auto* sheet = new QTextBrowser;
    sheet->setAccessibleName(dialog->windowTitle());
    const auto fill = [sheet, &window](const QString& sought) {
        sheet->setHtml(sheetOf(*window.menuBar(), sought.trimmed()));
    };
    QObject::connect(search, &QLineEdit::textChanged, sheet, fill);
    fill({});
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::close);
    auto* column = new QVBoxLayout(dialog);
    for (QWidget* part : std::initializer_list<QWidget*>{search, sheet, buttons}) {
        column->addWidget(part);
    }
    dialog->resize(fittedTo(*window.screen(), {1180, 680}));
    dialog->show();
}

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
