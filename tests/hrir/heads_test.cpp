#include "hrir/heads.h"

#include "engine/base/trouble.h"
#include "engine/sphere/harmonics.h"
#include "hrir/rings.h"
#include "hrir/youtube_head.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/oracles.h"
#include "tests/support/sofa_writer.h"

#include <complex>
#include <numeric>

using namespace periphon;
using namespace periphon::test;

namespace {

using Response = std::complex<double>;

Response responseOf(std::span<const float> filter, double hertz, int rate) {
    Response sum;
    for (std::size_t tap = 0; tap < filter.size(); ++tap) {
        sum += std::polar(1.0, -2 * std::numbers::pi * hertz * static_cast<double>(tap) / rate) *
               static_cast<double>(filter[tap]);
    }
    return sum;
}

/// One ear's response at one frequency, to a plane wave from any direction.
class Ear {
public:
    Ear(const AudioBuffer& filters, double hertz, int rate) {
        for (int acn = 0; acn < filters.channels(); ++acn) {
            channels_.push_back(responseOf(filters.channel(acn), hertz, rate));
        }
    }
    Response from(const Direction& direction) const {
        Response sum;
        for (int acn = 0; acn < std::ssize(channels_); ++acn) {
            sum += channels_[acn] * textbookHarmonic(acn, direction);
        }
        return sum;
    }

private:
    std::vector<Response> channels_;
};

/// The left ear's mean power over these directions and a few frequencies round `hertz`, in dB.
double levelOf(const Ambinaural& filters, double hertz, const std::vector<Direction>& directions) {
    double power = 0;
    for (const double ratio : {0.9, 0.95, 1.0, 1.05, 1.1}) {
        const Ear ear(filters.left, hertz * ratio, filters.sampleRate);
        for (const Direction& direction : directions) {
            power += std::norm(ear.from(direction));
        }
    }
    return decibels(std::sqrt(power / 5 / static_cast<double>(directions.size())));
}

std::vector<Direction> allRound() {
    std::vector<Direction> directions(200);
    for (int index = 0; index < 200; ++index) {
        directions[index] = {Degrees(137.508 * index),
                             Degrees::fromRadians(std::asin((index + 0.5) / 100 - 1))};
    }
    return directions;
}

Ambinaural filtersOf(const HeadChoice& choice, int order, int rate = kRate) {
    return designFor(choice, order, rate)->filters.withBothEars();
}

HeadChoice headIn(const QString& file, HeadEq eq = HeadEq::Diffuse) {
    return {Head::File, toPath(file), Method::MagLs, eq};
}

/// For pink noise from all round, in which the channels are unrelated, and order n has 1 / (2n + 1) of W's
/// power.
double diffuseLufs(const Ambinaural& filters) {
    static const AudioBuffer pink = [] {
        // With the two filters of ITU-R BS.1770 already applied.
        const QString weighting = ",highshelf=f=1500:g=4:t=q:w=0.7071,highpass=f=38:t=q:w=0.5";
        ffmpeg({"-f", "lavfi", "-i", "anoisesrc=c=pink:d=4:r=48000:seed=1:a=0.3" + weighting, "-c:a",
                "pcm_f32le", scratch("pink.wav")});
        return readSound(scratch("pink.wav"), 1);
    }();

    const int channels = filters.left.channels();
    AudioBuffer heard(2 * channels, pink.frames());
    for (int index = 0; index < heard.channels(); ++index) {
        const std::span<const float> filter =
            (index % 2 == 0 ? filters.left : filters.right).channel(index / 2);
        for (int tap = 0; tap < filters.taps(); ++tap) {
            addScaled(pink.channel(0).first(pink.frames() - tap),
                      filter[tap] / std::sqrt(2.0F * static_cast<float>(orderOfChannel(index / 2)) + 1),
                      heard.channel(index).subspan(tap));
        }
    }
    double power = 0;
    for (int index = 0; index < heard.channels(); ++index) {
        power += std::pow(rms(heard.channel(index)), 2);
    }
    return 10 * std::log10(power) - 0.691;
}

/// The mean error in level and in the difference between the ears, in dB, over some of the measurements.
std::pair<double, double> errorsOf(const MeasuredHead& head, const Ambinaural& filters) {
    std::vector<std::array<double, 2>> errors;
    for (const double centre : {2500, 4000, 6000, 9000, 12000}) {
        std::vector<std::array<double, 4>> powers(head.directions.size() / 7);
        for (const double ratio : {0.95, 1.0, 1.05}) {
            const std::array ears{Ear(filters.left, centre * ratio, kRate),
                                  Ear(filters.right, centre * ratio, kRate)};
            for (int index = 0; index < std::ssize(powers); ++index) {
                for (int ear = 0; ear < 2; ++ear) {
                    powers[index].at(ear) +=
                        std::norm(ears.at(ear).from(Direction::of(head.directions[7 * index])));
                    powers[index].at(ear + 2) += std::norm(
                        responseOf(head.ears.at(ear).channel(7 * index), centre * ratio, head.sampleRate));
                }
            }
        }
        std::ranges::transform(powers, std::back_inserter(errors), [](const auto& p) {
            return std::array{10 * std::log10(p[0] / p[2]), 10 * std::log10(p[1] / p[3])};
        });
    }
    const auto mean = [&](const auto& of) {
        return std::transform_reduce(errors.begin(), errors.end(), 0.0, std::plus(), of) /
               static_cast<double>(errors.size());
    };
    const double gain = mean([](const auto& e) { return (e[0] + e[1]) / 2; });
    return {mean([gain](const auto& e) { return (std::abs(e[0] - gain) + std::abs(e[1] - gain)) / 2; }),
            mean([](const auto& e) { return std::abs(e[0] - e[1]); })};
}

} // namespace

