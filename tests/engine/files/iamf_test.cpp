// IAMF as other programs write it.
#include "engine/read/field_reader.h"
#include "tests/support/checks.h"
#include "tests/support/format_oracles.h"
#include "tests/support/iamf_forge.h"
#include "tests/support/opening.h"
#include "tests/support/oracles.h"

using namespace periphon;
using namespace periphon::test;
using namespace periphon::test::eclipsa;

namespace {

AudioBuffer withGain(AudioBuffer sound, const std::function<double(int frame)>& decibelsAt) {
    for (int channel = 0; channel < sound.channels(); ++channel) {
        for (int frame = 0; float& sample : sound.channel(channel)) {
            sample *= static_cast<float>(std::pow(10, decibelsAt(frame++) / 20));
        }
    }
    return sound;
}

/// The worst error of short reads from places all over it, in any order.
double errorAfterSeeks(const Opened& opened, const AudioBuffer& expected) {
    const auto source = openField(opened.info.sound.value());
    double worst = -INFINITY;
    for (const double share : {0.9, 0.0, 0.43, 0.44, 0.1, 0.97}) {
        const auto frame = static_cast<int>(share * expected.frames());
        source->seek(frame);
        worst =
            std::max(worst, errorDecibels(readAll(*source, 100).view(), expected.view().slice(frame, 100)));
    }
    return worst;
}

/// Of 7.1.4, as L R C LFE Lss Rss Lrs Rrs Ltf Rtf Ltb Rtb, what the layers stereo, 3.1.2, 5.1.2 and 7.1.4
/// send.
AudioBuffer inFourLayers(const AudioBuffer& top, const std::function<int(int unit)>& modeOf) {
    constexpr std::array kWeights{0.0,    0.0179, 0.0391, 0.0658, 0.1038, 0.25,
                                  0.3962, 0.4342, 0.4609, 0.4821, 0.5};
    AudioBuffer sent(12, top.frames());
    for (int frame = 0, index = 0; frame < top.frames(); ++frame) {
        const int mode = modeOf(frame / kFrame);
        index = std::clamp(index + (frame % kFrame != 0 ? 0 : mode < 4 ? -1 : 1), 0, 10);
        const double alpha = mode % 4 == 1 ? 0.707 : 1;
        const double beta = std::array{1.0, 0.707, 0.866}.at(mode % 4);
        const double gamma = mode % 4 == 2 ? 0.866 : 0.707; // and delta
        const auto of = [&](int channel) { return top.channel(channel)[frame]; };
        for (int side = 0; side < 2; ++side) {
            const double surround = alpha * of(4 + side) + beta * of(6 + side);
            const double above = of(8 + side) + gamma * of(10 + side);
            const std::array<double, 6> values{of(side) + gamma * surround + 0.707 * of(2),
                                               above + kWeights.at(index) * gamma * surround,
                                               of(2 + side),
                                               of(side),
                                               of(4 + side),
                                               of(8 + side)};
            for (int pair = 0; pair < 6; ++pair) {
                sent.channel(2 * pair + side)[frame] = static_cast<float>(values.at(pair));
            }
        }
    }
    return sent;
}

/// The raw frames of each channel, from FFmpeg's ADTS.
QList<QByteArrayList> aacFramesOf(ConstAudioView sound) {
    QList<QByteArrayList> channels(sound.channels());
    for (int channel = 0; channel < sound.channels(); ++channel) {
        QByteArray rest = readBytes(writeSound("one.aac", sound.channelRange(channel, 1),
                                               "-af channelmap=channel_layout=mono -b:a 200k"));
        while (!rest.isEmpty()) {
            const int size = (uchar(rest[3]) & 3) << 11 | uchar(rest[4]) << 3 | uchar(rest[5]) >> 5;
            channels[channel] << rest.sliced(7, size - 7);
            rest.remove(0, size);
        }
    }
    return channels;
}

} // namespace

class IamfTest : public QObject {
    Q_OBJECT

