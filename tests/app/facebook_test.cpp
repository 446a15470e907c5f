// Facebook's format by the real program, with FFmpeg and a file from Facebook's own encoder as the judges.
#include "tests/app/deliveries.h"
#include "tests/app/made_films.h"
#include "tests/support/checks.h"
#include "tests/support/format_oracles.h"

#include <QXmlStreamReader>

using namespace periphon;
using namespace periphon::test;

namespace {

/// The codes of all but the notes and the loudness, sorted.
QString faultsOf(const QString& arguments) {
    QStringList codes;
    for (const QJsonValueRef finding : jsonOf(("check " + arguments).split(' '))["findings"].toArray()) {
        if (finding.toObject()["severity"] != "info" && finding.toObject()["code"] != "loudness") {
            codes << finding.toObject()["code"].toString();
        }
    }
    codes.sort();
    return codes.join(' ');
}

/// Each element's name and text, but for the program that wrote it.
QStringList elementsOf(const QString& xml) {
    QStringList elements;
    for (QXmlStreamReader reader(xml); !reader.atEnd();) {
        if (reader.readNext() == QXmlStreamReader::StartElement && reader.name() != u"SphericalVideo") {
            const QString name = reader.qualifiedName().toString();
            elements << name + (name.endsWith("Software") ? "" : "=" + reader.readElementText());
        }
    }
    return elements;
}

QByteArray opusHeadOf(const QString& file) {
    const QByteArray bytes = readBytes(file);
    QByteArray head = bytes.mid(bytes.indexOf("OpusHead"), 31);
    return head.replace(16, 2, QByteArray(2, 0)); // the real file has an output gain of 1/256 dB
}

AudioBuffer source(const Direction& direction, int order) {
    Samples sound = sine(700, kRate, 0.1);
    addScaled(noise(kRate), 0.1F, sound);
    return encode(sound, direction, order);
}

} // namespace

class FacebookTest : public QObject {
    Q_OBJECT

    // It flashes at 0.4 s, and has B-frames.
    QString film_ = made(
        "film.mp4", "-f lavfi -i color=black:128x64:r=25:d=1,geq=lum=if(eq(N\\,10)\\,235\\,16):cb=128:cr=128 "
                    "-timecode 01:00:00:00");
    QString mix_ =
        writeWave("mix.wav", stacked(source({60_deg, 20_deg}, 3).view(), toneBuffer(2, kRate).view()).view());

private slots:
    void initTestCase() {
        const Outcome outcome = delivered("export film.mp4 --audio mix.wav --for fb360 -o out.mkv");
        QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
    }

    void itHoldsTbeAndThePair() {
        const AudioBuffer stored = readSound(scratch("out.mkv"), 10);
        QCOMPARE(stored.frames(), kRate);
        const Gains gains = tbeGains({60_deg, 20_deg});
        for (int channel = 0; channel < 8; ++channel) {
            const double sum = std::inner_product(stored.channel(0).begin(), stored.channel(0).end(),
                                                  stored.channel(channel).begin(), 0.0);
            CHECK_NEAR(std::copysign(amplitudeAt(stored.channel(channel), 700) / 0.1, sum), gains[channel],
                       0.02);
        }
        CHECK_NEAR(amplitudeAt(stored.channel(8), toneHertz(0)),
                   amplitudeAt(toneBuffer(2, kRate).channel(0), toneHertz(0)), 0.01);
        CHECK_BELOW(amplitudeAt(stored.channel(8), toneHertz(1)), 0.001);
        QCOMPARE(probed("out.mkv")["streams"][0]["tags"]["TIMECODE"], "01:00:00:00");
        QCOMPARE(faultsOf("out.mkv --for fb360"), "");
    }

    void itsStreamsAndLabelsAreThoseOfTheRealFile() {
        const QString real = realFile("media/fb360-tbe-8+2.mkv");
        SKIP_WITHOUT(real);
        const QJsonDocument ours = probed("out.mkv");
        const QJsonDocument theirs = probed(real);
        QCOMPARE(ours["format"]["format_name"], theirs["format"]["format_name"]);
        QCOMPARE(ours["format"]["nb_streams"], theirs["format"]["nb_streams"]);
        for (const int stream : {0, 1}) {
            for (const char* key : {"codec_name", "channels", "channel_layout", "sample_rate", "disposition",
                                    "side_data_list"}) {
                QCOMPARE(ours["streams"][stream][key], theirs["streams"][stream][key]);
            }
        }
        QCOMPARE(ours["streams"][1]["tags"]["FB360"].toString().trimmed(),
                 theirs["streams"][1]["tags"]["FB360"].toString().trimmed());
        QCOMPARE(elementsOf(ours["streams"][0]["tags"]["SPHERICAL-VIDEO"].toString()),
                 elementsOf(theirs["streams"][0]["tags"]["SPHERICAL-VIDEO"].toString()));
        CHECK_CONTAINS(ours["format"]["tags"]["FB360"].toString(), "format=\"tbe_8\"");
        QCOMPARE(opusHeadOf(scratch("out.mkv")), opusHeadOf(real));
        QVERIFY(!faultsOf(real + " --for fb360").contains(QRegularExpression("not-|no-|codec")));
    }

    void aSourceIsLocatedAtAnyHeight() {
        for (const int order : {1, 2}) {
            for (const Direction& direction :
                 {Direction{36_deg, -57_deg}, {-64_deg, 61_deg}, {170_deg, 0_deg}, {20_deg, 85_deg}}) {
                writeWave("one.wav", source(direction, order).view());
                QCOMPARE(
                    delivered("export film.mp4 --audio one.wav --format ambix --for fb360 -o one.mkv").status,
                    0);
                const QJsonObject found = jsonOf({"locate", "one.mkv"})["sources"].toArray().at(0).toObject();
                CHECK_BELOW(degreesApart({Degrees(found["azimuth"].toDouble()),
                                          Degrees(found["elevation"].toDouble())},
                                         direction),
                            2);
            }
        }
    }

