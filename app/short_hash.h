#pragma once

#include <QCryptographicHash>
#include <QString>

namespace periphon {

/// Sixteen hexadecimal digits that stand for a text. Stored files are named by it, so it must never change.
inline QString shortHashOf(const QString& text) {
    return QCryptographicHash::hash(text.toUtf8(), QCryptographicHash::Sha1).toHex().left(16);
}

} // namespace periphon
