// Layouts, presets and headphone EQs as people save and type them.
#include "engine/decode/binaural_decoder.h"
#include "engine/decode/speaker_feeds.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/oracles.h"
#include "tests/support/property.h"
#include "tests/support/text_forms.h"

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr const char* kPreset = "/version 3\n/dec/chan_mask b\n/dec/freq_bands 1\n/dec/speakers "
                                "2\n/dec/coeff_scale sn3d\n/speakers/{\nadd_spkr A 2.5 22.5 0\nadd_spkr B 2 "
                                "-110 -5\n/}\n/matrix/{\nadd_row 1 0.5 0\nadd_row 1 -0.5 0\n/}\n/end\n";
constexpr const char* kJson =
    "{\"LoudspeakerLayout\": {\"Loudspeakers\": [\n{\"Azimuth\": 22.5, \"Elevation\": 0, \"IsImaginary\": "
    "false, \"Channel\": 1},\n{\"Azimuth\": 0, \"Elevation\": -90, \"IsImaginary\": true, \"Channel\": "
    "9},\n{\"Azimuth\": -110, \"Elevation\": -5, \"Channel\": 2}]}}\n";
constexpr const char* kEq =
    "Preamp: -6.5 dB\nFilter 1: ON LSC Fc 105 Hz Gain 6.4 dB Q 0.70\nFilter 2: OFF PK Fc 500 Hz Gain 9 dB Q "
    "1\nFilter 3: ON PK Fc 2000 Hz Gain -4.5 dB Q 4.00\nFilter 4: ON HSC Fc 10000 Hz Gain 3.0 dB Q 0.70\n";

/// The directions, or the message that refuses the file.
QString readAs(const QString& name, const QByteArray& bytes) {
    try {
        QStringList directions;
        for (const Speaker& speaker : findRig(writeBytes(name, bytes).toStdString()).speakers) {
            directions << (speaker.direction ? QString("%1/%2")
                                                   .arg(speaker.direction->azimuth.value())
                                                   .arg(speaker.direction->elevation.value())
                                             : "sub");
        }
        return directions.join(' ');
    } catch (const InputError& error) {
        return error.what();
    }
}

AudioBuffer throughEq(const QString& file, const AudioBuffer& pair) {
    BinauralDecoder decoder(Ambinaural::silent(kRate), 128, readHeadphoneEq(toPath(file)));
    const AudioBuffer noField(1, 128);
    AudioBuffer ears(2, pair.frames() / 128 * 128);
    for (int done = 0; done < ears.frames(); done += 128) {
        decoder.process(noField.view(), pair.view().slice(done, 128), ears.view().slice(done, 128));
    }
    return ears;
}

double gainOfEq(const QByteArray& text, double hertz, int ear = 1) {
    AudioBuffer pair(2, kRate);
    std::ranges::copy(sine(hertz, kRate, 1), pair.channel(ear).begin());
    return decibels(
        amplitudeAt(throughEq(writeBytes("eq.txt", text), pair).channel(ear).subspan(kRate / 2), hertz));
}

QString refusalOfEq(const QByteArray& text) {
    try {
        readHeadphoneEq(toPath(writeBytes("eq.txt", text)));
        return {};
    } catch (const InputError& error) {
        return error.what();
    }
}

QByteArray ambixPreset(const QByteArray& settings, const QByteArray& rows) {
    return "Our square\n#GLOBAL\n" + settings + "\n#END\n#HRTF\na.wav 1 0 0\n#END\n#DECODERMATRIX\n" + rows +
           "\n#END\n";
}

/// What the first speaker plays of a source.
double feedOfPreset(const QByteArray& text, const Direction& source) {
    const SpeakerRig rig = findRig(writeBytes("a.config", text).toStdString());
    double feed = 0;
    for (const ChannelMix::Route& route : rig.matrix.all.routes) {
        feed += route.to == 0 ? route.gain * textbookHarmonic(route.from, source) : 0;
    }
    return feed;
}

} // namespace

class TextFilesTest : public QObject {
    Q_OBJECT

private slots:
    void everyWayOfSavingReadsAlike() {
        for (const auto& [name, text] :
             {std::pair{"a.txt", "22.5 0\n-110 -5\n"}, {"a.ambdec", kPreset}, {"a.json", kJson}}) {
            for (const QByteArray& bytes : savedForms(text)) {
                QCOMPARE(readAs(name, bytes), "22.5/0 -110/-5");
            }
        }
        QCOMPARE(readAs("a.ambdec", "My room\n" + QByteArray(kPreset).replace(".5", ",5")), "22.5/0 -110/-5");
        QByteArrayList forms = savedForms(kEq);
        forms << "HD 650, by ear\n" + QByteArray(kEq).replace('.', ',')
              << QByteArray(kEq).replace(" Hz", "Hz").replace("2000Hz", "2 kHz").replace(' ', ';');
        for (const QByteArray& bytes : forms) {
            CHECK_NEAR(gainOfEq(bytes, 2000), -11, 0.05);
        }
    }