class HeadsTest : public QObject {
    Q_OBJECT

private slots:
    void youtubeIsAsPublished() {
        if (!hasYoutubeHead()) {
            QSKIP("This build has no YouTube head.");
        }
        for (int order = 1; order <= 3; ++order) {
            const QString file = realFile(QString("heads/youtube-order%1.wav").arg(order));
            SKIP_WITHOUT(file)
            CHECK_BELOW(errorDecibels(youtubeAmbinaural(order, kRate).left.view(),
                                      readSound(file, channelsOfOrder(order)).view()),
                        -500);
        }
    }

    void theStreamsCutLeavesAllBelowIt() {
        if (!hasYoutubeHead()) {
            QSKIP("This build has no YouTube head.");
        }
        const auto change = [](double hertz) {
            return decibels(
                std::abs(responseOf(filtersOf({.head = Head::Youtube, .streamCut = true}, 1).left.channel(0),
                                    hertz, kRate) /
                         responseOf(filtersOf({Head::Youtube}, 1).left.channel(0), hertz, kRate)));
        };
        for (const double hertz : {100, 3000, 15000}) {
            CHECK_NEAR(change(hertz), 0, 0.1);
        }
        CHECK_NEAR(change(16400), -3, 1.5);
        CHECK_BELOW(change(17500), -40);
    }

    void autoMeansYoutubeAtFirstOrderOnly() {
        QCOMPARE(HeadChoice().headFor(1), hasYoutubeHead() ? Head::Youtube : Head::Kemar);
        QCOMPARE(HeadChoice().headFor(2), Head::Kemar);
    }

    void ourCostBeatsPlainMagLsBetweenTheEarsAndKeepsTheTimbre() {
        const MeasuredHead head = readSofa(PERIPHON_KEMAR_FILE);
        for (const auto& [order, limit] : {std::pair{1, 3.5}, {3, 2.2}, {7, 1.8}}) {
            const auto [timbre, difference] =
                errorsOf(head, filtersOf({Head::Kemar, {}, Method::MagLs, HeadEq::None}, order));
            const auto [plainTimbre, plainDifference] =
                errorsOf(head, filtersOf({Head::Kemar, {}, Method::PlainMagLs, HeadEq::None}, order));
            CHECK_BELOW(timbre, limit);
            CHECK_BELOW(timbre, 1.03 * plainTimbre);
            CHECK_BELOW(difference, 0.97 * plainDifference);
        }
    }

