// Files that are cut off, corrupt, unfinished, enormous or untruthful.
#include "engine/deliver/iamf_file.h"
#include "engine/read/field_reader.h"
#include "tests/fuzz/file_invariants.h"
#include "tests/fuzz/tag_invariants.h"
#include "tests/support/adm_writer.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/iamf_forge.h"
#include "tests/support/mesh_writer.h"
#include "tests/support/opening.h"
#include "tests/support/peer_writers.h"
#include "tests/support/property.h"
#include "tests/support/sofa_writer.h"

#include <QDir>
#include <QTcpServer>

using namespace periphon;
using namespace periphon::test;

namespace {

QString smallFilm(const QString& name) {
    return writeSound(name, ambixScene(1, 2000).view(),
                      "-f lavfi -i color=s=32x16:d=0.08 -map 1 -map 0 -c:v mpeg4 -af "
                      "channelmap=channel_layout=4.0 -c:a aac -b:a 32k");
}

/// Small files with every tag that is parsed, by parser.
QMultiMap<QString, QByteArray> makeSamples() {
    const AudioBuffer field = ambixScene(1, 40);
    const QMap<QByteArray, QByteArray> view{{"StereoMode", "left-right"},
                                            {"InitialViewHeadingDegrees", "90"},
                                            {"FullPanoWidthPixels", "64"},
                                            {"CroppedAreaImageWidthPixels", "32"},
                                            {"CroppedAreaLeftPixels", "8"}};
    QMultiMap<QString, QByteArray> samples;
    for (const QByteArray& projection :
         {equiBox(0.1, 0, 0.25, 0.25), box("cbmp", bigEndian(0, 8) + bigEndian(2))}) {
        const QString film = addToSampleEntry(smallFilm("sample.mp4"), 0,
                                              stereoBox(1) + sphericalV2Box(projection, {10, 20, 30}));
        ffmpeg({"-i", film, "-c", "copy", scratch("sample.mkv")});
        samples.insert("matroska", readBytes(scratch("sample.mkv")));
        addToSampleEntry(film, 1, sa3dBox(1, {0, 2, 3, 1}) + box("SAND", QByteArray(1, 0)));
        samples.insert("mp4", readBytes(addToTrack(addToTrack(film, 0, sphericalV1Box(view)), 1,
                                                   facebookBox("tbe_8a"))));
    }
    samples.insert("wave", readBytes(writeWave("sample.wav", field.view(),
                                               ixmlChunk("NAME", {"W", "X", "Y", "Z"}), true)));
    samples.insert("wave", readBytes(writeSound("sample.wav", field.view(), "-rf64 always")));
    samples.insert("wave", readBytes(writeSound("sample.w64", field.view(), "")));
    samples.insert("caf", readBytes(writeExtendedCaf("sample.caf", field.view(), noiseBuffer(9, 4).view())));
    const QByteArray opus = readBytes(writeAmbisonicOpus("sample.opus", ambixScene(1, 960).view(), 3));
    samples.insert("ogg", opus);
    samples.insert("ogg", opus.mid(opus.indexOf("OpusHead"), 53));
    samples.insert("text", sphericalXml(view));
    samples.insert("text",
                   "\xFF\xD8\xFF\xE1<x:xmpmeta><a GPano:ProjectionType='equirectangular'/></x:xmpmeta>");
    for (const char* name :
         {"walk_360_TB.mp4", "100GFRNT/GPFR0001.MP4", "VID_1_00_2.insv", "sbs180 side by side.mov"}) {
        samples.insert("names", name);
    }
    const QByteArray xmp =
        "<rdf:RDF><a GPano:ProjectionType='equirectangular' GPano:PoseRollDegrees='9'/></rdf:RDF>";
    samples.insert("photograph", "\x89PNG\r\n\x1A\n" + bigEndian(xmp.size() + 17) + "iTXtXML:com.adobe.xmp" +
                                     xmp + bigEndian(0));
    samples.insert("photograph", riffChunk("RIFF", "WEBP" + riffChunk("XMP ", xmp)));
    samples.insert("photograph", "MM" + bigEndian(42, 2) + bigEndian(8) + bigEndian(1, 2) +
                                     bigEndian(700, 2) + bigEndian(1, 2) + bigEndian(xmp.size()) +
                                     bigEndian(22) + xmp);
    samples.insert("text", facebookXml("tbe_8.2"));
    samples.insert("text", "<BWFXML><FILE_SET><TOTAL_FILES>5</TOTAL_FILES><FAMILY_UID>a</FAMILY_UID>"
                           "<FILE_SET_INDEX>B</FILE_SET_INDEX></FILE_SET></BWFXML>");
    samples.insert("wave", readBytes(writeSound("sample.wav", field.view(),
                                                "-metadata artist=a -metadata comment=mach1spatial-4")));
    samples.insert("text", ixmlChunk("NAME", {"ACN0 N3D", "ACN1", "ACN2", "ACN3", "L", "R"}).mid(8));
    samples.insert(
        "text", "zTRK1=FLU\r\nzTRK2=FRD\r\nzTRK3=BLD\r\nzTRK4=BRU\r\nRec Mode=AmbiX; Mic Position=Upright");
    for (const QList<AdmChannel>& channels :
         {admHarmonics({2, 0, 3, 1}, "N3D", true), admHarmonics({0, 3, 1, 2}, "FuMa", false),
          QList{admSpeaker(1, 30, 0),
                admSpeaker(2, -30, 10),
                {"00010004", "00011001"},
                {"00011005", "00011001",
                 "<speakerLabel>U+045</speakerLabel><position coordinate='X'>1</position>"}}}) {
        samples.insert("adm", readBytes(writeWave("sample.wav", field.view().first(1), admChunks(channels))));
    }
    for (const QByteArray& layout : {coreAudioLayout(195, 4), coreAudioLayout(0, 0, {1, 2, 100, 9}),
                                     coreAudioLayout(0, 0, {200, 201, 202, 203})}) {
        samples.insert("layout", readBytes(writeCaf("sample.caf", field.view().first(1), layout)));
    }
    for (const MeshLists lists : {MeshLists::Triangles, MeshLists::Strips, MeshLists::Fans}) {
        samples.insert("mesh",
                       meshProjectionBox(sphereMeshBox(lists, 0, 1, 4), lists == MeshLists::Fans).sliced(8));
    }
    samples.insert("vexu",
                   readBytes(addToSampleEntry(smallFilm("sample.mp4"), 0,
                                              vexuBox("hequ", 11, "side") + box("hfov", bigEndian(90'000)))));
    return samples;
}

QByteArray flacInMp4() {
    MemorySource sound(AudioBuffer(4, 1500), {1});
    PendingFile file(toPath(scratch("sample.mp4")), true, {});
    writeIamf({SoundCoding::Flac, {1}, kRate}, sound, file, [](double) { return true; });
    return readBytes(scratch("sample.mp4"));
}

QByteArrayList iamfSamples() {
    using namespace eclipsa;
    const QByteArray elements = element(1, 1, 0, 2, QByteArray::fromHex("01 04 02 00") + QByteArray(16, 9)) +
                                element(2, 0, 2, 4, QByteArray::fromHex("40 180101 c00100 840301"), 1) +
                                mix(1, "Main", {{1}, {2}});
    QByteArray unit = obu(3, leb(50) + '\x80') +
                      obu(3, leb(101) + leb(2) + leb(0) + leb(1) + leb(2) + leb(2) + QByteArray(7, 1));
    for (int substream = 0; const int width : {1, 1, 2, 2, 1, 1}) {
        unit += obu(6 + substream++, QByteArray(4 * width, 8), 0, 1);
    }
    const QByteArray inPcm = start(2, "ipcm" + leb(2) + bigEndian(0x110) + bigEndian(kRate)) + elements;
    return {inPcm + unit.repeated(4), fragmentedMp4(inPcm, QByteArrayList(4, unit), 5),
            start(1, "Opus" + leb(960) + QByteArray::fromHex("fffc 0102 0138 0000bb80 000000")) + elements +
                unit.repeated(2),
            flacInMp4()};
}

/// The same for the readers of whole files.
QMultiMap<QString, QByteArray> makeWholeFiles() {
    QMultiMap<QString, QByteArray> samples;
    const AudioBuffer field = ambixScene(1, 40);
    samples.insert("wavpack", readBytes(writeWavpack("sample.wv", writeSound("sample.wav", field.view(), ""),
                                                     {"-w", "UniversalAmbisonic=1"})));
    samples.insert("wavpack", readBytes(writeWavpack(
                                  "sample.wv", writeMaskedWave("sample.wav", field.view(), 0x33,
                                                               ixmlChunk("NAME", {"L", "R", "Ls", "Rs"})))));
    for (const QByteArray& sample : iamfSamples()) {
        samples.insert("iamf", sample);
    }
    for (const char* dataType : {"FIR", "TF"}) {
        samples.insert(
            "sofa", readBytes(writeModelHead(
                        "sample.sofa", {.dataType = dataType, .singlePrecision = true, .stepDegrees = 90})));
    }
    samples.insert("settings", "#GLOBAL\n/coeff_scale fuma\n/coeff_seq sid\n/flip 1\n/dec_mat_gain "
                               "2\n#END\n#DECODERMATRIX\n1 0.5 0 -1\n1,0\n#END\n");
    samples.insert("settings",
                   "Device: all\nChannel: L 2\nPreamp: -1 dB\nFilter: ON PK Fc 1 kHz Gain 6 dB BW Oct 1\n");
    samples.insert("settings", "Include: other.txt\nGraphicEQ: 20 -2; 200 1\n");
    samples.insert(
        "settings",
        "```\nName;Azimuth;Elevation;Distance\n;deg;deg;cm\nL;22,5;0;210\nR;-110;-5;190\nTotal;2\n```\n");
    return samples;
}

void saveAsSeeds(const QMultiMap<QString, QByteArray>& samples, const QString& folder) {
    for (auto sample = samples.cbegin(); sample != samples.cend(); ++sample) {
        QVERIFY(QDir().mkpath(folder + sample.key()));
        writeBytes(QString("%1%2/%3").arg(folder, sample.key()).arg(std::distance(samples.cbegin(), sample)),
                   sample.value());
    }
}

QByteArray mutated(QByteArray bytes) {
    const auto anywhere = [&] { return anyInteger(0, static_cast<int>(bytes.size()) - 1); };
    for (int change = anyInteger(1, 12); change > 0; --change) {
        const std::array<QByteArray, 5> patches{bigEndian(anyInteger(0, 255), 1), bigEndian(0), bigEndian(1),
                                                bigEndian(0xFFFFFFFF), bigEndian(0x7FFFFFFF)};
        const QByteArray& patch = patches.at(anyInteger(0, 4));
        bytes.replace(anywhere(), patch.size(), patch);
    }
    return anyInteger(0, 3) == 0 ? bytes.first(anywhere()) : bytes;
}

} // namespace

class DamageTest : public QObject {
    Q_OBJECT

    QMultiMap<QString, QByteArray> samples_ = makeSamples();
    QMultiMap<QString, QByteArray> wholeFiles_ = makeWholeFiles();

private slots:
    /// tests/fuzz/run starts from the same samples.
    void initTestCase() {
        if (const QString folder = qEnvironmentVariable("PERIPHON_FUZZ_SEEDS"); !folder.isEmpty()) {
            saveAsSeeds(samples_, folder + "/tags/");
            saveAsSeeds(wholeFiles_, folder + "/files/");
        }
    }

    void readersOfWholeFilesRefuseAnyBytesOrGiveFiniteNumbers() {
        for (const QByteArray& sample :
             wholeFiles_.values("wavpack") + wholeFiles_.values("iamf") + wholeFiles_.values("settings")) {
            QVERIFY(holds([&] {
                RC_ASSERT(readersKeepTheirPromises(mutated(sample).toStdString(), toPath(scratch("whole"))));
            }));
        }
    }

    void aDamagedHeadCannotHangOrCrashItsReader() {
        const QByteArray whole = wholeFiles_.value("sofa");
        for (const char* signature : {"GCOL", "TREE", "FRHP", "OHDR"}) {
            for (const int offset : {6, 8, 24}) {
                QVERIFY(whole.contains(signature));
                const QByteArray damaged =
                    QByteArray(whole).replace(whole.indexOf(signature) + offset, 4, bigEndian(0x7FFFFFFF));
                QVERIFY(readersKeepTheirPromises(damaged.toStdString(), toPath(scratch("head"))));
            }
        }
    }

    void parsersGiveSafeAnswersForAnyBytes() {
        for (const QByteArray& sample : samples_) {
            QVERIFY(holds([&] { RC_ASSERT(parsersKeepTheirPromises(mutated(sample).toStdString())); }));
        }
    }

    void anyBytesAreRefusedByNameOrPlayFiniteSound() {
        for (const char* kind : {"mp4", "matroska", "wave", "caf", "ogg"}) {
            QVERIFY(holds([&] {
                const QString file = writeBytes("mutant", mutated(samples_.values(kind).last()));
                try {
                    const Opened opened(file);
                    const AudioBuffer sound =
                        opened.info.sound ? readAll(*openField(*opened.info.sound), 5000) : AudioBuffer(1, 0);
                    for (int channel = 0; channel < sound.channels(); ++channel) {
                        RC_ASSERT(std::ranges::all_of(sound.channel(channel),
                                                      [](float sample) { return std::isfinite(sample); }));
                    }
                } catch (const InputError& error) {
                    RC_ASSERT(QString(error.what()).contains("\"mutant\""));
                }
            }));
        }
    }

    void aCutOffFilePlaysWhatIsThereAndSaysSo_data() {
        QTest::addColumn<QString>("options");
        QTest::newRow("cut.wav") << "-c:a pcm_s24le";
        QTest::newRow("rf64.wav") << "-c:a pcm_s24le -rf64 always";
        QTest::newRow("cut.w64") << "-c:a pcm_s24le";
        QTest::newRow("cut.caf") << "-c:a pcm_s24le";
        QTest::newRow("cut.flac") << "";
        QTest::newRow("cut.mov") << "-c:a pcm_s24le -movflags faststart";
        QTest::newRow("cut.mkv") << "-c:a pcm_s24le";
        QTest::newRow("cut.opus") << "-c:a libopus -mapping_family 255 -b:a 1000k -page_duration 100000";
    }
    void aCutOffFilePlaysWhatIsThereAndSaysSo() {
        QFETCH(QString, options);
        const QString file = writeSound(QTest::currentDataTag(), ambixScene(1, 6 * kRate).view(), options);
        const Opened whole(file);
        QCOMPARE(whole.warningCodes(), "");
        const AudioBuffer expected = whole.sound();
        QFile::resize(file, QFileInfo(file).size() / 2 + 1);
        const Opened cut(file);
        CHECK_CONTAINS(cut.message("cut-off"), QTest::currentDataTag());
        CHECK_BELOW(errorDecibels(cut.sound().view().first(kRate), expected.view().first(kRate)), -500);
    }

    void aWaveThatIsStillBeingRecordedPlays() {
        const AudioBuffer field = ambixScene(1);
        for (const quint64 size : {0U, 1600U, 0xFFFFFFFFU}) {
            const Opened opened(writeBytes("growing.wav", "RIFF" + littleEndian(size) + "WAVE" +
                                                              waveFormatChunk(4) + "data" +
                                                              littleEndian(size) + floatBytes(field.view())));
            QCOMPARE(opened.warningCodes(), "cut-off");
            CHECK_BELOW(errorDecibels(opened.sound().view(), field.view()), -500);
        }
    }

    void aFileThatGrowsPlaysOn() {
        const QString file = writeSound("growing.flac", ambixScene(1, 6 * kRate).view(), "");
        const AudioBuffer expected = Opened(file).sound();
        const QByteArray bytes = readBytes(file);
        QFile::resize(file, bytes.size() / 2);
        const auto sound = openField(Opened(file).info.sound.value());
        QFile copying(file);
        QVERIFY(copying.open(QFile::Append | QFile::Unbuffered));
        copying.write(bytes.sliced(bytes.size() / 2));
        CHECK_BELOW(errorDecibels(readAll(*sound, 6 * kRate).view(), expected.view()), -500);
    }

    void aFileThatIsWrittenOverIsNotCalledDamaged() {
        for (const char* name : {"over.mov", "over.wav", "over.caf"}) {
            const QString file = writeSound(name, ambixScene(2, 6 * kRate).view(), "-c:a pcm_s24le");
            const auto sound = openField(Opened(file).info.sound.value());
            readAll(*sound, kRate);
            QFile::resize(file, 100);
            readAll(*sound);
            QCOMPARE(sound->warnings().size(), 1);
            QCOMPARE(sound->warnings().front().code, "being-replaced");
        }
    }

    void aFileThatIsDeletedStillLoops() {
        for (const char* name : {"gone.wav", "gone.flac", "gone.mov"}) {
            const QString file = writeSound(name, ambixScene(1, kRate).view(),
                                            QString(name).endsWith("flac") ? "" : "-c:a pcm_s24le");
            const auto sound = openField(Opened(file).info.sound.value());
            const AudioBuffer expected = readAll(*sound, kRate);
            QVERIFY(QFile::remove(file));
            sound->seek(0);
            CHECK_BELOW(errorDecibels(readAll(*sound, kRate).view(), expected.view()), -500);
        }
    }

    void aTagAfterAWaveIsNotPlayedAsSound() {
        const Opened opened(
            writeBytes("tagged.wav", readBytes(writeWave("tagged.wav", ambixScene(1).view())) + "ID3\3" +
                                         QByteArray(9000, 'x')));
        QCOMPARE(opened.warningCodes(), "");
        QCOMPARE(opened.sound().frames(), 6000);
    }

    void aFilmWithNoIndexYetIsExplained() {
        const QByteArray film = readBytes(smallFilm("unfinished.mp4"));
        CHECK_CONTAINS(
            refusalOf({toPath(writeBytes("unfinished.mp4", film.first(film.indexOf("moov") - 4)))}),
            "still being written");
    }

    void aBoxThatLiesIsPassedOver() {
        const QByteArray sa3d = sa3dBox(1, {0, 1, 2, 3});
        for (const QByteArray& lie :
             {QByteArray(sa3d).replace(0, 4, bigEndian(0x7FFFFFF0)),
              QByteArray(sa3d).replace(16, 4, bigEndian(0xFFFFFFFF)), box("SA3D", "x")}) {
            const Opened opened(addToSampleEntry(smallFilm("lie.mp4"), 1, lie));
            QCOMPARE(opened.found(), "1st-order ambiX (guessed)");
            CHECK_CONTAINS(opened.message("unusable-tag"), "SA3D");
        }
        const Opened picture(
            addToSampleEntry(smallFilm("lie.mp4"), 0, sphericalV2Box(equiBox(0.7, 0.7, 0, 0))));
        CHECK_CONTAINS(picture.message("unusable-tag"), "sv3d");
        QVERIFY(picture.info.picture.value().basis.isGuess());
    }

    void whatCannotBePlayedIsNamedWithARemedy() {
        CHECK_CONTAINS(refusalOf({toPath(writeBytes("mix.tbe", "unknown bytes"))}),
                       "WAV that it was made from");
        const Opened iamf(
            writeBytes("eclipsa.mp4", readBytes(smallFilm("eclipsa.mp4"))
                                          .replace("mp4a", "iamf")
                                          .replace(QByteArray("esds\0\0\0\0\3\x80\x80\x80%\0\2", 15),
                                                   QByteArray("iacb\0\0\0\0\3\x80\x80\x80%\0\2", 15))));
        CHECK_CONTAINS(iamf.message("unplayable-sound"), "IAMF");
        const QString mesh = addToSampleEntry(smallFilm("mesh.mp4"), 0,
                                              stereoBox(3) + sphericalV2Box(box("mshp", QByteArray(12, 0))));
        CHECK_CONTAINS(Opened(mesh).message("unplayable-picture"), "mesh projection");
        QByteArray matroska = samples_.values("matroska").last();
        QVERIFY(matroska.contains("\x76\x71\x81\x01"));
        CHECK_CONTAINS(
            Opened(writeBytes("mesh.mkv", matroska.replace("\x76\x71\x81\x01", "\x76\x71\x81\x03")))
                .message("unplayable-picture"),
            "mesh projection");
    }

    void limitsAreRefusedWithTheirNumbers() {
        CHECK_CONTAINS(refusalOf({toPath(writeWave("eighth.wav", AudioBuffer(81, 10).view()))}),
                       "66 at most");
        CHECK_CONTAINS(refusalOf({toPath(writeSound("slow.wav", ambixScene(1).view(), "", 4000))}),
                       "8 to 384 kHz");
    }

    void nothingInAFileReachesTheNetwork() {
        QTcpServer listener;
        QVERIFY(listener.listen(QHostAddress::LocalHost));
        const QByteArray url = "http://127.0.0.1:" + QByteArray::number(listener.serverPort()) + "/a.ts";
        for (const QString& name :
             {writeBytes("list.m3u8",
                         "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n" + url + "\n#EXT-X-ENDLIST\n"),
              writeBytes("list.mp4", "ffconcat version 1.0\nfile " + url + "\n"), QString(url)}) {
            QVERIFY(!refusalOf({toPath(name)}).isEmpty());
        }
        QVERIFY(!listener.waitForNewConnection(50));
    }

    void aWaveBeyondFourGigabytesHasItsLengthAndItsClick() {
        constexpr qint64 kFrameBytes = 16 * 4;
        constexpr qint64 kFrames = qint64{35} * 60 * kRate;
        constexpr qint64 kClick = qint64{34} * 60 * kRate;
        const QByteArray sizes = littleEndian(kFrames * kFrameBytes + 100, 8) +
                                 littleEndian(kFrames * kFrameBytes, 8) + littleEndian(kFrames, 8) +
                                 littleEndian(0);
        const QByteArray header = "RF64" + littleEndian(0xFFFFFFFF) + "WAVE" + riffChunk("ds64", sizes) +
                                  waveFormatChunk(16) + "data" + littleEndian(0xFFFFFFFF);
        QFile sparse(writeBytes("long.wav", header));
        QVERIFY(sparse.open(QIODevice::ReadWrite) && sparse.seek(header.size() + kClick * kFrameBytes));
        sparse.write(floatBytes(encode(Samples{0.5}, {}, 3).view()));
        QVERIFY(sparse.resize(header.size() + kFrames * kFrameBytes));
        sparse.close();

        const Opened opened(sparse.fileName());
        QCOMPARE(opened.info.duration(), 35.0 * 60);
        QCOMPARE(opened.warningCodes(), "");
        const auto source = openField(opened.info.sound.value());
        source->seek(kClick - 1000);
        QCOMPARE(readAll(*source, 2000).channel(0)[1000], 0.5F);
    }
};

QTEST_GUILESS_MAIN(DamageTest)
#include "damage_test.moc"
