// Low frequencies are an area-weighted least-squares fit. Above the frequency at which the order runs
// out, only magnitudes are fitted: each bin starts from the solution of the bin below.
#include "hrir/magls.h"

#include "engine/dsp/kernels.h"
#include "engine/sphere/coverage.h"
#include "engine/sphere/harmonics.h"

#include <Eigen/Cholesky>

namespace periphon {
namespace {

constexpr int kPassesPerBin = 4;
// The fit rings before its peak as well as after. This much more delay keeps most of that in the filter.
constexpr double kMagnitudeDelaySeconds = 0.00025;
constexpr int kAreaProbes = 12000;
constexpr std::size_t kMostPoints = 2800;
constexpr Degrees kUnmeasuredBeyond = 15_deg;
// Where nothing was measured the nearest response stands in, firmly enough to keep the fit from
// blowing up there and too lightly to spoil it elsewhere.
constexpr double kStandInWeight = 0.15;
constexpr int kStandInStride = 23;
constexpr float kStandInFloor = 0.7F; // of the mean magnitude
// Levels count down to this share of the mean, in magnitude. Deeper notches cannot be followed.
constexpr float kFloor = 0.3F;
constexpr float kWeightOfDifference = 0.5F;
// A point's weight is its power raised to minus this exponent: 0 would fit linear magnitudes, and 1 decibels.
constexpr float kWeightExponent = 0.75F;
constexpr int kBinsPerWeighting = 5;
constexpr float kWeightSmoothing = 0.15F;
constexpr int kFirstFreeStandInBin = 400 / kBinHertz;

struct FitPoints {
    std::vector<Vector3> directions;
    std::vector<int> measurements;
    std::vector<float> areas;
    int standIns = 0; ///< they come first

    void add(const Vector3& direction, int measurement, double area) {
        directions.push_back(direction);
        measurements.push_back(measurement);
        areas.push_back(static_cast<float>(area));
    }
    int size() const { return static_cast<int>(areas.size()); }
};

/// Each measurement, weighted by the share of the sphere nearest to it, and stand-ins for the gaps.
FitPoints fitPointsOf(const MeasuredHead& head) {
    // A very dense head is thinned by probing it more coarsely.
    const int count = head.directions.size() > kMostPoints ? kMostPoints
                      : head.directions.size() > 1000      ? kAreaProbes
                                                           : kAreaProbes / 2;
    std::vector<double> areas(head.directions.size());
    FitPoints points;
    for (int index = 0; const Vector3& probe : evenDirections(count)) {
        const auto nearest = static_cast<int>(nearestOf(head.directions, probe));
        if (head.directions[nearest].dot(probe) > std::cos(kUnmeasuredBeyond.radians())) {
            areas[nearest] += 1.0 / count;
        } else if (const int stride = kStandInStride * count / kAreaProbes; index / 2 % stride == 0) {
            points.add(probe, nearest, kStandInWeight * stride / count);
        }
        ++index;
    }
    points.standIns = points.size();
    for (int index = 0; index < std::ssize(areas); ++index) {
        if (areas[index] > 0) {
            points.add(head.directions[index], index, areas[index]);
        }
    }
    return points;
}

/// Weighted least squares between values at the points and the harmonics' coefficients, for each ear.
class Solver {
public:
    Solver(const FitPoints& points, int order)
        : toPoints_(channelsOfOrder(order), points.size()),
          fromPoints_(points.size(), (toPoints_.channels() + 15) / 16 * 16), weights_(2, points.size()),
          weighted_(toPoints_.channels(), points.size()), sums_(4, fromPoints_.frames()) {
        for (int point = 0; point < points.size(); ++point) {
            const auto gains = harmonics(order, points.directions[point]);
            for (int acn = 0; acn < toPoints_.channels(); ++acn) {
                toPoints_.channel(acn)[point] = fromPoints_.channel(point)[acn] =
                    static_cast<float>(gains.at(acn));
            }
        }
        setWeights(0, points.areas);
        setWeights(1, points.areas);
    }

    void setWeights(int ear, std::span<const float> weights) {
        const int channels = toPoints_.channels();
        std::ranges::copy(weights, weights_.channel(ear).begin());
        for (int acn = 0; acn < channels; ++acn) {
            std::ranges::transform(toPoints_.channel(acn), weights, weighted_.channel(acn).begin(),
                                   std::multiplies());
        }
        AudioBuffer products(channels, fromPoints_.frames());
        kernels::mix(weighted_.view(), fromPoints_.view(), products.view());
        Eigen::MatrixXd gram(channels, channels);
        for (int acn = 0; acn < channels; ++acn) {
            std::copy_n(products.channel(acn).begin(), channels, gram.col(acn).data());
        }
        gram.diagonal().array() += 1e-6 * gram(0, 0); // so that even a head of four directions has an answer
        factors_.at(ear).compute(gram);
    }

    void evaluate(const AudioBuffer& coefficients, AudioBuffer& values) const {
        kernels::mix(coefficients.view(), toPoints_.view(), values.view());
    }

