// Fusion, prediction, centring and calibration, on a simulated head and a simulated clock.
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/text_forms.h"
#include "tests/support/tracker_packets.h"
#include "tests/tracker/quat_of.h"
#include "tracker/calibration_store.h"
#include "tracker/motion/head_follower.h"
#include "tracker/motion/sensor_log.h"

#include <random>

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr double kStep = 0.01;
using Step = Calibrator::Step;

Vector3 vectorOf(const Triple& triple) {
    return {triple[0], triple[1], triple[2]};
}

double smooth(double share) {
    return (1 - std::cos(std::numbers::pi * std::clamp(share, 0.0, 1.0))) / 2;
}

/// A person with a sensor stuck on any way round.
struct Wearer {
    Quat sensorOnHead;
    bool isRaw = false;
    Vector3 gyroBias;
    std::function<Vector3(const Vector3&)> compass; ///< what the sensor makes of the earth's field
    HeadFollower follower{{}, true};
    Triple angles{};
    Clock::time_point now = Clock::now();
    std::mt19937 random{1};

    Vector3 noise(double size) {
        std::normal_distribution normal(0.0, size);
        return {normal(random), normal(random), normal(random)};
    }
    Quat sensor() const {
        return Quat::ofHead(70, 0, 0) * Quat::ofHead(angles[0], angles[1], angles[2]) * sensorOnHead;
    }

    void step(const Triple& next) {
        const Quat before = sensor();
        angles = next;
        const Quat pose = sensor();
        const Quat change = before.conjugate() * pose;
        TrackerSample reading{
            .raw = RawSample{Vector3{change.x, change.y, change.z} * (2 / kStep) + gyroBias + noise(0.002),
                             vectorOf(pose.conjugate().apply({0, 0, 9.81})) + noise(0.04)}};
        reading.pose = isRaw ? std::nullopt : Orientation::fromQuaternion(pose.w, pose.x, pose.y, pose.z);
        reading.field =
            compass ? std::optional(compass(vectorOf(pose.conjugate().apply({0, 19, -44}))) + noise(0.5))
                    : std::nullopt;
        follower.take({&reading, 1}, now = after(now, kStep));
    }
    void moveTo(const Triple& target, double seconds = 1) {
        const Triple from = angles;
        for (int count = 1; count <= seconds / kStep; ++count) {
            const double share = smooth(count * kStep / seconds);
            step({std::lerp(from[0], target[0], share), std::lerp(from[1], target[1], share),
                  std::lerp(from[2], target[2], share)});
        }
    }
    void rest(double seconds) { moveTo(Triple(angles), seconds); }
    void nodTwice(const Triple& down = {2, -35, 1}) {
        for (int nod = 0; nod < 2; ++nod) {
            moveTo(down, 0.6);
            moveTo({}, 0.6);
        }
    }
    void calibrateMounting() {
        rest(0.2);
        follower.beginCalibrating(false);
        rest(2.5);
        nodTwice();
    }
    void tumble() {
        for (int turn = 1; turn < 30 && progress().step == Step::Compass; ++turn) {
            moveTo({190.0 * turn, 80 * std::sin(turn), 130.0 * turn}, 2);
        }
    }
    const Calibrator::Progress& progress() { return follower.calibrator()->progress(); }
    void save() { follower.setCalibration(Calibration(follower.calibrator()->result())); }
    double error() const {
        return degreesBetween(quatOf(follower.motion().reading),
                              Quat::ofHead(angles[0], angles[1], angles[2]));
    }
    double worstErrorLookingAround() {
        moveTo({}, 3);
        follower.recentre(now);
        double worst = 0;
        for (const Triple& pose : {Triple{80, 0, 0}, {0, 40, 0}, {0, 0, 30}, {-120, 30, -25}}) {
            moveTo(pose);
            worst = std::max(worst, error());
        }
        return worst;
    }
};

/// Beside a headphone's magnet and some steel, in the MPU9250's own compass axes.
Vector3 distorted(const Vector3& field) {
    return {1.15 * field.y + 0.08 * field.x + 60, 0.9 * field.x + 0.08 * field.y - 35, -field.z + 110};
}

} // namespace

