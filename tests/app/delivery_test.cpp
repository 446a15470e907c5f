// From a mix to an upload, by the real program, with ffmpeg and ffprobe as the judges.
#include "tests/desk/sound_server.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/level_oracles.h"
#include "tests/support/opening.h"
#include "tests/support/oracles.h"
#include "tests/support/program.h"
#include <QtEndian>

using namespace periphon;
using namespace periphon::test;

namespace {

QString picture(const QString& name, const QString& size, const QString& options) {
    ffmpeg(QStringList{"-f", "lavfi", "-i", "testsrc2=rate=25:size=" + size} + options.split(' ') +
           QStringList{scratch(name)});
    return scratch(name);
}

QJsonObject streamOf(const QString& file, const QString& stream) {
    const Outcome outcome = run("ffprobe", {"-of", "json", "-show_streams", "-select_streams", stream, file});
    return QJsonDocument::fromJson(outcome.output)["streams"][0].toObject();
}

QJsonObject sideData(const QString& file, const QString& type) {
    for (const auto data : streamOf(file, "v")["side_data_list"].toArray()) {
        if (data.toObject()["side_data_type"] == type) {
            return data.toObject();
        }
    }
    return {};
}

QByteArray boxOf(const QString& file, const QByteArray& type) {
    const QByteArray bytes = readBytes(file);
    const qsizetype start = bytes.lastIndexOf(type) - 4;
    return start < 0 ? QByteArray() : bytes.mid(start, qFromBigEndian<quint32>(bytes.data() + start));
}

/// As "code/severity", sorted.
QString findingsOf(const QStringList& arguments) {
    QStringList found;
    for (const auto finding : jsonOf(QStringList{"check"} + arguments)["findings"].toArray()) {
        found << finding.toObject()["code"].toString() + "/" + finding.toObject()["severity"].toString();
    }
    found.sort();
    return found.join(' ');
}

AudioBuffer scaled(AudioBuffer sound, double decibels) {
    for (int channel = 0; channel < sound.channels(); ++channel) {
        for (float& sample : sound.channel(channel)) {
            sample *= static_cast<float>(std::pow(10, decibels / 20));
        }
    }
    return sound;
}

AudioBuffer atTarget(const AudioBuffer& sound) {
    return scaled(sound, -20 - loudnessByFfmpeg(sound.view()).integrated);
}

} // namespace

class DeliveryTest : public QObject {
    Q_OBJECT

    SoundServer server_;
    AudioBuffer mix_ = atTarget(stacked(ambixScene(1, kRate).view(), toneBuffer(2, kRate).view()));
    QString six_ = writeSound("six.wav", mix_.view());
    QString photograph_ = picture("photo.jpg", "4096x2048", "-frames:v 1");
    QString film_ = picture("film.mp4", "256x128", "-t 1 -pix_fmt yuv420p");

private slots:
    void initTestCase() { qunsetenv("DISPLAY"); }

    void aPhotographAndSixChannelsBecomeAnUpload() {
        const Outcome outcome = periphonWith({"export", photograph_, "--audio", six_, "-o", "up.mov"});
        QCOMPARE(outcome.status, 0);
        CHECK_CONTAINS(outcome.errors, "scaled down to 3840");
        const QString upload = scratch("up.mov");
        QCOMPARE(sideData(upload, "Spherical Mapping")["projection"], "equirectangular");
        QCOMPARE(streamOf(upload, "v")["width"], 3840);
        CHECK_NEAR(streamOf(upload, "v")["duration"].toString().toDouble(), 1, 0.05);
        CHECK_BELOW(errorDecibels(readSound(upload, 6).view(), mix_.view()), -110);
        QCOMPARE(boxOf(upload, "SA3D"), sa3dBox(1, {0, 1, 2, 3, 4, 5}, true));
        QVERIFY(readBytes(upload).contains("<GSpherical:Spherical>true<"));
        QCOMPARE(findingsOf({upload, "--for", "youtube"}), "");
        const QString googles = realFile("media/tones-4+2-youtube.mov");
        SKIP_WITHOUT(googles)
        QCOMPARE(boxOf(upload, "SA3D"), boxOf(googles, "SA3D"));
    }

