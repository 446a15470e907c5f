#include "engine/sphere/rotator.h"
#include "tests/support/checks.h"
#include "tests/support/oracles.h"
#include "tests/support/property.h"

using namespace periphon;
using namespace periphon::test;

namespace {

AudioBuffer turned(const AudioBuffer& field, const Orientation& turn) {
    Rotator rotator(*orderWithChannels(field.channels()), kRate);
    rotator.jumpTo(turn);
    AudioBuffer out(field.channels(), field.frames());
    rotator.process(field.view(), out.view());
    return out;
}

Direction anyDirection() {
    return {Degrees(anyBetween(-180, 180)), Degrees(anyBetween(-90, 90))};
}

struct Fuma {
    double x, y, z, r, s, t, u, v;
};

/// Second-order FuMa through the engine, by way of ambiX.
Fuma turnedFuma(const Fuma& in, const Orientation& turn) {
    const double g = 2 / std::sqrt(3.0);
    const std::array ambix{1.0, in.y, in.z, in.x, in.v / g, in.t / g, in.r, in.s / g, in.u / g};
    AudioBuffer field(9, 1);
    for (int acn = 0; acn < 9; ++acn) {
        field.channel(acn)[0] = static_cast<float>(ambix[acn]);
    }
    const AudioBuffer out = turned(field, turn);
    const auto at = [&](int acn) { return static_cast<double>(out.channel(acn)[0]); };
    return {at(3), at(1), at(2), at(6), g * at(7), g * at(5), g * at(8), g * at(4)};
}

double distance(const Fuma& a, const Fuma& b) {
    return std::max({std::abs(a.x - b.x), std::abs(a.y - b.y), std::abs(a.z - b.z), std::abs(a.r - b.r),
                     std::abs(a.s - b.s), std::abs(a.t - b.t), std::abs(a.u - b.u), std::abs(a.v - b.v)});
}

} // namespace

class RotationTest : public QObject {
    Q_OBJECT

private slots:
    void harmonicsMatchTheirDefinition() {
        QVERIFY(holds([] {
            const Direction direction = anyDirection();
            const auto gains = harmonics(kMaxOrder, direction.unitVector());
            for (int acn = 0; acn < kMaxFieldChannels; ++acn) {
                RC_ASSERT(std::abs(gains[acn] - textbookHarmonic(acn, direction)) < 1e-9);
            }
        }));
    }

    void anglesHaveTheirStatedSigns() {
        CHECK_NEAR(Orientation::fromAngles(90_deg).apply({1, 0, 0}).y, 1, 1e-9);        // the nose goes left
        CHECK_NEAR(Orientation::fromAngles(0_deg, 90_deg).apply({1, 0, 0}).z, 1, 1e-9); // the nose goes up
        CHECK_NEAR(Orientation::fromAngles(0_deg, 0_deg, 90_deg).apply({0, -1, 0}).z, -1,
                   1e-9); // the right ear goes down
    }

    void turningASourceEqualsEncodingItWhereItIsHeard() {
        QVERIFY(holds([] {
            const int order = anyInteger(1, kMaxOrder);
            const Direction source = anyDirection();
            const double yaw = anyBetween(-180, 180);
            const double pitch = anyInteger(0, 4) == 0 ? 90 : anyBetween(-180, 180);
            const double roll = anyBetween(-180, 180);
            const Samples mono = noise(anyInteger(1, 150));
            const Orientation head = Orientation::fromAngles(Degrees(yaw), Degrees(pitch), Degrees(roll));
            RC_ASSERT(errorDecibels(turned(encode(mono, source, order), head.inverse()).view(),
                                    encode(mono, asHeard(source, yaw, pitch, roll), order).view()) < -105);
        }));
    }