class MotionTest : public QObject {
    Q_OBJECT

private slots:
    void anglesComeBackFromAnOrientation() {
        for (const Triple& a : {Triple{10, 20, 30}, {-170, -80, 175}, {35, 90, 0}, {-35, -90, 0}}) {
            const Orientation pose = Orientation::fromAngles(Degrees(a[0]), Degrees(a[1]), Degrees(a[2]));
            CHECK_BELOW(degreesBetween(quatOf(pose), Quat::ofHead(a[0], a[1], a[2])), 1e-6);
            CHECK_BELOW(degreesBetween(quatOf(pose.angles().orientation()), quatOf(pose)), 1e-4);
            CHECK_BELOW(degreesBetween(quatOf(Orientation::fromTurn(pose.turn())), quatOf(pose)), 1e-6);
        }
        CHECK_BELOW((Orientation::between(kUp, kUp * -1).apply(kUp) + kUp).length(), 1e-9);
    }

    void realRecordingsAreFusedWithinTheirBounds_data() {
        QTest::addColumn<double>("bound");
        QTest::newRow("slow") << 1.3;
        QTest::newRow("fast") << 3.9;
        QTest::newRow("magnet") << 4.2;
    }
    void realRecordingsAreFusedWithinTheirBounds() {
        QFETCH(double, bound);
        const QString log = realFile(QString("imu/%1.csv").arg(QTest::currentDataTag()));
        SKIP_WITHOUT(log)
        const QByteArrayList truth = readBytes(log).trimmed().split('\n');
        const QByteArrayList fused = run(PERIPHON_PROGRAM, {"fuse", log}).output.trimmed().split('\n');
        QCOMPARE(fused.size(), truth.size());
        QCOMPARE(fused[0], "t,qw,qx,qy,qz");
        const auto quatAt = [](const QByteArrayList& cells, int first) {
            return Quat{cells[first].toDouble(), cells[first + 1].toDouble(), cells[first + 2].toDouble(),
                        cells[first + 3].toDouble()};
        };
        Samples errors;
        for (int row = 1; row < truth.size(); ++row) {
            const QByteArrayList cells = truth[row].split(',');
            if (cells[14].toInt() == 1 && cells[10] != "nan") {
                errors.push_back(
                    static_cast<float>(degreesBetween(quatAt(fused[row].split(','), 1), quatAt(cells, 10))));
            }
        }
        qInfo("%.2f degrees RMS", rms(errors));
        CHECK_BELOW(rms(errors), bound);
    }

    void aLogReadsTheSameHoweverItWasSaved() {
        const QString text =
            "t,gx,gy,gz,ax,ay,az,mx,my,mz\n0.0,0.5,0,0,0,0,9.8,1,2,-3\n0.01,0.5,0,0,0,0,9.8,,,\n";
        const QByteArrayList forms =
            savedForms(text) +
            QByteArrayList{
                QString(text).replace(',', ';').replace('.', ',').toUtf8(),
                text.section('\n', 1).toUtf8(),
                QString(text).replace(',', '\t').toUtf8(),
                ("Take 3,,,,,,,,,\n,gyro,,,acc,,,mag,,\n" + text).toUtf8(),
                QString(text).replace("mz\n", "mz\ns,rad/s,rad/s,rad/s,m/s2,m/s2,m/s2,uT,uT,uT\n").toUtf8(),
                ("```csv\n" + text + "# the end\n#0.02,0,0,0,0,0,9.8,,,\n```\n").toUtf8(),
                QByteArray("Logged today\nax,ay,az,gx,gy,gz,mx,my,mz,\"Time (s)\",note\n") +
                    "0,0,9.8,0.5,0,0,1,2,-3,0.0,\"a, b\"\n0,0,9.8,0.5,0,0,nan,nan,nan,0.01,\n"};
        for (const QByteArray& form : forms) {
            const std::vector<LoggedSample> samples = readSensorLog(toPath(writeBytes("log.csv", form)));
            QCOMPARE(samples.size(), 2U);
            QCOMPARE(samples[0].field, (Vector3{1, 2, -3}));
            QVERIFY(!samples[1].field && samples[1].time == "0.01" && samples[1].raw.spin.x == 0.5 &&
                    samples[1].raw.acceleration.z == 9.8);
        }
        const auto refusal = [](const QByteArray& bytes) {
            return run(PERIPHON_PROGRAM, {"fuse", writeBytes("bad.csv", bytes)}).errors;
        };
        CHECK_CONTAINS(refusal("t,gx,gy,gz,ax,ay\n"), "no column named az");
        CHECK_CONTAINS(refusal("1,0,0,0,0,0,9.8\n2,0,0,oops,0,0,9.8\n"), "line 2: gz is \"oops\"");
        CHECK_CONTAINS(refusal("1,0,0,0,0,0,9.8\n#N/A,0,0,0,0,0,9.8\n"), "line 2: t is \"#N/A\"");
        CHECK_CONTAINS(refusal("1,0,0,0,0,0,9.8\n0,0,0,0,0,0,9.8\n"), "backwards");
        CHECK_CONTAINS(refusal("0,0,0,0,0,0,9.8\n10,0,0,0,0,0,9.8\n"), "t in seconds");
        CHECK_CONTAINS(refusal("0,0,0,0,0,0,1\n0.01,0,0,0,0,0,1\n"), "State its units");
        CHECK_CONTAINS(refusal("t,gx,gy,gz,ax,ay,az,mx,my,mz\n0,0,0,0,0,0,9.8,1,2,\n"), "line 2: some of mx");
    }

