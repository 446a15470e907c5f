#include "tests/fuzz/tracker_invariants.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/oracles.h"
#include "tests/support/property.h"
#include "tests/support/tracker_packets.h"
#include "tests/tracker/quat_of.h"
#include "tracker/motion/head_follower.h"
#include "tracker/protocols/protocol.h"

#include <QDir>

#include <random>

#include <malloc.h>

using namespace periphon;
using namespace periphon::test;

namespace {

using Link = TrackerKind::Link;

const std::vector<Triple> kPoses{{40, 0, 0}, {0, 30, 0}, {0, 0, 25}, {-130, 35, -50}};

std::unique_ptr<Protocol> protocolFor(Link link) {
    return link == Link::Stream ? makeStreamRecogniser()
           : link == Link::Osc  ? makeOscPosesOf(OscSender::Usual)
           : link == Link::Midi ? makeMidiRecogniser()
                                : makeOpentrack();
}

Readings samplesOf(Protocol& protocol, const QByteArrayList& pieces) {
    Readings readings;
    for (const QByteArray& piece : pieces) {
        protocol.read(piece.toStdString(), readings);
    }
    return readings;
}

QByteArrayList byteByByte(const QByteArray& bytes) {
    QByteArrayList pieces;
    for (const char byte : bytes) {
        pieces << QByteArray(1, byte);
    }
    return pieces;
}

QString hexOf(const Commands& commands) {
    QStringList words;
    for (const std::string& command : commands) {
        words << QByteArray::fromStdString(command).toHex();
    }
    return words.join(' ');
}

const QByteArray kCaptureA = QByteArray::fromHex(
    "5550000000000528950168 55510C0093026D08B7077A 5552000000000000B70765 5553040CE1FF6FF2CC460B"
    "5554ACF93B0B86E7000001 5555ED0FA30A5708FB06B3 55560000000000000000AB 5559238384ED5F03F1142C"
    "555A0000000000000000AF");
const QByteArray kCaptureB =
    QByteArray::fromHex("5551F0FF1800FE073EFAEA 55520000000000003EFADF 55538300490073C13EFAE0");
const QByteArray kCaptureC = QByteArray::fromHex(
    "55519FFDE8FFA507350B15 5552000000000000350BE7 555369217DF8E8C482461B 55540000000000000000A9");
const QByteArray kCaptureD = QByteArray::fromHex(
    "5551F9FF0700FE07090ABD 55520000000000000100A8 555328001E00661A0847BD 5554EC0FF31272EA000005");

} // namespace

class ProtocolsTest : public QObject {
    Q_OBJECT

    static void addKinds() {
        QTest::addColumn<int>("index");
        for (int index = 0; const TrackerKind& kind : trackerKinds()) {
            QTest::newRow(kind.name) << index++;
        }
    }

private slots:
    void realCapturesDecode_data() {
        QTest::addColumn<QByteArray>("capture");
        QTest::addColumn<Triple>("rollPitchYaw");
        QTest::addColumn<Triple>("gravity");
        QTest::addColumn<Triple>("field");
        QTest::newRow("HWT905") << kCaptureA << Triple{16.897, -0.170, -19.078}
                                << Triple{0.0059, 0.3218, 1.0532} << Triple{-1620, 2875, -6266};
        QTest::newRow("JY-61") << kCaptureB << Triple{0.720, 0.401, -87.962}
                               << Triple{-0.0078, 0.0117, 0.9990} << Triple{};
        QTest::newRow("JY61P") << kCaptureC << Triple{46.983, -10.563, -83.101}
                               << Triple{-0.2974, -0.0117, 0.9556} << Triple{};
        QTest::newRow("10-axis") << kCaptureD << Triple{0.220, 0.165, 37.123}
                                 << Triple{-0.0034, 0.0034, 0.9990} << Triple{4076, 4851, -5518};
    }
    void realCapturesDecode() {
        QFETCH(QByteArray, capture);
        QFETCH(Triple, rollPitchYaw);
        QFETCH(Triple, gravity);
        QFETCH(Triple, field);
        const Readings readings = samplesOf(*makeStreamRecogniser(), byteByByte(capture + capture));
        QCOMPARE(readings.size(), 2U);
        const Pose pose = readings[0].pose.value().angles();
        CHECK_NEAR(pose.roll.value(), rollPitchYaw[0], 0.001);
        CHECK_NEAR(pose.pitch.value(), -rollPitchYaw[1], 0.001);
        CHECK_NEAR(pose.yaw.value(), rollPitchYaw[2], 0.001);
        CHECK_BELOW((readings[0].raw.value().acceleration * (1 / 9.80665) -
                     Vector3{gravity[0], gravity[1], gravity[2]})
                        .length(),
                    0.0001);
        QCOMPARE(readings[1].field.value_or(Vector3()), (Vector3{field[0], field[1], field[2]}));
        QVERIFY(!readings[1].volts);
    }

