// What the window's fields, menus and dialogs take, say and do.

#include "tests/app/application.h"
#include "tests/desk/clips.h"
#include "tests/desk/gui_test_main.h"
#include "tests/support/oracles.h"
#include "tests/support/program.h"
#include "tests/support/sofa_writer.h"

using namespace periphon;
using namespace periphon::test;

class DialogsTest : public QObject {
    Q_OBJECT

    QString mix_ = writeSound("mix.wav", encode(noise(3 * kRate), {30_deg}, 1).view());
    QString film_ = scratch("film.mov");

    static void giveFileName(Application& app, const QString& file) {
        app.window.findChildren<QFileDialog*>().last()->findChild<QLineEdit*>()->setText(file);
        QTest::keyClick(app.window.findChildren<QFileDialog*>().last()->findChild<QLineEdit*>(),
                        Qt::Key_Return);
    }
    static bool comesToOpen(Application& app, const QString& title) {
        const Loader& loader = app.session.loader;
        return QTest::qWaitFor(
            [&] { return !loader.isOpening() && loader.programme() && loader.programme()->title() == title; },
            kPatience);
    }
    static bool asksAboutCut(Application& app, const QString& cut) {
        if (!app.trigger("Move the work")) {
            return false;
        }
        giveFileName(app, cut);
        return app.comesToSay("go over to");
    }
    static QDoubleSpinBox* shiftField(Application& app) {
        for (QDialog* dialog : app.window.findChildren<QDialog*>()) {
            if (dialog->isVisible() && dialog->windowTitle() == "A new cut") {
                return dialog->findChild<QDoubleSpinBox*>();
            }
        }
        return nullptr;
    }

private slots:
    void initTestCase() {
        ffmpeg({"-f", "lavfi", "-i", "color=s=64x32:d=3:r=25", "-i", mix_, "-c:a", "pcm_s16le", "-timecode",
                "01:00:00:00", film_});
    }
    void cleanup() { removeProjects(); }

    void aStemsStartTakesTimecodeFramesAndSeconds() {
        Application app;
        QVERIFY(app.drop({film_}) && app.drop({writeSound("line.wav", encode(noise(4800), {}, 0).view())}));
        app.press(Qt::Key_S);
        QVERIFY(app.comesToSay("Remove the stem"));
        for (const auto& [text, seconds] :
             {std::pair{"01:00:05:00", 5.0}, {"51f", 2.04}, {"1.5", 1.5}, {"1x0", 1.5}}) {
            QVERIFY(app.type("Start", text) && app.finishesOpening());
            CHECK_NEAR(app.session.document.mix().stems.at(0).sound.startSeconds, seconds, 1e-9);
        }
    }

    void theHeadphonesControlsReturnAfterSpeakers() {
        Application app;
        QVERIFY(app.drop({mix_}));
        app.press(Qt::Key_H);
        for (const auto& [speakers, words] :
             {std::pair{"", "Listening room"}, {"5.1", "Test noise"}, {"", "Listening room"}}) {
            app.features.monitor.decoding.listenOn(speakers);
            QVERIFY(app.comesToSay(words));
        }
        const QList<QToolButton*> choosers = app.window.findChildren<QToolButton*>("chooser");
        QCOMPARE(choosers.size(), 5);
        for (const QToolButton* chooser : choosers) {
            QTRY_VERIFY_WITH_TIMEOUT(!chooser->visibleRegion().isEmpty(), kPatience);
        }
    }

    void aNoteIsPinnedWhereThePictureWasClicked() {
        Application app;
        QVERIFY(app.drop({film_}));
        app.session.gaze.set({{20_deg}, {}, 90_deg});
        const SphereView* view = app.window.shell().view();
        QTRY_COMPARE(view->view().viewpoint.field.value(), 90);
        app.window.shell().showContextMenu(Shell::Place::Picture, {view->width() / 4.0, view->height() / 2.0},
                                           {});
        auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
        QVERIFY(menu != nullptr);
        for (QAction* action : menu->actions()) {
            if (action->text().contains("Add a note here")) {
                action->trigger();
            }
        }
        menu->close();
        // Halfway to the edge of a view of 90 degrees lies atan(1/2) from its middle.
        CHECK_BELOW(degreesApart(app.session.document.project().review.notes.at(0).view.look, {46.565_deg}),
                    0.2);
    }