    /// Adds the fit of `change` to `coefficients`, and overwrites `change`.
    void addLeastSquaresFit(AudioBuffer& change, AudioBuffer& coefficients) {
        for (int row = 0; row < 4; ++row) {
            std::ranges::transform(change.channel(row), weights_.channel(row / 2),
                                   change.channel(row).begin(), std::multiplies());
        }
        kernels::mix(change.view(), fromPoints_.view(), sums_.view());
        for (int row = 0; row < 4; ++row) {
            const Eigen::VectorXd sums =
                Eigen::VectorXf::Map(sums_.channel(row).data(), coefficients.frames()).cast<double>();
            Eigen::VectorXf::Map(coefficients.channel(row).data(), coefficients.frames()) +=
                factors_.at(row / 2).solve(sums).cast<float>();
        }
    }

private:
    AudioBuffer toPoints_;
    AudioBuffer fromPoints_; // rows padded to whole vectors
    AudioBuffer weights_;
    AudioBuffer weighted_;
    AudioBuffer sums_;
    std::array<Eigen::LLT<Eigen::MatrixXd>, 2> factors_;
};

using Row = Eigen::Map<Eigen::ArrayXf>;
using ConstRow = Eigen::Map<const Eigen::ArrayXf>;
using Magnitudes = std::array<Eigen::ArrayXf, 2>;

Magnitudes magnitudesOf(const AudioBuffer& rows) {
    const auto row = [&](int index) { return ConstRow(rows.channel(index).data(), rows.frames()); };
    return {(row(0).square() + row(1).square() + 1e-30F).sqrt(),
            (row(2).square() + row(3).square() + 1e-30F).sqrt()};
}

/// The phases of the measurements round a gap would cancel in its middle, and leave it hollow.
void borrowPhases(const AudioBuffer& from, int count, AudioBuffer& targets) {
    for (int ear = 0; ear < 2; ++ear) {
        for (int point = 0; point < count; ++point) {
            setValue(targets, ear, point,
                     std::polar(std::abs(valueOf(targets, ear, point)), std::arg(valueOf(from, ear, point))));
        }
    }
}

/// A stand-in's notch would be spread over the whole gap. Both ears are raised alike, to keep their
/// difference.
void fillNotches(int count, float floor, Magnitudes& wanted) {
    const Eigen::ArrayXf level =
        ((wanted[0].head(count).square() + wanted[1].head(count).square()) / 2).sqrt();
    for (Eigen::ArrayXf& ear : wanted) {
        ear.head(count) *= (floor / level).max(1.0F);
    }
}

/// Turns `values` into the change that corrects their magnitudes and keeps their phases. `differenceWeight`
/// corrects an error between the ears more strongly than an error common to both.
void toMagnitudeCorrection(const Magnitudes& wanted, float floor, float differenceWeight,
                           AudioBuffer& values) {
    const Magnitudes got = magnitudesOf(values);
    const Magnitudes size{(got[0] + wanted[0] + floor) / 2, (got[1] + wanted[1] + floor) / 2};
    const Magnitudes error{(got[0] - wanted[0]) / size[0], (got[1] - wanted[1]) / size[1]};
    for (int ear = 0; ear < 2; ++ear) {
        const Eigen::ArrayXf factor =
            (differenceWeight * error.at(1 - ear) - (1 + differenceWeight) * error.at(ear)) /
            (1 + 2 * differenceWeight) * size.at(ear) / got.at(ear);
        Row(values.channel(2 * ear).data(), values.frames()) *= factor;
        Row(values.channel(2 * ear + 1).data(), values.frames()) *= factor;
    }
}

} // namespace

BinRows fitMagLs(const MeasuredHead& head, int order, int bins, MagnitudeCost cost) {
    const bool byLevels = cost == MagnitudeCost::Levels;
    // Above fourth order, holding on to the phase any higher costs the far ear more in level than it gains.
    const int firstMagnitudeBin = std::clamp(600 * order, 1200, 2400) / kBinHertz;
    const FitPoints points = fitPointsOf(head);
    const ConstRow areas(points.areas.data(), points.size());
    BinRows targets = spectraOf(head, points.measurements, bins);
    Solver solver(points, order);

    BinRows solutions(bins, AudioBuffer(4, channelsOfOrder(order)));
    AudioBuffer values(4, points.size());
    // Each point's power against the mean. It follows slowly, since a jump between bins would ring.
    Magnitudes powers{Eigen::ArrayXf::Ones(points.size()), Eigen::ArrayXf::Ones(points.size())};
    for (int bin = 0; bin < bins; ++bin) {
        if (bin < firstMagnitudeBin) {
            if (bin >= kFirstFreeStandInBin) {
                solver.evaluate(solutions[bin - 1], values);
                borrowPhases(values, points.standIns, targets[bin]);
            }
            solver.addLeastSquaresFit(targets[bin], solutions[bin]);
            continue;
        }
        Magnitudes wanted = magnitudesOf(targets[bin]);
        const float meanPower = (areas * (wanted[0].square() + wanted[1].square())).sum() / (2 * areas.sum());
        fillNotches(points.standIns, kStandInFloor * std::sqrt(meanPower), wanted);
        for (int ear = 0; byLevels && ear < 2; ++ear) {
            powers.at(ear) += kWeightSmoothing * (wanted.at(ear).square() / meanPower - powers.at(ear));
            if ((bin - firstMagnitudeBin) % kBinsPerWeighting == 0) {
                const Eigen::ArrayXf weights =
                    areas * (powers.at(ear) + kFloor * kFloor).pow(-kWeightExponent);
                solver.setWeights(ear, {weights.data(), points.areas.size()});
            }
        }
        solutions[bin] = solutions[bin - 1];
        scale(solutions[bin], delayAt(1, kMagnitudeDelaySeconds));
        for (int pass = 0; pass < kPassesPerBin; ++pass) {
            solver.evaluate(solutions[bin], values);
            toMagnitudeCorrection(wanted, kFloor * std::sqrt(meanPower), byLevels ? kWeightOfDifference : 0,
                                  values);
            solver.addLeastSquaresFit(values, solutions[bin]);
        }
    }
    return solutions;
}

} // namespace periphon
