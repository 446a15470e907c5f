// The command that writes the ticked deliveries of several projects.
#include "tests/app/deliveries.h"
#include "tests/app/made_films.h"
#include "tests/support/checks.h"
#include "tests/support/format_oracles.h"
#include "tests/support/level_oracles.h"

using namespace periphon;
using namespace periphon::test;

namespace {

QStringList filesIn(const QString& folder) {
    return QDir(scratch(folder)).entryList(QDir::Files | QDir::Hidden);
}

void writeProject(const QString& name, const QByteArray& sound, const QByteArray& rest) {
    writeBytes(name, R"({"periphon_project": 4, "media": ")" + scratch("film.mov").toUtf8() +
                         R"(", "sound": {"file": ")" + scratch(sound).toUtf8() + "\"}, " + rest + "}");
}

} // namespace

class DeliverySetTest : public QObject {
    Q_OBJECT

    QString film_ = greyFilm("film.mov", 1);
    QString mix_ =
        writeWave("mix.wav", stacked(ambixScene(2, kRate).view(), toneBuffer(2, kRate).view()).view());
    QString loud_ = writeWave("loud.wav", fieldPeakingAt(3).view());

private slots:
    void initTestCase() {
        writeProject("a.periphon", "mix.wav", R"("delivery_folder": "a", "deliveries": [
            {"kind": "master", "ticked": true, "order": 1, "target": -22, "head_locked": "own-file"},
            {"kind": "master", "ticked": true, "order": 1, "float": true}, {"kind": "vlc"},
            {"kind": "speakers", "ticked": true, "name": "5.1", "target": -23}, {"kind": "binaural", "ticked": true, "float": true},
            {"kind": "fb360", "ticked": true, "target": -20}])");
        writeProject("b.periphon", "loud.wav", R"("delivery_folder": "b", "deliveries": [
            {"kind": "youtube", "ticked": true}, {"kind": "master", "ticked": true, "float": true}])");
    }

    void eachProjectGetsItsOwnSetAndAFailureStopsNothing() {
        const Outcome outcome =
            periphonWith({"deliver", "b.periphon", "absent.periphon", "a.periphon", "--json"});
        QCOMPARE(outcome.status, 1);
        CHECK_CONTAINS(outcome.errors, "not written: YouTube video. The sound passes full scale");
        QCOMPARE(filesIn("b"), QStringList{"b-ambix.wav"});
        QCOMPARE(filesIn("a"),
                 QStringList({"a-5.1.wav", "a-ambix-order1-2.wav", "a-ambix-order1-head-locked.wav",
                              "a-ambix-order1.wav", "a-binaural.wav", "a-fb360.mkv"}));
        QStringList results;
        for (const QJsonValueRef delivery : QJsonDocument::fromJson(outcome.output)["deliveries"].toArray()) {
            results << delivery.toObject()["kind"].toString() +
                           (delivery.toObject()["written"].toBool() ? "+" : "-");
        }
        QCOMPARE(results.join(' '), "youtube- master+ - fb360+ master+ master+ binaural+ speakers+");
    }

    void aRowIsWhatItsCommandWrites() {
        for (const auto& [file, command] :
             {std::pair{"a-ambix-order1.wav",
                        "convert --as ambix --bits 24 --order 1 --target -22 --split-head-locked"},
              {"a-binaural.wav", "render"},
              {"a-5.1.wav", "render --to 5.1 --crossover 0 --bits 24 --target -23"}}) {
            QCOMPARE(delivered(QString(command) + " a.periphon -o single.wav").status, 0);
            QVERIFY2(readBytes(scratch("single.wav")) == readBytes(scratch("a/") + file), file);
        }
        QCOMPARE(peak(readSound(scratch("a/a-5.1.wav"), 6).channel(3)), 0.0);
        CHECK_NEAR(loudnessByFfmpeg(converted({"a/a-fb360.mkv"}, 11).view()).integrated, -20, 0.3);
    }

    void nothingIsReplacedUnasked() {
        writeBytes("a/a-binaural.wav", "mine");
        CHECK_CONTAINS(periphonWith({"deliver", "a.periphon", "--for", "binaural"}).errors, "already exists");
        QCOMPARE(periphonWith({"deliver", "a.periphon", "--for", "binaural", "--force", "--dry-run"}).status,
                 0);
        QCOMPARE(readBytes(scratch("a/a-binaural.wav")), "mine");

        writeProject("b/a.periphon", "loud.wav",
                     R"("deliveries": [{"kind": "binaural", "ticked": true, "float": true}])");
        const Outcome outcome = delivered("deliver a.periphon b/a.periphon --for binaural --folder both");
        CHECK_CONTAINS(outcome.errors, "is the name of an earlier delivery");
        QCOMPARE(delivered("render a.periphon -o single.wav").status, 0);
        QVERIFY(readBytes(scratch("both/a-binaural.wav")) == readBytes(scratch("single.wav")));
    }

    void aSpeakerRowIsInTimeAndOldStemsAreNamed() {
        writeWave("click.wav", clickAt(0.5, 1).view());
        writeWave("voice.wav", encode(noise(kRate), {}, 0).view());
        writeProject("c.periphon", "click.wav",
                     R"("stems": [{"file": "voice.wav", "gain": -60}], "deliveries": [
            {"kind": "speakers", "ticked": true, "name": "uhj"}, {"kind": "stems", "ticked": true}])");
        writeBytes("c-ambix-stem-02-gone.wav", "old");
        CHECK_CONTAINS(delivered("deliver c.periphon --format ambix").errors,
                       "they stay: \"c-ambix-stem-02-gone.wav\".");
        const AudioBuffer stereo = readSound(scratch("c-uhj.wav"), 2);
        QCOMPARE(stereo.frames(), kRate);
        QCOMPARE(secondsOfPeak(stereo.channel(0)), 0.5);
    }

    void oneSetServesManyProjects() {
        const Outcome unticked = periphonWith({"deliver", "mix.wav"});
        QCOMPARE(unticked.status, 1);
        CHECK_CONTAINS(unticked.errors, "No delivery is ticked");
        QCOMPARE(
            delivered("deliver a.periphon b.periphon --like b.periphon --ceiling -1 --folder alike").status,
            0);
        QCOMPARE(filesIn("alike"),
                 QStringList({"a-ambix.wav", "a-youtube.mov", "b-ambix.wav", "b-youtube.mov"}));
        QCOMPARE(periphonWith({"deliver", "a.periphon", "--for", "master,dvd"}).status, 2);
    }
};

QTEST_GUILESS_MAIN(DeliverySetTest)
#include "delivery_set_test.moc"