    void anEncodedPictureKeepsItsLevelsLabelsAndLength() {
        ffmpeg({"-f", "lavfi", "-i", "color=white:256x128:r=30:d=4,format=yuv420p,lutyuv=y=255", "-vf",
                "setparams=color_trc=smpte2084,settb=1/6000,setpts='if(lt(N,90),N*200,9000+N*100)'",
                "-fps_mode", "passthrough", "-enc_time_base", "1:6000", "-color_range", "pc", "-colorspace",
                "bt709", "-color_trc", "smpte2084", "-c:v", "ffv1", scratch("odd.mkv")});
        CHECK_CONTAINS(periphonWith({"export", "odd.mkv", "--audio", six_, "-o", "odd.mov"}).errors, "HDR");
        const QJsonObject stream = streamOf(scratch("odd.mov"), "v");
        QCOMPARE(stream["color_transfer"], "smpte2084");
        CHECK_NEAR(stream["duration"].toString().toDouble(), 3.5, 0.1);
        CHECK_NEAR(
            uchar(ffmpeg({"-i", scratch("odd.mov"), "-an", "-frames:v", "1", "-f", "rawvideo", "-"}).front()),
            235, 1.5);
    }

    void lengthsAreThoseOfTheTracks() {
        ffmpeg({"-i", film_, "-stream_loop", "2", "-i", six_, "-c", "copy", "-output_ts_offset", "100",
                scratch("late.mkv")});
        CHECK_NEAR(jsonOf({"info", "late.mkv"}).value("duration").toDouble(), 3, 0.05);
        CHECK_CONTAINS(findingsOf({"late.mkv"}), "unequal-length");
        ffmpeg({"-f", "lavfi", "-i", "anoisesrc=d=5,adelay=15000", scratch("raw.aac")});
        CHECK_NEAR(jsonOf({"info", "raw.aac"}).value("duration").toDouble(), 20, 0.1);
    }

    void everyChannelStaysWholeAndThePictureIsCopied_data() {
        QTest::addColumn<int>("channels");
        QTest::addColumn<QString>("platform");
        QTest::addColumn<QString>("name");
        QTest::addColumn<int>("kept");
        QTest::newRow("AAC") << 4 << "youtube"
                             << "a.mp4" << 4;
        QTest::newRow("Opus") << 6 << "youtube"
                              << "b.mp4" << 6;
        QTest::newRow("cut to first order") << 16 << "youtube"
                                            << "c.mov" << 4;
        QTest::newRow("third order") << 16 << "vlc"
                                     << "d.mov" << 16;
        QTest::newRow("third order and a pair") << 18 << "vlc"
                                                << "e.mp4" << 18;
        QTest::newRow("cut to third order") << 25 << "vlc"
                                            << "f.mov" << 16;
    }

    void everyChannelStaysWholeAndThePictureIsCopied() {
        QFETCH(int, channels);
        QFETCH(QString, platform);
        QFETCH(QString, name);
        QFETCH(int, kept);
        const QString tones =
            writeSound("tones.wav", toneBuffer(channels, 44100, 44100).view(), "-c:a pcm_f32le", 44100);
        const Outcome outcome = periphonWith(
            {"export", film_, "--audio", tones, "--format", "ambix", "--for", platform, "-o", name});
        QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
        QCOMPARE(streamOf(scratch(name), "a")["channels"], kept);

        const AudioBuffer sound = readSound(scratch(name), kept);
        if (name.endsWith("mov") && platform == "vlc") { // an archive keeps its rate
            CHECK_BELOW(errorDecibels(sound.view(), toneBuffer(kept, 44100, 44100).view()), -110);
        } else {
            CHECK_ABOVE(toneSeparation(sound.view(), tonesOfChannels(kept)), 40);
        }
        const auto hashOfPicture = [](const QString& file) {
            return ffmpeg({"-i", file, "-map", "0:v", "-c", "copy", "-f", "md5", "-"});
        };
        QCOMPARE(hashOfPicture(scratch(name)), hashOfPicture(film_));
        QVERIFY2(!findingsOf({name, "--for", platform}).contains("error"), qPrintable(findingsOf({name})));
    }

