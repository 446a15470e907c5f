#include "app/widgets/theme.h"
#include "app/window/parts/parts.h"
#include "video/view/overlay.h"

#include <QPainter>

namespace periphon {

QImage compassImage(const Viewpoint& viewpoint, std::optional<Degrees> head, double pixelRatio) {
    constexpr QSize kSize(96, 88);
    QImage image = blankMark(kSize, pixelRatio);
    const QString angles = QString("%1°  %2°")
                               .arg(std::lround(viewpoint.look.azimuth.value()))
                               .arg(std::lround(viewpoint.look.elevation.value()))
                               .replace('-', QChar(0x2212));

    constexpr double kRadius = 26;
    const QColor shade(12, 14, 17, 215);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(kSize.width() / 2.0, kRadius + 2);
    painter.setPen(QPen(QColor(255, 255, 255, 70), 1));
    painter.setBrush(shade);
    painter.drawEllipse(QPointF(), kRadius, kRadius);

    // The wedge shortens as the view tips up or down, as its shadow on the floor would.
    const double reach = (kRadius - 3) * (0.3 + 0.7 * std::cos(viewpoint.look.elevation.radians()));
    const double span = viewpoint.field.value();
    QRadialGradient beam(0, 0, reach);
    beam.setStops({{0, colours::kAccent}, {1, QColor(98, 200, 220, 70)}});
    painter.setPen(Qt::NoPen);
    painter.setBrush(beam);
    painter.drawPie(QRectF(-reach, -reach, 2 * reach, 2 * reach),
                    static_cast<int>(16 * (90 + viewpoint.look.azimuth.value() - span / 2)),
                    static_cast<int>(16 * span));
    if (head) {
        painter.setPen(QPen(colours::kAlert, 2.5, Qt::SolidLine, Qt::RoundCap));
        painter.drawLine(QPointF(),
                         QPointF(std::sin(head->radians()), std::cos(head->radians())) * (4 - kRadius));
        painter.setPen(Qt::NoPen);
    }
    painter.setBrush(colours::kText);
    painter.drawEllipse(QPointF(), 2.5, 2.5);
    painter.drawPolygon(QPolygonF{{{0, -kRadius - 1.5}, {4, -kRadius + 5}, {-4, -kRadius + 5}}});

    QFont small;
    small.setPixelSize(11);
    painter.setFont(small);
    const double textWidth = painter.fontMetrics().horizontalAdvance(angles) + 14;
    const QRectF caption(-textWidth / 2, kRadius + 5, textWidth, 18);
    painter.setBrush(shade);
    painter.drawRoundedRect(caption, 9, 9);
    painter.setPen(colours::kText);
    painter.drawText(caption, Qt::AlignCenter, angles);
    return image;
}

} // namespace periphon
