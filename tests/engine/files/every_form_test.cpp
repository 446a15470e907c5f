// One field, written in every format, container and label, comes back, or a warning leads to it.
#include "tests/support/adm_writer.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/opening.h"
#include "tests/support/peer_writers.h"

#include <QDir>

#include <numeric>
#include <random>

using namespace periphon;
using namespace periphon::test;

namespace {

constexpr const char* kFumaLetters = "WXYZRSTUVKLMNOPQ";
constexpr std::array kAcnsOfFuma{0, 3, 1, 2, 6, 7, 5, 8, 4, 12, 13, 11, 14, 10, 15, 9};

struct Format {
    QByteArray key;
    int order = 1;
    int channels = 4;
    std::vector<int> lacks; ///< of ambiX's channels

    bool isFull() const { return QByteArrayList{"ambix", "n3d", "fuma"}.contains(key) && lacks.empty(); }
    Gains gainsOf(const Direction& direction) const {
        return key == "ambix"  ? ambixGains(direction, order)
               : key == "n3d"  ? n3dGains(direction, order)
               : key == "fuma" ? fumaGains(direction, std::string(kFumaLetters, channels))
               : key == "tbe"  ? tbeGains(direction)
                               : capsuleGains(direction);
    }
    QByteArray nameOf(int channel) const {
        return key == "fuma"       ? QByteArray(1, kFumaLetters[channel])
               : key == "tbe"      ? "TBE" + QByteArray::number(channel + 1)
               : key == "a-format" ? QByteArrayList{"FLU", "FRD", "BLD", "BRU"}[channel]
                                   : "ACN" + QByteArray::number(channel) + (key == "n3d" ? " N3D" : "");
    }
    int acnOf(int channel) const { return key == "fuma" ? kAcnsOfFuma.at(channel) : channel; }
};

const std::vector<Format> kFormats{
    {"ambix", 1, 4}, {"ambix", 2, 9}, {"ambix", 3, 16},    {"n3d", 1, 4},      {"n3d", 3, 16},
    {"fuma", 1, 4},  {"fuma", 3, 16}, {"fuma", 1, 3, {2}}, {"tbe", 2, 8, {6}}, {"a-format", 1, 4}};

/// Five dull noises from directions that the seed draws.
AudioBuffer fieldOf(const Format& format, unsigned seed) {
    constexpr int kFrames = 12'000;
    std::mt19937 random(seed);
    const auto any = [&] { return static_cast<double>(random() % 2001) / 1000 - 1; };
    AudioBuffer sound(format.channels, kFrames);
    for (unsigned source = 0; source < 5; ++source) {
        const Gains gains = format.gainsOf({Degrees(180 * any()), Degrees::fromRadians(std::asin(any()))});
        Samples mono = noise(kFrames, 10 * seed + source);
        std::partial_sum(mono.begin(), mono.end(), mono.begin(),
                         [](float last, float next) { return 0.9F * last + 0.2F * next; });
        for (int channel = 0; channel < format.channels; ++channel) {
            addScaled(mono, static_cast<float>(gains[channel] / 5), sound.channel(channel));
        }
    }
    return sound;
}

/// Gives the file to open, or nothing if such a file cannot hold the format.
using Writer = std::function<QString(const Format&, ConstAudioView)>;

struct Carrier {
    const char* name;
    Writer write;
    bool isLabelled = false;
    bool isLossy = false;
};

Writer byFfmpeg(const char* name, const char* options, int mostChannels = 64) {
    return [=](const Format& format, ConstAudioView sound) {
        return format.channels <= mostChannels ? writeSound(name, sound, options) : QString();
    };
}

Writer only(const std::function<bool(const Format&)>& fits, const Writer& write) {
    return [=](const Format& format, ConstAudioView sound) {
        return fits(format) ? write(format, sound) : QString();
    };
}

Writer onlyFor(const QByteArray& key, const Writer& write) {
    return only([=](const Format& format) { return format.key == key; }, write);
}

/// `nameOf` takes the first and the last channel of a part, from 0.
QString writeSplit(ConstAudioView sound, int width, const std::function<QString(int, int)>& nameOf) {
    QDir(scratch("set")).removeRecursively();
    QDir().mkpath(scratch("set"));
    QString file;
    for (int first = 0; first < sound.channels(); first += width) {
        const int count = std::min(width, sound.channels() - first);
        const QString name = "set/" + nameOf(first, first + count - 1);
        const ConstAudioView part = sound.channelRange(first, count);
        file = name.endsWith("ogg") ? writeWithLibsndfile(name, part) : writeWave(name, part);
    }
    return file;
}

std::vector<Carrier> unlabelledCarriers() {
    const auto isWide = [](const Format& format) { return format.channels > 8; };
    return {{"WAV, no mask", [](const Format&, ConstAudioView sound) { return writeWave("a.wav", sound); }},
            {"WAV by FFmpeg", byFfmpeg("a.wav", "-c:a pcm_s24le")},
            {"RF64", byFfmpeg("a.wav", "-c:a pcm_s24le -rf64 always")},
            {"W64", byFfmpeg("a.w64", "-c:a pcm_s24le")},
            {"CAF", byFfmpeg("a.caf", "-c:a pcm_s24le")},
            {"MOV", byFfmpeg("a.mov", "-c:a pcm_s24le")},
            {"Matroska", byFfmpeg("a.mka", "-c:a pcm_s24le")},
            {"FLAC", byFfmpeg("a.flac", "-c:a flac", 8)},
            {"WavPack", [](const Format&,
                           ConstAudioView sound) { return writeWavpack("a.wv", writeWave("a.wav", sound)); }},
            {"AAC",
             only([](const Format& format) { return format.channels == 4; },
                  byFfmpeg("a.mp4", "-af channelmap=channel_layout=4.0 -c:a aac -aac_coder fast -aac_pns 0 "
                                    "-aac_is 0 -aac_ms 0 -b:a 768k")),
             false, true},
            {"Opus family 255",
             [](const Format& format, ConstAudioView sound) {
                 return writeSound(
                     "a.opus", sound,
                     QString("-c:a libopus -mapping_family 255 -b:a %1k").arg(192 * format.channels));
             },
             false, true},
            {"Vorbis as stored",
             [](const Format&, ConstAudioView sound) { return writeWithLibsndfile("a.ogg", sound); }, false,
             true},
            {"ALAC as stored",
             only(std::not_fn(isWide),
                  [](const Format&, ConstAudioView sound) { return writeWithLibsndfile("a.caf", sound); })},
            {"numbered files", only([](const Format& format) { return format.channels > 3; },
                                    [](const Format&, ConstAudioView sound) {
                                        return writeSplit(sound, 1, [](int first, int) {
                                            return QString("mix.%1.wav").arg(first + 1);
                                        });
                                    })},
            {"files _ch0-ch7", only(isWide,
                                    [](const Format&, ConstAudioView sound) {
                                        return writeSplit(sound, 8, [](int first, int last) {
                                            return QString("mix_ch%1-ch%2.wav").arg(first).arg(last);
                                        });
                                    })},
            {"Vorbis _01-08ch",
             only(isWide,
                  [](const Format&, ConstAudioView sound) {
                      return writeSplit(sound, 8, [](int first, int last) {
                          return QString::asprintf("mix_%02d-%02dch.ogg", first + 1, last + 1);
                      });
                  }),
             false, true},
            {"files .W .X",
             only([](const Format& format) { return format.key != "tbe" && format.key != "a-format"; },
                  [](const Format& format, ConstAudioView sound) {
                      return writeSplit(sound, 1, [&](int first, int) {
                          const auto place =
                              std::ranges::find(kAcnsOfFuma, format.acnOf(first)) - kAcnsOfFuma.begin();
                          return QString("mix.%1.wav").arg(kFumaLetters[place]);
                      });
                  })}};
}

QString writeNamed(const Format& format, ConstAudioView sound) {
    QByteArrayList names;
    while (names.size() < format.channels) {
        names << format.nameOf(static_cast<int>(names.size()));
    }
    return writeWave("named.wav", sound, ixmlChunk("NAME", names));
}

/// With its tracks last to first.
Writer asAdm(bool definesThem) {
    return only([](const Format& format) { return format.key != "tbe" && format.key != "a-format"; },
                [=](const Format& format, ConstAudioView sound) {
                    std::vector<int> order(format.channels);
                    std::iota(order.rbegin(), order.rend(), 0);
                    std::vector<int> acns;
                    std::ranges::transform(order, std::back_inserter(acns),
                                           [&](int channel) { return format.acnOf(channel); });
                    const QByteArray normalisation = format.key == "ambix" ? "SN3D"
                                                     : format.key == "n3d" ? "N3D"
                                                                           : "FuMa";
                    return writeWave("adm.wav", picked(sound, order).view(),
                                     admChunks(admHarmonics(acns, normalisation, definesThem)));
                });
}

QString writeWithSa3d(const Format& format, ConstAudioView sound) {
    QList<int> map(format.channels);
    std::iota(map.begin(), map.end(), 0);
    return addToSampleEntry(writeSound("a.mov", sound, "-c:a pcm_s24le"), 0, sa3dBox(format.order, map));
}

QString writeAsZoom(const Format& format, ConstAudioView sound) {
    const QByteArray mode = format.key == "ambix" ? "AmbiX" : format.key == "fuma" ? "FuMa" : "Ambisonics A";
    return format.channels == 4 && format.key != "n3d"
               ? writeWave("zoom.wav", sound, bextChunk("", "Rec Mode=" + mode + "; Mic Position=Upright"))
               : QString();
}

std::vector<Carrier> labelledCarriers() {
    std::vector<Carrier> carriers{
        {"iXML names", writeNamed},
        {"iXML in WavPack",
         [](const Format& format, ConstAudioView sound) {
             return writeWavpack("a.wv", writeNamed(format, sound));
         }},
        {"ADM, common IDs", asAdm(false)},
        {"ADM, own XML", asAdm(true)},
        {"Core Audio layout", only(
                                  [](const Format& format) {
                                      return format.isFull() && (format.key != "fuma" || format.order == 1);
                                  },
                                  [](const Format& format, ConstAudioView sound) {
                                      const int tag = format.key == "ambix" ? 190
                                                      : format.key == "n3d" ? 191
                                                                            : 107;
                                      return writeCaf("a.caf", sound, coreAudioLayout(tag, format.channels));
                                  })},
        {"Zoom's mode", writeAsZoom},
        {".amb", onlyFor("fuma", [](const Format&,
                                    ConstAudioView sound) { return writeWave("a.amb", sound, {}, true); })},
        {".ua", onlyFor("n3d",
                        [](const Format&, ConstAudioView sound) {
                            return writeBytes("a.ua",
                                              readBytes(writeWavpack("a.wv", writeWave("a.wav", sound),
                                                                     {"-w", "UniversalAmbisonic=1"})));
                        })},
        {"SA3D", onlyFor("ambix", writeWithSa3d)},
        {"extended CAF", onlyFor("ambix",
                                 [](const Format& format, ConstAudioView sound) {
                                     AudioBuffer identity(format.channels, format.channels);
                                     for (int channel = 0; channel < format.channels; ++channel) {
                                         identity.channel(channel)[channel] = 1;
                                     }
                                     return writeExtendedCaf("a.caf", sound, identity.view());
                                 })},
        {"Opus family 2",
         onlyFor("ambix",
                 [](const Format&, ConstAudioView sound) { return writeAmbisonicOpus("a.opus", sound, 2); }),
         true, true},
        {"Opus family 3",
         onlyFor("ambix",
                 [](const Format&, ConstAudioView sound) { return writeAmbisonicOpus("a.opus", sound, 3); }),
         true, true},
        {"Facebook's label", onlyFor("tbe",
                                     [](const Format&, ConstAudioView sound) {
                                         return addToTrack(writeSound("a.mov", sound, "-c:a pcm_s24le"), 0,
                                                           facebookBox("tbe_8"));
                                     })},
        {"files .FLU .FRD", onlyFor("a-format", [](const Format& format, ConstAudioView sound) {
             return writeSplit(sound, 1,
                               [&](int first, int) { return "take_" + format.nameOf(first) + ".wav"; });
         })}};
    for (Carrier& carrier : carriers) {
        carrier.isLabelled = true;
    }
    return carriers;
}

/// "known", "guessed" if rightly, or "warned" if an offer gets the field back. Else what went
/// wrong.
QString outcomeOf(const QString& file, const AudioBuffer& expected, bool isLossy) {
    const auto isRight = [&](const Opened& opened) {
        const AudioBuffer sound = opened.sound();
        const int frames = expected.frames() - (isLossy ? 1000 : 0); // an encoder may keep the last packet
        return sound.channels() == expected.channels() && sound.frames() >= frames &&
               errorDecibels(sound.view().first(frames), expected.view().first(frames)) <
                   (isLossy ? -12 : -50);
    };
    const Opened opened(file);
    if (isRight(opened)) {
        return opened.info.sound.value().basis.isGuess() ? "guessed" : "known";
    }
    const auto taking = [&](const auto& offer) {
        return Opened(MediaRequest{.media = toPath(file), .sound = offer.second.choice});
    };
    const bool isOffered = std::ranges::any_of(opened.info.offers, [&](const auto& offer) {
        const Opened taken = taking(offer);
        // The levels of capsules can be judged only once they are in order.
        return isRight(taken) ||
               (offer.first == "uncertain-order" && taken.info.offers.contains("sounds-like-a-format") &&
                isRight(taking(*taken.info.offers.find("sounds-like-a-format"))));
    });
    return isOffered ? "warned" : "WRONG: " + opened.found() + " " + opened.warningCodes();
}

} // namespace