    void theCapturedQuaternionAgreesWithTheCapturedAngles() {
        const Pose pose = samplesOf(*makeWitMotion(), {kCaptureA.mid(77, 11)}).at(0).pose.value().angles();
        CHECK_NEAR(pose.roll.value(), 16.88, 0.01);
        CHECK_NEAR(pose.pitch.value(), 0.24, 0.01);
        CHECK_NEAR(pose.yaw.value(), -19.08, 0.01);
    }

    void theDataSheetsAnswersAreRead() {
        const QByteArray answer = QByteArray::fromHex("55713A00680169007A00") + QByteArray(10, 0);
        QCOMPARE(samplesOf(*makeWitMotionBle(), {answer, witBlePacket({})}).at(0).field,
                 (Vector3{360, 105, 122}));
        QCOMPARE(samplesOf(*makeWitMotion(), {witCycle({}, {}, 3.87)}).at(0).volts, 3.87);
        QCOMPARE(samplesOf(*makeSupperware(), {QByteArray::fromHex("f00021424001 1000000000000000 f7")})
                     .at(0)
                     .pose,
                 Orientation());
    }

    void eachFamilyGetsItsOwnCommands() {
        const auto speedUp = [](const QByteArray& capture, int baud) {
            const auto protocol = makeStreamRecogniser();
            samplesOf(*protocol, {capture});
            return hexOf(protocol->speedUp(baud));
        };
        for (const QByteArray& capture : {kCaptureA, kCaptureC, kCaptureD, witCycle({})}) {
            QCOMPARE(speedUp(capture, 0), "ffaa6988b5 ffaa030900 ffaa000000");
            QCOMPARE(speedUp(capture, 115200), speedUp(capture, 0));
            QCOMPARE(speedUp(capture, 9600), "ffaa6988b5 ffaa040600");
        }
        QCOMPARE(speedUp(kCaptureB, 9600), "ffaa63");
        QCOMPARE(speedUp(kCaptureB, 0), ""); // which would change its baud rate behind the radio's back
        QCOMPARE(speedUp("#YPR=1,2,3\r\n", 9600), "");
    }

    void aSourceStaysWhereItIsInTheWorld_data() { addKinds(); }
    void aSourceStaysWhereItIsInTheWorld() {
        QFETCH(int, index);
        const TrackerKind& kind = trackerKinds()[index];
        const auto protocol = protocolFor(kind.link);
        HeadFollower follower({}, kind.link == Link::Stream);
        auto send = [&, now = Clock::now()](const Quat& pose) mutable {
            const QByteArrayList packets = kind.packets(pose) + kind.packets(pose);
            follower.take(
                samplesOf(*protocol, kind.link == Link::Stream ? byteByByte(packets.join()) : packets),
                now = after(now, 1));
        };
        send({});
        const Direction source{70_deg, 10_deg};
        for (const auto& [yaw, pitch, roll] : kPoses) {
            send(Quat::ofHead(yaw, pitch, roll));
            const Direction heard =
                Direction::of(follower.motion().reading.inverse().apply(source.unitVector()));
            CHECK_BELOW(angleBetween(heard, asHeard(source, yaw, pitch, roll)).value(), 0.1);
        }
        QCOMPARE(QString::fromStdString(protocol->name()), kind.recognisedAs);
    }

