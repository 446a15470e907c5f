#include "engine/probe/probe.h"
#include "engine/read/field_reader.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

using namespace periphon;
using namespace periphon::test;

namespace {

std::unique_ptr<FieldSource> open(const QString& file) {
    return openField(probe({toPath(file)}).sound.value());
}

/// A rising tone: it survives any codec, and never repeats, so a shift of one sample shows.
AudioBuffer sweep(int channels, int frames) {
    AudioBuffer sound(channels, frames);
    for (int channel = 0; channel < channels; ++channel) {
        for (int frame = 0; frame < frames; ++frame) {
            const double time = static_cast<double>(frame) / kRate;
            sound.channel(channel)[frame] = static_cast<float>(
                0.2 * std::sin(2 * std::numbers::pi * time * (toneHertz(channel) + 60 * time)));
        }
    }
    return sound;
}

/// By how many frames `actual` is ahead of `whole` from `start` on.
int shiftOf(ConstAudioView actual, ConstAudioView whole, int start) {
    std::pair best{static_cast<double>(INFINITY), 0};
    for (int shift = -std::min(start, 100); shift <= 100; ++shift) {
        best = std::min(best, {errorDecibels(actual, whole.slice(start + shift, actual.frames())), shift});
    }
    return best.first < -20 ? best.second : INT_MAX;
}

} // namespace

class ReadingTest : public QObject {
    Q_OBJECT

private slots:
    void everyOrderKeepsItsChannels() {
        for (int order = 1; order <= kMaxOrder; ++order) {
            const AudioBuffer tones = toneBuffer(channelsOfOrder(order), 3000);
            const auto source = open(writeSound("tones.wav", tones.view()));
            QCOMPARE(source->shape(), FieldShape{order});
            CHECK_BELOW(errorDecibels(readAll(*source).view(), tones.view()), -500);
        }
    }

    void everySampleFormatHasItsLevel() {
        const AudioBuffer tones = toneBuffer(4, 3000);
        for (const auto& [codec, limit] :
             {std::pair{"u8", -25}, {"s16le", -70}, {"s24le", -115}, {"s32le", -140}, {"f64le", -140}}) {
            const QString file = writeSound("format.wav", tones.view(), QString("-c:a pcm_") + codec);
            CHECK_BELOW(errorDecibels(readAll(*open(file)).view(), tones.view()), limit);
        }
    }

    void timeHoldsFromTheStartAndAfterSeeks_data() {
        QTest::addColumn<QString>("options");
        QTest::addColumn<int>("seekTolerance"); // Matroska keeps times in milliseconds
        const QString film = "-f lavfi -i color=s=64x32:d=6 -c:v libx264 -g 100 ";
        QTest::newRow("a.wav") << "-c:a pcm_s24le" << 0;
        QTest::newRow("a.w64") << "-c:a pcm_s24le" << 0;
        QTest::newRow("a.caf") << "-c:a pcm_s24le" << 0;
        QTest::newRow("a.flac") << "" << 0;
        QTest::newRow("a.ogg") << "-c:a libvorbis -q:a 8" << 0;
        QTest::newRow("a.opus") << "-c:a libopus -b:a 512k -mapping_family 255" << 0;
        QTest::newRow("a.mov") << film + "-c:a pcm_s16le" << 0;
        QTest::newRow("a.mp4") << film + "-af channelmap=channel_layout=4.0 -c:a aac -b:a 512k" << 0;
        QTest::newRow("opus.mp4") << film + "-c:a libopus -b:a 512k -mapping_family 255" << 0;
        QTest::newRow("a.mkv") << film + "-c:a pcm_s16le" << 48;
        QTest::newRow("a.webm") << "-c:a libopus -b:a 512k -mapping_family 255" << 48;
    }
    void timeHoldsFromTheStartAndAfterSeeks() {
        QFETCH(QString, options);
        QFETCH(int, seekTolerance);
        const AudioBuffer original = sweep(4, 6 * kRate);
        const auto source = open(writeSound(QTest::currentDataTag(), original.view(), options));
        const AudioBuffer all = readAll(*source);
        QCOMPARE(all.frames(), original.frames());
        QCOMPARE(shiftOf(all.view().slice(100'000, 2000), original.view(), 100'000), 0);
        for (const int frame : {250'001, 5000, 70'123, 200'000, 30'000}) {
            source->seek(frame);
            QCOMPARE_LE(std::abs(shiftOf(readAll(*source, 2000).view(), original.view(), frame)),
                        seekTolerance);
        }
        source->seek(100 * kRate);
        QCOMPARE(readAll(*source).frames(), 0);
        source->seek(0);
        CHECK_BELOW(errorDecibels(readAll(*source).view(), all.view()), -500);
    }

    void soundThatStartsLateIsPaddedToThePicture() {
        const AudioBuffer original = sweep(4, kRate);
        for (const char* name : {"late.mov", "late.mkv"}) {
            ffmpeg({"-f", "lavfi", "-i", "color=s=64x32:d=2", "-itsoffset", "0.5", "-i",
                    writeSound("early.wav", original.view()), "-c:a", "copy", scratch(name)});
            const AudioBuffer all = readAll(*open(scratch(name)));
            QCOMPARE(peak(all.channel(0).first(kRate / 2)), 0.0);
            CHECK_BELOW(errorDecibels(all.view().from(kRate / 2), original.view()), -200);
        }
    }

    void anEditListTrimsTheStart() {
        const AudioBuffer original = sweep(4, 3 * kRate);
        const QString whole = writeSound("whole.mp4", original.view(),
                                         "-f lavfi -i color=s=64x32:d=3 -c:v libx264 -g 100 -af "
                                         "channelmap=channel_layout=4.0 -c:a aac -b:a 512k");
        ffmpeg({"-ss", "1.2", "-i", whole, "-c", "copy", scratch("trimmed.mp4")});
        const auto source = open(scratch("trimmed.mp4"));
        for (const int frame : {0, 40'000}) {
            source->seek(frame);
            QCOMPARE(shiftOf(readAll(*source, 2000).view(), original.view(), 57'600 + frame), 0);
        }
    }

    void samplesThatAreNotNumbersBecomeSilence() {
        AudioBuffer tones = toneBuffer(4, 3000);
        AudioBuffer spoilt = tones;
        for (const auto& [frame, value] : {std::pair{10, NAN}, {20, INFINITY}, {30, -3e38F}}) {
            spoilt.channel(2)[frame] = value;
            tones.channel(2)[frame] = 0;
        }
        const auto source = open(writeSound("nan.wav", spoilt.view()));
        CHECK_BELOW(errorDecibels(readAll(*source).view(), tones.view()), -500);
        QCOMPARE(source->warnings().at(0).code, "invalid-samples");
    }
};

QTEST_GUILESS_MAIN(ReadingTest)
#include "reading_test.moc"