    // Blue Ripple Sound's matrices for second-order FuMa.
    void matchesThePublishedMatrices() {
        QVERIFY(holds([] {
            const auto any = [] { return anyBetween(-1, 1); };
            const Fuma in{any(), any(), any(), any(), any(), any(), any(), any()};
            const auto [x, y, z, r, s, t, u, v] = in;
            const Degrees angle(anyBetween(-180, 180));
            const double c1 = std::cos(angle.radians());
            const double s1 = std::sin(angle.radians());
            const double c2 = std::cos(2 * angle.radians());
            const double s2 = std::sin(2 * angle.radians());
            const Fuma aboutZ{c1 * x - s1 * y, s1 * x + c1 * y, z, r, c1 * s - s1 * t, s1 * s + c1 * t,
                              c2 * u - s2 * v, s2 * u + c2 * v};
            const Fuma aboutY{c1 * x - s1 * z,
                              y,
                              s1 * x + c1 * z,
                              (3 * c2 + 1) / 4 * r + 3 * s2 / 4 * s + 3 * (1 - c2) / 8 * u,
                              -s2 * r + c2 * s + s2 / 2 * u,
                              c1 * t + s1 * v,
                              (1 - c2) / 2 * r - s2 / 2 * s + (c2 + 3) / 4 * u,
                              -s1 * t + c1 * v};
            const Fuma aboutX{x,
                              c1 * y - s1 * z,
                              s1 * y + c1 * z,
                              (3 * c2 + 1) / 4 * r + 3 * s2 / 4 * t + 3 * (c2 - 1) / 8 * u,
                              c1 * s + s1 * v,
                              -s2 * r + c2 * t - s2 / 2 * u,
                              (c2 - 1) / 2 * r + s2 / 2 * t + (c2 + 3) / 4 * u,
                              -s1 * s + c1 * v};
            RC_ASSERT(distance(turnedFuma(in, Orientation::fromAngles(angle)), aboutZ) < 1e-5);
            RC_ASSERT(distance(turnedFuma(in, Orientation::fromAngles({}, angle)), aboutY) < 1e-5);
            RC_ASSERT(distance(turnedFuma(in, Orientation::fromAngles({}, {}, angle)), aboutX) < 1e-5);
        }));
    }

    void noRotationLeavesEveryOrderUntouched() {
        for (int order = 0; order <= kMaxOrder; ++order) {
            const AudioBuffer field = noiseBuffer(channelsOfOrder(order), 300);
            CHECK_BELOW(errorDecibels(turned(field, Orientation::fromAngles(0_deg)).view(), field.view()),
                        -500);
        }
    }

    void aGlideArrivesWithinFortyMilliseconds() {
        QVERIFY(holds([] {
            const int order = anyInteger(1, kMaxOrder);
            const Orientation turn =
                Orientation::fromAngles(Degrees(anyBetween(-180, 180)), Degrees(anyBetween(-90, 90)));
            const AudioBuffer field = noiseBuffer(channelsOfOrder(order), 2048);
            AudioBuffer out(field.channels(), field.frames());
            Rotator rotator(order, kRate);
            rotator.glideTo(turn);
            rotator.process(field.view(), out.view());
            RC_ASSERT(errorDecibels(out.view().from(1920), turned(field, turn).view().from(1920)) < -120);
        }));
    }

    void aSteadyTurnIsSteady() {
        constexpr int kBlock = 128;
        constexpr double kDegreesPerBlock = 0.5;
        const AudioBuffer front = encode(Samples(kBlock, 1), {}, 3);
        AudioBuffer out(16, kBlock);
        Rotator rotator(3, kRate);
        for (int block = 0; block < 100; ++block) {
            rotator.glideTo(Orientation::fromAngles(Degrees(kDegreesPerBlock * block)));
            rotator.process(front.view(), out.view());
            for (int frame = 0; block > 2 && frame < kBlock; ++frame) {
                const double azimuth =
                    Degrees::fromRadians(std::atan2(out.channel(1)[frame], out.channel(3)[frame])).value();
                CHECK_NEAR(azimuth, kDegreesPerBlock * (block - 1.5 + (frame + 1.0) / kBlock), 0.001);
            }
        }
    }
};

QTEST_APPLESS_MAIN(RotationTest)
#include "rotation_test.moc"
