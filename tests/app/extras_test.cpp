// A delivery keeps all that it was given, or names it. The real program writes, and ffprobe judges.
#include "tests/app/deliveries.h"
#include "tests/desk/sound_server.h"
#include "tests/support/checks.h"

#include <random>

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr const char* kPicture = "-f lavfi -i testsrc2=s=64x32:d=1";

QString timecodeOf(const QString& file) {
    return probed(file)["streams"][0]["tags"]["timecode"].toString();
}

QString subtitlesOf(const QString& file) {
    return QString(ffmpeg({"-i", file, "-map", "0:s:0", "-f", "srt", "-"})).remove('\r');
}

/// A film of random parts, each with a word or a language of its own by which it is found again.
struct RandomFilm {
    struct Track {
        QString type;
        QString codec;
        QString language;
    };

    QString name;
    QList<Track> tracks;
    QMap<QString, QString> tags;
    QStringList chapters;
    bool hasCover = false;
    bool hasFont = false;

    explicit RandomFilm(std::mt19937& random) {
        const auto among = [&](const QStringList& choices) {
            return choices.at(static_cast<int>(random() % choices.size()));
        };
        const QString container = among({"mkv", "mov", "mp4"});
        name = "random." + container;
        QStringList inputs{"-i",         "picture.mp4", "-i",       "field.wav", "-i",
                           "stereo.wav", "-i",          "cues.srt", "-i",        "cover.jpg"};
        QStringList options{"-map", "0", "-c:v", "copy"};
        QStringList languages{"ger", "spa", "jpn", "ita",
                              "fin", "por", "dan"}; // those that ffmpeg writes into a MOV
        const auto add = [&](const QString& type, const QString& input, const QString& codec) {
            const QString stream = QString::number(tracks.size() + 1);
            tracks << Track{type, codec == "srt" || codec == "ass" ? "mov_text" : codec,
                            languages.takeFirst()};
            options << "-map" << input << "-c:" + stream << codec << "-metadata:s:" + stream
                    << "language=" + tracks.last().language;
        };
        add("audio", "1", container == "mp4" ? "aac" : "pcm_s16le");
        for (auto count = random() % 4; count > 0; --count) {
            add("audio", "2",
                container == "mp4"   ? among({"aac", "ac3"})
                : container == "mov" ? among({"aac", "pcm_s24le"})
                                     : among({"aac", "flac", "pcm_s16le", "ac3"}));
        }
        for (auto count = random() % 3; count > 0; --count) {
            add("subtitle", "3", container == "mkv" ? among({"srt", "ass"}) : "mov_text");
        }
        if (hasCover = random() % 3 == 0; hasCover) {
            options << "-map"
                    << "4";
        }
        if (hasFont = container == "mkv" && random() % 2 == 0; hasFont) {
            options << "-attach"
                    << "cues.srt"
                    << "-metadata:s:t"
                    << "mimetype=text/plain";
        }
        QString text = ";FFMETADATA1\n";
        for (const QString key :
             {"title", "copyright", "artist", "comment", "description", "make", "keywords", "reel"}) {
            text += random() % 2 == 0 ? QString("%1=Été %2\n").arg(key).arg(random()) : "";
        }
        for (int count = static_cast<int>(random() % 3), index = 0; index < count; ++index) {
            chapters << QString("Part %1").arg(random());
            text += QString("[CHAPTER]\nTIMEBASE=1/10\nSTART=%1\nEND=%2\ntitle=%3\n")
                        .arg(4 * index)
                        .arg(4 * index + 4)
                        .arg(chapters.last());
        }
        inputs << "-i" << writeBytes("tags.txt", text.toUtf8());
        ffmpeg(inputs + options + QStringList{"-map_metadata", "5", name});
        const QJsonObject stored = probed(name)["format"]["tags"].toObject();
        for (const QString& key : stored.keys()) {
            if (stored[key].toString().startsWith("Été")) {
                tags[key.toLower()] = stored[key].toString();
            }
        }
    }
};

} // namespace

class ExtrasTest : public QObject {
    Q_OBJECT

    SoundServer server_;
    AudioBuffer field_ = fieldPeakingAt(-12);

private slots:
    void initTestCase() {
        qunsetenv("DISPLAY");
        writeWave("field.wav", field_.view());
        writeWave("stamped.wav", field_.view(), timeStamp(3598.5));
        writeWave("stereo.wav", toneBuffer(2, kRate).view());
        writeWave("line.wav", field_.view().channelRange(0, 1), timeStamp(7200));
        writeBytes("cues.srt",
                   "1\n00:00:00,200 --> 00:00:00,700\nÉté\n\n2\n00:00:00,600 --> 00:00:00,900\nHiver\n");
        made("picture.mp4", kPicture);
        made("cover.jpg", QString(kPicture) + " -frames:v 1");
        made("timed.mov", "-i picture.mp4 -i field.wav -c copy -timecode 10:00:00:07 -metadata title=Lake "
                          "-metadata copyright=Ours");
    }

