// The built program, run in the scratch folder.
#pragma once

#include "tests/support/files.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace periphon::test {

inline Outcome periphonWith(const QStringList& arguments) {
    return run(PERIPHON_PROGRAM, arguments);
}

inline QJsonObject jsonOf(const QStringList& arguments) {
    return QJsonDocument::fromJson(periphonWith(arguments + QStringList{"--json"}).output).object();
}

/// What is being written, or was left half done.
inline QStringList partFiles() {
    return QDir(scratch("")).entryList({"*.part"}, QDir::Files | QDir::Hidden);
}

} // namespace periphon::test
