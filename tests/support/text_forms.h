#pragma once

#include <QStringConverter>
#include <QStringList>

namespace periphon::test {

/// The same text as editors on other systems save it.
inline QByteArrayList savedForms(const QString& text) {
    const QString windows = QString(text).replace('\n', "\r\n");
    const auto encoded = [&](QStringConverter::Encoding encoding,
                             QStringConverter::Flags flags) -> QByteArray {
        return QStringEncoder(encoding, flags).encode(windows);
    };
    return {text.toUtf8(),
            QString(text).replace('\n', '\r').toUtf8(),
            text.toUpper().toUtf8(),
            text.toLower().toUtf8(),
            ("\n\n" + windows + "  \r\n\r\n").toLatin1(),
            encoded(QStringConverter::Utf8, QStringConverter::Flag::WriteBom),
            encoded(QStringConverter::Utf16LE, QStringConverter::Flag::WriteBom),
            encoded(QStringConverter::Utf16BE, QStringConverter::Flag::WriteBom),
            encoded(QStringConverter::Utf16LE, {}),
            QString(text).replace('-', QChar(0x2212)).toUtf8()};
}

} // namespace periphon::test
