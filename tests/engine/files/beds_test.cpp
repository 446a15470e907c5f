// Speaker beds play from their speakers, however the file tells where those stand.
#include "tests/support/adm_writer.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/opening.h"
#include "tests/support/oracles.h"
#include "tests/support/peer_writers.h"

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr const char* kFiveOne = "30 -30 0 LFE 110 -110";
constexpr const char* kSevenOne = "30 -30 0 LFE 150 -150 110 -110";
constexpr const char* kFourAbove = " 45/45 -45/45 135/45 -135/45";

/// A tone for each of the `places`, which are "azimuth", "azimuth/elevation" or "LFE".
AudioBuffer feedsOf(const QString& places) {
    const QStringList each = places.split(' ');
    AudioBuffer feeds(static_cast<int>(each.size()), 4800);
    for (int channel = 0; channel < feeds.channels(); ++channel) {
        std::ranges::copy(sine(each[channel] == "LFE" ? 60 : 400 * (channel + 1), 4800, 0.05),
                          feeds.channel(channel).begin());
    }
    return feeds;
}

/// In dB, against each feed encoded at its place by the textbook.
double errorOfPlaces(const Opened& opened, const QString& places) {
    const AudioBuffer feeds = feedsOf(places);
    AudioBuffer expected(16, feeds.frames());
    for (int channel = 0; const QString& place : places.split(' ')) {
        const Direction direction{Degrees(place.section('/', 0, 0).toDouble()),
                                  Degrees(place.section('/', 1).toDouble())};
        expected =
            summed(std::move(expected), encode(feeds.channel(channel++), direction, place == "LFE" ? 0 : 3));
    }
    const AudioBuffer heard = opened.sound();
    return heard.channels() == 16 ? errorDecibels(heard.view(), expected.view()) : INFINITY;
}

} // namespace

class BedsTest : public QObject {
    Q_OBJECT

private slots:
    void aMaskOrTrackListPlacesEachSpeaker_data() {
        QTest::addColumn<int>("mask");
        QTest::addColumn<QByteArray>("names");
        QTest::addColumn<QString>("places");
        const auto add = [](const char* name, int mask, const QByteArray& names, const QString& places) {
            QTest::newRow(name) << mask << names << places;
        };
        add("3.0", 0x7, "", "30 -30 0");
        add("7.0", 0x637, "", "30 -30 0 150 -150 110 -110");
        add("7.0.2", 0x637, "", "30 -30 0 150 -150 110 -110 90/45 -90/45");
        add("5.0.4", 0x2D037, "", QString("30 -30 0 110 -110") + kFourAbove);
        add("5.1.4", 0x2D03F, "", QString(kFiveOne) + kFourAbove);
        add("7.1.6", 0x2D63F, "", QString(kSevenOne) + kFourAbove + " 90/45 -90/45");
        add("5.1.6", 0x2F83F, "", QString(kFiveOne) + " 0/90 45/45 0/45 -45/45 135/45 -135/45");
        add("quad", 0x33, "L R Ls Rs", "45 -45 135 -135");
        add("5.1", 0, "L C R Ls Rs LFE", "30 0 -30 110 -110 LFE");
        add("7.1.2", 0x63F, "L R C LFE Ls Rs Sl Sr Tsl Tsr", QString(kSevenOne) + " 90/45 -90/45");
        add("9.1.6", 0x2D6FF, "L R C LFE Ls Rs Lc Rc Sl Sr Tl Tr Trl Trr Tsl Tsr",
            QString("30 -30 0 LFE 150 -150 60 -60 110 -110") + kFourAbove + " 90/45 -90/45");
    }
    void aMaskOrTrackListPlacesEachSpeaker() {
        QFETCH(int, mask);
        QFETCH(QByteArray, names);
        QFETCH(QString, places);
        const QByteArray list =
            names.isEmpty() ? names
                            : ixmlChunk("FUNCTION", (names.replace(" ", "-5.1 ") + "-GENERIC").split(' '));
        const QString wave = writeMaskedWave("bed.wav", feedsOf(places).view(), mask, list);
        for (const QString& file : {wave, writeWavpack("bed.wv", wave)}) {
            const Opened opened(file);
            QCOMPARE(opened.found(), QTest::currentDataTag() + QString(" surround (tagged)"));
            QCOMPARE(opened.warningCodes(), "");
            CHECK_BELOW(errorOfPlaces(opened, places), kSame);
            CHECK_BELOW(errorOfPlaces(Opened(file, "speakers"), places), kSame);
        }
    }