    void stereoscopicAndHalfPicturesKeepTheirLayout() {
        QCOMPARE(periphonWith({"export", film_, "--audio", six_, "--projection", "vr180", "--stereo",
                               "side-by-side", "-o", "half.mov"})
                     .status,
                 0);
        QCOMPARE(sideData(scratch("half.mov"), "Stereo 3D")["type"], "side by side");
        QCOMPARE(sideData(scratch("half.mov"), "Spherical Mapping")["projection"], "tiled equirectangular");
    }

    void everyCodingThatIsCopiedTakesItsTags() {
        for (const QString coding : {"dnxhd -profile:v dnxhr_lb -pix_fmt yuv422p", "prores", "cfhd", "mjpeg",
                                     "mpeg2video", "mpeg4"}) {
            const QString name = coding.section(' ', 0, 0);
            const QString film = picture(name + ".mov", "512x256", "-t 0.2 -c:v " + coding);
            QCOMPARE(periphonWith(
                         {"export", film, "--audio", six_, "--projection", "vr180", "-o", name + "-up.mov"})
                         .status,
                     0);
            QCOMPARE(sideData(scratch(name + "-up.mov"), "Spherical Mapping")["projection"],
                     "tiled equirectangular");
        }
    }

    void aPictureThatCannotBeCopiedIsEncoded() {
        const QString lossless = picture("lossless.mkv", "256x128", "-t 1 -c:v ffv1");
        QCOMPARE(periphonWith({"export", lossless, "--audio", six_, "-o", "coded.mov"}).status, 0);
        QCOMPARE(streamOf(scratch("coded.mov"), "v")["codec_name"], "h264");
        QCOMPARE(streamOf(scratch("coded.mov"), "v")["nb_frames"], "25");
    }

    void theSoundIsExportedAsItLeavesTheMix() {
        const QString ahead = writeSound("ahead.wav", encode(noise(kRate), {}, 1).view());
        QCOMPARE(periphonWith({"export", film_, "--audio", ahead, "--turn", "30,20,0", "--target", "-23",
                               "-o", "mixed.mov"})
                     .status,
                 0);
        const AudioBuffer sound = readSound(scratch("mixed.mov"), 4);
        CHECK_BELOW(errorDecibels(sound.view(), encode(sound.channel(0), {30_deg, 20_deg}, 1).view()), -90);
        CHECK_NEAR(loudnessByFfmpeg(sound.view()).integrated, -23, 0.3);
        CHECK_NEAR(jsonOf({"loudness", "mixed.mov"})["integrated"].toDouble(), -23, 0.1);
        const QJsonObject project = jsonOf({"locate", "mixed.mov"})["sources"].toArray().at(0).toObject();
        CHECK_NEAR(project["azimuth"].toDouble(), 30, 0.5);
        CHECK_NEAR(project["elevation"].toDouble(), 20, 0.5);
    }

    void convertTurnsAndMasterLimits() {
        const Samples mono = noise(kRate);
        const QString ahead = writeSound("ahead.wav", encode(mono, {}, 2).view());
        QCOMPARE(
            periphonWith({"convert", ahead, "--as", "ambix", "--turn", "-30,0,0", "-o", "turned.wav"}).status,
            0);
        CHECK_BELOW(
            errorDecibels(readSound(scratch("turned.wav"), 9).view(), encode(mono, {-30_deg}, 2).view()),
            -100);
        QCOMPARE(periphonWith({"master", ahead, "--threshold", "-20", "--ceiling", "-3", "--release", "20",
                               "-o", "limited.wav"})
                     .status,
                 0);
        const AudioBuffer limited = readSound(scratch("limited.wav"), 9);
        QCOMPARE(limited.frames(), kRate);
        CHECK_NEAR(slowTruePeakDecibels(limited.view().channelRange(0, 1)), -3, 0.3);
        const Outcome refused =
            periphonWith({"master", ahead, "--target", "-1", "--ceiling", "-20", "-o", "no.wav"});
        QCOMPARE(refused.status, 1);
        CHECK_CONTAINS(refused.errors, "cannot be reached");
        QVERIFY(!QFile::exists(scratch("no.wav")));
    }

