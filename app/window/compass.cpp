#include "app/window/compass.h"

#include "app/window/theme.h"

#include <QPainter>

namespace periphon {

Compass::Compass(QWidget* parent) : QAbstractButton(parent) {
    setAccessibleName(tr("Compass; press to look front"));
    setToolTip(tr("Where you face: degrees left of front, and up. Click to look front (C)."));
    setCursor(Qt::PointingHandCursor);
    setFocusPolicy(Qt::NoFocus);
    resize(Compass::sizeHint());
}

void Compass::showViewpoint(const Viewpoint& viewpoint) {
    viewpoint_ = viewpoint;
    setAccessibleDescription(anglesText());
    update();
}

QString Compass::anglesText() const {
    return QString("%1°  %2°")
        .arg(std::lround(viewpoint_.look.azimuth.value()))
        .arg(std::lround(viewpoint_.look.elevation.value()))
        .replace('-', QChar(0x2212));
}

void Compass::paintEvent(QPaintEvent* /*event*/) {
    constexpr double kRadius = 26;
    const QColor shade(12, 14, 17, 170);
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(width() / 2.0, kRadius + 2);
    painter.setPen(QPen(QColor(255, 255, 255, 70), 1));
    painter.setBrush(shade);
    painter.drawEllipse(QPointF(), kRadius, kRadius);

    // The wedge shortens as the view tips up or down, as its shadow on the floor would.
    const double reach = (kRadius - 3) * (0.3 + 0.7 * std::cos(viewpoint_.look.elevation.radians()));
    const double span = viewpoint_.field.value();
    QRadialGradient beam(0, 0, reach);
    beam.setStops({{0, colours::kAccent}, {1, QColor(98, 200, 220, 70)}});
    painter.setPen(Qt::NoPen);
    painter.setBrush(beam);
    painter.drawPie(QRectF(-reach, -reach, 2 * reach, 2 * reach),
                    static_cast<int>(16 * (90 + viewpoint_.look.azimuth.value() - span / 2)),
                    static_cast<int>(16 * span));
    painter.setBrush(colours::kText);
    painter.drawEllipse(QPointF(), 2.5, 2.5);
    painter.drawPolygon(QPolygonF{{{0, -kRadius - 1.5}, {4, -kRadius + 5}, {-4, -kRadius + 5}}});

    QFont small = font();
    small.setPixelSize(11);
    painter.setFont(small);
    const double textWidth = painter.fontMetrics().horizontalAdvance(anglesText()) + 14;
    const QRectF caption(-textWidth / 2, kRadius + 5, textWidth, 18);
    painter.setBrush(shade);
    painter.drawRoundedRect(caption, 9, 9);
    painter.setPen(colours::kText);
    painter.drawText(caption, Qt::AlignCenter, anglesText());
}

} // namespace periphon
