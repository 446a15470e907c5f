#include "app/demo/props.h"

#include <QPainter>
#include <QPainterPath>
#include <QVector3D>

#include <cmath>

namespace periphon::demo {
namespace {

/// `paint` draws from -1 to 1 both ways, with y downwards.
template <typename Paint>
QImage drawn(int width, int height, Paint paint) {
    QImage image(width, height, QImage::Format_ARGB32_Premultiplied);
    image.fill(Qt::transparent);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.translate(width / 2.0, height / 2.0);
    painter.scale(width / 2.0, height / 2.0);
    paint(painter);
    return image;
}

QImage glow(QColor colour) {
    return drawn(256, 256, [&](QPainter& painter) {
        QRadialGradient light(0, 0, 1);
        for (int stop = 0; stop <= 32; ++stop) {
            const double radius = stop / 32.0;
            colour.setAlphaF(static_cast<float>((1 - radius) * (1 - radius) / (1 + 9 * radius * radius)));
            light.setColorAt(radius, colour);
        }
        painter.fillRect(QRectF(-1, -1, 2, 2), light);
    });
}

void paintLantern(QPainter& painter) {
    QPainterPath paper(QPointF(-0.45, 0.8));
    paper.cubicTo(-0.7, 0.3, -1.0, -0.3, -0.8, -0.62);
    paper.cubicTo(-0.55, -1.0, 0.55, -1.0, 0.8, -0.62);
    paper.cubicTo(1.0, -0.3, 0.7, 0.3, 0.45, 0.8);
    QRadialGradient flame(0, 0.65, 1.65);
    flame.setStops({{0, QColor(255, 248, 205)}, {0.35, QColor(255, 190, 88)}, {1, QColor(206, 78, 48)}});
    painter.fillPath(paper, flame);
    painter.setClipPath(paper);
    painter.setPen(QPen(QColor(150, 60, 20, 60), 0.03));
    for (const double half : {0.22, 0.6}) {
        painter.drawEllipse(QPointF(0, -0.05), half, 1.05);
    }
    painter.setClipping(false);
    painter.setPen(QPen(QColor(130, 62, 30), 0.04));
    painter.setBrush(QColor(255, 250, 225));
    painter.drawEllipse(QPointF(0, 0.8), 0.45, 0.09);
}

void paintMoon(QPainter& painter) {
    QRadialGradient face(-0.3, -0.1, 1.4);
    face.setStops({{0, QColor(255, 250, 236)}, {1, QColor(212, 206, 214)}});
    painter.setBrush(face);
    painter.drawEllipse(QPointF(), 0.95, 0.95);
    for (const QVector3D& sea :
         {QVector3D(-0.3F, -0.38F, 0.36F), QVector3D(0.2F, -0.35F, 0.28F), QVector3D(0.42F, -0.02F, 0.3F),
          QVector3D(-0.5F, 0.1F, 0.34F), QVector3D(-0.12F, 0.36F, 0.24F)}) {
        QRadialGradient shade(sea.toPointF(), sea.z());
        shade.setStops({{0.4, QColor(130, 130, 160, 62)}, {1, QColor(130, 130, 160, 0)}});
        painter.setBrush(shade);
        painter.drawEllipse(sea.toPointF(), sea.z(), sea.z());
    }
}

void paintChime(QPainter& painter) {
    painter.setBrush(QColor(214, 242, 255));
    painter.drawPolygon(QPolygonF{{{0, -0.98}, {0, 0.98}, {-0.85, 0.55}, {-0.6, -0.7}}});
    painter.setBrush(QColor(116, 176, 226));
    painter.drawPolygon(QPolygonF{{{0, -0.98}, {0, 0.98}, {0.85, 0.55}, {0.6, -0.7}}});
}

void paintBuoy(QPainter& painter) {
    painter.setPen(QPen(QColor(176, 72, 70), 0.07, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.drawPolyline(QPolygonF{{{-0.58, 0.66}, {-0.3, -0.62}, {0.3, -0.62}, {0.58, 0.66}}});
    painter.drawLine(QPointF(0, -0.8), QPointF(0, -0.25));
    painter.setPen(Qt::NoPen);
    QPainterPath bell(QPointF(-0.34, 0.28));
    bell.cubicTo(-0.16, 0.12, -0.3, -0.3, 0, -0.3);
    bell.cubicTo(0.3, -0.3, 0.16, 0.12, 0.34, 0.28);
    QLinearGradient brass(-0.3, 0, 0.3, 0);
    brass.setStops({{0, QColor(255, 222, 140)}, {1, QColor(168, 116, 52)}});
    painter.fillPath(bell, brass);
    painter.setBrush(QColor(255, 222, 140));
    painter.drawEllipse(QPointF(0, 0.32), 0.06, 0.045);
    painter.drawEllipse(QPointF(0, -0.84), 0.1, 0.075);
    QLinearGradient hull(0, 0.6, 0, 0.98);
    hull.setStops({{0, QColor(176, 72, 70)}, {0.6, QColor(84, 36, 50)}, {1, QColor(20, 24, 44, 0)}});
    painter.setBrush(hull);
    painter.drawRoundedRect(QRectF(-0.85, 0.6, 1.7, 0.38), 0.14, 0.1);
}

void paintRipple(QPainter& painter) {
    QRadialGradient rings(0, 0, 1);
    for (const auto& [radius, alpha] : {std::pair{0.5, 70}, {0.72, 130}, {0.92, 230}}) {
        rings.setColorAt(radius - 0.06, QColor(170, 215, 255, 0));
        rings.setColorAt(radius, QColor(170, 215, 255, alpha));
        rings.setColorAt(radius + 0.04, QColor(170, 215, 255, 0));
    }
    painter.fillRect(QRectF(-1, -1, 2, 2), rings);
}

} // namespace

Props::Props()
    : whiteGlow(glow({255, 250, 235})), warmGlow(glow({255, 170, 80})), coolGlow(glow({150, 195, 255})),
      greenGlow(glow({205, 255, 130})), lantern(drawn(192, 256, paintLantern)),
      moon(drawn(256, 256, paintMoon)), chime(drawn(40, 256, paintChime)), buoy(drawn(192, 256, paintBuoy)),
      ripple(drawn(512, 112, paintRipple)) {}

} // namespace periphon::demo