    void everyWayOfTypingAListReadsAlike_data() {
        QTest::addColumn<QString>("text");
        QTest::newRow("commas") << "22.5,0\n-110,-5";
        QTest::newRow("commas and spaces") << "22.5, 0\n-110, -5";
        QTest::newRow("decimal commas") << "22,5 0\n-110,0 -5,0";
        QTest::newRow("decimal commas and spaces") << "22,5, 0\n-110, -5";
        QTest::newRow("semicolons") << "22,5;0;\n;;\n-110;-5;";
        QTest::newRow("tabs") << "22,5\t0\n-110\t\t-5";
        QTest::newRow("quotes") << "\"22,5\",\"0\"\n\"-110\",\"-5\"";
        QTest::newRow("a title") << "Studio 2 (new)\n\n22.5 0\n-110 -5";
        QTest::newRow("degrees and comments") << "# ours\n+22.5° 0° // left\n-110° -5°";
        QTest::newRow("names and distances") << "Front left 22.5 0 2.1\nRear -110 -5 1.9";
        QTest::newRow("long names") << "Top front left 22.5 0\nLow rear right -110 -5";
        QTest::newRow("numbered names") << "Speaker 1 22.5 0\nSpeaker 2 -110 -5";
        QTest::newRow("units") << "L 22.5 deg 0 deg 2 m\nR -110 deg -5 deg 2 m";
        QTest::newRow("numbered") << "1 22.5 0\n2 -110 -5";
        QTest::newRow("a row of units")
            << "Name;Azimuth;Elevation;Distance\n;deg;deg;cm\nL;22,5;0;210\nR;-110;-5;190";
        QTest::newRow("a total") << "Name,Azimuth,Elevation\nL,22.5,0\nR,-110,-5\nTotal,2,";
        QTest::newRow("a fence") << "Here it is:\n```text\n22.5 0\n-110 -5\n```\n";
        QTest::newRow("a Markdown table")
            << "| Name | Azimuth | Elevation |\n|---|---:|---:|\n| L | 22.5 | 0 |\n| R | -110 | -5 |";
        QTest::newRow("a header") << "Our room\nName;Elevation (°);Azimuth (°)\nL;0;22,5\nRs;-5;-110";
    }
    void everyWayOfTypingAListReadsAlike() {
        QFETCH(QString, text);
        QCOMPARE(readAs("list.txt", text.toUtf8()), "22.5/0 -110/-5");
    }

    void aNumberMayHaveATypographicMinusButANameIsNeverAltered() {
        QCOMPARE(readAs("a.txt", "Côté – 🌊;22,5;0\n“R”;−110;–5\n"), "22.5/0 -110/-5");
        const SpeakerRig rig = findRig(scratch("a.txt").toStdString());
        QCOMPARE(rig.speakers[0].name, "Côté – 🌊");
        QCOMPARE(rig.speakers[1].name, "“R”");
        QCOMPARE(readAs("a.txt", "22.5\u00A00\n-110\u00A0-5\n"), "22.5/0 -110/-5");
        CHECK_NEAR(gainOfEq("Preamp:\u00A0−6 dB\n", 1000), -6, 0.01);
    }

    void aNameKeepsItsQuotesAndDegreeSigns() {
        QCOMPARE(
            readAs("a.csv", "Name,Azimuth,Elevation\n\"12\"\" top, left\",22.5°,0\nNº 2 at 8\",-110,-5°\n"),
            "22.5/0 -110/-5");
        const SpeakerRig rig = findRig(scratch("a.csv").toStdString());
        QCOMPARE(rig.speakers[0].name, "12\" top, left");
        QCOMPARE(rig.speakers[1].name, "Nº 2 at 8\"");
        QCOMPARE(readAs("a.csv", "Channel,Name,Azimuth,Elevation\n1,\"L; top, old\",30,0\n2,R,-30,0\n"),
                 "30/0 -30/0");
    }

