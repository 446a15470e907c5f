// Sound that is spread over several tracks or files.
#include "engine/read/field_reader.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/opening.h"

#include <QDir>

using namespace periphon;
using namespace periphon::test;

namespace {

QString muxed(const QString& name, const std::vector<ConstAudioView>& tracks,
              const QStringList& options = {"-c:a", "pcm_s24le"}) {
    QStringList inputs;
    QStringList maps;
    for (std::size_t track = 0; track < tracks.size(); ++track) {
        inputs << "-guess_layout_max"
               << "0"
               << "-i"
               << writeWave(QString("track-%1-in.wav").arg(QChar('a' + static_cast<int>(track))),
                            tracks[track]);
        maps << "-map" << QString::number(track);
    }
    ffmpeg(inputs + maps + options + QStringList{scratch(name)});
    return scratch(name);
}

} // namespace

class TracksTest : public QObject {
    Q_OBJECT

    AudioBuffer field_ = ambixScene(3, kRate);
    AudioBuffer pair_ = noiseBuffer(2, kRate, 9);
    AudioBuffer both_ = stacked(field_.view(), pair_.view());

private slots:
    void aStereoTrackSoundsWithTheFieldToTheSample() {
        for (const QString& file : {muxed("two.mov", {field_.view(), pair_.view()}),
                                    muxed("first.mov", {pair_.view(), field_.view()}),
                                    muxed("two.mkv", {field_.view(), pair_.view()})}) {
            const Opened opened(file);
            QCOMPARE(opened.warningCodes(), "second-track");
            CHECK_BELOW(errorDecibels(opened.sound().view(), both_.view()), kSame);
            const Opened alone(
                {.media = toPath(file), .sound = opened.info.offers.at("second-track").choice});
            CHECK_BELOW(errorDecibels(alone.sound().view(), field_.view()), kSame);
        }
    }