    void sendersThatShareAnAddressHaveTheirOwnAxes() {
        const auto errorOf = [](Protocol& protocol, const QByteArray& address,
                                const std::vector<double>& numbers, const Quat& head) {
            return degreesBetween(
                quatOf(samplesOf(protocol, {oscMessage(address, numbers)}).at(0).pose.value()), head);
        };
        for (const auto& [yaw, pitch, roll] : kPoses) {
            const Quat q = Quat::ofHead(yaw, pitch, roll);
            const std::vector opentracks{q.w, -q.y, -q.z, q.x};
            CHECK_BELOW(errorOf(*makeOscPosesOf(OscSender::Opentrack), "/bridge/quat", opentracks, q), 0.01);
            CHECK_BELOW(errorOf(*makeOpentrack(), "/bridge/quat", opentracks, q), 0.01);
            CHECK_BELOW(
                errorOf(*makeOscPosesOf(OscSender::Sparta), "/quaternion", {q.w, -q.z, -q.y, -q.x}, q), 0.01);
            CHECK_BELOW(errorOf(*makeOscPosesOf(OscSender::Head), "/quaternion", {q.w, q.x, q.y, q.z}, q),
                        0.01);
            CHECK_BELOW(errorOf(*makeOscPosesOf(OscSender::Usual), "/quaternion", {q.w, -q.x, -q.y, -q.z}, q),
                        0.01);
        }
        // As each sends a turn of 30 degrees to the right.
        const Quat right = Quat::ofHead(-30, 0, 0);
        CHECK_BELOW(errorOf(*makeOpentrack(), "/bridge/quat", {0.965926, 0, 0.258819, 0}, right), 0.01);
        CHECK_BELOW(
            errorOf(*makeOscPosesOf(OscSender::Sparta), "/quaternion", {0.965926, 0.258819, 0, 0}, right),
            0.01);
    }

    void wholeNumbersGiveTheSamePose() {
        const Readings readings =
            samplesOf(*makeOscPosesOf(OscSender::Usual), {oscMessage("/ypr", {40, -30, 25}, 'i')});
        CHECK_BELOW(degreesBetween(quatOf(readings.at(0).pose.value()), Quat::ofHead(40, 30, 25)), 1e-4);
    }

    void whatIsNoPoseIsIgnored() {
        QVERIFY(samplesOf(*makeOscPosesOf(OscSender::Usual),
                          {oscMessage("/ypr", {NAN, 0, 0}), oscMessage("/ypr", {1, 2}),
                           oscMessage("/quaternion", {0, 0, 0, 0}), oscMessage("/volume", {1}),
                           oscMessage("/ypr", {1, 2, 3}).chopped(2), ""})
                    .empty());
        QVERIFY(samplesOf(*makeOpentrack(), {QByteArray(48, '\xFF'), QByteArray(47, 0), QByteArray(49, 0)})
                    .empty());
    }

    void aStreamIsFoundAgainAfterNoise() {
        std::mt19937 random(1);
        for (const TrackerKind& kind : trackerKinds()) {
            const auto protocol = makeStreamRecogniser();
            for (int round = 0; round < 50 && kind.link == Link::Stream; ++round) {
                QByteArray noise(1 + random() % 300, 0);
                std::ranges::generate(noise,
                                      [&] { return static_cast<char>(random() % 4 == 0 ? 0x55 : random()); });
                const Quat pose = Quat::ofHead(7 * round, round, -round);
                const QByteArray packet = kind.packets(pose).join();
                const Readings readings =
                    samplesOf(*protocol, {noise, packet.mid(3), packet.left(5), packet.repeated(4)});
                QVERIFY2(readings.size() >= 3, kind.name);
                CHECK_BELOW(degreesBetween(quatOf(readings.back().pose.value()), pose), 0.05);
            }
        }
    }

