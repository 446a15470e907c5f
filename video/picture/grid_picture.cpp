#include "video/picture/grid_picture.h"

#include <QPainter>

namespace periphon {
namespace {

constexpr int kPixelsPerDegree = 12;
constexpr int kStepDegrees = 15;

QImage gridImage() {
    QImage image(360 * kPixelsPerDegree, 180 * kPixelsPerDegree, QImage::Format_RGBX8888);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.scale(kPixelsPerDegree, kPixelsPerDegree);
    QLinearGradient shade(0, 0, 0, 180);
    shade.setStops({{0, QColor(18, 24, 34)},
                    {0.499, QColor(36, 46, 60)},
                    {0.501, QColor(25, 29, 35)},
                    {1, QColor(14, 16, 19)}});
    painter.fillRect(QRectF(0, 0, 360, 180), shade);

    const auto colourAt = [](int degrees) {
        return degrees % 90 == 0 ? QColor(98, 150, 168) : QColor(58, 70, 84);
    };
    constexpr double kHalfWidth = 0.06;
    for (int x = 0; x <= 360; x += kStepDegrees) {
        // The unrolled sphere is stretched towards the poles, so a line must widen to look even.
        for (int y = kStepDegrees; y < 180 - kStepDegrees; ++y) {
            const double half = kHalfWidth / std::sin(Degrees(y + 0.5).radians());
            painter.fillRect(QRectF(x - half, y, 2 * half, 1), colourAt(x));
        }
    }
    for (int y = kStepDegrees; y < 180; y += kStepDegrees) {
        painter.fillRect(QRectF(0, y - kHalfWidth, 360, 2 * kHalfWidth), colourAt(y));
    }
    return image;
}

Sprite angleLabel(int degrees, const Direction& direction) {
    const QString text = QString::number(degrees).replace('-', QChar(0x2212)) + QChar(0xB0);
    return {labelImage(text, QColor(160, 178, 194)), direction, 2.4_deg};
}

} // namespace

GridPicture::GridPicture() : scene_{0, gridImage(), directionLabels(4_deg)} {
    for (int azimuth = -150; azimuth <= 180; azimuth += 30) {
        scene_.sprites.push_back(angleLabel(azimuth, {Degrees(azimuth - 3.5), -1.8_deg}));
    }
    for (const int azimuth : {0, 90, 180, -90}) {
        for (const int elevation : {-60, -30, 30, 60}) {
            const Degrees aside(3.5 / std::cos(Degrees(elevation).radians()));
            scene_.sprites.push_back(
                angleLabel(elevation, {Degrees(azimuth) - aside, Degrees(elevation - 1.8)}));
        }
    }
}

} // namespace periphon