    void anUnlabelledBedCanBeNamed() {
        const QString places = QString(kFiveOne) + kFourAbove;
        const QString file = writeWave("bare.wav", feedsOf(places).view());
        CHECK_BELOW(errorOfPlaces(Opened(file, "5.1.4"), places), kSame);
        CHECK_CONTAINS(refusalOf({.media = toPath(file), .sound = {interpretationFromKey("7.1.4")}}),
                       "5.1.4");
    }

    void twelveUnlabelledChannelsOfferTheOrderWithTheSidesFirst() {
        const QString places = QString("30 -30 0 LFE 110 -110 150 -150") + kFourAbove;
        const QString file = writeWave("rendered.wav", feedsOf(places).view());
        const Opened offered(
            {.media = toPath(file), .sound = Opened(file).info.offers.at("uncertain-order").choice});
        QCOMPARE(offered.found(), "7.1.4 surround, sides first (chosen)");
        CHECK_BELOW(errorOfPlaces(offered, places), kSame);
        CHECK_BELOW(errorOfPlaces(Opened(file, "7.1.4-sides-first"), places), kSame);
    }

    void theFirstPairOfTwentyTwoIsTheOuterOne() {
        const SpeakerLayout layout = interpretationFromKey("22.2").value().layout;
        QCOMPARE(layout.at(0), Direction{60_deg});
        QCOMPARE(layout.at(7), Direction{-30_deg});
    }

    void packingChangesNothingThatAFileSaid() {
        const QString flat = writeWave("wxy.wav", noiseBuffer(3, 4800).view());
        const QString apple = writeCaf("n3d.caf", ambixScene(1).view(), coreAudioLayout(191, 4));
        for (const QString& file : {flat, apple}) {
            QCOMPARE(Opened(writeWavpack("packed.wv", file)).found(), Opened(file).found());
        }
    }

    void aCountAloneIsShownAsAGuessWithTheSpeakersOffered() {
        for (const int channels : {3, 7, 9, 10, 16}) {
            const Opened opened(writeWave("count.wav", noiseBuffer(channels, 9000).view()));
            QVERIFY(opened.info.sound.value().basis.isGuess());
            QVERIFY2(std::ranges::any_of(opened.info.offers,
                                         [](const auto& offer) {
                                             return offer.second.choice.interpretation.value().format ==
                                                    SoundFormat::Speakers;
                                         }),
                     qPrintable(QString::number(channels) + " " + opened.warningCodes()));
        }
    }

    void aFieldUnderAnyMaskStaysAField() {
        for (const auto& [order, mask] :
             {std::pair{1, 0x33U}, {1, 0x107U}, {1, 0xFU}, {3, 0x8003F737U}, {3, 0xFFFFU}}) {
            const Opened opened(writeMaskedWave("field.wav", ambixScene(order).view(), mask));
            QCOMPARE(opened.warningCodes(), "");
            CHECK_BELOW(errorDecibels(opened.sound().view(), ambixScene(order).view()), kSame);
        }
        QCOMPARE(Opened(writeMaskedWave("tbe.wav", scene(tbeGains).view(), 0x63F)).found(),
                 "Facebook TBE (guessed)");
        const Opened doubted(writeMaskedWave("field.wav", ambixScene(2).view(), 0x2D037));
        QCOMPARE(doubted.found(), "2nd-order ambiX (guessed)");
        QCOMPARE(doubted.info.offers.at("conflicting-tags").label, "Play as 5.0.4 surround");
    }

