#pragma once

#include <QVariant>

namespace periphon {

/// A value from an INI file, or `usual` if it is no number or out of range.
inline double numberWithin(const QVariant& stored, double lowest, double highest, double usual) {
    bool isValid = false;
    const double value = stored.toDouble(&isValid);
    return isValid && value >= lowest && value <= highest ? value : usual;
}

} // namespace periphon