    void aQuotedNameMayHoldTheMarksOfAComment() {
        QCOMPARE(readAs("a.csv", "Name,Azimuth,Elevation\n\"Top #1\",30,0 # \"old\"\n\"L // R\",-30,0\n"),
                 "30/0 -30/0");
        const SpeakerRig rig = findRig(scratch("a.csv").toStdString());
        QCOMPARE(rig.speakers[0].name, "Top #1");
        QCOMPARE(rig.speakers[1].name, "L // R");
    }

    void noLineIsDroppedForLyingOutsideTwoRuledLines() {
        QCOMPARE(readAs("a.txt", "C 0 0\n~~~\nL 30 0\nR -30 0\n~~~\nCs 180 0\n"), "0/0 30/0 -30/0 180/0");
    }

    void textInAnotherEncodingIsRefusedWithTheRemedy() {
        CHECK_CONTAINS(readAs("a.txt", QString("30 0\n-30° 0°\n").toLatin1()),
                       "line 2: the text is not UTF-8");
        CHECK_CONTAINS(readAs("a.txt", QStringEncoder(QStringConverter::Utf16LE).encode(u"30 0\n-30 0\n")),
                       "not saved as UTF-8");
        QCOMPARE(readAs("a.txt", "\uFFFD 22.5 0\nR -110 -5\n"), "22.5/0 -110/-5");
        CHECK_CONTAINS(readAs("a.txt", "\uFFFD 22.5 0\nR\xE9 -110 -5\n"), "not UTF-8");
        QCOMPARE(readAs("a.txt", encodedForms("\uFFFD 22.5 0\nR -110 -5\n").back()), "22.5/0 -110/-5");
        CHECK_CONTAINS(readAs("a.json", QByteArray(kJson).replace("-110", "−110")), "minus signs");
    }

    void aSlipInTheFirstRowIsRefusedAsOnAnyOther() {
        for (const QByteArray row : {"C 0 O", "C", "C,#DIV/0!,0", "#N/A,0", "C 0", "C O O", "0", "C;0;",
                                     "Front centre 0", "C 0 O\n", "C 0 up\n", "C 1O 0 2", "C “0” 0 2"}) {
            CHECK_CONTAINS(readAs("a.txt", row + "\nL 30 0\nR -30 0\n"), "line 1: ");
            CHECK_CONTAINS(readAs("a.txt", "L 30 0\n" + row + "\nR -30 0\n"), "line 2: ");
        }
        CHECK_CONTAINS(readAs("a.txt", "C,n/a,0,2\nL,30,0,2\nR,-30,0,2\n"), "line 1: a word stands");
        CHECK_CONTAINS(refusalOfEq("Preamb: -6 dB\nPreamp: 0 dB\n"), "line 1: ");
        CHECK_CONTAINS(refusalOfEq("Filtre 1: ON PK Fc 100 Hz Gain 3 dB Q 1\nPreamp: 0 dB\n"), "line 1: ");
        for (const QByteArray title :
             {"# Studio 2", "Layout of 2024", "Our 5.1 mixing room", "Studio 2\nName Azimuth Elevation"}) {
            QCOMPARE(readAs("a.txt", title + "\nL 30 0\nR -30 0\n"), "30/0 -30/0");
        }
    }

    void aListCanHaveASubwooferAndDistances() {
        QCOMPARE(readAs("list.txt", "30 0 2\nLFE\n-30 0 3\n"), "30/0 sub -30/0");
        QVERIFY(findRig(scratch("list.txt").toStdString()).alignsDistances);
        QCOMPARE(readAs("list.txt", "channel,name,azimuth,tilt\n8,Sub L,,\n1,L,30,0\n2,R,-30,0\n"),
                 "sub 30/0 -30/0");
        const SpeakerRig rig = findRig(scratch("list.txt").toStdString());
        QCOMPARE(rig.speakers[0].channel, 7);
        CHECK_CONTAINS(rig.warnings.at(0).message.c_str(), "passed over: tilt");
    }

