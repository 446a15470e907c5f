#pragma once

#include "tests/desk/desk.h"
#include "video/sphere_view.h"

#include <QApplication>
#include <QTest>

#include <clocale>

#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/lsan_interface.h>
#endif

namespace periphon::test {

/// Runs a test class in a Qt application of its own, on a private screen, with no sound device.
template <typename Test>
int runOnScreen(int argc, char** argv) {
    const Desk desk;
    SphereView::prepareOpenGl();
    const QApplication application(argc, argv);
    std::setlocale(LC_NUMERIC, "C");
    const int status = QTest::qExec(std::make_unique<Test>().get(), argc, argv);
#if defined(__SANITIZE_ADDRESS__)
    __lsan_do_leak_check(); // now, since what Mesa's driver holds looks lost once it is unloaded
#endif
    return status;
}

} // namespace periphon::test
