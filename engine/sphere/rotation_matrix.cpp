// Turning an encoded source equals encoding it at the turned direction: M Y(P) = Y(R P) for any set of
// directions P. With enough of them, M = Y(R P) pinv(Y(P)), order by order. The inverse is fixed, so a
// new matrix costs one vectorised evaluation and one small product, and has no singular angles.
#include "engine/sphere/rotation_matrix.h"

#include "engine/dsp/kernels.h"
#include "engine/sphere/harmonics.h"

#include <Eigen/Cholesky>

namespace periphon {
namespace {

constexpr int kProbeCount = RotationMatrix::kRowLength;
// Of the spirals over a hemisphere, this step conditions every order best: no worse than 7.5.
constexpr Degrees kSpiralStep = 158.5_deg;

using ProbeArray = Eigen::Array<float, kProbeCount, 1>;

} // namespace

struct RotationMatrix::Probes {
    ProbeArray x;
    ProbeArray y;
    ProbeArray z;
    HarmonicRecurrence<float> recurrence;
    std::vector<AudioBuffer> inverses; // by order; a row for each probe

    Probes() {
        Eigen::MatrixXd encoded(kMaxFieldChannels, kProbeCount);
        for (int probe = 0; probe < kProbeCount; ++probe) {
            const Degrees elevation = Degrees::fromRadians(std::asin((probe + 0.5) / kProbeCount));
            const Vector3 unit = Direction{kSpiralStep * probe, elevation}.unitVector();
            x[probe] = static_cast<float>(unit.x);
            y[probe] = static_cast<float>(unit.y);
            z[probe] = static_cast<float>(unit.z);
            std::ranges::copy(harmonics(kMaxOrder, unit), encoded.col(probe).data());
        }
        for (int order = 0; order <= kMaxOrder; ++order) {
            const Eigen::MatrixXd block = encoded.middleRows(order * order, 2 * order + 1);
            const Eigen::MatrixXd inverse = block.lazyProduct(block.transpose()).llt().solve(block);
            AudioBuffer& rows = inverses.emplace_back(kProbeCount, kRowLength);
            for (int probe = 0; probe < kProbeCount; ++probe) {
                std::copy_n(inverse.col(probe).data(), inverse.rows(), rows.channel(probe).begin());
            }
        }
    }
};

const RotationMatrix::Probes& RotationMatrix::sharedProbes() {
    static const Probes probes;
    return probes;
}

RotationMatrix::RotationMatrix(int order)
    : order_(order), probes_(&sharedProbes()), turnedProbes_(channelsOfOrder(order), kProbeCount),
      rows_(channelsOfOrder(order), kRowLength) {
    rows_.channel(0)[0] = 1;
    set({});
}

void RotationMatrix::set(const Orientation& turn) {
    const std::array<float, 9> r = turn.matrix();
    if (order_ >= 1) {
        // First order is the axes themselves, as Y, Z, X.
        constexpr std::array<int, 3> kAxis{1, 2, 0};
        for (int row = 0; row < 3; ++row) {
            for (int column = 0; column < 3; ++column) {
                rows_.channel(1 + row)[column] = r[3 * kAxis[row] + kAxis[column]];
            }
        }
    }
    if (order_ < 2) {
        return;
    }
    const Probes& p = *probes_;
    p.recurrence.evaluate<ProbeArray>(
        order_, r[0] * p.x + r[1] * p.y + r[2] * p.z, r[3] * p.x + r[4] * p.y + r[5] * p.z,
        r[6] * p.x + r[7] * p.y + r[8] * p.z,
        [&](int acn, const auto& gains) { ProbeArray::Map(turnedProbes_.channel(acn).data()) = gains; });
    for (int order = 2; order <= order_; ++order) {
        const int first = order * order;
        const int count = 2 * order + 1;
        kernels::mix(turnedProbes_.view().channelRange(first, count), p.inverses[order].view(),
                     rows_.view().channelRange(first, count));
    }
}

} // namespace periphon
