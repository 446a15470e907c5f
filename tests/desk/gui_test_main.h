#pragma once

#include "tests/desk/desk.h"
#include "video/view/sphere_view.h"

#include <QApplication>
#include <QTest>

#include <clocale>

#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/lsan_interface.h>
#endif

namespace periphon::test {

/// A widget that is shown before it has its parent flashes up as a window. That takes the keyboard for a
/// moment, and what is typed then is lost. This fails the test in which it happens.
class StrayWindowWatch final : public QObject {
public:
    StrayWindowWatch() { qApp->installEventFilter(this); }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        if (event->type() == QEvent::Show && watched->isWidgetType() && watched->parent() == nullptr) {
            watched->setProperty("wasWindow", true);
        } else if (event->type() == QEvent::ParentChange && watched->property("wasWindow").toBool()) {
            QTest::qFail(QByteArray("A stray window was shown: ") + watched->metaObject()->className(),
                         __FILE__, __LINE__);
        }
        return false;
    }
};

/// Runs a test class in a Qt application of its own, on a private screen, with no sound device.
template <typename Test>
int runOnScreen(int argc, char** argv) {
    const Desk desk;
    SphereView::prepareOpenGl();
    const QApplication application(argc, argv);
    const StrayWindowWatch watch;
    std::setlocale(LC_NUMERIC, "C");
    const int status = QTest::qExec(std::make_unique<Test>().get(), argc, argv);
#if defined(__SANITIZE_ADDRESS__)
    __lsan_do_leak_check(); // now, since what Mesa's driver holds looks lost once it is unloaded
#endif
    return status;
}

} // namespace periphon::test