    void theUnitsOfALogsHeadingAreFollowed() {
        for (const QByteArray heading :
             {"t (ms),gx (deg/s),gy [°/s],gz (dps),ax (g),ay (g),az (g)\n",
              "t_ms,gx_dps,gy_dps,gz_dps,ax_g,ay_g,az_g\n",
              "Time (ms),Gyroscope X (deg/s),Gyroscope Y (deg/s),Gyroscope Z (deg/s),"
              "Accelerometer X (g),Accelerometer Y (g),Accelerometer Z (g)\n",
              "t,gx,gy,gz,ax,ay,az\nms,deg/s,deg/s,deg/s,g,g,g\n"}) {
            const RawSample sample =
                readSensorLog(toPath(writeBytes("log.csv", heading + "20,180,0,-90,0,0,1\n"))).at(0).raw;
            CHECK_NEAR(sample.seconds.value(), 0.02, 1e-9);
            CHECK_NEAR(sample.spin.x, 3.14159, 1e-4);
            CHECK_NEAR(sample.spin.z, -1.5708, 1e-4);
            CHECK_NEAR(sample.acceleration.z, 9.81, 0.01);
        }
    }

    void aGyroBiasIsLearnedAtRestButASlowTurnIsNot() {
        Wearer wearer{.isRaw = true, .gyroBias = {0.02, -0.03, 0.04}};
        wearer.rest(3);
        wearer.rest(15);
        wearer.follower.recentre(wearer.now);
        wearer.rest(60);
        CHECK_BELOW(wearer.error(), 0.5);
        for (int count = 1; count <= 2000; ++count) {
            wearer.step({2 * count * kStep, 0, 0});
        }
        CHECK_BELOW(wearer.error(), 1);
    }

    void aMagnetThatComesNearDoesNotTurnTheHeading() {
        Vector3 magnet;
        Wearer wearer{.isRaw = true,
                      .compass = [&](const Vector3& field) { return field + magnet; },
                      .follower{{.compass = FieldCorrection()}, true}};
        wearer.rest(5);
        wearer.follower.recentre(wearer.now);
        magnet = {30, 10, -20};
        wearer.rest(40);
        QVERIFY(wearer.follower.isFieldDisturbed());
        CHECK_BELOW(wearer.error(), 1);
    }

    void anyMountingIsLearnedFromTwoNods_data() {
        QTest::addColumn<Triple>("mounting");
        QTest::addColumn<bool>("isRaw");
        for (const Triple& mounting :
             {Triple{}, {90, 0, 0}, {180, 0, 0}, {0, 0, 180}, {0, 90, 0}, {-90, 0, 90}, {37, -20, 115}}) {
            for (const bool isRaw : {false, true}) {
                QTest::addRow("%g %g %g, %s", mounting[0], mounting[1], mounting[2], isRaw ? "raw" : "fused")
                    << mounting << isRaw;
            }
        }
    }
    void anyMountingIsLearnedFromTwoNods() {
        QFETCH(Triple, mounting);
        QFETCH(bool, isRaw);
        Wearer wearer{Quat::ofHead(mounting[0], mounting[1], mounting[2]), isRaw, {0.1, -0.05, 0.08}};
        wearer.calibrateMounting();
        QCOMPARE(wearer.progress().step, Step::Done);
        wearer.save();
        CHECK_BELOW(wearer.worstErrorLookingAround(), 3);
    }