    AudioBuffer field_ = ambixScene(1, 20 * kFrame - 77);
    AudioBuffer pair_ = noiseBuffer(2, field_.frames());
    AudioBuffer six_ = stacked(field_.view(), pair_.view());
    QByteArray elements_ = start() + eclipsa::scene(1, 0, 4) + stereo(2, 4);
    QByteArray descriptors_ = elements_ + mix(1, "Main", {{1, 1}, {2, 0}});
    QByteArrayList units_ = units(six_.view(), {1, 1, 1, 1, 2});

    static Opened opening(const QByteArray& bytes, const char* name = "mix.iamf") {
        return Opened(writeBytes(name, bytes));
    }
    static QString refusal(const QByteArray& bytes) {
        return refusalOf({toPath(writeBytes("bad.iamf", bytes))});
    }

private slots:
    void aSceneOfAnyOrderAndItsPairAreExactAfterTrimsAndSeeks() {
        for (const int order : {1, 3, 4}) {
            const AudioBuffer sound = stacked(ambixScene(order, 5000).view(), noiseBuffer(2, 5000).view());
            const int channels = channelsOfOrder(order);
            const QByteArray descriptors = start(2) + eclipsa::scene(1, 0, channels) + stereo(2, channels) +
                                           mix(1, "", {{2, 0}, {1, 0}});
            const QByteArrayList all = units(sound.view(), QList<int>(channels, 1) << 2, 2 * kFrame + 13);
            for (const Opened& opened : {opening(descriptors + all.join(obu(4, ""))),
                                         opening(fragmentedMp4(descriptors, all), "mix.mp4")}) {
                CHECK_CONTAINS(opened.found(), "ambiX + head-locked (tagged)");
                QCOMPARE(opened.warningCodes(), "");
                QCOMPARE(opened.sound().frames(), 5000);
                CHECK_BELOW(errorDecibels(opened.sound().view(), sound.view()), kSame);
                CHECK_BELOW(errorAfterSeeks(opened, sound), kSame);
            }
        }
    }

