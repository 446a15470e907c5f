// Walks every panel and dialog of the real window, as someone would who has no mouse, or poor sight.
#include "app/widgets/theme.h"
#include "tests/app/application.h"
#include "tests/desk/clips.h"
#include "tests/desk/gui_test_main.h"
#include "tests/support/forge.h"
#include "tests/support/format_oracles.h"
#include "tests/support/oracles.h"

#include <QAbstractItemView>
#include <QHeaderView>
#include <QPlainTextEdit>
#include <QPointer>
#include <QScrollArea>
#include <QScrollBar>
#include <QTableWidget>

using namespace periphon;
using namespace periphon::test;

namespace {

template <typename... Kinds>
bool isOneOf(const QObject* object) {
    return (... || (qobject_cast<const Kinds*>(object) != nullptr));
}

/// Not the parts that Qt makes inside a control.
bool isControl(const QWidget& widget) {
    return widget.isVisible() &&
           isOneOf<QAbstractButton, QAbstractSlider, QAbstractSpinBox, QComboBox, QLineEdit, QPlainTextEdit,
                   QTextEdit, QListView>(&widget) &&
           !isOneOf<QScrollBar>(&widget) &&
           !isOneOf<QAbstractSpinBox, QComboBox, QTableWidget>(widget.parent());
}

QString nameOf(const QWidget& control) {
    const auto* button = qobject_cast<const QAbstractButton*>(&control);
    QString name =
        control.accessibleName().isEmpty() && button != nullptr ? button->text() : control.accessibleName();
    for (const QLabel* label : control.window()->findChildren<QLabel*>()) {
        name = name.isEmpty() && label->buddy() == &control ? label->text() : name;
    }
    return name;
}

/// Those that the Tab key visits, by pressing it.
QSet<const QWidget*> tabStopsOf(QWidget& window) {
    QSet<const QWidget*> stops;
    for (int press = 0; press < 120; ++press) {
        QTest::keyClick(window.windowHandle(), Qt::Key_Tab);
        stops << QApplication::focusWidget();
    }
    return stops;
}

/// WCAG 2's.
double luminanceOf(QRgb colour) {
    const auto linear = [](int level) {
        return level <= 10 ? level / 255.0 / 12.92 : std::pow((level / 255.0 + 0.055) / 1.055, 2.4);
    };
    return 0.2126 * linear(qRed(colour)) + 0.7152 * linear(qGreen(colour)) + 0.0722 * linear(qBlue(colour));
}

/// Of the pixels that are drawn: the commonest colour against the one that differs most from it.
double contrastOf(const QImage& image) {
    std::map<QRgb, int> counts;
    for (int pixel = 0; pixel < image.width() * image.height(); ++pixel) {
        ++counts[image.pixel(pixel % image.width(), pixel / image.width())];
    }
    const double ground =
        luminanceOf(
            std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first) +
        0.05;
    double most = 1;
    for (const auto& [colour, count] : counts) {
        const double ink = luminanceOf(colour) + 0.05;
        most = std::max({most, ink / ground, ground / ink});
    }
    return most;
}

struct Audit {
    QStringList faults;
    int controls = 0;
    double leastContrast = INFINITY;

    void walk(QWidget& window, const QString& place) {
        finishLayouts();
        // A message from the background rebuilds the notice bar. Buttons made after Tab has passed are judged
        // in the next walk.
        const QList<QWidget*> present = window.findChildren<QWidget*>();
        const QList<QPointer<QWidget>> widgets(present.begin(), present.end());
        const QSet<const QWidget*> stops = tabStopsOf(window);
        QApplication::focusWidget()->clearFocus();
        QTest::mouseClick(&window, Qt::LeftButton, {}, {1, 1}); // takes the focus ring away
        for (const QPointer<QWidget>& widget : widgets) {
            if (widget.isNull()) {
                continue;
            }
            if (widget->window() == &window && isControl(*widget)) {
                checkControl(*widget, stops, place);
            }
            if (widget->window() == &window && widget->isEnabled() && widget->isVisible()) {
                checkText(*widget, place);
            }
        }
    }

    void checkControl(const QWidget& control, const QSet<const QWidget*>& stops, const QString& place) {
        ++controls;
        const QString name = nameOf(control);
        const bool hasTwin =
            isOneOf<QSlider>(&control) && stops.contains(control.parentWidget()->focusProxy());
        if (name.isEmpty()) {
            faults << place + ": a " + control.metaObject()->className() + " has no name";
        }
        if (control.isEnabled() && !stops.contains(&control) && !hasTwin) {
            faults << place + ": Tab does not reach " + name;
        }
    }