    void turningStaysLevelWithATrackerThatSitsAskew() {
        Wearer wearer{Quat::ofHead(0, 25, -15)};
        wearer.rest(0.1);
        wearer.follower.recentre(wearer.now);
        wearer.moveTo({120, 0, 0});
        CHECK_BELOW(wearer.error(), 0.01);
    }

    void aPoorCalibrationSaysSo() {
        Wearer wearer{.isRaw = true, .compass = distorted};
        wearer.rest(0.2);
        wearer.follower.beginCalibrating(false);
        for (int sway = 0; sway < 6; ++sway) {
            wearer.moveTo({sway % 2 * 30.0, 0, 0});
        }
        QCOMPARE(wearer.progress().step, Step::Still);
        wearer.moveTo({});
        wearer.rest(2.5);
        wearer.nodTwice({40, -25, 0});
        CHECK_CONTAINS(wearer.progress().complaint.c_str(), "to the side");
        wearer.nodTwice();
        wearer.moveTo({360, 0, 0}, 4);
        wearer.follower.calibrator()->finishCompass();
        CHECK_CONTAINS(wearer.progress().complaint.c_str(), "of the sphere");
        QVERIFY(!wearer.follower.calibrator()->result().compass);

        wearer.compass = [&](const Vector3& field) { return field + wearer.noise(8); };
        wearer.moveTo({}, 3);
        wearer.calibrateMounting();
        wearer.tumble();
        CHECK_CONTAINS(wearer.progress().complaint.c_str(), "scatter");
        QVERIFY(!wearer.follower.calibrator()->result().compass);
    }

    void aCalibratedCompassHoldsTheHeadingAgainstTheGyro() {
        Wearer wearer{.isRaw = true, .compass = distorted};
        wearer.calibrateMounting();
        wearer.tumble();
        QVERIFY(wearer.progress().compassIsGood);
        const FieldCorrection fit = wearer.follower.calibrator()->result().compass.value();
        for (const Vector3& field : {Vector3{48, 0, 0}, {0, -48, 0}, {0, 0, 48}}) {
            CHECK_BELOW((fit.apply(distorted(field)) - field.normalised()).length(), 0.02);
        }
        wearer.save();
        CHECK_BELOW(wearer.worstErrorLookingAround(), 3);
        wearer.gyroBias.z = 0.005; // 34 degrees over these two minutes
        for (int sway = 0; sway < 60; ++sway) {
            wearer.moveTo({sway % 2 * 90.0, 0, 0}, 2);
        }
        CHECK_BELOW(wearer.error(), 5);
    }

    void slowOrBurstyReadingsAreBridged_data() {
        QTest::addColumn<int>("periodMs");
        QTest::addColumn<int>("burst");
        QTest::newRow("10 Hz") << 100 << 1;
        QTest::newRow("20 Hz") << 50 << 1;
        QTest::newRow("100 Hz in fours") << 10 << 4;
    }
    void slowOrBurstyReadingsAreBridged() {
        QFETCH(int, periodMs);
        QFETCH(int, burst);
        for (const bool stopsDead : {false, true}) {
            const auto yawAt = [&](int ms) {
                return 60 * (stopsDead ? std::clamp(ms / 1000.0 - 2, 0.0, 1.0) : smooth(ms / 1000.0 - 2));
            };
            HeadFollower follower({}, false);
            const Clock::time_point start = Clock::now();
            Samples errors;
            Samples unbridged;
            double heard = 0;
            double largestStep = 0;
            double furthest = 0;
            for (int ms = 0; ms < 4000; ++ms) {
                const Clock::time_point now = after(start, ms / 1000.0);
                if (ms % (periodMs * burst) == 0) {
                    follower.take(
                        std::vector<TrackerSample>(burst, {Orientation::fromAngles(Degrees(yawAt(ms)))}),
                        now);
                }
                const double before = std::exchange(heard, follower.motion().at(now).angles().yaw.value());
                largestStep = std::max(largestStep, std::abs(heard - before));
                furthest = std::max(furthest, heard);
                errors.push_back(static_cast<float>(heard - yawAt(ms)));
                unbridged.push_back(static_cast<float>(yawAt(ms - ms % (periodMs * burst)) - yawAt(ms)));
            }
            qInfo("error %.2f against %.2f, step %.2f, overshoot %.2f", rms(errors), rms(unbridged),
                  largestStep, furthest - 60);
            CHECK_BELOW(rms(errors), rms(unbridged));
            CHECK_BELOW(largestStep, 0.5);
            CHECK_BELOW(furthest - 60, stopsDead ? 3.01 : 0.5);
            CHECK_NEAR(heard, 60, 1e-6);
        }
    }