    void noiseAloneGivesNoReading() {
        std::string noise(1 << 19, 0);
        std::ranges::generate(noise,
                              [random = std::mt19937(2)]() mutable { return static_cast<char>(random()); });
        QCOMPARE(samplesOf(*makeStreamRecogniser(), {QByteArray::fromStdString(noise)}).size(), 0U);
    }

    void rawLinesAreReadInAnyUsualOrderAndUnit_data() {
        QTest::addColumn<QByteArray>("line");
        QTest::addColumn<bool>("hasField");
        QTest::newRow("SI, with time") << QByteArray("0.01,0,0,0.1,0,0,9.81,20,0,-40\n") << true;
        QTest::newRow("g first") << QByteArray("0.00 0.00 1.00 0.00 0.00 5.73\r\n") << false;
        QTest::newRow("mg") << QByteArray("0; 0; 1000; 0; 0; 5.73; 200; 0; -400\n") << true;
        QTest::newRow("counts") << QByteArray("a/g:\t0\t0\t16384\t0\t0\t751\r\n") << false;
    }
    void rawLinesAreReadInAnyUsualOrderAndUnit() {
        QFETCH(QByteArray, line);
        QFETCH(bool, hasField);
        const auto protocol = makeStreamRecogniser();
        const TrackerSample reading = samplesOf(*protocol, {"MPU ready\r\n", line}).at(0);
        CHECK_NEAR(reading.raw.value().spin.z, 0.1, 0.001);
        CHECK_NEAR(reading.raw.value().acceleration.z, 9.81, 0.01);
        QCOMPARE(reading.field.has_value(), hasField);
        CHECK_CONTAINS(protocol->name().c_str(), "guessed");
    }

    void anyBytesLeaveARotation() {
        QMultiMap<QString, QByteArray> samples{{"streams", kCaptureA + kCaptureB}};
        for (int row = 0; row < 30; ++row) {
            samples.first() += QByteArray::number(10 * row) + ",0.1,0,0.3,0,0.5,9.8,20,1,-40\n";
        }
        for (const TrackerKind& kind : trackerKinds()) {
            const bool isStream = kind.link == Link::Stream;
            samples.insert(
                isStream ? "streams" : "messages",
                (kind.packets({}) + kind.packets(Quat::ofHead(30, 20, 10))).join(isStream ? "" : "\xFE"));
        }
        const QString seeds = qEnvironmentVariable("PERIPHON_FUZZ_SEEDS");
        for (int count = 0; const auto& [group, sample] : samples.asKeyValueRange()) {
            if (!seeds.isEmpty() && QDir().mkpath(seeds + "/" + group)) {
                QFile::copy(writeBytes("seed", sample), QString("%1/%2/%3").arg(seeds, group).arg(count++));
            }
            QVERIFY(holds([bytes = sample.toStdString()] {
                std::string mutant = bytes;
                for (int change = anyInteger(1, 6); change > 0; --change) {
                    mutant[anyInteger(0, static_cast<int>(bytes.size()) - 1)] =
                        static_cast<char>(anyInteger(0, 255));
                }
                RC_ASSERT(protocolsKeepTheirPromises(mutant));
            }));
        }
    }

    void anEndlessLineOrPacketIsNotKept() {
        const auto protocol = makeStreamRecogniser();
        const auto inUse = [] { return static_cast<double>(mallinfo2().uordblks + mallinfo2().hblkhd); };
        const double before = inUse();
        for (const char byte : {'1', '\x55', '$'}) {
            QVERIFY(samplesOf(*protocol, QByteArrayList(500, QByteArray(4096, byte))).empty());
        }
        CHECK_BELOW(inUse() - before, 100'000);
    }
};

QTEST_GUILESS_MAIN(ProtocolsTest)
#include "protocols_test.moc"
