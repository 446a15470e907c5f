#include "tracker/motion/compass_fit.h"

#include "engine/sphere/coverage.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace periphon {
namespace {

Eigen::Vector3d asEigen(const Vector3& v) {
    return {v.x, v.y, v.z};
}

Vector3 plain(const Eigen::Vector3d& v) {
    return {v.x(), v.y(), v.z()};
}

/// Solves x'x = x'Dx + 2 b'x + c, with D symmetric and of no trace. D is held back a little, so that a patch
/// of samples gives a sphere and not a wild shape.
std::optional<FieldCorrection> fitEllipsoid(const std::vector<FieldSample>& samples) {
    const auto count = static_cast<double>(samples.size());
    Eigen::Vector3d mean = Eigen::Vector3d::Zero();
    for (const FieldSample& sample : samples) {
        mean += asEigen(sample.field) / count;
    }
    double variance = 0;
    for (const FieldSample& sample : samples) {
        variance += (asEigen(sample.field) - mean).squaredNorm() / count;
    }
    const double scale = std::sqrt(variance);
    using Terms = Eigen::Matrix<double, 9, 1>;
    Eigen::Matrix<double, 9, 9> normal = Eigen::Matrix<double, 9, 9>::Zero();
    Terms sums = Terms::Zero();
    for (const FieldSample& sample : samples) {
        const auto [x, y, z] = (sample.field - plain(mean)) * (1 / scale);
        const Terms terms{
            {x * x - z * z, y * y - z * z, 2 * x * y, 2 * x * z, 2 * y * z, 2 * x, 2 * y, 2 * z, 1}};
        normal += terms.lazyProduct(terms.transpose());
        sums += terms * (x * x + y * y + z * z);
    }
    normal.diagonal().head<5>().array() += 1e-3 * count;
    const Terms u = normal.ldlt().solve(sums);
    const Eigen::Matrix3d shape{
        {1 - u[0], -u[2], -u[3]}, {-u[2], 1 - u[1], -u[4]}, {-u[3], -u[4], 1 + u[0] + u[1]}};
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> axes;
    axes.computeDirect(shape);
    if (!(axes.eigenvalues()[0] > 0.1)) {
        return std::nullopt;
    }
    const Eigen::Vector3d centre = shape.inverse() * u.segment<3>(5);
    const Eigen::Matrix3d rounding =
        axes.operatorSqrt() / (scale * std::sqrt(u[8] + centre.dot(shape * centre)));
    if (!rounding.allFinite()) {
        return std::nullopt;
    }
    return FieldCorrection{plain(mean + scale * centre),
                           {plain(rounding.row(0)), plain(rounding.row(1)), plain(rounding.row(2))}};
}

double dipVariance(const FieldCorrection& correction, const std::vector<FieldSample>& samples) {
    double sum = 0;
    double squares = 0;
    for (const FieldSample& sample : samples) {
        const double height = correction.apply(sample.field).dot(sample.up);
        sum += height;
        squares += height * height;
    }
    return squares - sum * sum / static_cast<double>(samples.size());
}

} // namespace

double CompassFit::coverage() const {
    return static_cast<double>(std::ranges::count(covered, true)) / kCells;
}

CompassFit fitCompass(const std::vector<FieldSample>& samples) {
    constexpr std::size_t kFewest = 20;
    const std::optional<FieldCorrection> straight =
        samples.size() >= kFewest ? fitEllipsoid(samples) : std::nullopt;
    if (!straight) {
        return {};
    }
    const FieldCorrection swapped{straight->centre,
                                  {straight->rows[1], straight->rows[0], straight->rows[2] * -1}};
    CompassFit fit{dipVariance(swapped, samples) < dipVariance(*straight, samples) ? swapped : *straight};
    const std::vector<Vector3> cells = evenDirections(CompassFit::kCells);
    double squares = 0;
    for (const FieldSample& sample : samples) {
        const Vector3 field = fit.correction.apply(sample.field);
        squares += std::pow(field.length() - 1, 2);
        fit.covered[nearestOf(cells, field)] = true;
    }
    fit.scatter = std::sqrt(squares / static_cast<double>(samples.size()));
    return fit;
}

} // namespace periphon
