#include "app/demo/landscape.h"

#include "app/demo/score.h"

#include <QPainter>
#include <QPainterPath>
#include <QVector3D>

#include <random>

namespace periphon::demo {
namespace {

constexpr int kWidth = 4096;
constexpr int kHorizon = kWidth / 4;
constexpr double kPixelsPerDegree = kWidth / 360.0;

double azimuthOf(int x) {
    return 180 - (x + 0.5) / kPixelsPerDegree;
}

/// Smooth noise from about -1 to 1 that joins up round the horizon: `cycles` bumps, and finer ones on them.
double ridgeNoise(double azimuth, int cycles, int octaves, int seed) {
    double sum = 0;
    for (int octave = 0; octave < octaves; ++octave, cycles *= 2) {
        const auto knot = [&](int index) {
            std::minstd_rand random((index % cycles) * 7919 + octave * 104729 + seed * 1299709);
            random.discard(2);
            return static_cast<double>((random() * 2654435761ULL >> 8U) % 2001) / 1000 - 1;
        };
        const double place = (azimuth / 360 + 1) * cycles;
        const double t = place - std::floor(place);
        const int index = static_cast<int>(place);
        sum += std::lerp(knot(index), knot(index + 1), t * t * (3 - 2 * t)) * std::pow(0.48, octave);
    }
    return sum;
}

float bell(double distance, double width) {
    return static_cast<float>(std::exp(-distance * distance / (width * width)));
}

void store(uchar* pixel, const QVector3D& colour, float dither) {
    for (int channel = 0; channel < 3; ++channel) {
        pixel[channel] = static_cast<uchar>(std::min(255.0F, colour[channel] + dither));
    }
    pixel[3] = 255;
}

/// Breaks up the bands that so slow a gradient would show.
float ditherAt(int x, int y) {
    return static_cast<float>((x * 7 + y * 11 + x * y) & 7) / 8;
}

void paintSky(QImage& image) {
    struct Column {
        float sunset;
        float aurora;
        int auroraFoot; // a row
    };
    std::vector<Column> columns;
    for (int x = 0; x < kWidth; ++x) {
        const double azimuth = azimuthOf(x);
        const double rays = std::clamp(
            0.75 + 0.3 * ridgeNoise(azimuth, 70, 3, 5) + 0.3 * ridgeNoise(azimuth, 11, 1, 6), 0.0, 1.5);
        columns.push_back(
            {bell(std::remainder(azimuth - 8, 360), 62),
             bell(std::remainder(azimuth + 165, 360), 58) * static_cast<float>(rays),
             kHorizon - static_cast<int>((17 + 6 * ridgeNoise(azimuth, 9, 2, 7)) * kPixelsPerDegree)});
    }
    std::vector<QVector3D> curtain; // by rows above its foot, offset by kHorizon
    for (int row = -kHorizon; row <= kHorizon; ++row) {
        const double height = row / kPixelsPerDegree;
        curtain.push_back(QVector3D(22, 150, 98) * bell(height, height < 0 ? 2.5 : 9) +
                          QVector3D(52, 22, 84) * bell(height - 15, 11));
    }
    for (int y = 0; y < kHorizon; ++y) {
        const double elevation = (kHorizon - y - 0.5) / kPixelsPerDegree;
        const auto fall = [&](double degrees) { return static_cast<float>(std::exp(-elevation / degrees)); };
        const QVector3D night = QVector3D(7, 11, 32) + QVector3D(24, 42, 78) * fall(26);
        const QVector3D sunset = QVector3D(205, 52, -18) * fall(13) * bell(elevation, 50) +
                                 QVector3D(60, 112, 38) * fall(5.5) +
                                 QVector3D(30, 6, 34) * bell(elevation - 18, 16);
        uchar* pixel = image.scanLine(y);
        for (int x = 0; x < kWidth; ++x, pixel += 4) {
            const Column& column = columns[x];
            store(pixel,
                  night + sunset * column.sunset + curtain[kHorizon + column.auroraFoot - y] * column.aurora,
                  ditherAt(x, y));
        }
    }
}

// From here on the painter's units are degrees: x is minus the azimuth, and y the elevation.

void paintStars(QPainter& painter) {
    std::minstd_rand random(7);
    std::uniform_real_distribution<double> uniform;
    for (int star = 0; star < 2600; ++star) {
        const double x = 358 * uniform(random) - 179;
        const double elevation = Degrees::fromRadians(std::asin(0.08 + 0.915 * uniform(random))).value();
        const double size = std::pow(uniform(random), 6);
        const double darkness = 1 - bell(x + 8, 75) * bell(elevation, 34);
        painter.setBrush(QColor::fromRgbF(0.85F + 0.15F * static_cast<float>(uniform(random)), 0.92F, 1,
                                          static_cast<float>((0.3 + 0.7 * size) * darkness * darkness)));
        const double radius = 0.05 + 0.08 * size;
        painter.drawEllipse(QPointF(x, elevation), radius / std::cos(Degrees(elevation).radians()), radius);
    }
}

void paintHills(QPainter& painter) {
    struct Range {
        double height;
        int cycles;
        QColor atSunset;
        QColor atNight;
    };
    const std::array ranges{Range{9, 13, {122, 66, 108}, {26, 42, 78}},
                            Range{5.6, 18, {70, 42, 88}, {17, 29, 58}},
                            Range{2.6, 26, {32, 24, 56}, {9, 17, 37}}};
    for (const Range& range : ranges) {
        QPolygonF outline{QPointF(181, 0), QPointF(-181, 0)};
        for (int step = -724; step <= 724; ++step) {
            const double x = step / 4.0;
            const double valley = 1 - 0.8 * bell(x + 8, 20); // where the sun went down
            outline << QPointF(
                x, std::max(0.15, range.height * valley *
                                      (0.8 + 0.42 * ridgeNoise(-x, range.cycles, 6, range.cycles))));
        }
        QLinearGradient haze(-180, 0, 180, 0);
        haze.setStops({{0.18, range.atNight}, {0.48, range.atSunset}, {0.78, range.atNight}});
        painter.setBrush(haze);
        painter.drawPolygon(outline);
    }
}

void paintLighthouse(QPainter& painter) {
    const double lamp = directionOf(Thing::Lighthouse, 0).elevation.value();
    const QColor dark(20, 16, 38);
    QPainterPath rock(QPointF(-6, 0));
    rock.cubicTo(-3.5, 0.4, -3, 1.7, -0.8, 1.7);
    rock.cubicTo(2.5, 1.9, 3, 0.5, 6.5, 0);
    const auto halfWidthAt = [&](double y) { return 1.15 - 0.5 * y / lamp; };
    for (int band = 0; band < 5; ++band) {
        const double foot = 1.2 + (lamp - 2.1) * band / 5;
        const double top = 1.25 + (lamp - 2.1) * (band + 1) / 5;
        QLinearGradient round(-1, 0, 1, 0);
        round.setStops({{0, band % 2 == 0 ? QColor(196, 150, 156) : QColor(140, 50, 70)},
                        {1, band % 2 == 0 ? QColor(74, 62, 100) : QColor(50, 24, 54)}});
        painter.setBrush(round);
        painter.drawPolygon(QPolygonF{{{-halfWidthAt(foot), foot},
                                       {halfWidthAt(foot), foot},
                                       {halfWidthAt(top), top},
                                       {-halfWidthAt(top), top}}});
    }
    painter.fillPath(rock, dark);
    painter.fillRect(QRectF(-0.5, lamp - 0.6, 1, 1.2), QColor(226, 178, 112));
    painter.fillRect(QRectF(-1.05, lamp - 0.9, 2.1, 0.32), dark);
    painter.setBrush(dark);
    painter.drawPolygon(QPolygonF{{{-0.85, lamp + 0.55}, {0.85, lamp + 0.55}, {0, lamp + 1.5}}});
}

void paintLake(QImage& image) {
    std::vector<float> swell(kWidth);
    for (int x = 0; x < kWidth; ++x) {
        swell[x] = static_cast<float>(ridgeNoise(azimuthOf(x), 40, 2, 9));
    }
    const QVector3D deep(4, 10, 24);
    for (int depth = 0; depth < kHorizon; ++depth) {
        const double dip = (depth + 0.5) / kPixelsPerDegree;
        const auto mirrored = static_cast<float>(0.2 + 0.62 * std::exp(-dip / 16));
        // Ripples crowd together in the distance, and die away underfoot.
        const double wave = std::sin(42 * std::log(dip + 1.2)) + 0.6 * std::sin(101 * std::log(dip + 2.5));
        const auto sway = static_cast<float>(wave * (1.2 + 0.3 * dip) * bell(dip, 38));
        const int drift = static_cast<int>(2000 + 900 * std::sin(9 * std::log(dip + 1.2)) / 9);
        uchar* pixel = image.scanLine(kHorizon + depth);
        const uchar* sky = image.constBits();
        for (int x = 0; x < kWidth; ++x, pixel += 4) {
            const float local = sway * swell[(x + drift) % kWidth];
            const int row =
                std::clamp(kHorizon - 1 - depth + static_cast<int>(1.6F * local), 0, kHorizon - 1);
            const uchar* above =
                sky + 4 * (row * kWidth + (x + kWidth + static_cast<int>(0.6F * sway)) % kWidth);
            store(pixel,
                  deep * (1 - mirrored) + QVector3D(0.9F * above[0], 0.97F * above[1], above[2]) * mirrored,
                  ditherAt(x, depth));
        }
    }
}

} // namespace

QImage paintLandscape() {
    QImage image(kWidth, 2 * kHorizon, QImage::Format_RGBX8888);
    paintSky(image);
    {
        QPainter painter(&image);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(Qt::NoPen);
        painter.translate(kWidth / 2.0, kHorizon);
        painter.scale(kPixelsPerDegree, -kPixelsPerDegree);
        paintStars(painter);
        paintHills(painter);
        paintLighthouse(painter);
    }
    paintLake(image);
    return image;
}

} // namespace periphon::demo
