#include "video/flat_view.h"

#include <QtMath>

#include <thread>

namespace periphon {
namespace {

/// The twin of `face` in sphere.frag; the tests hold the two together.
std::pair<QPointF, QPointF> faceOf(const Vector3& v, bool isEquiAngular) {
    const double depth = std::max({std::abs(v.x), std::abs(v.y), std::abs(v.z)});
    const Vector3 p = v * (1 / depth);
    const int side = std::abs(v.x) == depth   ? (v.x > 0 ? 0 : 1)
                     : std::abs(v.y) == depth ? (v.y > 0 ? 2 : 3)
                                              : (v.z > 0 ? 4 : 5);
    using Faces = std::array<std::pair<QPointF, QPointF>, 6>;
    return (isEquiAngular ? Faces{{{{-p.y, -p.z}, {1, 0}},
                                   {{p.z, p.y}, {1, 1}},
                                   {{p.x, -p.z}, {0, 0}},
                                   {{-p.x, -p.z}, {2, 0}},
                                   {{p.x, p.y}, {2, 1}},
                                   {{-p.x, p.y}, {0, 1}}}}
                          : Faces{{{{-p.y, -p.z}, {1, 1}},
                                   {{p.y, -p.z}, {2, 1}},
                                   {{p.x, -p.z}, {1, 0}},
                                   {{-p.x, -p.z}, {0, 0}},
                                   {{-p.y, p.x}, {2, 0}},
                                   {{-p.y, -p.x}, {0, 1}}}})
        .at(side);
}

/// Looks a direction up in a frame.
class Sampler {
public:
    explicit Sampler(const Scene& scene)
        : image_(scene.backdrop), mapping_(scene.mapping), isScreen_(mapping_.projection == "SCREEN"),
          isCube_(mapping_.projection == "CUBEMAP"), isEquiAngular_(mapping_.projection == "EQUIANGULAR"),
          margin_(0.5 / (mapping_.eye.width() * image_.width()),
                  0.5 / (mapping_.eye.height() * image_.height())) {}

    /// `v` is in the picture's axes.
    QRgb colourOf(const Vector3& v) const {
        const QPointF projected = project(v) - mapping_.covered.topLeft();
        const QPointF place(projected.x() / mapping_.covered.width(),
                            projected.y() / mapping_.covered.height());
        if (!(std::abs(place.x() - 0.5) < 0.5001 && std::abs(place.y() - 0.5) < 0.5001)) {
            return kEmptyColour;
        }
        const QRectF& eye = mapping_.eye;
        return smoothPixel(
            (eye.x() + within(place.x(), margin_.width(), 1) * eye.width()) * image_.width() - 0.5,
            (eye.y() + within(place.y(), margin_.height(), 1) * eye.height()) * image_.height() - 0.5);
    }

private:
    static double within(double place, double margin, double size) {
        return std::max(margin, std::min(place, size - margin));
    }

    QPointF project(const Vector3& v) const {
        if (isScreen_) {
            return v.x > 0 ? QPointF(-v.y, -v.z) / v.x : QPointF(1e9, 1e9);
        }
        if (!isCube_ && !isEquiAngular_) {
            const auto [x, y, z] =
                std::array{static_cast<float>(v.x), static_cast<float>(v.y), static_cast<float>(v.z)};
            return {0.5 - std::atan2(y, x) / (2 * std::numbers::pi),
                    0.5 - std::atan(z / std::max(1e-9F, std::sqrt(x * x + y * y))) / std::numbers::pi};
        }
        const auto [on, cell] = faceOf(v, isEquiAngular_);
        const auto share = [this](double tangent) {
            return 0.5 + (isCube_ ? tangent / 2 : std::atan(tangent) * 2 / std::numbers::pi);
        };
        const auto padded = [](double part, double size, double padding, double margin) {
            return within(padding + part * (size - 2 * padding), margin, size);
        };
        return {isCube_
                    ? cell.x() / 3 + padded(share(on.x()), 1.0 / 3, mapping_.padding.width(), margin_.width())
                    : padded((share(on.x()) + cell.x()) / 3, 1, mapping_.padding.width(), margin_.width()),
                cell.y() / 2 + padded(share(on.y()), 0.5, mapping_.padding.height(), margin_.height())};
    }