    void theDifferencesBetweenTheEarsAreKeptIntoTheSynthesisedBass() {
        const MeasuredHead head = readSofa(PERIPHON_KEMAR_FILE);
        for (const Method method : {Method::MagLs, Method::Rings}) {
            const Ambinaural filters = filtersOf({Head::Kemar, {}, method}, 3);
            for (const double hertz : {100, 150, 400}) {
                const Ear left(filters.left, hertz, kRate);
                const Ear right(filters.right, hertz, kRate);
                const auto count = static_cast<double>(head.directions.size());
                double seconds = 0;
                double level = 0;
                for (int index = 0; index < std::ssize(head.directions); ++index) {
                    const Direction direction = Direction::of(head.directions[index]);
                    const Response error = left.from(direction) / right.from(direction) *
                                           responseOf(head.ears[1].channel(index), hertz, head.sampleRate) /
                                           responseOf(head.ears[0].channel(index), hertz, head.sampleRate);
                    seconds += std::abs(std::arg(error)) / (2 * std::numbers::pi * hertz) / count;
                    level += std::abs(decibels(std::abs(error))) / count;
                }
                CHECK_BELOW(seconds, 100e-6);
                CHECK_BELOW(level, 1);
            }
        }
    }

    void kemarIsEvenInToneAndWholeFromBelowAtEveryOrderAndRate() {
        for (const auto& [order, rate] :
             {std::pair{1, 48000}, {2, 22050}, {3, 44100}, {4, 48000}, {5, 96000}, {6, 48000}, {7, 48000}}) {
            const Ambinaural filters = filtersOf({Head::Kemar}, order, rate);
            CHECK_BELOW(filters.delayFrames(), 0.0015 * rate);
            std::vector<double> levels;
            for (int third = 0; third <= 26 && 40 * std::exp2(third / 3.0) < 0.37 * rate; ++third) {
                const double hertz = std::min(40 * std::exp2(third / 3.0), 15'000.0);
                levels.push_back(levelOf(filters, hertz, allRound()));
                // The KEMAR was never measured from below. The left ear hears the side from the left.
                const double below =
                    levelOf(filters, hertz, {{0_deg, -90_deg}, {0_deg, -70_deg}, {180_deg, -70_deg}});
                CHECK_BELOW(
                    below, levelOf(filters, hertz, {{90_deg, 0_deg}, {90_deg, 20_deg}, {70_deg, 0_deg}}) + 1);
                CHECK_ABOVE(below, levels.back() - 7);
            }
            CHECK_BELOW(std::ranges::max(levels) - std::ranges::min(levels), 1.5);
        }
    }

    void everyHeadMethodAndOrderIsAsLoudAsYoutubes() {
        if (!hasYoutubeHead()) {
            QSKIP("This build has no YouTube head.");
        }
        const HeadChoice partial = headIn(writeModelHead("partial.sofa", {.lowestElevation = -30}));
        double worst = 0;
        std::array<double, 3> youtube{};
        std::ranges::generate(
            youtube, [order = 0]() mutable { return diffuseLufs(filtersOf({Head::Youtube}, ++order)); });
        for (const auto& [choice, order] : {std::pair{HeadChoice{Head::Kemar}, 1},
                                            {{Head::Kemar}, 3},
                                            {{Head::Kemar}, 4},
                                            {{Head::Kemar, {}, Method::Rings}, 2},
                                            {{Head::Kemar, {}, Method::MagLs, HeadEq::None}, 2},
                                            {partial, 3}}) {
            const double own = diffuseLufs(filtersOf(choice, order));
            CHECK_NEAR(own, youtube.at(std::min(order, 3) - 1), 0.5);
            worst = std::max(worst, std::abs(own - youtube.at(std::min(order, 3) - 1)));
        }
        qInfo("at most %.2f LU from YouTube's", worst);
    }

    void everyFormOfOneHeadGivesTheSameFilters() {
        const Ambinaural plain = filtersOf(headIn(writeModelHead("plain.sofa"), HeadEq::None), 3);
        for (int count = 0;
             const SofaForm& form :
             {SofaForm{.rightEarFirst = true}, SofaForm{.facingLeft = true}, SofaForm{.cartesian = true},
              SofaForm{.delaysApart = true}, SofaForm{.sampleRate = 44100}, SofaForm{.mirrored = true},
              SofaForm{.delaysApart = true, .singlePrecision = true}, SofaForm{.dataType = "TF"},
              SofaForm{.dataType = "TF", .spectraRunBackwards = true}}) {
            const Ambinaural other = filtersOf(
                headIn(writeModelHead(QString("form-%1.sofa").arg(++count), form), HeadEq::None), 3);
            for (const double hertz : {300, 1000, 4000, 8000}) {
                for (const Direction direction : {Direction{70_deg, 10_deg}, {-140_deg, -40_deg}}) {
                    const auto heard = [&](const Ambinaural& filters) {
                        return std::pair(Ear(filters.left, hertz, kRate).from(direction),
                                         Ear(filters.right, hertz, kRate).from(direction));
                    };
                    CHECK_NEAR(decibels(std::abs(heard(other).first / heard(plain).first)), 0, 0.2);
                    CHECK_NEAR(std::arg(heard(other).first / heard(other).second /
                                        (heard(plain).first / heard(plain).second)),
                               0, hertz < 2000 ? 0.01 : 0.2);
                }
            }
        }
        // The model's own formula, from the left: 1.5 against 0.5, and 0.6 ms apart.
        const Response between = Ear(plain.left, 500, kRate).from({90_deg, 0_deg}) /
                                 Ear(plain.right, 500, kRate).from({90_deg, 0_deg});
        CHECK_NEAR(decibels(std::abs(between)), decibels(3), 0.6);
        CHECK_NEAR(std::arg(between) / (2 * std::numbers::pi * 500), 0.0006, 5e-6);
    }

    void ringsHaveTheirSpeakers() {
        for (const auto& [order, count] : {std::pair{1, 8U}, {2, 19U}, {3, 20U}}) {
            QCOMPARE(ringSpeakers(order).size(), count);
            const Ambinaural filters = filtersOf({Head::Kemar, {}, Method::Rings}, order);
            double difference = 0;
            for (const double hertz : {1500, 2500, 4000, 6000, 9000}) {
                difference += (levelOf(filters, hertz, {{90_deg, 0_deg}}) -
                               levelOf(filters, hertz, {{-90_deg, 0_deg}})) /
                              5;
            }
            CHECK_ABOVE(difference, 6);
        }
    }

    void aMirroredHeadAndARoomAreNoticed() {
        QVERIFY(readSofa(toPath(writeModelHead("plain.sofa"))).warnings.empty());
        QVERIFY(readSofa(toPath(writeModelHead("swapped.sofa", {.rightEarFirst = true}))).warnings.empty());
        const HeadChoice mirrored = headIn(writeModelHead("mirrored.sofa", {.mirrored = true}));
        QCOMPARE(designFor(mirrored, 1, kRate)->warnings.at(0).code, "mirrored-head");
        const MeasuredHead room = readSofa(toPath(writeModelHead("room.sofa", {.echo = 0.5})));
        CHECK_CONTAINS(room.warnings.at(0).message.c_str(), "in a room: 20 %");
    }

    void aHeadInOneLargeChunkIsRead() {
        const MeasuredHead head = readSofa(toPath(writeModelHead("dense.sofa", {.stepDegrees = 3})));
        const auto left = static_cast<int>(std::ranges::max_element(head.directions, {}, &Vector3::y) -
                                           head.directions.begin());
        CHECK_ABOVE(head.directions.size(), 7000);
        CHECK_NEAR(decibels(rms(head.ears[0].channel(left)) / rms(head.ears[1].channel(left))), decibels(3),
                   0.01);
    }

    void aBadHeadIsRefusedWithItsReason() {
        const QByteArray whole = readBytes(writeModelHead("whole.sofa"));
        for (const auto& [file, reason] :
             {std::pair{writeBytes("cut.sofa", whole.first(whole.size() / 2)), "cut off"},
              {writeBytes("letter.sofa", "Dear all"), "not a SOFA file"},
              {writeModelHead("sections.sofa", {.dataType = "SOS"}),
               "holds no head-related impulse responses"},
              {scratch("gone.sofa"), "does not exist"}}) {
            try {
                filtersOf(headIn(file), 1);
                QFAIL(qPrintable(file));
            } catch (const InputError& error) {
                CHECK_CONTAINS(error.what(), reason);
            }
        }
    }

    void realHeadsAreFollowed() {
        SKIP_WITHOUT(realFile("heads"))
        for (const char* name : {"heads/sadie-ku100.sofa", "heads/koeln-ku100-2354.sofa"}) {
            const auto [timbre, difference] = errorsOf(readSofa(toPath(realFile(name))),
                                                       filtersOf(headIn(realFile(name), HeadEq::None), 3));
            CHECK_BELOW(timbre, 2.2);
            CHECK_BELOW(difference, 3);
        }
    }
};

QTEST_GUILESS_MAIN(HeadsTest)
#include "heads_test.moc"