    void aFaultIsGivenWithItsLineAndCause() {
        CHECK_CONTAINS(readAs("a.txt", "30 0\n-30 up\n"),
                       "\"a.txt\", line 2: \"up\" is not a usable elevation");
        CHECK_CONTAINS(readAs("a.txt", "30 0\n\n-30 120\n"), "line 3: \"120\" is not a usable elevation");
        CHECK_CONTAINS(readAs("a.txt", "30 0\n-30\n"), "line 2: the elevation");
        CHECK_CONTAINS(readAs("a.txt", "22,5,0,0\n-30,0\n"), "line 1");
        CHECK_CONTAINS(readAs("a.txt", "L 30 0\nR -30 0\nX -330 0\n"),
                       "speakers L and X stand in the same direction");
        CHECK_CONTAINS(readAs("a.txt", "x y z\n1 1 0\n1 -1 0\n"), "not x, y and z");
        CHECK_CONTAINS(readAs("a.txt", "azimuth (rad);elevation\n1;0\n-1;0\n"), "not radians");
        QVERIFY_THROWS_EXCEPTION(InputError, gainOfEq(QByteArray(kEq).replace("10000", "10,000"), 1000));
        CHECK_CONTAINS(readAs("a.txt", "Dear all"), "lists no speaker");
        CHECK_CONTAINS(readAs("a.txt", QByteArray("\x89PNG\1\2")), "not a text file");
        CHECK_CONTAINS(readAs("a.txt", QByteArray("30 0\n").repeated(65)), "from 2 to 64");
        CHECK_CONTAINS(readAs("a.txt", QByteArray(5 << 20, ' ')), "4 MiB");
        CHECK_CONTAINS(readAs("a.json", QByteArray(kJson).replace("22.5", "22,5")), "line 2");
        CHECK_CONTAINS(readAs("a.json", QByteArray(100'000, '[')), "32 deep");
        CHECK_CONTAINS(readAs("a.ambdec", QByteArray(kPreset).replace("1 -0.5 0", "1 -0.5")),
                       "line 12: the row has 2 numbers");
        CHECK_CONTAINS(readAs("a.ambdec", QByteArray(kPreset).chopped(25)), "cut off");
        try {
            gainOfEq(QByteArray(kEq).replace("-4.5", "much"), 1000);
            QFAIL("It was accepted");
        } catch (const InputError& error) {
            CHECK_CONTAINS(error.what(), "line 4: \"much\" is not a usable gain");
        }
    }

    void anyTextIsRefusedByNameOrGivesFiniteGains() {
        for (const auto& [name, text] :
             {std::pair{"m.txt", "Name;Az;El;Channel\nL;22,5;0;1\nSub;;;3\nR;-110;-5;2\n"},
              {"m.ambdec", kPreset},
              {"m.json", kJson},
              {"m.eq", kEq}}) {
            QVERIFY(holds([name = QString(name), text = text] {
                QByteArray bytes = text;
                for (int change = anyInteger(1, 3); change > 0; --change) {
                    const QByteArray letters = "\n ,;-0159e\"{[\xFF";
                    bytes.replace(anyInteger(0, static_cast<int>(bytes.size()) - 1), anyInteger(0, 2),
                                  letters.mid(anyInteger(0, 13), 1));
                }
                try {
                    if (name.endsWith("eq")) {
                        RC_ASSERT(std::isfinite(gainOfEq(bytes, 1000)));
                        return;
                    }
                    for (const ChannelMix::Route& route :
                         designFeeds(findRig(writeBytes(name, bytes).toStdString()), 1, kRate)
                             .matrix.all.routes) {
                        RC_ASSERT(std::isfinite(route.gain));
                    }
                } catch (const InputError& error) {
                    RC_ASSERT(QString(error.what()).contains(name.endsWith("eq") ? "eq.txt" : name));
                }
            }));
        }
    }

    void aParametricEqEqualsFfmpegsFilters() {
        const AudioBuffer pair = noiseBuffer(2, 12800);
        const QString expected = writeSound("expected.wav", pair.view(),
                                            "-c:a pcm_f32le -af "
                                            "channelmap=channel_layout=stereo,lowshelf=f=105:g=6.4:t=q:w=0.7:"
                                            "r=f64,equalizer=f=2000:g=-4.5:t=q:w=4:r=f64,highshelf="
                                            "f=10000:g=3:t=q:w=0.7:r=f64,volume=-6.5dB:precision=double");
        CHECK_BELOW(
            errorDecibels(throughEq(writeBytes("eq.txt", kEq), pair).view(), readSound(expected, 2).view()),
            -110);
    }

    void anAmbixPresetIsFollowedInEachConvention() {
        const Direction source{50_deg, 25_deg};
        const auto [x, y, z] = source.unitVector();
        const QByteArray rows = "0.5 0.3 0.2 0.1\n0.5 -0.3";
        for (const auto& [settings, expected] :
             {std::pair{"", 0.5 + 0.3 * y + 0.2 * z + 0.1 * x},
              {"/coeff_scale n3d", 0.5 + std::sqrt(3) * (0.3 * y + 0.2 * z + 0.1 * x)},
              {"/coeff_scale fuma\n/coeff_seq fuma", 0.5 * std::sqrt(0.5) + 0.3 * x + 0.2 * y + 0.1 * z},
              {"/coeff_seq sid\n/dec_mat_gain 2", 2 * (0.5 + 0.3 * x + 0.2 * y + 0.1 * z)},
              {"/flip 1", 0.5 - 0.3 * y + 0.2 * z + 0.1 * x},
              {"/flop 1\n/flap 1", 0.5 + 0.3 * y - 0.2 * z - 0.1 * x},
              {"/invert_condon_shortley 1", 0.5 - 0.3 * y + 0.2 * z - 0.1 * x}}) {
            for (const QByteArray& bytes : savedForms(ambixPreset(settings, rows))) {
                CHECK_NEAR(feedOfPreset(bytes, source), expected, 1e-5);
            }
        }
        CHECK_CONTAINS(readAs("a.config", ambixPreset("", rows).chopped(5)), "cut off");
        CHECK_CONTAINS(readAs("a.config", ambixPreset("/coeff_seq other", rows)), "line 3");
        CHECK_CONTAINS(readAs("a.config", ambixPreset("", QByteArray("1 0\n").repeated(65))),
                       "at most 64 rows");
    }

    void anEqMayTreatTheEarsApart() {
        const QByteArray text =
            "Preamp: -4 dB\nChannel: L\nFilter: ON PK Fc 1000 Hz Gain 6 dB Q 1\nChannel: 2\nPreamp: -6 dB\n";
        CHECK_NEAR(gainOfEq(text, 1000, 0), 2, 0.01);
        CHECK_NEAR(gainOfEq(text, 1000, 1), -10, 0.01);
        CHECK_NEAR(gainOfEq(text + "Channel: all\nPreamp: 1 dB", 1000, 0), 3, 0.01);
    }

    void aBandwidthInOctavesHasHalfItsGainAtItsEdges() {
        for (const auto& [hertz, gain] : {std::pair{707.1, 3}, {1000, 6}, {1414.2, 3}}) {
            CHECK_NEAR(gainOfEq("Filter 1: ON PK Fc 1000 Hz Gain 6 dB BW Oct 1\n", hertz), gain, 0.03);
        }
    }

    void anIncludedEqCountsAndKeepsItsChannelsToItself() {
        writeBytes("Part one.txt", "Preamp: 6 dB\nChannel: L\nPreamp: 1 dB\n");
        CHECK_NEAR(gainOfEq("Include: part one.txt\nPreamp: -2 dB\n", 1000, 0), 5, 0.01);
        CHECK_NEAR(gainOfEq("Include: Part one.txt\nPreamp: -2 dB\n", 1000, 1), 4, 0.01);
        CHECK_CONTAINS(refusalOfEq("Include: gone.txt\nPreamp: -2 dB\n"),
                       "line 1: the included file \"gone.txt\"");
        CHECK_CONTAINS(refusalOfEq("Include: eq.txt\n"), "including itself");
        CHECK_CONTAINS(refusalOfEq("Convolution: room.wav\nPreamp: -2 dB\n"), "line 1");
    }

    void aGraphicEqMeetsItsPoints() {
        for (const auto& [hertz, gain] : {std::pair{100.0, -2.0}, {1000, -8}, {3162.3, -4}, {15000, 0}}) {
            CHECK_NEAR(gainOfEq("GraphicEQ: 20 -2; 200 -2.0; 1000 -8; 10000 0\n", hertz), gain, 0.1);
        }
    }

    void anImpulseResponseFiltersEachEar() {
        const AudioBuffer pair = noiseBuffer(2, 1280);
        const AudioBuffer responses = noiseBuffer(2, 700, 5);
        for (const int channels : {1, 2}) {
            const AudioBuffer ears =
                throughEq(writeSound("eq.wav", responses.view().channelRange(0, channels)), pair);
            const Samples expected = convolveAndSum(pair.view().channelRange(1, 1),
                                                    responses.view().channelRange(channels - 1, 1));
            CHECK_BELOW(errorDecibels(ears.view().channelRange(1, 1), {expected.data(), 1, 1280, 0}), -110);
        }
    }

    void aRealAutoEqFileIsRead() {
        SKIP_WITHOUT(realFile("headphones/hd650.txt"))
        QCOMPARE(readHeadphoneEq(toPath(realFile("headphones/hd650.txt"))).bands.size(), 10U);
    }
};

QTEST_GUILESS_MAIN(TextFilesTest)
#include "text_files_test.moc"
