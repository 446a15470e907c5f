#include "app/features/tracking/head_mesh.h"

#include "app/widgets/theme.h"
#include "engine/sphere/direction.h"

namespace periphon {
namespace {

/// `point` gives the surface for two numbers from 0 to 1.
template <typename Surface>
void addSurface(Mesh& mesh, int columns, int rows, const QColor& colour, Surface point) {
    for (int cell = 0; cell < columns * rows; ++cell) {
        const int row = cell / columns;
        const auto at = [&](int across, int up) {
            return point((cell % columns + across + 0.0) / columns, (row + up + 0.0) / rows);
        };
        mesh.push_back({{at(0, 0), at(1, 0), at(1, 1), at(0, 1)}, colour});
    }
}

/// A level cut through the head.
struct HeadSection {
    double height;
    double front;
    double back;
    double halfWidth;
};
constexpr std::array<HeadSection, 14> kHeadSections{{{-0.93, 0.16, -0.36, 0.30}, // the base of the neck
                                                     {-0.80, 0.16, -0.33, 0.24},
                                                     {-0.70, 0.20, -0.33, 0.235},
                                                     {-0.64, 0.47, -0.33, 0.24}, // the chin
                                                     {-0.52, 0.52, -0.35, 0.32},
                                                     {-0.36, 0.54, -0.42, 0.405}, // the jaw
                                                     {-0.16, 0.55, -0.54, 0.455}, // the cheeks
                                                     {0.06, 0.54, -0.62, 0.47},
                                                     {0.24, 0.56, -0.63, 0.48}, // the brow
                                                     {0.42, 0.52, -0.59, 0.46},
                                                     {0.56, 0.43, -0.50, 0.39},
                                                     {0.66, 0.30, -0.38, 0.28},
                                                     {0.72, 0.13, -0.22, 0.14},
                                                     {0.735, -0.04, -0.05, 0.005}}};

/// By a Catmull-Rom spline. `place` counts the sections.
HeadSection sectionAt(double place) {
    const int last = static_cast<int>(kHeadSections.size()) - 1;
    const int index = std::min(static_cast<int>(place), last - 1);
    const double t = place - index;
    const auto along = [&](double HeadSection::*part) {
        const auto at = [&](int step) { return kHeadSections.at(std::clamp(index + step, 0, last)).*part; };
        return at(0) + t / 2 *
                           (at(1) - at(-1) +
                            t * (2 * at(-1) - 5 * at(0) + 4 * at(1) - at(2) +
                                 t * (3 * (at(0) - at(1)) + at(2) - at(-1))));
    };
    return {along(&HeadSection::height), along(&HeadSection::front), along(&HeadSection::back),
            along(&HeadSection::halfWidth)};
}

/// How far the nose, the brow and the lips stand out, and the eyes lie in.
double reliefOfFace(double side, double height) {
    const auto bump = [&](double y, double z, double width, double tall) {
        return std::exp(-std::pow((std::abs(side) - y) / width, 2) - std::pow((height - z) / tall, 2));
    };
    return 0.14 * bump(0, -0.14, 0.075, height > -0.14 ? 0.17 : 0.05) +
           0.035 * bump(0.08, -0.16, 0.04, 0.04) - 0.06 * bump(0.19, 0.07, 0.11, 0.07) +
           0.025 * bump(0.17, 0.19, 0.16, 0.05) + 0.03 * bump(0, -0.33, 0.13, 0.03) +
           0.03 * bump(0, -0.40, 0.11, 0.03) + 0.025 * bump(0, -0.57, 0.13, 0.06);
}

Vector3 pointOfSkin(double round, double up) {
    const HeadSection cut = sectionAt(up * (kHeadSections.size() - 1));
    const double even = std::numbers::pi * (2 * round - 1);
    const double angle = even - 0.6 * std::sin(even); // closer together on the face
    const double side = cut.halfWidth * std::sin(angle);
    return {(cut.front + cut.back) / 2 + (cut.front - cut.back) / 2 * std::cos(angle) +
                (std::cos(angle) > 0 ? reliefOfFace(side, cut.height) : 0),
            side, cut.height};
}

} // namespace

void addBlob(Mesh& mesh, const Vector3& centre, const Vector3& radii, int columns, const QColor& colour) {
    addSurface(mesh, columns, columns / 2, colour, [&](double round, double up) {
        const Vector3 unit = Direction{Degrees(360 * round), Degrees(180 * up - 90)}.unitVector();
        return centre + Vector3{unit.x * radii.x, unit.y * radii.y, unit.z * radii.z};
    });
}

Mesh headMesh() {
    const QColor skin(208, 214, 222);
    const QColor shell(74, 82, 94);
    const QColor line(96, 104, 116);
    Mesh mesh;
    addSurface(mesh, 56, 52, skin, pointOfSkin);
    addBlob(mesh, {0.59, 0, -0.365}, {0.012, 0.115, 0.011}, 10, line);
    addBlob(mesh, {-0.03, 0, 0.87}, {0.13, 0.11, 0.05}, 12, colours::kAccent);
    for (const double side : {-1, 1}) {
        addBlob(mesh, {0.485, 0.19 * side, 0.065}, {0.015, 0.07, 0.026}, 10, line);
        addBlob(mesh, {0.555, 0.19 * side, 0.175}, {0.01, 0.095, 0.012}, 10, line);
        addBlob(mesh, {-0.04, 0.51 * side, -0.04}, {0.23, 0.07, 0.27}, 18, shell.darker(130));
        addBlob(mesh, {-0.04, 0.6 * side, -0.04}, {0.19, 0.09, 0.23}, 18, shell);
    }
    addSurface(mesh, 6, 20, shell, [](double round, double along) {
        const Vector3 out = Direction{90_deg, Degrees(170 - 160 * along)}.unitVector();
        const double angle = Degrees(-360 * round).radians();
        return Vector3{0.08 * std::sin(angle) - 0.04, 0.61 * out.y, 0.8 * out.z} +
               out * (0.028 * std::cos(angle));
    });
    return mesh;
}

} // namespace periphon
