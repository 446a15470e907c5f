#include "app/widgets/controls.h"
#include "app/widgets/screen_fit.h"
#include "app/window/dialogs/dialogs.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QMenuBar>
#include <QTextBrowser>

namespace periphon {
namespace {

/// The table is built from the menus, so it is never out of date.
QString shortcutTableOf(const QMenuBar& bar, const QString& sought) {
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

} // namespace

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
        sheet->setHtml(shortcutTableOf(*window.menuBar(), sought.trimmed()));
    };
    QObject::connect(search, &QLineEdit::textChanged, sheet, fill);
    fill({});
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::close);
    columnIn(*dialog, {search, sheet, buttons});
    dialog->resize(fittedTo(*window.screen(), {1180, 680}));
    dialog->show();
}

} // namespace periphon