    void aCoreAudioLayoutPlacesEachSpeaker() {
        for (const auto& [layout, places] :
             {std::pair<QByteArray, QString>{coreAudioLayout(123, 6), "30 0 -30 110 -110 LFE"},
              {coreAudioLayout(202, 12), QString("30 -30 150 -150 110 -110 0 LFE") + kFourAbove},
              {coreAudioLayout(195, 10), QString(kFiveOne) + kFourAbove},
              {coreAudioLayout(0, 0, {3, 1, 2, 9}), "0 30 -30 180"}}) {
            const Opened opened(writeCaf("bed.caf", feedsOf(places).view(), layout));
            CHECK_CONTAINS(opened.found(), "surround (tagged)");
            CHECK_BELOW(errorOfPlaces(opened, places), kSame);
        }
    }

    void aCoreAudioLayoutThatIsNotKnownIsNamed() {
        const Opened opened(writeCaf("later.caf", feedsOf(kFiveOne).view(), coreAudioLayout(300, 6)));
        CHECK_CONTAINS(opened.message("unusable-tag"), "channel layout");
    }

    void fourPointOneIsWholeUnlessItIsCalledFivePointOne() {
        const char* places = "45 -45 LFE 135 -135";
        const AudioBuffer feeds = feedsOf(places);
        for (int channel = 0; const QString& name : QString("L R LFE Ls Rs").split(' ')) {
            for (const char* mix : {"mix 4.1.", "mix 5.1."}) {
                writeWave(mix + name + ".wav", feeds.view().channelRange(channel, 1));
            }
            ++channel;
        }
        const Opened whole(scratch("mix 4.1.Ls.wav"));
        CHECK_BELOW(errorOfPlaces(whole, places), kSame);
        QCOMPARE(whole.warningCodes(), "");
        CHECK_CONTAINS(Opened(scratch("mix 5.1.Ls.wav")).warningCodes(), "incomplete-set");
    }

    void mach1IsKnownByItsTag() {
        const QString cube = "45/35.26439 -45/35.26439 135/35.26439 -135/35.26439 "
                             "45/-35.26439 -45/-35.26439 135/-35.26439 -135/-35.26439";
        const auto tagged = [](const QString& name, const AudioBuffer& feeds, const QString& tag,
                               const QString& coding = "-c:a pcm_f32le") {
            return writeSound(name, feeds.view(), coding + " -metadata " + tag);
        };
        for (const auto& [size, places] : {std::pair<QString, QString>{"4", "45 -45 135 -135"},
                                           {"8", cube},
                                           {"14", cube + " 0 -90 180 90 0/90 0/-90"}}) {
            const Opened opened(tagged("m.wav", feedsOf(places), "comment=mach1spatial-" + size));
            QCOMPARE(opened.found() + opened.warningCodes(), "Mach1 Spatial (tagged)");
            CHECK_BELOW(errorOfPlaces(opened, places), kSame);
        }
        const AudioBuffer feeds = feedsOf(cube);
        for (const QString& file :
             {tagged("m.mov", feeds, "comment=Mach1Spatial-8"),
              tagged("m.mkv", feeds, "spatial-audio=mach1spatial-8"),
              tagged("m.mp4", feeds, "comment=mach1spatial-8",
                     "-af channelmap=channel_layout=octagonal -c:a aac -b:a 900k"),
              tagged("m.opus", feeds, "spatial-audio=mach1spatial-8", "-c:a libopus -mapping_family 255"),
              writeWave(
                  "both.wav", feeds.view(),
                  riffChunk("LIST", "INFO" + riffChunk("IART", "odd") + riffChunk("ICMT", "mach1spatial-8")) +
                      bextChunk("Reel 1", "") +
                      ixmlChunk("NAME", QByteArray("L R C LFE Lss Rss Lsr Rsr").split(' ')))}) {
            const Opened opened(file);
            QCOMPARE(file + opened.found() + opened.warningCodes(), file + "Mach1 Spatial (tagged)");
            CHECK_ABOVE(amplitudeAt(opened.sound().channel(2), 1600), 0.02); // channel 4 is above
        }
        CHECK_BELOW(errorOfPlaces(Opened(writeWave("bare.wav", feeds.view()), "mach1"), cube), kSame);

        const AudioBuffer pair = noiseBuffer(2, feeds.frames());
        const Opened ten(tagged("ten.wav", stacked(feeds.view(), pair.view()), "comment=mach1spatial-8"));
        QCOMPARE(ten.found(), "Mach1 Spatial + head-locked (tagged)");
        CHECK_BELOW(errorDecibels(ten.sound().view().channelRange(16, 2), pair.view()), kSame);

        CHECK_CONTAINS(refusalOf({toPath(tagged("m.wav", noiseBuffer(12, 900), "comment=mach1spatial-12"))}),
                       "places are not known");
        CHECK_CONTAINS(refusalOf({toPath(tagged("m.wav", feeds, "comment=mach1horizon-8"))}),
                       "mach1horizon-8");
        QCOMPARE(Opened(tagged("m.wav", ambixScene(1), "comment=mach1spatial-8")).warningCodes(),
                 "unfit-tag");
    }