    void aFlatVideoUsesWhatItsDialogShows() {
        Application app;
        const QString sound = writeSound("short.wav", encode(noise(kRate / 4), {60_deg}, 1).view());
        const QString head = writeModelHead("mine.sofa");
        QVERIFY(app.drop({sound}));
        app.features.monitor.decoding.change([&](DecoderChoice& listening) {
            listening = {.head = {Head::File, toPath(head)}, .sharpens = true, .listeningRoom = {"cinema"}};
        });
        QTRY_VERIFY_WITH_TIMEOUT(app.session.loader.destination().decoder.sharpens, kPatience);
        QVERIFY(app.trigger("Export a flat") &&
                app.comesToSay("them out: your own HRTF, sharpening, the listening room."));
        const QList<QComboBox*> choices =
            app.window.findChildren<QDialog*>().last()->findChildren<QComboBox*>();
        choices.first()->setCurrentIndex(2);
        for (const QStringList& options : {QStringList(), QStringList{"--head", head, "--sharpen"}}) {
            if (!options.isEmpty()) {
                choices.last()->setCurrentIndex(choices.last()->count() - 1);
                choices.last()->window()->findChild<QCheckBox*>()->click();
                QVERIFY(app.comesToSay("mine, sharpened"));
            }
            const QString file = scratch(QString("flat-%1.mp4").arg(options.size()));
            QVERIFY(app.click("Export…"));
            giveFileName(app, file);
            QVERIFY(app.comesToSay("Written: " + file));
            QCOMPARE(
                periphonWith(QStringList{"flat", sound, "-o", "asked.mp4", "--size", "16x16", "--force"} +
                             options)
                    .status,
                0);
            QVERIFY(floatBytes(readSound(file, 2).view()) ==
                    floatBytes(readSound(scratch("asked.mp4"), 2).view()));
        }
    }

    void aSilentShorterCutGetsTheSoundAndEachNoteOnce() {
        Application app;
        Document& document = app.session.document;
        const std::vector<Note>& notes = document.project().review.notes;
        const QString cut = countingClip("cut.mp4", 50, "", "25");
        QVERIFY(app.drop({film_}));
        document.edit("work", [&](Project& project) {
            project.review.notes = {{"early", 0.4, {}, "Too loud"}, {"late", 2.8, {}, "Fade"}};
            project.renders = {{toPath(mix_)}};
        });
        QVERIFY(app.finishesOpening() && asksAboutCut(app, cut));
        QTest::keyClicks(shiftField(app), "00:00:01:00");
        QVERIFY(app.comesToSay("the sound of \"film.mov\" goes along") &&
                app.comesToSay("1 note would lie past its end"));
        QVERIFY(app.click("OK"));
        QTRY_VERIFY_WITH_TIMEOUT(document.project().request.media == toPath(cut), kPatience);
        QCOMPARE(document.project().request.audio, toPath(film_));
        QCOMPARE(app.session.loader.programme().value().info().sound.value().offset, 1);
        QCOMPARE(notes.at(1).seconds, 49 / 25.0);
        document.edit("answer", [](Project& project) {
            project.review.notes[0].text = "Too loud, mended";
            project.review.notes[0].isDone = true;
        });

        for (const bool replaces : {false, true}) {
            app.session.loader.openFiles({film_}, Loader::LoneSound::PlaysAlone);
            QVERIFY(app.finishesOpening() && asksAboutCut(app, cut) &&
                    app.comesToSay("moved there before, by 1.000 s"));
            QCOMPARE(shiftField(app)->value(), 1);
            QTest::keyClicks(shiftField(app), "5f");
            QVERIFY((!replaces || app.click("Replace them")) && app.click("OK"));
            QTRY_VERIFY_WITH_TIMEOUT(document.project().request.media == toPath(cut), kPatience);
            QCOMPARE(notes.size(), 2U);
            QVERIFY(notes[0].isDone && notes[0].text == "Too loud, mended");
            CHECK_NEAR(notes[0].seconds, replaces ? 0.6 : 1.4, 1e-9);
            CHECK_NEAR(app.session.loader.programme().value().info().sound.value().offset, replaces ? 0.2 : 1,
                       1e-9);
        }
    }

    void aRecentFileThatHasMovedSaysSoAndIsFound() {
        Settings(scratch(QString(QTest::currentTestFunction()) + "/settings.ini"))
            .addRecentFile({scratch("gone/film.mov")});
        Application app;
        const QList<QToolButton*> tiles =
            app.window.findChild<QWidget*>("invitation")->findChildren<QToolButton*>();
        QCOMPARE(tiles.size(), 1);
        QTRY_VERIFY_WITH_TIMEOUT(tiles[0]->accessibleDescription().startsWith("Moved"), kPatience);
        tiles[0]->click();
        giveFileName(app, film_);
        QVERIFY(comesToOpen(app, "film.mov"));
        QCOMPARE(app.settings.recentFiles().size(), 1);
    }
};

int main(int argc, char** argv) {
    return runOnScreen<DialogsTest>(argc, argv);
}

#include "dialogs_test.moc"