    void eachExtraIsThereOrIsNamed() {
        std::mt19937 random(27);
        int kept = 0;
        int named = 0;
        for (int trial = 0; trial < 16; ++trial) {
            const RandomFilm film(random);
            const QString platform = QStringList{"vlc", "youtube", "vlc", "eclipsa"}.at(trial % 4);
            const QString output = platform == "eclipsa" || random() % 2 == 0 ? "out.mp4" : "out.mov";
            const bool replacesSound = random() % 2 == 0;
            const Outcome outcome = delivered("export " + film.name + " --for " + platform + " -o " + output +
                                              (replacesSound ? " --audio field.wav" : " --track 1"));
            const QByteArray context = QString("Trial %1: %2").arg(trial).arg(outcome.errors).toUtf8();
            QVERIFY2(outcome.status == 0, context);
            const QString before = outcome.errors.section("Not in the new file", 0, 0);
            const QString after = outcome.errors.section("Not in the new file", 1).section('\n', 0, 0);
            const auto isAccountedFor = [&](bool isThere, const QString& name) {
                ++(isThere ? kept : named);
                return isThere ? !after.contains(name) : before.contains(name) && after.contains(name);
            };
            const QJsonDocument result = probed(output);
            const QJsonArray streams = result["streams"].toArray();
            // FFmpeg 7 takes an IAMF track apart, and gives its language to the group of the parts.
            const QJsonValue group =
                QJsonDocument::fromJson(run("ffprobe", {"-of", "json", "-show_stream_groups", output}).output)
                    .object()
                    .value("stream_groups")[0];
            QCOMPARE((group.isObject() ? group : streams[1])["tags"]["language"],
                     film.tracks.first().language);
            for (const RandomFilm::Track& track : film.tracks.mid(1)) {
                const bool isThere =
                    std::any_of(streams.begin(), streams.end(), [&](const QJsonValue& stream) {
                        return stream["codec_type"] == track.type && stream["codec_name"] == track.codec &&
                               stream["tags"]["language"] == track.language &&
                               stream["duration"].toString().toDouble() > 0.6;
                    });
                QVERIFY2(isThere || isAccountedFor(false, ", " + track.language + ")"), context);
                QVERIFY2(isThere ||
                             (track.type == "audio" && (platform == "youtube" || track.codec != "aac")),
                         context);
                kept += isThere ? 1 : 0;
            }
            for (const QString& key : film.tags.keys()) {
                const bool isThere = result["format"]["tags"][key] == film.tags[key];
                QVERIFY2(isAccountedFor(isThere, '"' + key + '"'), context);
                QVERIFY2(isThere || (key != "title" && key != "copyright"), context);
            }
            QCOMPARE(result["chapters"].toArray().size(), film.chapters.size());
            for (int index = 0; index < film.chapters.size(); ++index) {
                QCOMPARE(result["chapters"][index]["tags"]["title"], film.chapters[index]);
                CHECK_NEAR(result["chapters"][index]["start_time"].toString().toDouble(), 0.4 * index, 0.03);
            }
            QVERIFY2(!film.hasCover || isAccountedFor(false, "picture track 2"), context);
            QVERIFY2(!film.hasFont || isAccountedFor(false, "attachment 1"), context);
            QVERIFY2(!replacesSound || isAccountedFor(false, "sound track 1"), context);
        }
        CHECK_ABOVE(kept, 20);
        CHECK_ABOVE(named, 20);
    }

    void subtitlesAndChaptersKeepTheirTimes() {
        writeBytes("late.txt", ";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/10\nSTART=5\nEND=10\ntitle=Late\n");
        made("cued.mkv",
             "-i picture.mp4 -i field.wav -i cues.srt -i late.txt -c copy -metadata:s:s language=swe");
        QCOMPARE(delivered("export cued.mkv -o cued.mov").status, 0);
        const QString expected =
            "1\n00:00:00,200 --> 00:00:00,600\nÉté\n\n2\n00:00:00,600 --> 00:00:00,700\nÉté\nHiver\n\n"
            "3\n00:00:00,700 --> 00:00:00,900\nHiver\n\n";
        QCOMPARE(subtitlesOf("cued.mov"), expected);
        QCOMPARE(probed("cued.mov")["streams"][2]["tags"]["language"], "swe");
        QCOMPARE(probed("cued.mov")["chapters"][1]["start_time"], "0.500000");
        QCOMPARE(delivered("export cued.mov -o again.mp4").status, 0);
        QCOMPARE(subtitlesOf("again.mp4"), expected);

        QCOMPARE(delivered("flat cued.mkv --size 32x32 --start 0.4 --duration 0.2 -o cued.mp4").status, 0);
        QCOMPARE(subtitlesOf("cued.mp4"), "1\n00:00:00,000 --> 00:00:00,200\nÉté\n\n");
        QCOMPARE(probed("cued.mp4")["chapters"].toArray().last()["tags"]["title"], "Late");
    }

