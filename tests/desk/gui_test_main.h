#pragma once

#include "tests/desk/desk.h"
#include "video/sphere_view.h"

#include <QApplication>
#include <QTest>

#include <clocale>

namespace periphon::test {

/// Runs a test class in a Qt application of its own, on a private screen, with no sound device.
template <typename Test>
int runOnScreen(int argc, char** argv) {
    const Desk desk;
    SphereView::prepareOpenGl();
    const QApplication application(argc, argv);
    std::setlocale(LC_NUMERIC, "C");
    Test test;
    return QTest::qExec(&test, argc, argv);
}

} // namespace periphon::test
