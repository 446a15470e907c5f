#pragma once

#include <rapidcheck.h>

#include <QtGlobal>

namespace periphon::test {

/// Checks a property on the same inputs in every run.
template <typename Property>
bool holds(Property property) {
    qputenv("RC_PARAMS", "seed=1 max_success=100");
    return rc::check(property);
}

/// Evenly from the range, in hundredths, at every size of test.
inline double anyBetween(int lowest, int highest) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(100 * lowest, 100 * highest + 1)) / 100.0;
}

inline int anyInteger(int lowest, int highest) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(lowest, highest + 1));
}

} // namespace periphon::test