    void checkText(QWidget& widget, const QString& place) {
        const auto* field = qobject_cast<QLineEdit*>(&widget);
        const auto* tool = qobject_cast<QToolButton*>(&widget);
        const QString text = field != nullptr              ? field->text() + field->placeholderText()
                             : isOneOf<QComboBox>(&widget) ? widget.property("currentText").toString()
                                                           : widget.property("text").toString();
        if (!text.contains(QRegularExpression("[A-Za-z0-9]")) ||
            (tool != nullptr && !tool->icon().isNull())) {
            return;
        }
        for (QWidget* owner = &widget; owner != nullptr; owner = owner->parentWidget()) {
            if (auto* scroll = qobject_cast<QScrollArea*>(owner)) {
                scroll->ensureWidgetVisible(&widget);
            }
        }
        const QRect inner = widget.rect().adjusted(isOneOf<QCheckBox>(&widget) ? 18 : 0, 2,
                                                   isOneOf<QComboBox>(&widget) ? -20 : 0, -2);
        const double contrast = contrastOf(
            widget.window()->grab(inner.translated(widget.mapTo(widget.window(), QPoint()))).toImage());
        leastContrast = std::min(leastContrast, contrast);
        if (contrast < 4.5) {
            faults << QString("%1: \"%2\" has a contrast of %3").arg(place, text).arg(contrast);
        }
    }
};

} // namespace

class AccessTest : public QObject {
    Q_OBJECT

    /// With something of everything, so that no panel is empty.
    static bool furnish(Application& app) {
        const QString project = writeBytes("full.periphon", R"({"periphon_project": 2, "media": "silent.mp4",
            "sound": {"file": "mix.wav"}, "renders": [{"file": "mix.wav"}], "stems": [{"file": "line.wav"}], "room": {"name": "hall"},
            "notes": [{"time": 1, "text": "Too loud", "replies": [{"text": "Agreed"}]}]})");
        countingClip("silent.mp4", 90, "");
        writeWave("mix.wav", ambixScene(3).view());
        writeWave("line.wav", encode(noise(kRate), {}, 0).view());
        if (!app.drop({project})) {
            return false;
        }
        app.press(Qt::Key_PageDown);
        app.features.show.setup.resume();
        app.features.show.setup.add({project});
        app.features.audition.daw.use({.chase = {ChaseSpec::Kind::Jack}});
        return QTest::qWaitFor([&] { return !app.features.show.setup.isBusy(); }, kPatience);
    }

private slots:
    void initTestCase() { applyTheme(); }

    void everyControlIsNamedReachedAndLegible() {
        Application app;
        Audit audit;
        audit.walk(app.window, "the empty window");
        QVERIFY(furnish(app));
        Panels& panels = app.window.shell().panels();
        panels.enter(Workspace::Mix);
        for (const QString& name : panels.allNames()) {
            panels.setShown(name);
            if (name == "check") {
                QVERIFY(app.comesToSay("Warning:"));
            }
            audit.walk(app.window, name);
        }
        app.features.monitor.decoding.listenOn("5.1");
        panels.setShown("monitor");
        QVERIFY(app.comesToSay("To speakers, 5.1") && app.finishesOpening());
        audit.walk(app.window, "speakers");

        for (const char* action :
             {"Export a 360", "Convert", "Export the notes", "Export a flat", "Offset", "Go to a timecode",
              "Find a command", "Manual", "Shortcuts", "Start the show"}) {
            QVERIFY2(app.trigger(action), action);
            QPointer dialog = app.window.findChildren<QDialog*>().constLast();
            // qWaitForWindowActive would return as soon as the dialog's parent is active.
            QVERIFY(QTest::qWaitFor([&] { return QApplication::activeWindow() == dialog; }, kPatience));
            audit.walk(*dialog, action);
            dialog->close();
            QVERIFY(QTest::qWaitFor([&] { return dialog.isNull(); }, kPatience));
        }
        qInfo("%d controls were visited; the least contrast is %.1f", audit.controls, audit.leastContrast);
        QVERIFY2(audit.faults.isEmpty(), qPrintable(audit.faults.join('\n')));
        CHECK_ABOVE(audit.controls, 300);
    }

    void theWalkFindsWhatIsWrong() {
        QDialog dialog;
        (new QLineEdit(&dialog))->move(0, 60);
        auto* faint = new QPushButton("Faint", &dialog);
        faint->setStyleSheet("color: #555555");
        faint->setFocusPolicy(Qt::NoFocus);
        dialog.show();
        QVERIFY(QTest::qWaitForWindowActive(&dialog, kPatience));
        Audit audit;
        audit.walk(dialog, "trap");
        QCOMPARE(audit.faults.size(), 3);
    }
};

int main(int argc, char** argv) {
    return runOnScreen<AccessTest>(argc, argv);
}

#include "access_test.moc"