    void oneClickInBothIsNoFoldDown() {
        AudioBuffer clicks(6, kRate);
        clicks.channel(0)[20'000] = clicks.channel(3)[20'000] = clicks.channel(4)[20'000] = 0.5;
        const Opened opened(
            muxed("clicks.mov", {clicks.view().channelRange(0, 4), clicks.view().channelRange(4, 2)}));
        CHECK_BELOW(errorDecibels(opened.sound().view(), clicks.view()), kSame);
    }

    void aFoldDownIsNotAdded() {
        AudioBuffer fold(2, kRate);
        for (int side = 0; side < 2; ++side) {
            addScaled(field_.channel(0).first(kRate - 30), 0.5F, fold.channel(side).subspan(30));
            addScaled(field_.channel(1).first(kRate - 30), side == 0 ? 0.5F : -0.5F,
                      fold.channel(side).subspan(30));
        }
        const Opened unnamed(muxed("fold.mov", {fold.view(), field_.view()}));
        QCOMPARE(unnamed.warningCodes(), "fold-down");
        CHECK_BELOW(errorDecibels(unnamed.sound().view(), field_.view()), kSame);
        QCOMPARE(unnamed.info.offers.at("fold-down").choice.tracks, (std::vector{2, 1}));

        const Opened gopro(muxed("gopro.mov", {pair_.view(), field_.view().channelRange(0, 4)},
                                 {"-c:a:0", "pcm_s16le", "-c:a:1", "pcm_s32le", "-metadata:s:0",
                                  "handler_name=GoPro AAC  ", "-metadata:s:1", "handler_name=GoPro AMB  "}));
        QCOMPARE(gopro.found(), "1st-order ambiX (tagged)");
        QCOMPARE(gopro.warningCodes(), "");
    }

    void sandMarksATrackAsHeadLocked() {
        const QString file =
            muxed("sand.mov", {field_.view(), field_.view().channelRange(0, 2), pair_.view()});
        const Opened opened(addToSampleEntry(file, 2, box("SAND", QByteArray(1, 0))));
        QCOMPARE(opened.warningCodes(), "");
        CHECK_BELOW(errorDecibels(opened.sound().view(), both_.view()), kSame);
    }

    void facebooksThreeTracksAreOneSound() {
        const AudioBuffer tbe = scene(tbeGains, kRate);
        const ConstAudioView first = tbe.view().channelRange(0, 4);
        const ConstAudioView second = tbe.view().channelRange(4, 4);
        const AudioBuffer expected = stacked(without(ambixScene(2, kRate), {6}).view(), pair_.view());
        const Opened bare(muxed("bare.mov", {first, second, pair_.view()}));
        QCOMPARE(bare.found(), "Facebook TBE + head-locked (guessed)");
        CHECK_BELOW(errorDecibels(bare.sound().view(), expected.view()), kSame);

        const QString file = muxed("labelled.mov", {pair_.view(), second, first});
        int track = 0;
        for (const char* label : {"headlocked", "tbe_8b", "tbe_8a"}) {
            addToTrack(file, track++, facebookBox(label));
        }
        QCOMPARE(Opened(file).found(), "Facebook TBE + head-locked (tagged)");
        CHECK_BELOW(errorDecibels(Opened(file).sound().view(), expected.view()), kSame);

        const Opened mkv(muxed("one.mkv", {stacked(tbe.view(), pair_.view()).view()},
                               {"-c:a", "pcm_f32le", "-metadata:s:0", "FB360=" + facebookXml("tbe_8.2")}));
        QCOMPARE(mkv.found(), "Facebook TBE + head-locked (tagged)");
    }

    void tracksOfDifferentCodecsStayInTimeAfterSeeks() {
        const AudioBuffer tones = toneBuffer(6, 3 * kRate);
        const Opened opened(muxed("mixed.mov",
                                  {tones.view().channelRange(0, 4), tones.view().channelRange(4, 2)},
                                  {"-c:a:0", "pcm_s16le", "-c:a:1", "aac", "-filter:a:1",
                                   "channelmap=channel_layout=stereo", "-b:a", "400k"}));
        const auto source = openField(opened.info.sound.value());
        for (const int frame : {100'001, 5003, 60'000}) {
            source->seek(frame);
            CHECK_BELOW(errorDecibels(readAll(*source, 4000).view(), tones.view().slice(frame, 4000)), -35);
        }
    }

    void anyTrackCanBeChosen() {
        const AudioBuffer other = toneBuffer(4, kRate);
        const QString file = muxed("mixes.mkv", {other.view(), field_.view()},
                                   {"-c:a", "pcm_f32le", "-metadata:s:0", "title=Old mix"});
        const std::vector<TrackOption> options = Opened(file).info.sound.value().trackOptions;
        QCOMPARE(options.size(), 2U);
        QCOMPARE(options[1].label, "Track 1: 4 channels, Old mix");
        CHECK_BELOW(
            errorDecibels(
                Opened({.media = toPath(file), .sound = {.tracks = options[1].tracks}}).sound().view(),
                other.view()),
            kSame);
        CHECK_CONTAINS(refusalOf({.media = toPath(file), .sound = {.tracks = {3}}}), "no sound track 3");
    }

    void monoTracksMakeOneField() {
        const auto one = [this](int channel) { return field_.view().channelRange(channel, 1); };
        CHECK_BELOW(errorDecibels(Opened(muxed("monos.mov", {one(0), one(1), one(2), one(3)})).sound().view(),
                                  field_.view().channelRange(0, 4)),
                    kSame);
    }

    void numberedFilesOpenAsOne_data() {
        QTest::addColumn<QString>("pattern");
        QTest::addColumn<int>("first");
        QTest::addColumn<int>("digits");
        QTest::newRow("dots") << "Reel 2.%1.wav" << 1 << 1;
        QTest::newRow("padded") << "mix_%1.WAV" << 1 << 2;
        QTest::newRow("from zero") << "mix (v3) ACN%1 final.wav" << 0 << 1;
    }
    void numberedFilesOpenAsOne() {
        QFETCH(QString, pattern);
        QFETCH(int, first);
        QFETCH(int, digits);
        QStringList files;
        for (int channel = 0; channel < 16; ++channel) {
            files << writeWave(pattern.arg(first + channel, digits, 10, QChar('0')),
                               field_.view().channelRange(channel, 1));
        }
        CHECK_BELOW(errorDecibels(Opened(files[11]).sound().view(), field_.view()), kSame);
        QFile::remove(files[9]);
        QCOMPARE(Opened(files[0]).warningCodes(), "incomplete-set not-spatial");
    }

    void halvesAreJoinedButVersionsAndTakesAreNot() {
        writeWave("hall_01-08ch.wav", field_.view().channelRange(0, 8));
        CHECK_BELOW(
            errorDecibels(
                Opened(writeWave("hall_09-16ch.wav", field_.view().channelRange(8, 8))).sound().view(),
                field_.view()),
            kSame);
        for (int number = 1; number <= 4; ++number) {
            writeWave(QString("version %1.wav").arg(number), field_.view().channelRange(0, 4));
            writeWave(QString("take %1.wav").arg(number),
                      field_.view().channelRange(0, 1).first(4000 * number));
        }
        QCOMPARE(Opened(scratch("version 2.wav")).found(), "1st-order ambiX (guessed)");
        QCOMPARE(Opened(scratch("take 2.wav")).warningCodes(), "not-spatial");
    }

    void aSecondFileIsHeadLockedAtAnyRate() {
        MediaRequest request{.media = toPath(writeWave("field.wav", field_.view())),
                             .headLocked = toPath(writeWave("music.wav", pair_.view()))};
        CHECK_BELOW(errorDecibels(Opened(request).sound().view(), both_.view()), -500);

        request.headLocked =
            toPath(writeSound("voice.wav", toneBuffer(1, 44100, 44100).view(), "-c:a pcm_f32le", 44100));
        const AudioBuffer expected =
            stacked(field_.view(), picked(toneBuffer(1, kRate).view(), {0, 0}).view());
        const auto source = openField(Opened(request).info.sound.value());
        QCOMPARE(readAll(*source).frames(), kRate);
        for (const int frame : {30'001, 1234}) {
            source->seek(frame);
            CHECK_BELOW(errorDecibels(readAll(*source, 9000).view(), expected.view().slice(frame, 9000)),
                        -90);
        }
        request.headLocked = request.media;
        CHECK_CONTAINS(refusalOf(request), "mono or stereo");
    }

    void anOffsetMovesAllOfTheSound() {
        ffmpeg({"-f", "lavfi", "-i", "color=s=64x32:d=1:r=30", scratch("film.mp4")});
        MediaRequest request{toPath(scratch("film.mp4")), toPath(writeWave("mix.wav", both_.view()))};
        request.offset = Offset{3, true};
        const AudioBuffer later = Opened(request).sound();
        QCOMPARE(peak(later.channel(0).first(4800)), 0.0);
        CHECK_BELOW(errorDecibels(later.view().from(4800), both_.view()), -500);
        request.offset = Offset{-250};
        CHECK_BELOW(errorDecibels(Opened(request).sound().view(), both_.view().from(12'000)), -500);
    }
};

QTEST_GUILESS_MAIN(TracksTest)
#include "tracks_test.moc"
