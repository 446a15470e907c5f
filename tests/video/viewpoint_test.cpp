#include "tests/support/checks.h"
#include "tests/support/property.h"
#include "video/picture/viewpoint.h"

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr QSizeF kScreen(1280, 640);

QPointF anyPoint() {
    return {anyBetween(0, 1280), anyBetween(0, 640)};
}

} // namespace

class ViewpointTest : public QObject {
    Q_OBJECT

private slots:
    void theScreenShowsWhatItShould() {
        const Viewpoint left{{90_deg, 0_deg}};
        CHECK_NEAR(left.directionAt({640, 320}, kScreen).azimuth.value(), 90, 1e-9);
        CHECK_NEAR(left.directionAt({0, 320}, kScreen).azimuth.value(), 140, 1e-9);
        CHECK_ABOVE(left.directionAt({640, 0}, kScreen).elevation.value(), 30);

        const Viewpoint flat{.flat = true};
        QCOMPARE(flat.directionAt({320, 160}, kScreen), (Direction{90_deg, 45_deg}));
        QCOMPARE(flat.directionAt({320, 240}, {1280, 800}), (Direction{90_deg, 45_deg}));
    }

    void theGrabbedPointStaysUnderTheCursor() {
        QVERIFY(holds([] {
            // Whatever one level view shows at a point, a drag can put there from another.
            const auto anyLook = [] {
                return Direction{Degrees(anyBetween(-180, 180)), Degrees(anyBetween(-89, 89))};
            };
            const Viewpoint from{anyLook(), Degrees(anyBetween(-30, 30)), Degrees(anyBetween(20, 140))};
            const Viewpoint near =
                from.facing({anyLook().azimuth, from.look.elevation + Degrees(anyBetween(-10, 10))});
            const QPointF point = anyPoint();
            const Direction grabbed = near.directionAt(point, kScreen);
            RC_ASSERT(angleBetween(from.dragged(grabbed, point, kScreen).directionAt(point, kScreen), grabbed)
                          .value() < 0.001);
        }));
    }

    void pressingWithoutMovingChangesNothing() {
        QVERIFY(holds([] {
            const Viewpoint view{{Degrees(anyBetween(-179, 179)), Degrees(anyBetween(-90, 90))}};
            const QPointF point = anyPoint();
            const Viewpoint pressed = view.dragged(view.directionAt(point, kScreen), point, kScreen);
            RC_ASSERT(std::abs((pressed.look.azimuth - view.look.azimuth).value()) < 0.001);
            RC_ASSERT(std::abs((pressed.look.elevation - view.look.elevation).value()) < 0.001);
        }));
    }

    void anglesStayWithinTheirLimits() {
        QCOMPARE(Viewpoint().facing({200_deg, 120_deg}).look, (Direction{-160_deg, 90_deg}));
        QCOMPARE(Viewpoint().zoomed(100).field, Viewpoint::kNarrowestField);
        QCOMPARE(Viewpoint().zoomed(0.01).field, Viewpoint::kWidestField);
    }
};

QTEST_APPLESS_MAIN(ViewpointTest)
#include "viewpoint_test.moc"
