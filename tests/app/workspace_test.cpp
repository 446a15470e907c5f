// The workspaces, and the ways to an action that are not a menu or a key.
#include "app/widgets/theme.h"
#include "tests/app/application.h"
#include "tests/desk/clips.h"
#include "tests/desk/gui_test_main.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/oracles.h"
#include "video/view/sphere_view.h"

#include <QScrollArea>
#include <QScrollBar>
#include <QTextBrowser>

using namespace periphon;
using namespace periphon::test;

class WorkspaceTest : public QObject {
    Q_OBJECT

    QString film_ = markerClip();

    static SphereView& viewOf(Application& app) { return *app.window.shell().view(); }
    static QPoint middleOf(Application& app) { return QRect({}, viewOf(app).size()).center(); }
    static bool opensPaused(Application& app, const QString& file) {
        app.session.loader.openFile(toPath(file), {.playing = false});
        return app.finishesOpening();
    }
    static bool chooseFromPopup(const QString& text) {
        auto* menu = qobject_cast<QMenu*>(QApplication::activePopupWidget());
        if (menu == nullptr) {
            return false;
        }
        for (QAction* action : menu->actions()) {
            if (action->iconText().startsWith(text)) {
                QTest::mouseClick(menu, Qt::LeftButton, {}, menu->actionGeometry(action).center());
                return true;
            }
        }
        return false;
    }
    static void rightClick(QWidget& widget, QPoint point) {
        QContextMenuEvent event(QContextMenuEvent::Mouse, point, widget.mapToGlobal(point));
        QCoreApplication::sendEvent(&widget, &event);
    }

private slots:
    void initTestCase() { applyTheme(); }
    void cleanup() { removeProjects(); }

    void eachWorkspaceIsAsItWasLeft() {
        {
            Application app;
            QVERIFY(app.click("Mix") && app.click("Reverb") && app.click("Review"));
            app.press(Qt::Key_E);
            app.press(Qt::Key_T); // a guest, which is not remembered
        }
        Application app;
        const Panels& panels = app.window.shell().panels();
        const std::map<QString, QStringList> expected{
            {"Watch", {}}, {"Review", {"meters", "notes"}}, {"Mix", {"meters", "room"}}, {"Show", {"show"}}};
        for (const auto& [workspace, shown] : expected) {
            QVERIFY(app.click(workspace));
            QCOMPARE(panels.shownNames(), shown);
        }
    }

    void inTheSmallestWindowNothingIsLostAndThePictureIsLargest() {
        Application app;
        QVERIFY(opensPaused(app, film_));
        app.press(Qt::Key_BracketRight);
        Panels& panels = app.window.shell().panels();
        panels.enter(Workspace::Mix);
        app.window.resize(800, 500);
        for (const QString& name : panels.allNames()) {
            panels.setShown(name);
            QVERIFY(app.comesToSay("33 ms later") && app.comesToSay("0:00 / 0:20") &&
                    app.comesToSay("headphones"));
            finishLayouts();
            QCOMPARE(app.window.size(), QSize(800, 500));
            CHECK_ABOVE(viewOf(app).width(), panels.panelColumn().width());
            QVERIFY2(app.window.findChild<QScrollArea*>(name)->horizontalScrollBar()->maximum() == 0,
                     qPrintable(name));
        }
    }

    void thePaletteKnowsTheFieldsWords_data() {
        QTest::addColumn<QString>("typed");
        QTest::addColumn<QString>("said");
        QTest::newRow("reverb") << "reverb"
                                << "Choose a room";
        QTest::newRow("hrtf") << "binaural kemar"
                              << "KEMAR";
        QTest::newRow("youtube") << "upload youtube"
                                 << "the picture is copied";
        QTest::newRow("phone") << "phone"
                               << "Choose the tracker";
        QTest::newRow("surround") << "5.1"
                                  << "5.1";
    }
    void thePaletteKnowsTheFieldsWords() {
        const QFETCH(QString, typed);
        const QFETCH(QString, said);
        Application app;
        QVERIFY(opensPaused(app, film_) && !app.visibleText().contains(said));
        app.press(Qt::Key_P, Qt::ControlModifier | Qt::ShiftModifier);
        auto* field = app.window.findChild<QDialog*>()->findChild<QLineEdit*>();
        QTest::keyClicks(field, typed);
        QTest::keyClick(field, Qt::Key_Return);
        QVERIFY(app.comesToSay(said));
    }

    void theManualIsSearched() {
        Application app;
        QVERIFY(app.trigger("Manual"));
        const auto* manual = app.window.findChild<QDialog*>();
        QTest::keyClicks(manual->findChild<QLineEdit*>(), "hrtf");
        QCOMPARE(manual->findChild<QTextBrowser*>()->textCursor().selectedText(), "HRTF");
    }

    void aPinIsDraggedAndRightClicked() {
        Application app;
        QVERIFY(opensPaused(app, film_));
        QTest::mouseClick(&viewOf(app), Qt::RightButton, {}, middleOf(app));
        QVERIFY(chooseFromPopup("Add a note") && app.comesToSay("Done"));
        const std::vector<Note>& notes = app.session.document.project().review.notes;
        const QPoint head = middleOf(app) - QPoint(0, 22);
        const QPoint way(static_cast<int>(viewOf(app).width() / 2.0 * std::tan((30_deg).radians()) /
                                          std::tan((50_deg).radians())),
                         0);
        QTest::mousePress(&viewOf(app), Qt::LeftButton, {}, head);
        QTest::mouseMove(&viewOf(app), head - way);
        QTest::mouseRelease(&viewOf(app), Qt::LeftButton, {}, head - way);
        CHECK_NEAR(notes.at(0).view.look.azimuth.value(), 30, 0.5);
        QCOMPARE(app.session.gaze.viewpoint().look, Direction());
        QTest::mouseClick(&viewOf(app), Qt::RightButton, {}, head - way);
        QVERIFY(chooseFromPopup("Done") && notes.at(0).isDone);
    }

