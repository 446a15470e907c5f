#pragma once

#include <QStringConverter>
#include <QStringList>

namespace periphon::test {

/// The same text as editors on other systems save it.
inline QByteArrayList encodedForms(const QString& text) {
    const QString windows = QString(text).replace('\n', "\r\n");
    const auto encoded = [&](QStringConverter::Encoding encoding,
                             QStringConverter::Flags flags) -> QByteArray {
        return QStringEncoder(encoding, flags).encode(windows);
    };
    return {text.toUtf8(),
            QString(text).replace('\n', '\r').toUtf8(),
            ("\n\n" + windows + "  \r\n\r\n").toUtf8(),
            encoded(QStringConverter::Utf8, QStringConverter::Flag::WriteBom),
            encoded(QStringConverter::Utf16LE, QStringConverter::Flag::WriteBom),
            encoded(QStringConverter::Utf16BE, QStringConverter::Flag::WriteBom)};
}

/// Those, and the text in either letter case.
inline QByteArrayList savedForms(const QString& text) {
    return encodedForms(text) + QByteArrayList{text.toUpper().toUtf8(), text.toLower().toUtf8()};
}

} // namespace periphon::test
