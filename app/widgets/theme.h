#pragma once

#include <QColor>
#include <QIcon>

namespace periphon {

namespace colours {
constexpr QColor kBackground(22, 24, 27);
constexpr QColor kText(228, 231, 235);
constexpr QColor kQuietText(163, 170, 180);
constexpr QColor kGroove(58, 63, 70);
constexpr QColor kAccent(98, 200, 220);
constexpr QColor kAlert(255, 190, 88);
constexpr QColor kOver(255, 96, 88);
constexpr QColor kChosen(36, 80, 91);
} // namespace colours

/// Dark and neutral, so that nothing round the picture tints it.
void applyTheme();

inline QIcon themeIcon(const QString& name) {
    return QIcon(":/icons/" + name + ".svg");
}

} // namespace periphon
