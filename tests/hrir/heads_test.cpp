#include "hrir/heads.h"
#include "hrir/magls.h"
#include "hrir/youtube_head.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/oracles.h"

#include <complex>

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

    void autoMeansYoutubeAtFirstOrderOnly() {
        QCOMPARE(resolveHead(Head::Auto, 1), hasYoutubeHead() ? Head::Youtube : Head::Kemar);
        QCOMPARE(resolveHead(Head::Auto, 2), Head::Kemar);
    }

    void magLsFollowsTheMeasuredHead() {
        const MeasuredHead head = readSofa(PERIPHON_KEMAR_FILE);
        for (const auto& [order, limit] : {std::pair{1, 4.5}, {3, 2.6}, {7, 1.5}}) {
            const Ambinaural filters = designMagLs(head, order, kRate, HeadEq::None);
            const Ambinaural builtIn = ambinauralFor(Head::Kemar, order, kRate);
            double levelError = 0;
            int count = 0;
            for (const double hertz : {400, 1000, 2500, 5000, 12000}) {
                const Ear left(filters.left, hertz, kRate);
                const Ear builtInLeft(builtIn.left, hertz, kRate);
                const Ear builtInRight(builtIn.right, hertz, kRate);
                for (int index = 0; index < std::ssize(head.directions); index += 7, ++count) {
                    const Direction direction = Direction::of(head.directions[index]);
                    const Response wantedLeft =
                        responseOf(head.ears[0].channel(index), hertz, head.sampleRate);
                    const Response wantedRight =
                        responseOf(head.ears[1].channel(index), hertz, head.sampleRate);
                    levelError += std::abs(decibels(std::abs(left.from(direction) / wantedLeft)));
                    if (hertz == 400 && order > 1) { // the delay between the ears, within 60 microseconds
                        CHECK_BELOW(
                            std::abs(std::arg(builtInLeft.from(direction) / builtInRight.from(direction) /
                                              (wantedLeft / wantedRight))),
                            0.15);
                    }
                }
            }
            CHECK_BELOW(levelError / count, limit);
        }
    }

    void kemarIsEvenInToneAtEveryOrderAndRate() {
        for (const auto& [order, rate] :
             {std::pair{1, 48000}, {2, 22050}, {3, 44100}, {5, 96000}, {7, 48000}}) {
            const Ambinaural filters = ambinauralFor(Head::Kemar, order, rate);
            CHECK_BELOW(filters.delayFrames(), 0.0015 * rate);
            for (const double hertz : {150, 400, 1000, 2500, 4000, 7500}) {
                CHECK_NEAR(levelOf(filters, hertz, allRound()), -3.3, 1.5);
                // The KEMAR was never measured from below.
                CHECK_NEAR(levelOf(filters, hertz, {{0_deg, -90_deg}, {0_deg, -70_deg}, {180_deg, -70_deg}}),
                           -5, 7);
            }
        }
    }
};

QTEST_GUILESS_MAIN(HeadsTest)
#include "heads_test.moc"
