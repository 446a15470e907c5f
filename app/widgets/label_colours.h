// The colours that a user can give to a stem or a note.
#pragma once

#include "app/project/project_file.h"

#include <QIcon>
#include <QPainter>

namespace periphon {

inline QColor labelColour(int index) {
    constexpr std::array<QRgb, kColourKeys.size()> kColours{0xFF9F43, 0x5AA9FF, 0x5FD68A, 0xFF8AC4,
                                                            0xF5DE50, 0xB592FF, 0x45D5D0, 0xFF6B62};
    return kColours.at(index);
}

inline QString colourName(int index) {
    const QString key = kColourKeys.at(index);
    return key.first(1).toUpper() + key.sliced(1);
}

inline QIcon swatchOf(int colour) {
    QPixmap swatch(48, 48);
    swatch.fill(Qt::transparent);
    QPainter painter(&swatch);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(labelColour(colour));
    painter.drawEllipse(6, 6, 36, 36);
    painter.end();
    QIcon icon(swatch);
    icon.addPixmap(swatch, QIcon::Selected); // or the selection would tint it
    return icon;
}

} // namespace periphon
