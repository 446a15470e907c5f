#pragma once

#include <QTest>

/// Like QVERIFY, but a failure shows both numbers.
#define CHECK_BELOW(value, limit) QCOMPARE_LT(static_cast<double>(value), static_cast<double>(limit))
#define CHECK_ABOVE(value, limit) QCOMPARE_GT(static_cast<double>(value), static_cast<double>(limit))
#define CHECK_NEAR(value, expected, tolerance)                                                               \
    do {                                                                                                     \
        const double actualValue = (value);                                                                  \
        CHECK_BELOW(actualValue, (expected) + (tolerance));                                                  \
        CHECK_ABOVE(actualValue, (expected) - (tolerance));                                                  \
    } while (false)
#define CHECK_CONTAINS(text, part)                                                                           \
    do {                                                                                                     \
        const QString& wholeText = QString(text);                                                            \
        QVERIFY2(wholeText.contains(part), qPrintable(wholeText));                                           \
    } while (false)