    void aMapOrAMatrixGivesTheField() {
        const Opened mapped =
            opening(start() + element(1, 1, 0, 3, QByteArray::fromHex("00 04 03 01 02 ff 00")) +
                    mix(1, "", {{}}) + units(picked(field_.view(), {3, 0, 1}).view(), {1, 1, 1}).join());
        CHECK_BELOW(errorDecibels(mapped.sound().view(), without(field_, {2}).view()), kSame);
        QByteArray config = QByteArray::fromHex("01 04 03 01");
        AudioBuffer expected(4, field_.frames());
        for (int entry = 0; entry < 16; ++entry) {
            config += bigEndian(3000 * entry - 20'000, 2);
            addScaled(field_.channel(entry / 4), static_cast<float>(3000 * entry - 20'000) / 32768,
                      expected.channel(entry % 4));
        }
        const Opened projected = opening(start() + element(1, 1, 0, 3, config) + mix(1, "", {{}}) +
                                         units(field_.view(), {2, 1, 1}).join());
        CHECK_BELOW(errorDecibels(projected.sound().view(), expected.view()), kSame);
    }

    void layersGiveTheTopOneAsTheDownmixChanges() {
        const AudioBuffer top = withGain(noiseBuffer(12, 300 * kFrame), [](int) { return -12; });
        const auto modeOf = [](int unit) {
            return std::array{4, 5, 1, 6, 0, 2, 6, 2}.at(unit < 6 ? 0 : unit % 8);
        };
        const QByteArray layers = QByteArray::fromHex("80 100101 800301 300101 700202");
        const auto block = [&](int unit) { return obu(3, leb(50) + bigEndian(modeOf(unit) << 5, 1)); };
        const Opened opened =
            opening(start() + element(1, 0, 0, 7, layers, 0) + mix(1, "", {{}}) +
                    units(inFourLayers(top, modeOf).view(), {2, 2, 1, 1, 2, 2, 2}, 0, block).join());
        QCOMPARE(opened.found(), "7.1.4 surround (tagged)");
        AudioBuffer expected = encode(top.channel(3), {}, 0);
        expected = summed(AudioBuffer(16, top.frames()), expected);
        for (const auto& [channel, azimuth] : std::map<int, int>{{0, 30},
                                                                 {1, -30},
                                                                 {2, 0},
                                                                 {4, 90},
                                                                 {5, -90},
                                                                 {6, 135},
                                                                 {7, -135},
                                                                 {8, 45},
                                                                 {9, -45},
                                                                 {10, 135},
                                                                 {11, -135}}) {
            expected =
                summed(std::move(expected),
                       encode(top.channel(channel), {Degrees(azimuth), channel >= 8 ? 30_deg : 0_deg}, 3));
        }
        CHECK_BELOW(errorDecibels(opened.sound().view(), expected.view()), kSame);
        CHECK_BELOW(errorAfterSeeks(opened, expected), kSame);
    }

    void mixesAreTracksWithTheirNamesAndGains() {
        const QString file =
            writeBytes("two.iamf", elements_ + mix(1, "Score <only>", {{2, 0, -6}}, -3) +
                                       mix(2, "In the room", {{1, 1}, {2, 1}}) + units_.join());
        const Opened first(file);
        QCOMPARE(first.info.sound.value().trackOptions.size(), 2U);
        CHECK_CONTAINS(first.info.sound.value().trackOptions[0].label.c_str(), "Score <only>");
        CHECK_BELOW(errorDecibels(first.sound().view().channelRange(1, 2),
                                  withGain(pair_, [](int) { return -9; }).view()),
                    kSame);
        const AudioBuffer fromSpeakers =
            summed(encode(pair_.channel(0), {30_deg}, 3), encode(pair_.channel(1), {-30_deg}, 3));
        const Opened second(MediaRequest{.media = toPath(file), .sound = {.tracks = {2}}});
        CHECK_BELOW(errorDecibels(second.sound().view(), summed(fromSpeakers, field_).view()), kSame);
    }

    void gainsFollowTheirAutomation() {
        const QByteArray line = leb(1) + fixedDecibels(-2) + fixedDecibels(-14);
        const QByteArray curve =
            leb(2) + fixedDecibels(-20) + fixedDecibels(0) + fixedDecibels(-3) + bigEndian(64, 1);
        const auto blocks = [&](int unit) {
            const QByteArray ofPair =
                obu(3, leb(102) + leb(kFrame) + leb(0) + leb(2) + leb(160) + line + leb(320) + curve);
            const QByteArray ofAll = obu(3, leb(100) + leb(10 * kFrame) + leb(10 * kFrame) + line);
            return ofPair + (unit == 0 ? ofAll : QByteArray());
        };
        const auto ofPair = [](int frame) {
            const double time = (frame % kFrame - 160) / 320.0;
            double along = 0.5;
            for (int halving = 2; halving < 40; ++halving) {
                const double step = std::ldexp(1, -halving);
                along += 2 * (1 - along) * along * 0.25 + along * along < time ? step : -step;
            }
            return time < 0 ? -2 - 12 * (frame % kFrame) / 160.0
                            : -20 * std::pow(1 - along, 2) - 3 * 2 * (1 - along) * along;
        };
        const AudioBuffer expected =
            withGain(stacked(field_.view(), withGain(pair_, ofPair).view()),
                     [](int frame) { return frame < 10 * kFrame ? -2 - 1.2 * frame / kFrame : 1; });
        const Opened opened = opening(elements_ + mix(1, "", {{1, 1}, {2, 0, 20}}, 1) +
                                      units(six_.view(), {1, 1, 1, 1, 2}, 0, blocks).join());
        CHECK_BELOW(errorDecibels(opened.sound().view(), expected.view()), kSame);
        CHECK_BELOW(errorAfterSeeks(opened, expected), kSame);
    }

    void aacIsDecodedAndRolledInto() {
        const AudioBuffer tones = toneBuffer(4, 20 * 1024);
        const QList<QByteArrayList> frames = aacFramesOf(tones.view());
        QByteArray bytes =
            start(0, "mp4a" + leb(1024) +
                         QByteArray::fromHex("ffff 0411 4015 000000 00000000 00000000 0502 1190")) +
            eclipsa::scene(1, 0, 4) + mix(1, "", {{}});
        for (int at = 0; at < 4 * frames[0].size(); ++at) {
            bytes += obu(6 + at % 4, frames[at % 4][at / 4], at < 4 ? 1024 : 0);
        }
        const Opened opened = opening(bytes);
        CHECK_BELOW(errorDecibels(opened.sound().view(), tones.view()), -20);
        CHECK_BELOW(errorAfterSeeks(opened, opened.sound()), -40);
    }

    void soundAloneStartsAtOnceDespiteAnEmptyEdit() {
        CHECK_BELOW(
            errorDecibels(opening(fragmentedMp4(descriptors_, units_, 250), "late.mp4").sound().view(),
                          six_.view()),
            kSame);
    }

    void whatIsNotSupportedIsNamedAndTheRestPlays() {
        const QByteArray objects = start() + eclipsa::scene(1, 0, 4) + element(2, 2, 4, 1, leb(0));
        const Opened opened =
            opening(objects + obu(24, "later") + mix(1, "", {{1}, {2}}) + units_.join(obu(25, "later")));
        CHECK_CONTAINS(opened.message("unplayable-element"), "such as an object");
        CHECK_BELOW(errorDecibels(opened.sound().view(), field_.view()), kSame);
        CHECK_CONTAINS(refusal(objects + mix(1, "", {{2}}) + units_.join()), "such as an object");
        CHECK_CONTAINS(refusal(QByteArray(descriptors_).replace(6, 1, "\4") + units_.join()), "profile 4");
        CHECK_CONTAINS(refusal(QByteArray(descriptors_).replace("ipcm", "abcd") + units_.join()),
                       "coding other than");
        CHECK_CONTAINS(opening((descriptors_ + units_.join()).repeated(2)).message("unplayable-element"),
                       "several IAMF sequences");
    }

    void ofAJoinedMp4TheFirstPartPlaysAndTheRestIsNamed() {
        const QByteArray emptyEdit = bigEndian(90) + bigEndian(0xFFFFFFFF);
        for (const QByteArray& file :
             {fragmentedMp4(descriptors_, units_, 0, 9),
              fragmentedMp4(descriptors_, units_, 90).replace(emptyEdit, bigEndian(89) + bigEndian(0))}) {
            const Opened joined = opening(file, "joined.mp4");
            CHECK_CONTAINS(joined.message("unplayable-element"), "Only the first is played");
            QCOMPARE(joined.sound().frames(), 9 * kFrame);
            CHECK_BELOW(errorDecibels(joined.sound().view(), six_.view().first(9 * kFrame)), kSame);
        }
    }

    void damageRoundTheDescriptorsNeverReachesFfmpegsOwnIamf() {
        const QByteArray whole = fragmentedMp4(descriptors_, units_, 5);
        for (const char* name : {"ftyp", "soun", "hdlr"}) {
            QCOMPARE(opening(QByteArray(whole).replace(name, "abcd"), "odd.mp4").found(),
                     "1st-order ambiX + head-locked (tagged)");
        }
    }

    void onlyAFrameHasTrims() {
        const Opened opened = opening(descriptors_ + units_.join(QByteArray::fromHex("22 00")));
        QCOMPARE(opened.warningCodes(), "");
        CHECK_BELOW(errorDecibels(opened.sound().view(), six_.view()), kSame);
    }

    void whatIsWholePlaysAndTheCauseIsGiven() {
        const int half = 10 * kFrame;
        const qsizetype lost = units_.sliced(10).join().size() - 100;
        for (const Opened& cut :
             {opening((descriptors_ + units_.join()).chopped(lost)),
              opening(fragmentedMp4(descriptors_, units_.first(11)).chopped(100), "cut.mp4")}) {
            QCOMPARE(cut.warningCodes(), "cut-off");
            QCOMPARE(cut.sound().frames(), half);
            CHECK_BELOW(errorDecibels(cut.sound().view(), six_.view().first(half)), kSame);
        }
        QByteArrayList spoilt = units_;
        spoilt[8].fill('\xFF');
        spoilt[9].replace(0, 50, QByteArray(50, '\xFF'));
        for (const Opened& damaged : {opening(descriptors_ + spoilt.join()),
                                      opening(fragmentedMp4(descriptors_, spoilt), "bad.mp4")}) {
            QCOMPARE(damaged.warningCodes(), "damaged-sound");
            CHECK_BELOW(errorDecibels(damaged.sound().view().from(half), six_.view().from(half)), kSame);
        }
        CHECK_CONTAINS(refusal(descriptors_), "before its first whole frame");
        CHECK_CONTAINS(refusal(descriptors_.chopped(9)), "cut off");
        CHECK_CONTAINS(refusal("Dear all"), "sequence header");
    }

    void limitsAreRefusedWithTheirNumbers() {
        QByteArray many = elements_;
        for (int id = 0; id < 257; ++id) {
            many += mix(id, "", {{}});
        }
        CHECK_CONTAINS(refusal(many + units_.join()), "more than 256 mix presentations");
        CHECK_CONTAINS(refusal(start() + element(1, 1, 0, 300, "")), "more than 256 substreams");
        CHECK_CONTAINS(refusal(start(1, "ipcm" + leb(1 << 20))), "more than 65535 samples");
    }

    void realFilesAreWhatTheirReadmeSays_data() {
        QTest::addColumn<QString>("found");
        QTest::addColumn<int>("frames");
        const auto add = [](const char* name, const QString& found, int frames) {
            QTest::newRow(name) << found + " (tagged)" << frames;
        };
        add("iamf/third-order+stereo-opus.iamf", "3rd-order ambiX + head-locked", 48000);
        add("iamf/room-third-order+stereo.mp4", "3rd-order ambiX + head-locked", 48000);
        add("iamf/third-order-pcm.iamf", "3rd-order ambiX", 12000);
        add("iamf/first-order+stereo-flac-fragments.mp4", "1st-order ambiX + head-locked", 48000);
        add("iamf/first-order+stereo-opus-ffmpeg7.iamf", "1st-order ambiX + head-locked", 48000);
        add("iamf/second-order-projection-flac.iamf", "2nd-order ambiX", 24000);
        add("iamf/7.1.4-opus.mp4", "7.1.4 surround", 48000);
        add("iamf/5.1-two-layers-pcm.iamf", "5.1 surround", 24000);
        add("media/iamf.mp4", "stereo", 7998);
    }
    void realFilesAreWhatTheirReadmeSays() {
        const QString file = realFile(QTest::currentDataTag());
        SKIP_WITHOUT(file)
        const Opened opened(file);
        const AudioBuffer sound = opened.sound();
        QTEST(opened.found(), "found");
        QTEST(sound.frames(), "frames");
        const FieldShape shape = opened.info.sound.value().shape();
        for (int channel = 0; file.contains("order") && !file.contains("room") && channel < sound.channels();
             ++channel) {
            const int side = channel - shape.fieldChannels();
            const Samples tone =
                sine(side >= 0 ? 2500 + 500 * side : 200 + 100 * channel, sound.frames(), 0.1);
            CHECK_BELOW(
                errorDecibels(sound.view().channelRange(channel, 1), {tone.data(), 1, sound.frames(), 0}),
                file.contains("opus") ? -20 : -55);
        }
    }
};

QTEST_GUILESS_MAIN(IamfTest)
#include "iamf_test.moc"