    void soundAndPictureStayTogether_data() {
        QTest::addColumn<QString>("film");
        QTest::addColumn<double>("flash");
        QTest::newRow("copied") << film_ << 0.4;
        QTest::newRow("trimmed by an edit list")
            << made("trimmed.mp4", "-ss 0.2 -i film.mp4 -map 0:v -c copy") << 0.2;
    }
    void soundAndPictureStayTogether() {
        QFETCH(QString, film);
        QFETCH(double, flash);
        writeWave("click.wav", clickAt(flash, flash + 0.6).view());
        const Outcome outcome = periphonWith(
            {"export", film, "--audio", "click.wav", "--for", "fb360", "-o", "sync.mkv", "--force"});
        QVERIFY2(outcome.status == 0, qPrintable(outcome.errors));
        const QString bright =
            run("ffprobe", {"-v", "error", "-f", "lavfi", "-i", "movie=sync.mkv,signalstats", "-show_entries",
                            "frame=pts_time:frame_tags=lavfi.signalstats.YAVG", "-of", "csv=p=0"})
                .output;
        CHECK_NEAR(QRegularExpression(R"(([\d.]+),2\d\d)").match(bright).captured(1).toDouble(), flash,
                   0.001);
        CHECK_NEAR(secondsOfPeak(readSound(scratch("sync.mkv"), 10).channel(0)), flash, 0.001);
        CHECK_NEAR(secondsOfPeak(converted({"sync.mkv"}, 11).channel(0)), flash, 0.001);
        QCOMPARE(faultsOf("sync.mkv --for fb360"), "");
    }

    void thePicturesLayoutIsKept_data() {
        QTest::addColumn<QString>("options");
        QTest::newRow("top-bottom") << "--stereo top-bottom";
        QTest::newRow("vr180") << "--projection vr180 --stereo left-right";
        QTest::newRow("cubemap") << "--projection cubemap --stereo top-bottom";
    }
    void thePicturesLayoutIsKept() {
        QFETCH(QString, options);
        QCOMPARE(delivered("export film.mp4 --audio mix.wav --for fb360 -o layout.mkv " + options).status, 0);
        const QJsonObject given = jsonOf(("info film.mp4 " + options).split(' '))["video"].toObject();
        const QJsonObject kept = jsonOf({"info", "layout.mkv"})["video"].toObject();
        QVERIFY(given["projection"].isString());
        QCOMPARE(kept["projection"], given["projection"]);
        QCOMPARE(kept["stereo"], given["stereo"]);
    }

    void subtitlesAndTitlesAreKept() {
        writeBytes("text.srt", "1\n00:00:00,200 --> 00:00:00,600\nHej <i>då</i>\n");
        made("titled.mp4", "-i film.mp4 -i text.srt -map 0:v -map 1 -c:v copy -c:s mov_text -metadata:s:s "
                           "language=swe -metadata title=Sjö");
        QCOMPARE(delivered("export titled.mp4 --audio mix.wav --for fb360 -o titled.mkv").status, 0);
        QCOMPARE(probed("titled.mkv")["format"]["tags"]["title"], "Sjö");
        QCOMPARE(probed("titled.mkv")["streams"][2]["tags"]["language"], "swe");
        writeBytes("many.srt",
                   "1\n00:00:00,100 --> 00:00:00,900\nlong\n\n2\n00:00:00,300 --> 00:00:00,500\nwithin\n");
        made("many.mkv", "-i film.mp4 -i many.srt -map 0:v -map 1 -c copy");
        QCOMPARE(delivered("export many.mkv --audio mix.wav --for fb360 -o joined.mkv").status, 0);
        CHECK_CONTAINS(QString(ffmpeg({"-copyts", "-i", "joined.mkv", "-f", "srt", "-"})).remove('\r'),
                       "00:00:00,300 --> 00:00:00,500\nlong\nwithin");
        CHECK_CONTAINS(ffmpeg({"-copyts", "-i", "titled.mkv", "-f", "srt", "-"}),
                       "00:00:00,200 --> 00:00:00,600\nHej <i>då</i>");
    }

    void theCheckAndTheExportRefuseOtherForms() {
        QCOMPARE(delivered("export film.mp4 --audio mix.wav -o youtube.mov").status, 0);
        QCOMPARE(faultsOf("youtube.mov --for fb360"),
                 "no-spatial-audio-tag not-matroska not-tbe unlisted-codec");
        made("stripped.mkv", "-i out.mkv -c copy -metadata:s:a FB360= -metadata FB360=");
        QCOMPARE(faultsOf("stripped.mkv --for fb360"), "no-spatial-audio-tag");
        CHECK_CONTAINS(delivered("export film.mp4 --audio mix.wav --for fb360 -o wrong.mp4").errors,
                       "ends in .mkv");
        CHECK_CONTAINS(delivered("export film.mp4 --audio mix.wav -o wrong.mkv").errors, "must end in .mov");
        writeWave("loud.wav", fieldPeakingAt(3).view());
        CHECK_CONTAINS(delivered("export film.mp4 --audio loud.wav --for fb360 -o loud.mkv").errors,
                       "passes full scale");
    }
};

QTEST_GUILESS_MAIN(FacebookTest)
#include "facebook_test.moc"