class EveryFormTest : public QObject {
    Q_OBJECT

    std::vector<Carrier> carriers_ = unlabelledCarriers();

private slots:
    void initTestCase() { std::ranges::copy(labelledCarriers(), std::back_inserter(carriers_)); }

    void theFieldComesBackOrAWarningLeadsToIt_data() {
        QTest::addColumn<int>("index");
        for (int index = 0; const Carrier& carrier : carriers_) {
            QTest::newRow(carrier.name) << index++;
        }
    }
    void theFieldComesBackOrAWarningLeadsToIt() {
        QFETCH(int, index);
        const Carrier& carrier = carriers_.at(index);
        const unsigned seed = 1 + qEnvironmentVariableIntValue("PERIPHON_SEED");
        QMap<QString, QStringList> formats;
        for (const Format& format : kFormats) {
            const Format ambix{"ambix", format.order, channelsOfOrder(format.order)};
            if (const QString file = carrier.write(format, fieldOf(format, seed).view()); !file.isEmpty()) {
                formats[outcomeOf(file, without(fieldOf(ambix, seed), format.lacks), carrier.isLossy)]
                    << QString("%1/%2").arg(format.key).arg(format.channels);
            }
        }
        QString summary;
        for (const QString& outcome : formats.keys()) {
            summary += outcome + ": " + formats[outcome].join(' ') + "; ";
        }
        qInfo("%s", qPrintable(summary));
        QVERIFY(!formats.isEmpty() && !summary.contains("WRONG"));
        QCOMPARE(formats.keys() == QStringList{"known"}, carrier.isLabelled);
    }
};

QTEST_GUILESS_MAIN(EveryFormTest)
#include "every_form_test.moc"
