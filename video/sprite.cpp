#include "video/sprite.h"

#include <QFontMetrics>
#include <QPainter>

namespace periphon {

QImage labelImage(const QString& text, const QColor& colour) {
    QFont font;
    font.setPixelSize(84);
    font.setLetterSpacing(QFont::PercentageSpacing, 122);
    QImage image(QFontMetrics(font).horizontalAdvance(text) + 48, 128, QImage::Format_RGBA8888_Premultiplied);
    image.fill(Qt::transparent);
    QPainter painter(&image);
    painter.setFont(font);
    painter.setPen(colour);
    // Spacing follows the last letter too, which would pull the word off centre.
    painter.drawText(image.rect().adjusted(12, 0, 0, 0), Qt::AlignCenter, text);
    return image;
}

std::vector<Sprite> directionLabels(Degrees elevation) {
    const auto label = [](const char* text, const Direction& direction) {
        return Sprite{labelImage(text, Qt::white), direction, 4.5_deg, 0.9};
    };
    return {label("FRONT", {0_deg, elevation}),  label("LEFT", {90_deg, elevation}),
            label("BACK", {180_deg, elevation}), label("RIGHT", {-90_deg, elevation}),
            label("UP", {0_deg, 90_deg}),        label("DOWN", {0_deg, -90_deg})};
}

} // namespace periphon