    void whenReadingsStopThePoseHoldsAtTheLast() {
        Wearer wearer;
        for (int count = 0; count < 100; ++count) {
            wearer.step({count * 1.0, 0, 0});
        }
        const HeadMotion& motion = wearer.follower.motion();
        CHECK_NEAR(motion.at(after(wearer.now, 0.005)).angles().yaw.value(), 99.5, 0.1);
        CHECK_NEAR(motion.at(after(wearer.now, 1)).angles().yaw.value(), 99, 1e-6);
    }

    void axesCanBeInverted() {
        Wearer wearer{.follower{{.inverted = {true, false, true}}, true}};
        wearer.rest(0.1);
        wearer.moveTo({30, 20, 10});
        CHECK_BELOW(degreesBetween(quatOf(wearer.follower.motion().reading), Quat::ofHead(-30, 20, -10)),
                    0.01);
    }

    void driftIsToldFromAPersonTurning() {
        Wearer wearer;
        for (int sway = 0; sway < 20; ++sway) {
            wearer.moveTo({sway * 3 + sway % 3 * 20.0, 0, 0}, 2);
            QCOMPARE(wearer.follower.signs().drift(), 0.0);
        }
        for (int count = 0; count < 2000; ++count) {
            wearer.step({wearer.angles[0] + 0.5 * kStep, 0, 0});
        }
        CHECK_NEAR(wearer.follower.signs().drift(), 30, 1);
        CHECK_NEAR(wearer.follower.signs().hertz(), 100, 0.5);
        wearer.rest(20);
        QCOMPARE(wearer.follower.signs().drift(), 0.0);
    }

    void calibrationsOfVersionOneOpenWhole() {
        const CalibrationStore store(writeBytes(
            "trackers.ini", readBytes(PERIPHON_SOURCE_DIR "/tests/tracker/samples/trackers-version-1.ini")));
        const Calibration board{
            Orientation::fromQuaternion(0, 0, 0, 1),
            {0.01, -0.02, 0.03},
            FieldCorrection{{60, -35, 110}, {{{0, 0.02, 0}, {0.025, 0, 0}, {0, 0, -0.03}}}},
            {true, false, true}};
        QCOMPARE(store.recall("serial:/dev/ttyUSB0"), board);
        QCOMPARE(store.recall("bluetooth:98:D3:31:00:00:01"),
                 Calibration{Orientation::fromQuaternion(0, 1, 0, 0)});
        QCOMPARE(store.recall("osc:9000"), Calibration());
        QVERIFY(store.remember("midi:Ça / va", board));
        QCOMPARE(store.recall("midi:Ça / va"), board);
    }

    void aRollInvertedToMendOpentrackInVersionOneIsDropped() {
        const CalibrationStore store(writeBytes(
            "trackers.ini", readBytes(PERIPHON_SOURCE_DIR "/tests/tracker/samples/trackers-version-2.ini")));
        QCOMPARE(store.recall("opentrack:4242").inverted, (std::array{false, true, true}));
        QCOMPARE(store.recall("opentrack:4243").inverted, (std::array{false, true, false}));
        const Calibration anew{.inverted = {false, false, true}};
        QVERIFY(store.remember("opentrack:4243", anew));
        QCOMPARE(store.recall("opentrack:4243"), anew);
    }
};

QTEST_GUILESS_MAIN(MotionTest)
#include "motion_test.moc"