    void aFullDiskOrACancelLeavesWhatWasThere() {
        const QString old = writeBytes("old.mov", "the old one");
        const QStringList arguments{"export", film_, "--audio", six_, "-o", old, "--force"};
        // A limit on the size of files makes a write fail as a full disk does.
        const Outcome full = run("prlimit", QStringList{"--fsize=300000", PERIPHON_PROGRAM} + arguments);
        QCOMPARE(full.status, 1);
        CHECK_CONTAINS(full.errors, "old.mov");

        QProcess exporting;
        exporting.start(PERIPHON_PROGRAM, {"export", photograph_, "--audio",
                                           writeSound("long.wav", noiseBuffer(4, 60 * kRate).view()),
                                           "--format", "ambix", "-o", old, "--force"});
        QTRY_VERIFY_WITH_TIMEOUT(!partFiles().isEmpty(), 30'000);
        exporting.terminate();
        QVERIFY(exporting.waitForFinished());
        QCOMPARE(readBytes(old), "the old one");
        QCOMPARE(partFiles(), QStringList());
        QCOMPARE(periphonWith({"export", film_, "--audio", six_, "-o", film_, "--force"}).status, 1);
    }

    void checkNamesEachFault() {
        const AudioBuffer good = atTarget(ambixScene(1, kRate));
        const auto ofSound = [](const AudioBuffer& sound, int rate = kRate) {
            return findingsOf({writeSound("checked.wav", sound.view(), "-c:a pcm_f32le", rate)})
                .remove("untagged-sound/info")
                .trimmed();
        };
        QCOMPARE(ofSound(good), "");
        CHECK_CONTAINS(ofSound(without(good, {2})), "dead-channel/warning");
        CHECK_CONTAINS(ofSound(picked(good.view(), {0, 1, 2, 1})), "duplicated-channel/warning");
        QCOMPARE(ofSound(scaled(good, -8)), "loudness/warning");
        QCOMPARE(ofSound(scaled(good, 26)), "loudness/warning overs/error");
        QCOMPARE(ofSound(good, 44100), "sample-rate/warning");
        QCOMPARE(ofSound(AudioBuffer(4, kRate)), "silent/error");

        const auto joined = [&](const QString& name, const AudioBuffer& sound, const QString& codec) {
            ffmpeg({"-i", film_, "-i", writeSound("part.wav", sound.view()), "-c:v", "copy", "-c:a", codec,
                    scratch(name)});
            return scratch(name);
        };
        const QString bare = joined("bare.mov", good, "pcm_s24le");
        QCOMPARE(findingsOf({bare}), "no-spatial-audio-tag/error no-spherical-tags/error");
        QCOMPARE(periphonWith({"check", bare}).status, 1);
        CHECK_CONTAINS(periphonWith({"check", bare}).output, "Export it");
        CHECK_CONTAINS(findingsOf({joined("lfe.mp4", mix_, "aac")}), "lfe-slot/error");
        CHECK_CONTAINS(findingsOf({joined("long.mov", ambixScene(1, 3 * kRate), "pcm_s24le")}),
                       "unequal-length");
        CHECK_CONTAINS(
            findingsOf({joined("high.mov", ambixScene(2, kRate), "pcm_s24le"), "--for", "youtube"}),
            "order-too-high/error");
        CHECK_CONTAINS(findingsOf({addToSampleEntry(joined("odds.mov", good, "pcm_s24le"), 1,
                                                    sa3dBox(2, {0, 1, 2, 3, 4, 5, 6, 7, 8}))}),
                       "unfit-tag/error");
        CHECK_CONTAINS(findingsOf({addToSampleEntry(joined("fuma.mov", fumaScene("WXYZ", kRate), "pcm_s24le"),
                                                    1, sa3dBox(1, {0, 1, 2, 3}))}),
                       "wrong-format/warning");
    }
};

QTEST_GUILESS_MAIN(DeliveryTest)
#include "delivery_test.moc"
