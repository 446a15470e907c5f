// The launcher, its two parts, and the cache that makes a start quick.
#include "app/cli/command.h"
#include "app/launch/parts.h"
#include "engine/base/disk_cache.h"
#include "engine/platform/file_stamp.h"
#include "engine/platform/pipewire_jack.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/format_oracles.h"

#include <unistd.h>

using namespace periphon;
using namespace periphon::test;

namespace {

QStringList filesIn(const QString& folder) {
    QStringList files;
    for (const QFileInfo& entry : QDir(folder).entryInfoList(QDir::Files)) {
        files << entry.filePath();
    }
    return files;
}

/// What the loader tells of the libraries that it brings in.
QString librariesOf(const QStringList& arguments) {
    return run("env", QStringList{"LD_DEBUG=files", PERIPHON_PROGRAM} + arguments).errors;
}

} // namespace

class LaunchTest : public QObject {
    Q_OBJECT

private slots:
    void commandsDoNotLoadTheWindowsLibraries() {
        for (const Command& command : windowlessCommands()) {
            QVERIFY2(!needsWindowPart(command.name.toStdString()), qPrintable(command.name));
        }
        const QString ofInfo = librariesOf({"info", "--help"});
        const QString ofPlayer = librariesOf({"--help"});
        for (const char* library : {"libmpv", "libQt6Widgets", "libQt6OpenGL"}) {
            QVERIFY2(ofPlayer.contains(library) && !ofInfo.contains(library), library);
        }
    }

    void aLauncherWorksThroughALinkAndNamesADamagedPart() {
        QVERIFY(QFile::link(PERIPHON_PROGRAM, scratch("linked")) &&
                QFile::copy(PERIPHON_PROGRAM, scratch("alone")));
        CHECK_CONTAINS(run(scratch("linked"), {"--version"}).output, "periphon ");
        writeBytes("periphon-commands.so", "no library");
        const Outcome alone = run(scratch("alone"), {"info", "--version"});
        QCOMPARE(alone.status, 1);
        CHECK_CONTAINS(alone.errors, "periphon-commands.so");
    }

    void aRenderIsTheSameToTheBitWhateverHasBecomeOfTheCache() {
        const QString field = writeSound("field.wav", ambixScene(3, kRate).view());
        const QString folder = scratch("cache/periphon");
        const auto render = [&](const QString& cache) {
            QFile::remove(scratch("out.wav"));
            const Outcome outcome = run("env", {"XDG_CACHE_HOME=" + cache, PERIPHON_PROGRAM, "render", field,
                                                "--yaw", "33", "-o", scratch("out.wav")});
            return outcome.status == 0 ? readBytes(scratch("out.wav")) : QByteArray();
        };
        const QByteArray first = render(scratch("cache"));
        CHECK_ABOVE(first.size(), 4 * kRate);
        QCOMPARE(filesIn(folder).size(), 1);
        const QString entry = filesIn(folder).first();
        const QByteArray whole = readBytes(entry);
        const FileStamp written = FileStamp::of(toPath(entry));
        QVERIFY(render(scratch("cache")) == first);
        QVERIFY(FileStamp::of(toPath(entry)) == written);

        QByteArray flipped = whole;
        flipped[100] = static_cast<char>(flipped[100] ^ 0x40);
        for (const QByteArray& damaged :
             {QByteArray(), whole.left(whole.size() / 2), flipped, whole + "more"}) {
            writeBytes("cache/periphon/" + QFileInfo(entry).fileName(), damaged);
            QVERIFY(render(scratch("cache")) == first);
            QVERIFY(readBytes(entry) == whole);
        }
        QVERIFY(render(field) == first); // no folder can be made there
    }

    void aCacheKeepsEditionsApartAndStaysSmall() {
        const std::filesystem::path folder = toPath(scratch("small"));
        const DiskCache cache(folder, "one");
        cache.keep("key", std::string("a\0b", 3));
        QCOMPARE(cache.find("key"), std::string("a\0b", 3));
        QVERIFY(!cache.find("other") && !DiskCache(folder, "two").find("key"));
        const QString stranger = writeBytes("small/notes.txt", "not the cache's");
        for (int entry = 0; entry < 2 * DiskCache::kMostEntries; ++entry) {
            cache.keep(std::to_string(entry), "bytes");
        }
        QCOMPARE(filesIn(scratch("small")).size(), DiskCache::kMostEntries + 1);
        QVERIFY(QFile::exists(stranger));
    }

    void withNoJackServerItsDatabaseIsLeftAlone() {
        const QString database = QString("/dev/shm/jack_db-%1").arg(getuid());
        if (QFileInfo::exists(database) || QFileInfo::exists("/dev/shm/jack-shm-registry") ||
            pipeWireAnswers()) {
            QSKIP("JACK has been used here, and this test has no /dev/shm of its own");
        }
        run(PERIPHON_PROGRAM, {"devices"});
        CHECK_CONTAINS(run(PERIPHON_PROGRAM, {"doctor", "--json"}).output, "No JACK server");
        QVERIFY(!QFileInfo::exists(database));
    }
};

QTEST_GUILESS_MAIN(LaunchTest)
#include "launch_test.moc"