    void notesAreSearchedAndAReplyIsKeptWhenItsNoteIsLeft() {
        Application app;
        QVERIFY(opensPaused(
            app, writeBytes("noted.periphon", R"({"periphon_project": 2, "media": "markers.mp4", "notes": [
            {"time": 1, "text": "Door slams"}, {"time": 2, "text": "Wind", "done": true}, {"time": 3, "text": "Steps"}]})")));
        QVERIFY(app.click("Review"));
        app.press(Qt::Key_PageDown);
        QTest::keyClicks(app.window.findChild<QLineEdit*>("reply"), "too much wind");
        app.features.review.reviewing.select({});
        QCOMPARE(app.session.document.project().review.notes.at(0).replies.at(0).text, "too much wind");
        const QWidget* page = app.window.shell().panels().frontPage();
        QTest::keyClicks(page->findChild<QLineEdit*>(), "WIND");
        QCOMPARE(page->findChild<QListWidget*>()->count(), 2);
        page->findChild<QComboBox*>()->setCurrentText("To do");
        QCOMPARE(page->findChild<QListWidget*>()->count(), 1);
    }

    void theTimelineZoomsShowsPicturesAndIsRightClicked() {
        Application app;
        QVERIFY(opensPaused(app, film_) && app.comesToSay("0:00 / 0:20"));
        SeekBar& timeline = app.window.shell().timeline();
        app.press(Qt::Key_Plus, Qt::ControlModifier);
        Screen::xdotool(
            QString("mousemove 300 %1 mousemove 310 %1").arg(timeline.mapToGlobal(QPoint(0, 9)).y()));
        const QLabel* picture = timeline.findChild<QLabel*>();
        QTRY_VERIFY_WITH_TIMEOUT(picture->isVisible() && !picture->pixmap().isNull(), kPatience);
        QVERIFY(isAlike(picture->pixmap().toImage().pixelColor(160, 90), marker::kFront));
        rightClick(timeline, timeline.rect().center());
        QVERIFY(chooseFromPopup("Set the in point"));
        CHECK_NEAR(app.session.document.project().review.stretch.in.value_or(0), 5, 0.05);
    }

    void aPuckAndTheMetersAreRightClicked() {
        Application app;
        QVERIFY(opensPaused(app, film_));
        app.features.stems.editor.add({writeWave("line.wav", encode(noise(kRate), {}, 0).view())},
                                      StemEditor::Role::Stem, {});
        QVERIFY(app.finishesOpening() && app.click("Mix") && app.click("Stems") &&
                app.comesToSay("Add a reverb"));
        QVERIFY(!app.visibleText().contains("Reverb width") && app.click("Add a reverb") &&
                app.comesToSay("Reverb width"));
        QTest::mouseClick(&viewOf(app), Qt::RightButton, {}, middleOf(app));
        QVERIFY(chooseFromPopup("Mute") && app.session.document.mix().stems.at(0).isMuted);

        bool hasChosen = false;
        QTimer::singleShot(0,
                           [&] { hasChosen = chooseFromPopup("Reset the meters"); }); // Qt's own menu blocks
        rightClick(*app.window.findChild<QScrollArea*>("meters")->widget(), {20, 40});
        QVERIFY(hasChosen);
    }

    void theEmptyWindowResumesRecentWork() {
        {
            Application app;
            QVERIFY(opensPaused(app, film_));
            app.session.gaze.set({{90_deg}});
            QVERIFY(app.window.close());
        }
        Application app;
        const QToolButton* recent = app.window.findChild<QWidget*>("invitation")->findChild<QToolButton*>();
        QTRY_VERIFY_WITH_TIMEOUT(
            isAlike(recent->icon().pixmap(160, 90).toImage().pixelColor(80, 45), marker::kLeft), kPatience);
        QVERIFY(app.click("markers.mp4") && app.finishesOpening());
        QCOMPARE(app.session.gaze.viewpoint().look.azimuth.value(), 90);
    }

    void aMixOfAnotherLengthBringsAWord() {
        Application app;
        QVERIFY(app.drop({film_, writeWave("long.wav", ambixScene(1, 59 * kRate).view())}));
        QVERIFY(app.comesToSay("The sound lasts 0:59, but the picture 0:20"));
    }

    void speakersHaveNamesAndAWayBack() {
        Application app;
        QVERIFY(opensPaused(app, film_) && app.choose("Listen on", "5.1") &&
                app.comesToSay("Back to headphones"));
        QCOMPARE(app.features.meters.outputNames.mid(0, 4), QStringList({"L", "R", "C", "LFE"}));
        QVERIFY(app.choose("Listen on", "As virtual speakers") &&
                app.comesToSay("virtual speakers, 5.1, on headphones"));
        QCOMPARE(app.features.meters.outputNames, QStringList({"L", "R"}));
        QVERIFY(app.choose("Listen on", "As virtual speakers") && app.comesToSay("Back to headphones"));
        QVERIFY(app.click("Back to headphones"));
        QTRY_COMPARE_WITH_TIMEOUT(app.features.meters.outputNames, QStringList({"L", "R"}), kPatience);
    }
};

int main(int argc, char** argv) {
    return runOnScreen<WorkspaceTest>(argc, argv);
}

#include "workspace_test.moc"