    void filesNamedForTheirSpeakersAreOneBed() {
        const AudioBuffer feeds = feedsOf(kFiveOne);
        for (int channel = 0; const QString& name : QString("L R C LFE Ls Rs").split(' ')) {
            writeWave("stem." + name + ".wav", feeds.view().channelRange(channel++, 1));
        }
        CHECK_BELOW(errorOfPlaces(Opened(scratch("stem.Ls.wav")), kFiveOne), kSame);
        for (const auto& [missing, code] :
             {std::pair{scratch("stem.Rs.wav"), "incomplete-set"}, {scratch("stem.C.wav"), "no-centre"}}) {
            QVERIFY(QFile::rename(missing, scratch("aside")));
            CHECK_CONTAINS(Opened(scratch("stem.Ls.wav")).warningCodes(), code);
            QVERIFY(QFile::rename(scratch("aside"), missing));
        }
        QVERIFY(QFile::rename(scratch("stem.LFE.wav"), scratch("stem.LFE1.wav")));
        CHECK_BELOW(errorOfPlaces(Opened(scratch("stem.Ls.wav")), kFiveOne), kSame);
    }

    void admPlacesEachSpeaker() {
        QList<AdmChannel> common;
        for (const char* id : {"00010003", "00010001", "00010002", "00010005", "00010006", "00010004"}) {
            common.push_back({id, "00010003"});
        }
        QList<AdmChannel> inRoom;
        for (const char* id : {"00010801", "00010802", "00010803", "00010804", "00010805", "00010806",
                               "00010813", "00010814"}) {
            inRoom.push_back({id, "00010804"});
        }
        const QList own{admSpeaker(1, 20, 0), admSpeaker(2, -75, 10), admSpeaker(3, 170, -25),
                        admSpeaker(4, 5, 60)};
        for (const auto& [channels, places] : {std::pair{common, "0 30 -30 110 -110 LFE"},
                                               {inRoom, "30 -30 0 LFE 110 -110 90/45 -90/45"},
                                               {own, "20 -75/10 170/-25 5/60"}}) {
            const Opened opened(writeWave("adm.wav", feedsOf(places).view(), admChunks(channels)));
            CHECK_CONTAINS(opened.found(), "surround (tagged)");
            CHECK_BELOW(errorOfPlaces(opened, places), kSame);
        }
    }

    void admObjectsAreNamedAndNeverPlayedAsAField() {
        QList channels{admSpeaker(1, 30, 0), admSpeaker(2, -30, 0), admSpeaker(3, 0, 0)};
        channels.push_back({"00031001", "00031001", "<gain>1</gain>"});
        const QString master =
            writeWave("master.wav", ambixScene(1).view(), admChunks(channels) + riffChunk("dbmd", "1234"));
        CHECK_CONTAINS(refusalOf({toPath(master)}), "Dolby Atmos master in ADM, with a 3.0 bed and 1 object");
        CHECK_CONTAINS(refusalOf({.media = toPath(master), .sound = {interpretationFromKey("ambix")}}),
                       "1 object");
    }
};

QTEST_GUILESS_MAIN(BedsTest)
#include "beds_test.moc"
