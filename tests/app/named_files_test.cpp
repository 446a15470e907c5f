// Files that other files name: a playlist's films, and what an EQ or a preset includes.
#include "app/features/show/playlist.h"
#include "engine/base/trouble.h"
#include "tests/support/checks.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/program.h"

using namespace periphon;
using namespace periphon::test;

namespace {

/// From the list's folder on.
QStringList namesIn(const QString& list) {
    QStringList names;
    for (const std::filesystem::path& file :
         readPlaylist(toPath(writeBytes("films/list.m3u8", list.toUtf8())))) {
        names << toText(file).remove(scratch("films/"));
    }
    return names;
}

} // namespace

class NamedFilesTest : public QObject {
    Q_OBJECT

private slots:
    void aFolderPlaysTheTwoFilesOfACamerasLensesOnce() {
        QVERIFY(QDir(scratch("")).mkpath("card"));
        for (const QString name : {"GPBK0001.MP4", "GPFR0001.MP4", "GPBK0002.MP4"}) {
            writeBytes("card/" + name, "film");
        }
        QCOMPARE(readPlaylist(toPath(scratch("card"))),
                 (std::vector{toPath(scratch("card/GPBK0002.MP4")), toPath(scratch("card/GPFR0001.MP4"))}));
    }

    void initTestCase() { QDir(scratch("")).mkpath("films"); }

    void aPlaylistGivesTheFileThatItNames() {
        const QStringList names{"Act – 1.mp4",       "Ocean 🌊.mp4", "“Home”.mp4",
                                "No\u00A0break.mp4", "100%20.mp4",  "a#1?.mp4"};
        for (const QString& name : names + QStringList{"Act - 1.mp4", "100 .mp4", "My film.mp4"}) {
            writeBytes("films/" + name, "");
        }
        QCOMPARE(namesIn(names.join('\n')), names);
        QCOMPARE(namesIn("My%20film.mp4\nfile://" + scratch("films/My%20film.mp4") + "\nfile://" +
                         scratch("films/a#1?.mp4")),
                 (QStringList{"My film.mp4", "My film.mp4", "a#1?.mp4"}));
    }

    void aMissingFilmIsNeverReplacedByALikeOne() {
        for (const char* name : {"Part - 2.mp4", "Scene 11.mp4", "intro.mp4"}) {
            writeBytes(QString("films/") + name, "");
        }
        const QStringList missing{"Part – 2.mp4", "Scene 1.1.mp4", "kids/intro.mp4", "/gone/intro.mp4",
                                  "Intro.mp4"};
        QCOMPARE(namesIn(missing.join('\n')), missing);
    }

    void whatAnEqOrAPresetNamesIsNeverOverwritten() {
        writeWave("field.wav", ambixScene(1).view());
        writeBytes("eq.txt", "Include: inc.txt\n");
        writeBytes("inc.txt", "Include: deep.txt\n");
        writeBytes("deep.txt", "Preamp: -2 dB\n");
        writeBytes("a.config", "#HRTF\nLeft ear.wav 1 0 0\n#END\n#DECODERMATRIX\n1 0.5\n1 -0.5\n#END\n");
        writeWave("Left ear.wav", noiseBuffer(2, 100).view());
        const AudioBuffer room = ambixScene(1);
        for (int channel = 0; channel < 4; ++channel) {
            writeWave(QString("hall.%1.wav").arg(channel + 1), room.view().channelRange(channel, 1));
        }
        for (const auto& [option, named, output] : {std::tuple{"--headphone-eq", "eq.txt", "eq.txt"},
                                                    {"--headphone-eq", "eq.txt", "inc.txt"},
                                                    {"--headphone-eq", "eq.txt", "deep.txt"},
                                                    {"--to", "a.config", "a.config"},
                                                    {"--to", "a.config", "Left ear.wav"},
                                                    {"--listening-room", "hall.1.wav", "hall.3.wav"}}) {
            const QByteArray before = readBytes(scratch(output));
            const Outcome outcome =
                periphonWith({"render", "field.wav", option, named, "-o", output, "--force"});
            CHECK_CONTAINS(outcome.errors, "is an input");
            QCOMPARE(outcome.status, 1);
            QCOMPARE(readBytes(scratch(output)), before);
        }
    }
};

QTEST_GUILESS_MAIN(NamedFilesTest)
#include "named_files_test.moc"
