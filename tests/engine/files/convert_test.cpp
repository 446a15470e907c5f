// ffmpeg reads what is written, and the published formulas say what it should be.
#include "engine/formats/channel_names.h"
#include "engine/read/field_reader.h"
#include "engine/write/converter.h"
#include "engine/write/stages.h"
#include "engine/write/streaming.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/opening.h"

#include <QDir>

using namespace periphon;
using namespace periphon::test;

namespace {

/// Writes "out.wav", and returns the codes of the losses.
QString convert(
    const AudioBuffer& sound, OutputFormat format, std::optional<int> order = {},
    const ProgressCallback& progress = [](double /*seconds*/) { return true; }) {
    const SoundInfo info = Opened(writeWave("in.wav", sound.view())).info.sound.value();
    const ConversionPlan plan = planConversion(info, format, order);
    QFile::remove(scratch("out.wav"));
    PendingFile output(toPath(scratch("out.wav")), false, {});
    const WavWriter::Format labels{.bFormat = plan.interpretation.format == SoundFormat::Fuma,
                                   .channelNames = tags::namesFor(plan.interpretation, plan.channels())};
    if (streamToFiles(*throughMatrix(readingAhead(openField(info)), plan.mix),
                      {{&output, labels, LoudnessWeighting::ofField(plan.interpretation, plan.channels())}},
                      progress)) {
        output.commit();
    }
    QStringList codes;
    for (const Warning& loss : plan.losses) {
        codes << loss.code.c_str();
    }
    return codes.join(' ');
}

double errorAgainst(const AudioBuffer& expected) {
    return errorDecibels(readSound(scratch("out.wav"), expected.channels()).view(), expected.view());
}

} // namespace

class ConvertTest : public QObject {
    Q_OBJECT

    AudioBuffer pair_ = noiseBuffer(2, 6000, 9);
    AudioBuffer third_ = ambixScene(3);

private slots:
    void ambixAndN3dKeepEverything() {
        const AudioBuffer all = stacked(ambixScene(5).view(), pair_.view());
        QCOMPARE(convert(all, OutputFormat::N3d), "");
        CHECK_BELOW(errorAgainst(stacked(
                        scene([](const Direction& direction) { return n3dGains(direction, 5); }).view(),
                        pair_.view())),
                    kSame);
        const Opened again(scratch("out.wav"));
        QCOMPARE(again.found(), "5th-order N3D + head-locked (tagged)");
        CHECK_BELOW(errorDecibels(again.sound().view(), all.view()), kSame);

        QCOMPARE(convert(all, OutputFormat::Ambix, 1), "loses-order");
        CHECK_BELOW(errorAgainst(stacked(ambixScene(1).view(), pair_.view())), kSame);
        QCOMPARE(Opened(scratch("out.wav")).found(), "1st-order ambiX + head-locked (tagged)");
    }

    void fumaIsATrueAmb() {
        QCOMPARE(convert(stacked(ambixScene(4).view(), pair_.view()), OutputFormat::Fuma),
                 "loses-order loses-head-locked");
        CHECK_BELOW(errorAgainst(fumaScene("WXYZRSTUVKLMNOPQ")), kSame);
        QVERIFY(readBytes(scratch("out.wav")).contains(waveFormatChunk(16, true)));
        for (const std::string letters : {"WXY", "WXYUV", "WXYUVPQ"}) {
            CHECK_CONTAINS(
                convert(third_, OutputFormat::FumaHorizontal, static_cast<int>(letters.size()) / 2),
                "loses-height");
            CHECK_BELOW(errorAgainst(fumaScene(letters)), kSame);
        }
    }

    void tbeKeepsItsPairAndLosesR() {
        QCOMPARE(convert(stacked(third_.view(), pair_.view()), OutputFormat::Tbe),
                 "loses-order loses-height");
        CHECK_BELOW(errorAgainst(stacked(scene(tbeGains).view(), pair_.view())), kSame);
        QCOMPARE(Opened(scratch("out.wav")).found(), "Facebook TBE + head-locked (tagged)");
        QCOMPARE(convert(scene(tbeGains), OutputFormat::Tbe), "");
        QCOMPARE(convert(ambixScene(1), OutputFormat::Tbe), "");
        CHECK_BELOW(errorAgainst(without(scene(tbeGains), {4, 5, 6, 7})), kSame);
    }

    void channelNamesOfVersionOneAreStillKnown() {
        const QByteArray list =
            readBytes(PERIPHON_SOURCE_DIR "/tests/engine/files/samples/track-list-version-1.xml");
        QCOMPARE(Opened(writeWave("old.wav", toneBuffer(6, 100).view(), riffChunk("iXML", list))).found(),
                 "1st-order N3D + head-locked (tagged)");
    }

    void whatCannotBeMadeIsRefused() {
        QVERIFY_THROWS_EXCEPTION(UnfitChoice, convert(ambixScene(1), OutputFormat::Ambix, 2));
        QVERIFY_THROWS_EXCEPTION(InputError, convert(pair_, OutputFormat::Ambix));
    }

    void cancellingLeavesNothing() {
        convert(third_, OutputFormat::N3d, {}, [](double /*seconds*/) { return false; });
        QCOMPARE(QDir(scratch("")).entryList({"out.wav", "*.part"}, QDir::Files | QDir::Hidden),
                 QStringList());
    }

    void aFileTooLargeForRiffBecomesRf64() {
        PendingFile output(toPath(scratch("out.wav")), true, {});
        WavWriter writer(output, {.channels = 16, .sampleRate = kRate, .largestRiffSize = 100'000});
        writer.write(third_.view());
        writer.finish();
        output.commit();
        QVERIFY(readBytes(scratch("out.wav")).startsWith("RF64"));
        CHECK_BELOW(errorAgainst(third_), -500);
        QCOMPARE(Opened(scratch("out.wav")).warningCodes(), "");
    }
};

QTEST_GUILESS_MAIN(ConvertTest)
#include "convert_test.moc"
