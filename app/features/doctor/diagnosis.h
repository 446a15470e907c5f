#pragma once

#include <QJsonObject>
#include <QList>
#include <QString>

namespace periphon {

/// One thing that was checked. Scripts may rely on `code` and `status`. A fault's message ends with its
/// remedy.
struct Diagnosis {
    enum class Status { Ok, Warning, Error };

    QString code;
    Status status = Status::Ok;
    QString message;
};

using Diagnoses = QList<Diagnosis>;

QJsonObject toJson(const Diagnoses& diagnoses);
Diagnoses diagnosesFromJson(const QJsonObject& object);
/// A line for each.
QString toReport(const Diagnoses& diagnoses);

/// Leaves out the names of files and devices, which messages give in quotes, and paths.
QString withoutNames(QString message);

} // namespace periphon
