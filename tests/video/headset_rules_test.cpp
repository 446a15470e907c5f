// What a headset needs, as far as that can be judged with no runtime. Qt's quaternions are the oracle.
#include "tests/support/checks.h"
#include "tracker/links/headset_link.h"
#include "video/film/shared_picture.h"
#include "video/headset/xr_rules.h"

#include <QQuaternion>

#include <future>
#include <random>

using namespace periphon;
using namespace std::chrono_literals;

namespace {

/// It has a new frame each whole second.
struct CountingPicture final : Picture {
    bool hasChanged(const PlayPosition& position) override {
        return static_cast<int>(position.seconds) > frame;
    }
    Scene sceneAt(const PlayPosition& position) override {
        frame = std::max(frame, static_cast<int>(position.seconds));
        return {.texture = texture, .textureSerial = serial};
    }
    void setDemand(int horizonPixels, bool /*playing*/) override { demand = horizonPixels; }

    unsigned texture = 0;
    std::uint64_t serial = 0;
    int frame = 0;
    int demand = 0;
};

} // namespace

class HeadsetRulesTest : public QObject {
    Q_OBJECT

private slots:
    void theAxesAreTheListeners() {
        std::mt19937 random(1);
        std::uniform_real_distribution<float> angle(-85, 85);
        for (int round = 0; round < 100; ++round) {
            const std::array angles{2 * angle(random), angle(random), 2 * angle(random)};
            const QQuaternion head =
                QQuaternion::fromAxisAndAngle(0, 1, 0, angles[0]) * // about up, to the left
                QQuaternion::fromAxisAndAngle(1, 0, 0, angles[1]) * // about right, upwards
                QQuaternion::fromAxisAndAngle(0, 0, -1, angles[2]); // about front, right ear down
            const Orientation ours = xr::orientationOf({head.x(), head.y(), head.z(), head.scalar()}).value();
            CHECK_NEAR(ours.angles().yaw.value(), angles[0], 0.01);
            CHECK_NEAR(ours.angles().pitch.value(), angles[1], 0.01);
            CHECK_NEAR(ours.angles().roll.value(), angles[2], 0.01);
            const auto [turn, place] = xr::poseOf(ours, 2);
            CHECK_ABOVE(std::abs(QQuaternion::dotProduct(head, {turn.w, turn.x, turn.y, turn.z})), 0.99999);
            CHECK_BELOW((QVector3D(place.x, place.y, place.z) - head * QVector3D(0, 0, -2)).length(), 1e-4);
        }
        QVERIFY(!xr::orientationOf({}));
    }

    void anEyesPartHasItsAnglesWhicheverWayRowsAreCounted() {
        constexpr XrFovf kEye{-0.94F, 0.7F, 0.77F, -0.96F};
        for (const int longestSide : {8192, 1000}) {
            const xr::EyeCanvas canvas = xr::EyeCanvas::of(kEye, {2000, 2200}, longestSide);
            const auto [corner, size] = canvas.part;
            QVERIFY(QRect({}, canvas.size).contains(QRect(corner.x, corner.y, size.width, size.height)));
            QCOMPARE(corner.y, canvas.size.height() - corner.y - size.height);
            QVERIFY(canvas.size.height() <= longestSide &&
                    (longestSide == 1000 || std::abs(size.width - 2000) <= 2));
            const auto seenAt = [&](int x, int fromBottom) {
                return canvas.facing({})
                    .directionAt(QPointF(x, canvas.size.height() - fromBottom), canvas.size)
                    .unitVector();
            };
            const Vector3 low = seenAt(corner.x, corner.y);
            const Vector3 high = seenAt(corner.x + size.width, corner.y + size.height);
            for (const auto& [drawn, said, wanted] :
                 {std::tuple(-low.y / low.x, canvas.angles.angleLeft, kEye.angleLeft),
                  {-high.y / high.x, canvas.angles.angleRight, kEye.angleRight},
                  {high.z / high.x, canvas.angles.angleUp, -kEye.angleDown},
                  {low.z / low.x, canvas.angles.angleDown, kEye.angleDown}}) {
                CHECK_NEAR(std::atan(drawn), said, 1e-5);
                CHECK_NEAR(said, wanted, 0.003);
            }
        }
    }

    void anEyesPartNeverLeavesACanvasOfTheLargestSize() {
        std::mt19937 random(1);
        std::uniform_real_distribution<float> angle(0.7F, 1.0F);
        for (int round = 0; round < 2000; ++round) {
            const xr::EyeCanvas canvas = xr::EyeCanvas::of(
                {-angle(random), angle(random), angle(random), -angle(random)}, {2016, 2240}, 2240);
            const auto [corner, size] = canvas.part;
            QVERIFY(QRect({}, canvas.size).contains(QRect(corner.x, corner.y, size.width, size.height)));
            QVERIFY(std::max(canvas.size.width(), canvas.size.height()) <= 2240);
        }
    }

    void eachEyeHasItsHalfWhicheverTheWindowShows() {
        PictureInfo film;
        film.width = film.height = 4096;
        film.layout.eye = Eye::Right;
        QVERIFY(xr::eyeMappingsOf(film)[0] == xr::eyeMappingsOf(film)[1]);
        film.layout.stereo = Stereo::TopBottom;
        QCOMPARE(xr::eyeMappingsOf(film)[0].eye, QRectF(0, 0, 1, 0.5));
        QCOMPARE(xr::eyeMappingsOf(film)[1].eye, QRectF(0, 0.5, 1, 0.5));
        QCOMPARE(xr::sphereLayerSize(film, 8192), QSize(4096, 2048));
        QVERIFY(!xr::sphereLayerSize(film, 2048));
        film.layout.stereo = Stereo::LeftRight;
        film.layout.rightEyeFirst = true;
        QCOMPARE(xr::eyeMappingsOf(film)[0].eye, QRectF(0.5, 0, 0.5, 1));
        film.layout.projection = Projection::Cubemap;
        QVERIFY(!xr::sphereLayerSize(film, 8192));
    }

