// IAMF as the real program writes and checks it.
#include "engine/read/field_reader.h"
#include "tests/support/checks.h"
#include "tests/support/format_oracles.h"
#include "tests/support/iamf_forge.h"
#include "tests/support/opening.h"
#include "tests/support/oracles.h"
#include "tests/support/program.h"

#include <QtEndian>

#include <random>

using namespace periphon;
using namespace periphon::test;

namespace {

/// Of version 7 or later; empty if there is none.
QString ffmpegWithIamf() {
    const QString program = qEnvironmentVariable("PERIPHON_NEW_FFMPEG", "ffmpeg");
    return run(program, {"-demuxers"}).output.contains(" iamf ") ? program : QString();
}

AudioBuffer in24Bits(AudioBuffer sound) {
    for (int channel = 0; channel < sound.channels(); ++channel) {
        std::ranges::transform(sound.channel(channel), sound.channel(channel).begin(),
                               [](float sample) { return std::round(sample * 0x1p23F) / 0x1p23F; });
    }
    return sound;
}

QString errorsOfCheck(const QString& file, const QString& platform = "eclipsa") {
    QStringList codes;
    for (const auto finding : jsonOf({"check", file, "--for", platform})["findings"].toArray()) {
        if (finding.toObject()["severity"] == "error" || finding.toObject()["code"] == "unlisted-codec") {
            codes << finding.toObject()["code"].toString();
        }
    }
    codes.sort();
    return codes.join(' ');
}

} // namespace

class EclipsaTest : public QObject {
    Q_OBJECT

    AudioBuffer tones_ = in24Bits(toneBuffer(18, kRate + 123));
    QString wave_ = writeWave("tones.wav", tones_.view());

    static QString film(const QString& size) {
        ffmpeg({"-f", "lavfi", "-i", "testsrc2=d=1:s=" + size, scratch("film.mp4")});
        return scratch("film.mp4");
    }
    QString written(const QString& name, const QString& codec) const {
        const QStringList command =
            name.startsWith("film") ? QStringList{"export", film("256x128"), "--for", "eclipsa", "--audio"}
                                    : QStringList{"convert", "--as", "iamf"};
        const Outcome outcome =
            periphonWith(command + QStringList{wave_, "--codec", codec, "--force", "-o", name});
        return outcome.status == 0 ? scratch(name) : outcome.errors;
    }
    static void addForms() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("codec");
        for (const QString name : {"raw.iamf", "sound.mp4", "film-out.mp4"}) {
            for (const QString codec : {"opus", "flac", "pcm"}) {
                QTest::newRow(qPrintable(name + " " + codec)) << name << codec;
            }
        }
    }