    void anotherSoundIsCopiedAndStaysAnAlternative() {
        made("two.mov", "-i picture.mp4 -i field.wav -i stereo.wav -map 0 -map 1 -map 2 -c copy");
        QCOMPARE(delivered("export two.mov --track 1 --for vlc -o both.mov").status, 0);
        const auto second = [](const QString& file) {
            return ffmpeg({"-i", file, "-map", "0:a:1", "-f", "md5", "-"});
        };
        QCOMPARE(second("both.mov"), second("two.mov"));
        QCOMPARE(probed("both.mov")["streams"][2]["disposition"]["default"], 0);
        QCOMPARE(delivered("convert both.mov --as ambix -o back.wav").status, 0);
        QCOMPARE(probed("back.wav")["streams"][0]["channels"], 4);

        writeWave("third.wav", ambixScene(3, kRate).view());
        addToSampleEntry(
            made("dubbed.mov", "-i picture.mp4 -i field.wav -i third.wav -map 0 -map 1 -map 2 -c copy"), 2,
            sa3dBox(3, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}));
        QCOMPARE(delivered("export dubbed.mov --track 1 --for vlc -o both.mov").status, 0);
        QCOMPARE(probed("both.mov")["streams"][2]["channel_layout"], "ambisonic 3");
    }

    void anotherLanguageIsNotMixedIn() {
        made("dub.mov", "-i picture.mp4 -i field.wav -i stereo.wav -map 0 -map 1 -map 2 -c copy "
                        "-metadata:s:a:0 language=eng -metadata:s:a:1 language=ger");
        CHECK_CONTAINS(delivered("export dub.mov -o out.mov").errors, "sound track 2 (pcm_f32le, ger)");
        QCOMPARE(probed("out.mov")["streams"][1]["channels"], 4);
    }

    void aSoundFileKeepsItsMarkersAndItsComment() {
        const QByteArray point =
            littleEndian(7) + littleEndian(24000) + "data" + QByteArray(8, 0) + littleEndian(24000);
        writeWave(
            "marked.wav", field_.view(),
            bextChunk("Birds\r\nzTRK1=W\r\nzTRK2=Y\r\nzTRK3=Z\r\nzTRK4=X\r\n", "") +
                riffChunk("cue ", littleEndian(1) + point) +
                riffChunk("LIST", "adtl" + riffChunk("labl", littleEndian(7) + QByteArray("Owl\0", 4))));
        QCOMPARE(delivered("convert marked.wav --as n3d --offset 250ms -o out.wav").status, 0);
        const QJsonDocument result = probed("out.wav");
        QCOMPARE(result["format"]["tags"]["comment"], "Birds");
        QCOMPARE(result["chapters"][0]["start_time"], "0.750000");
        QCOMPARE(result["chapters"][0]["tags"]["title"], "Owl");
        QCOMPARE(delivered("convert marked.wav --as iamf -o out.mp4").status, 0);
        QCOMPARE(probed("out.mp4")["chapters"][1]["tags"]["title"], "Owl");
    }

    void thePlaceOfShootingStaysPrivate() {
        made("placed.mov", "-i timed.mov -c copy -metadata location=+48.8577+002.2950/");
        CHECK_CONTAINS(delivered("export placed.mov -o out.mov").errors, "where the film was shot");
        QVERIFY(!readBytes(scratch("out.mov")).contains("48.8577"));
    }

    void hdrBoxesAreKept() {
        QByteArray display;
        for (const int chromaticity : {13250, 34500, 7500, 3000, 34000, 16000, 15635, 16450}) {
            display += bigEndian(chromaticity, 2);
        }
        const QByteArray mdcv = box("mdcv", display + bigEndian(10'000'000) + bigEndian(50));
        const QByteArray clli = box("clli", bigEndian(1000, 2) + bigEndian(400, 2));
        addToSampleEntry(made("hdr.mp4", "-i picture.mp4 -c copy"), 0, mdcv + clli);
        for (const QString output : {"out.mov", "out.mp4"}) {
            QCOMPARE(delivered("export hdr.mp4 --audio field.wav -o " + output).status, 0);
            QCOMPARE(readBytes(scratch(output)).count(mdcv), 1);
            QCOMPARE(readBytes(scratch(output)).count(clli), 1);
        }
    }

    void everyDeliveryCarriesItsStartTime() {
        for (const QString command : {"master", "convert --as fuma", "render", "render --to 5.1"}) {
            QCOMPARE(delivered(command + " stamped.wav -o out.wav").status, 0);
            QCOMPARE(timeStampOf("out.wav"), 3598.5);
        }
        QCOMPARE(delivered("convert --as ambix stamped.wav --offset 500ms -o out.wav").status, 0);
        QCOMPARE(timeStampOf("out.wav"), 3598.0);
        QCOMPARE(delivered("convert --as ambix field.wav -o out.wav").status, 0);
        QCOMPARE(timeStampOf("out.wav"), 0);
        QCOMPARE(delivered("pan line.wav --order 1 -o out.wav").status, 0);
        QCOMPARE(timeStampOf("out.wav"), 7200);
        QCOMPARE(delivered("master timed.mov -o out.wav").status, 0);
        QCOMPARE(timeStampOf("out.wav"), 36000.28);
        QCOMPARE(probed("out.wav")["format"]["tags"]["copyright"], "Ours");

        QCOMPARE(delivered("convert --as iamf stamped.wav -o out.mp4").status, 0);
        QVERIFY(readBytes(scratch("out.mp4")).contains(QByteArray::number(172'728'000)));
        CHECK_CONTAINS(delivered("convert --as iamf stamped.wav -o out.iamf").errors,
                       "cannot hold the start time");

        QCOMPARE(delivered("flat timed.mov --size 32x32 --start 0.8 -o out.mp4").status, 0);
        QCOMPARE(timecodeOf("out.mp4"), "10:00:01:02");
        QCOMPARE(probed("out.mp4")["format"]["tags"]["title"], "Lake");
        writeWave("late.wav", field_.view(), timeStamp(3600.4));
        for (const QString picture : {"picture.mp4", "cover.jpg"}) {
            QCOMPARE(delivered("export " + picture + " --audio late.wav -o out.mov").status, 0);
            QCOMPARE(timecodeOf("out.mov"), "01:00:00:10");
        }
    }

    void aBinauralDeliveryStatesItsHrtf() {
        const QString stated = "HRTF KEMAR; sharpened; no headphone EQ";
        CHECK_CONTAINS(delivered("render field.wav --sharpen -o auto.wav").errors, stated);
        CHECK_CONTAINS(probed("auto.wav")["format"]["tags"]["comment"].toString(), stated);
        QCOMPARE(delivered("render field.wav --sharpen --head kemar -o kemar.wav").status, 0);
        QCOMPARE(readBytes(scratch("auto.wav")), readBytes(scratch("kemar.wav")));
        CHECK_CONTAINS(delivered("flat timed.mov --size 32x32 --head kemar -o out.mp4").errors, "HRTF KEMAR");
        CHECK_CONTAINS(probed("out.mp4")["format"]["tags"]["comment"].toString(), "HRTF KEMAR");
    }

    void stemsArePannedAtTheOrderOfTheDelivery() {
        writeWave("silence.wav", AudioBuffer(4, kRate).view());
        writeWave("voice.wav", field_.view().channelRange(0, 1));
        const QByteArray project =
            R"({"periphon_project": 1, "media": "picture.mp4", "sound": {"file": "silence.wav"},
                                       "stems": [{"file": "voice.wav", "azimuth": 60, "elevation": 20}])";
        writeBytes("stems.periphon", project + "}");
        writeBytes("first.periphon", project + R"(, "order": 1})");
        const AudioBuffer third = encode(field_.channel(0), {60_deg, 20_deg}, 3);

        QCOMPARE(delivered("export stems.periphon --for vlc -o out.mov").status, 0);
        QCOMPARE(probed("out.mov")["streams"][1]["channels"], 16);
        CHECK_BELOW(errorDecibels(readSound(scratch("out.mov"), 16).view(), third.view()), -80);
        CHECK_CONTAINS(delivered("export stems.periphon --for eclipsa -o out.mp4").errors, "3rd-order");
        QCOMPARE(delivered("convert stems.periphon --as iamf -o out.iamf").status, 0);
        CHECK_CONTAINS(periphonWith({"info", "out.iamf"}).output, "3rd-order");
        QCOMPARE(delivered("convert stems.periphon --as tbe -o out.wav").status, 0);
        const AudioBuffer tbe = readSound(scratch("out.wav"), 8);
        for (int channel = 0; channel < 8; ++channel) {
            CHECK_NEAR(rms(tbe.channel(channel)) / rms(field_.channel(0)),
                       std::abs(tbeGains({60_deg, 20_deg}).at(channel)), 1e-3);
        }
        QCOMPARE(delivered("export first.periphon --for vlc -o out.mov").status, 0);
        QCOMPARE(probed("out.mov")["streams"][1]["channels"], 4);
    }
};

QTEST_GUILESS_MAIN(ExtrasTest)
#include "extras_test.moc"
