#pragma once

#include <QTextBoundaryFinder>

namespace periphon {

/// Up to `length` UTF-16 units of the text. It never ends inside a character, such as an emoji or a letter
/// with its accent.
inline QString startOf(const QString& text, qsizetype length) {
    if (text.size() <= length) {
        return text;
    }
    QTextBoundaryFinder characters(QTextBoundaryFinder::Grapheme, text);
    characters.setPosition(length);
    return text.first(characters.isAtBoundary() ? length : characters.toPreviousBoundary());
}

} // namespace periphon