private slots:
    void whatIsWrittenComesBack_data() { addForms(); }
    void whatIsWrittenComesBack() {
        QFETCH(QString, name);
        QFETCH(QString, codec);
        const QString file = written(name, codec);
        QVERIFY2(QFileInfo::exists(file), qPrintable(file));
        const AudioBuffer sound = Opened(file).sound();
        QCOMPARE(sound.frames(), tones_.frames());
        CHECK_BELOW(errorDecibels(sound.view(), tones_.view()), codec == "opus" ? -25 : -500);
        QCOMPARE(errorsOfCheck(file), codec == "flac" ? "unlisted-codec" : "");
    }

    void ffmpegFindsEveryChannelInItsPlace_data() { addForms(); }
    void ffmpegFindsEveryChannelInItsPlace() {
        QFETCH(QString, name);
        QFETCH(QString, codec);
        static const QString peer = ffmpegWithIamf();
        if (peer.isEmpty()) {
            QSKIP("This FFmpeg does not know IAMF. Set PERIPHON_NEW_FFMPEG to one of version 7 or later.");
        }
        QString field;
        for (int channel = 0; channel < 16; ++channel) {
            field += QString("[0:a:%1]").arg(channel);
        }
        const Outcome outcome = run(peer, {"-y", "-i", written(name, codec), "-filter_complex",
                                           field + "amerge=inputs=16[a]", "-map", "[a]", "-c:a", "pcm_f32le",
                                           "field.wav", "-map", "0:a:16", "-c:a", "pcm_f32le", "pair.wav"});
        CHECK_CONTAINS(outcome.errors, "ambisonic 3");
        CHECK_CONTAINS(outcome.errors, "Layer 0: stereo");
        const AudioBuffer sound =
            stacked(readSound(scratch("field.wav"), 16).view(), readSound(scratch("pair.wav"), 2).view());
        QCOMPARE(sound.frames(), tones_.frames());
        CHECK_BELOW(errorDecibels(sound.view(), tones_.view()), codec == "opus" ? -25 : -500);
    }

    void anMp4HasItsBrandEditListAndRollGroup() {
        const QByteArray bytes = readBytes(written("sound.mp4", "opus"));
        QVERIFY(bytes.first(32).contains("iamf") && bytes.first(32).contains("iso6"));
        QVERIFY(bytes.contains("elst" + bigEndian(0) + bigEndian(1) + bigEndian(tones_.frames()) +
                               bigEndian(312)));
        QVERIFY(bytes.contains("roll" + bigEndian(2) + bigEndian(1) + bigEndian(0xFFFC, 2)));
        QVERIFY(!bytes.sliced(bytes.lastIndexOf("moov")).contains("stss"));
        QVERIFY(bytes.contains("iamf\1\1"));
    }

    void theStatedLoudnessIsThatOfTheStereoRendering() {
        // A 997 Hz sine of full scale in one speaker is -3.01 LUFS. From the left, first order gives
        // them 1.196 and 0.052.
        const QString file = writeWave("left.wav", encode(sine(997, 2 * kRate, 0.1), {90_deg}, 1).view());
        QCOMPARE(periphonWith({"convert", file, "--as", "iamf", "--codec", "pcm", "-o", "left.iamf"}).status,
                 0);
        const QByteArray bytes = readBytes(scratch("left.iamf"));
        const char* fields = bytes.constData() + bytes.indexOf(QByteArray::fromHex("80 0000 01 80 00")) + 6;
        CHECK_NEAR(qFromBigEndian<qint16>(fields) / 256.0, -23.01 + decibels(std::hypot(1.196, 0.052)), 0.05);
        CHECK_NEAR(qFromBigEndian<qint16>(fields + 2) / 256.0, -20 + decibels(1.196), 0.05);
    }

    void aPannedSourceIsFoundAgainAfterOpus() {
        std::mt19937 random(1);
        double worst = 0;
        for (int trial = 0; trial < 4; ++trial) {
            const Direction source{Degrees(random() % 360 - 180.0), Degrees(random() % 160 - 80.0)};
            const QString mix = writeWave("panned.wav", encode(noise(kRate, trial), source, 3).view());
            QCOMPARE(periphonWith({"export", film("256x128"), "--audio", mix, "--for", "eclipsa", "--force",
                                   "-o", "panned.mp4"})
                         .status,
                     0);
            const QJsonValue found = jsonOf({"locate", "panned.mp4"}).value("sources")[0];
            worst = std::max(worst, degreesApart({Degrees(found["azimuth"].toDouble()),
                                                  Degrees(found["elevation"].toDouble())},
                                                 source));
        }
        qInfo("at most %.2f degrees off", worst);
        CHECK_BELOW(worst, 2);
    }

    void opusIsInTimeAfterSeeks() {
        const auto source = openField(Opened(written("film-out.mp4", "opus")).info.sound.value());
        for (const int frame : {40'001, 5, 20'000}) {
            source->seek(frame);
            CHECK_BELOW(errorDecibels(readAll(*source, 2000).view(), tones_.view().slice(frame, 2000)), -15);
        }
    }

    void aFlatFilmStaysFlatAndA360OneIsWarnedOf() {
        const QStringList options{"--audio", wave_, "--for", "eclipsa", "--force", "-o", "out.mp4"};
        CHECK_CONTAINS(periphonWith(QStringList{"export", film("256x128")} + options).errors,
                       "shows a 360 video with Eclipsa Audio flat");
        QVERIFY(readBytes(scratch("out.mp4")).contains("sv3d"));
        QCOMPARE(periphonWith(QStringList{"export", film("256x144")} + options).status, 0);
        QVERIFY(!readBytes(scratch("out.mp4")).contains("sv3d"));
        QCOMPARE(errorsOfCheck("out.mp4"), "");
    }

    void aLayeredElementIsAsLoudAsItsStereoLayer() {
        using namespace eclipsa;
        AudioBuffer sent(6, kRate); // stereo, then what 3.1.2 adds: the top pair, the centre and the LFE
        std::ranges::copy(sine(997, kRate, 0.1), sent.channel(0).begin());
        std::ranges::copy(sine(1500, kRate, 0.2), sent.channel(2).begin());
        const auto stating = [&](double loudness) {
            return writeBytes("layers.iamf",
                              start(0) + element(1, 0, 0, 4, QByteArray::fromHex("40 100101 800301"), 0) +
                                  mix(1, "", {{}}, 0, loudness) + units(sent.view(), {2, 2, 1, 1}).join());
        };
        QVERIFY(!errorsOfCheck(stating(-23)).contains("wrong-loudness-field"));
        CHECK_CONTAINS(errorsOfCheck(stating(-21)), "wrong-loudness-field");
    }

    void checkFindsAWrongProfileCodecRateOrLoudness() {
        using namespace eclipsa;
        const auto fileOf = [](const QByteArray& head, int order, double loudness) {
            const int channels = channelsOfOrder(order);
            AudioBuffer sound(channels + 2, kRate);
            std::ranges::copy(sine(997, kRate, 0.1), sound.channel(channels).begin());
            return writeBytes("theirs.iamf", head + eclipsa::scene(1, 0, channels) + stereo(2, channels) +
                                                 mix(1, "", {{1}, {2}}, 0, loudness) +
                                                 units(sound.view(), QList<int>(channels, 1) << 2).join());
        };
        QCOMPARE(errorsOfCheck(fileOf(start(1), 1, -23)), "");
        QCOMPARE(errorsOfCheck(fileOf(start(1), 1, -21)), "wrong-loudness-field");
        QCOMPARE(errorsOfCheck(fileOf(start(0), 1, -23)), "wrong-profile");
        QCOMPARE(errorsOfCheck(fileOf(start(2), 4, -23)), "order-too-high wrong-profile");
        const QByteArray config = "ipcm" + leb(kFrame) + bigEndian(0x120);
        QCOMPARE(errorsOfCheck(fileOf(start(1, config + bigEndian(44100)), 1, -23)), "sample-rate");
        QCOMPARE(errorsOfCheck(fileOf(start(1) + obu(0, leb(1) + config + bigEndian(kRate)), 1, -23)),
                 "wrong-codec");
        QCOMPARE(errorsOfCheck(wave_), "not-iamf");
        CHECK_CONTAINS(errorsOfCheck(fileOf(start(1), 1, -23), "vlc"), "wrong-codec");
    }

    void whatCannotBeWrittenIsRefusedAndLeavesNothing() {
        CHECK_CONTAINS(written("wrong.wav", "opus"), ".iamf or .mp4");
        CHECK_CONTAINS(written("film.mov", "opus"), "ends in .mp4");
        QCOMPARE(periphonWith({"convert", wave_, "--as", "iamf", "--codec", "aac", "-o", "a.iamf"}).status,
                 2);
        QCOMPARE(periphonWith({"convert", wave_, "--as", "ambix", "--codec", "pcm", "-o", "a.wav"}).status,
                 2);
        const QString empty = writeWave("empty.wav", AudioBuffer(4, 0).view());
        for (const char* name : {"none.iamf", "none.mp4"}) {
            QCOMPARE(periphonWith({"convert", empty, "--as", "iamf", "-o", name}).status, 1);
            QVERIFY(!QFileInfo::exists(scratch(name)));
        }
        QVERIFY(partFiles().isEmpty());
    }
};

QTEST_GUILESS_MAIN(EclipsaTest)
#include "eclipsa_test.moc"