    void timesGoBothWays() {
        const Clock::time_point now = Clock::now();
        xr::RuntimeClock clock;
        clock.match(5'000'000'000, now);
        QCOMPARE(clock.theirs(now + 20ms), 5'020'000'000);
        QVERIFY(clock.ours(4'990'000'000) == now - 10ms);
        clock.estimate({.predictedDisplayTime = 70'000'000, .predictedDisplayPeriod = 10'000'000}, now);
        QVERIFY(clock.ours(70'000'000) == now + 20ms);
    }

    void ourCentreIsLevelAndGivesWayToTheRuntimes() {
        const Orientation head = Orientation::fromAngles(70_deg, 30_deg, 10_deg);
        xr::Centre centre;
        centre.moveTo(head);
        centre.giveWayAt(100);
        const Pose centred = (centre.turnAt(99) * head).angles();
        CHECK_NEAR(centred.yaw.value(), 0, 1e-6);
        CHECK_NEAR(centred.pitch.value(), 30, 1e-6);
        QVERIFY(centre.turnAt(100) == Orientation());
        centre.moveTo(head);
        CHECK_NEAR(centre.turnAt(200).angles().yaw.value(), -70, 1e-6);
    }

    void aSphereThatCostsFramesIsGivenUpAndAHiccupIsNot() {
        const auto isTooSlowAfter = [](int frames, int drawnEvery, XrTime millisecondsToDraw) {
            xr::SpherePace pace;
            XrTime time = 0;
            for (int frame = 0; frame < frames; ++frame) {
                pace.add(time, frame % drawnEvery == 0);
                time += (frame % drawnEvery == 0 ? millisecondsToDraw : 11) * 1'000'000;
            }
            return pace.isTooSlow();
        };
        QVERIFY(isTooSlowAfter(12, 1, 100));
        QVERIFY(isTooSlowAfter(90, 2, 33));
        QVERIFY(isTooSlowAfter(90, 3, 33));
        QVERIFY(!isTooSlowAfter(4, 1, 100));
        QVERIFY(!isTooSlowAfter(900, 1, 14));
        QVERIFY(!isTooSlowAfter(900, 30, 100));
    }

    void aHeldStickRepeatsAndATremblingOneDoesNot() {
        xr::StickPresses stick;
        std::vector<int> presses;
        for (Clock::time_point now; const double across : {0.0, 0.5, 0.8, 0.6, 0.8, 0.8, 0.8, 0.1, -0.9}) {
            presses.push_back(stick.add(across, now += 101ms));
        }
        QCOMPARE(presses, (std::vector{0, 0, 1, 0, 0, 0, 1, 0, -1}));
    }

    void theSoundGetsTheRuntimesForecastAndNoOther() {
        const Orientation forecast = Orientation::fromAngles(40_deg);
        Clock::time_point lastAsked;
        Clock::time_point askedFor;
        std::optional<HeadMotion> motion;
        const auto poseAt = [&](Clock::time_point time) {
            lastAsked = time;
            return forecast;
        };
        std::atomic<bool> hasMoved = false;
        {
            const HeadsetLink link({poseAt, [] { return 0.03; }}, [&](const HeadMotion& newest) {
                motion = newest;
                askedFor = lastAsked;
                hasMoved = true;
            });
            QTRY_VERIFY(hasMoved);
        }
        CHECK_NEAR(Seconds(askedFor - motion.value().arrivedAt).count(), 0.031, 1e-6);
        CHECK_NEAR(motion.value().predicted(askedFor, 0.03).angles().yaw.value(), 40, 1e-9);
    }

    void windowAndHeadsetEachLearnOfTheFrameThatTheOtherTook() {
        const auto picture = std::make_shared<CountingPicture>();
        SharedPicture shared(picture);
        shared.setHeadsetDemand(7000);
        shared.setDemand(3000, true);
        QCOMPARE(picture->demand, 7000);
        QVERIFY(shared.drawForHeadset({1}, [](const Scene&) {}));
        QVERIFY(shared.hasChanged({1}) && !shared.hasChangedForHeadset({1}));
        shared.sceneAt({1});
        QVERIFY(!shared.hasChanged({1}) && !shared.hasChangedForHeadset({1}));
        shared.sceneAt({2});
        QVERIFY(!shared.hasChanged({2}) && shared.hasChangedForHeadset({2}));

        QVERIFY(shared.drawForHeadset({2}, [](const Scene&) {}));
        ++picture->serial; // a frame that comes unannounced
        shared.sceneAt({2});
        QVERIFY(shared.hasChangedForHeadset({2}));
    }

    void aWindowThatIsStuckInAPaintDoesNotHoldTheHeadset() {
        const auto picture = std::make_shared<CountingPicture>();
        SharedPicture shared(picture);
        const auto headsetDraws = [&] {
            return std::async(std::launch::async,
                              [&] { return shared.drawForHeadset({}, [](const Scene&) {}); })
                .get();
        };
        shared.sceneAt({});
        QVERIFY(headsetDraws());
        picture->texture = 1;
        shared.sceneAt({});
        QVERIFY(!headsetDraws());
        shared.sceneWasDrawn();
        QVERIFY(headsetDraws());
    }
};

QTEST_GUILESS_MAIN(HeadsetRulesTest)
#include "headset_rules_test.moc"
