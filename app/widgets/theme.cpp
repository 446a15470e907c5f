#include "app/widgets/theme.h"

#include <QApplication>
#include <QFile>
#include <QPalette>

namespace periphon {

void applyTheme() {
    QApplication::setStyle("Fusion");
    QPalette palette(QColor(42, 46, 52), colours::kBackground);
    for (const QPalette::ColorRole role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, colours::kText);
        palette.setColor(QPalette::Disabled, role, QColor(100, 106, 114));
    }
    palette.setColor(QPalette::PlaceholderText, colours::kQuietText);
    palette.setColor(QPalette::Base, QColor(30, 33, 37));
    palette.setColor(QPalette::Highlight, QColor(44, 104, 118));
    palette.setColor(QPalette::HighlightedText, Qt::white);
    palette.setColor(QPalette::Link, colours::kAccent);
    QApplication::setPalette(palette);
    QApplication::setDesktopFileName("app.periphon.Periphon");
    QApplication::setWindowIcon(themeIcon("periphon"));

    QFile sheet(":/widgets/theme.qss");
    if (sheet.open(QIODevice::ReadOnly)) {
        qApp->setStyleSheet(sheet.readAll());
    }
}

} // namespace periphon
