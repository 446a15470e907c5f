// tests/tally, which counts the suite's results and fails on a skip that is not expected.
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QTest>

using namespace periphon::test;

namespace {

/// Takes a test program's output, with @ for the class. The program is this one.
Outcome tally(QByteArray output, const QString& data = scratch("absent")) {
    QDir().mkpath(scratch("build/Testing/Temporary"));
    writeBytes("build/Testing/Temporary/LastTest.log", R"(Command: "apart" ")" +
                                                           QCoreApplication::applicationFilePath().toUtf8() +
                                                           "\"\n" + output.replace('@', ": SomeTest::"));
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("PERIPHON_DATA", data);
    return run(PERIPHON_SOURCE_DIR "/tests/tally", {scratch("build")}, environment);
}

QByteArray wholeRun(const QByteArray& functions) {
    return "PASS   @initTestCase()\n" + functions + "PASS   @cleanupTestCase()\n";
}

} // namespace

class TallyTest : public QObject {
    Q_OBJECT

private slots:
    void functionsAreCountedAndNotTheirRows() {
        const Outcome outcome =
            tally(wholeRun("PASS   @a(1)\nPASS   @a(2)\nFAIL!  @b(1) No\nPASS   @b(2)\n"));
        CHECK_CONTAINS(QString(outcome.output), "1 passed, 1 failed, 0 skipped");
        QCOMPARE(outcome.status, 1);
    }

    void aSkipPassesOnlyWhileItsCauseHolds() {
        const QByteArray skip =
            wholeRun("SKIP   @a() The real test files are not here; set PERIPHON_DATA.\n");
        QCOMPARE(tally(skip).status, 0);
        QCOMPARE(tally(skip, PERIPHON_SOURCE_DIR).status, 1);
        QCOMPARE(tally(wholeRun("SKIP   @a() It is too hard.\n")).status, 1);
        QCOMPARE(tally("").status, 1);
    }

    void functionsThatNeverRanAreCounted() {
        CHECK_CONTAINS(QString(tally("SKIP   @initTestCase() Why\nPASS   @cleanupTestCase()\n").output),
                       "0 passed, 0 failed, 3 skipped");
        CHECK_CONTAINS(
            QString(tally("PASS   @initTestCase()\nPASS   @functionsThatNeverRanAreCounted()\n").output),
            "1 passed, 2 failed, 0 skipped");
    }
};

QTEST_GUILESS_MAIN(TallyTest)
#include "tally_test.moc"