    /// Two colours at a time, in the gaps between each other's bits.
    static QRgb blended(QRgb from, QRgb to, double share) {
        const auto part = static_cast<unsigned>(256 * share);
        const auto blend = [&](unsigned mask) {
            return ((from & mask) * (256 - part) + (to & mask) * part) >> 8 & mask;
        };
        return 0xFF000000 | blend(0xFF00FF) | blend(0xFF00);
    }

    QRgb smoothPixel(double x, double y) const {
        const int left = std::clamp(static_cast<int>(x), 0, image_.width() - 1);
        const int top = std::clamp(static_cast<int>(y), 0, image_.height() - 1);
        const auto inRow = [&](int row) {
            const auto* line =
                reinterpret_cast<const QRgb*>(image_.constScanLine(std::min(row, image_.height() - 1)));
            return blended(line[left], line[std::min(left + 1, image_.width() - 1)], std::max(0.0, x - left));
        };
        return blended(inRow(top), inRow(top + 1), std::max(0.0, y - top));
    }

    const QImage& image_;
    const FrameMapping& mapping_;
    bool isScreen_;
    bool isCube_;
    bool isEquiAngular_;
    QSizeF margin_;
};

/// Where an orientation carries the three axes; quicker to apply than a quaternion.
struct Axes {
    explicit Axes(const Orientation& turn)
        : x(turn.apply({1, 0, 0})), y(turn.apply({0, 1, 0})), z(turn.apply(kUp)) {}
    Vector3 apply(const Vector3& v) const { return x * v.x + y * v.y + z * v.z; }

    Vector3 x;
    Vector3 y;
    Vector3 z;
};

struct Card {
    const Sprite& sprite;
    Axes fromPicture;
    double pixelsPerTangent;

    QRgb over(QRgb under, const Vector3& ray) const {
        const Vector3 v = fromPicture.apply(ray);
        const QPointF at = QRectF(sprite.image.rect()).center() -
                           QPointF(v.y, v.z) * (pixelsPerTangent / std::max(v.x, 1e-3));
        if (!sprite.image.rect().contains(qFloor(at.x()), qFloor(at.y()))) {
            return under;
        }
        const QRgb own = sprite.image.pixel(qFloor(at.x()), qFloor(at.y()));
        const double left = sprite.glows ? 1 : 1 - sprite.opacity * qAlpha(own) / 255;
        const auto mixed = [&](int (*part)(QRgb)) {
            return std::min(255, static_cast<int>(sprite.opacity * part(own) + left * part(under)));
        };
        return qRgb(mixed(qRed), mixed(qGreen), mixed(qBlue));
    }
};

} // namespace

QImage flatView(const Scene& scene, const Viewpoint& viewpoint, QSize size) {
    const Sampler sampler(scene);
    const Axes toPicture(scene.mapping.pose.inverse() * (viewpoint.flat ? Orientation() : viewpoint.head()));
    const QSizeF extent = viewpoint.halfExtent(size);
    std::vector<Card> cards;
    for (const Sprite& sprite : scene.sprites) {
        cards.push_back({sprite, Axes(Orientation::facing(sprite.direction).inverse() * scene.mapping.pose),
                         sprite.image.height() / (2 * std::tan(sprite.height.radians() / 2))});
    }
    QImage view(size, QImage::Format_RGB32);
    auto* pixels = reinterpret_cast<QRgb*>(view.bits());
    const auto drawRow = [&](int row) {
        for (int column = 0; column < size.width(); ++column) {
            const QPointF point(column + 0.5, row + 0.5);
            const Vector3 ray = toPicture.apply(
                viewpoint.flat ? viewpoint.directionAt(point, size).unitVector()
                               : Vector3{1, (1 - 2 * point.x() / size.width()) * extent.width(),
                                         (1 - 2 * point.y() / size.height()) * extent.height()});
            QRgb colour = sampler.colourOf(ray);
            for (const Card& card : cards) {
                colour = card.over(colour, ray);
            }
            pixels[row * size.width() + column] = colour;
        }
    };
    // Threads that start here inherit the caller's priority, which a shared pool's would not.
    const int threads = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
    std::vector<std::jthread> drawers;
    drawers.reserve(threads);
    for (int first = 0; first < threads; ++first) {
        drawers.emplace_back([&, first] {
            for (int row = first; row < size.height(); row += threads) {
                drawRow(row);
            }
        });
    }
    drawers.clear();
    return view;
}

} // namespace periphon
