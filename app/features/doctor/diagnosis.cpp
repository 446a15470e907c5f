#include "app/features/doctor/diagnosis.h"

#include "engine/base/keys.h"

#include <QJsonArray>
#include <QRegularExpression>

namespace periphon {
namespace {

constexpr std::array kStatusKeys{"ok", "warning", "error"};

QString statusKey(Diagnosis::Status status) {
    return QString::fromStdString(keyAmong(kStatusKeys, status));
}

} // namespace

QJsonObject toJson(const Diagnoses& diagnoses) {
    QJsonArray checks;
    for (const Diagnosis& check : diagnoses) {
        checks << QJsonObject{
            {"code", check.code}, {"status", statusKey(check.status)}, {"message", check.message}};
    }
    return {{"checks", checks}};
}

Diagnoses diagnosesFromJson(const QJsonObject& object) {
    Diagnoses diagnoses;
    const QJsonArray checks = object["checks"].toArray();
    for (const auto& entry : checks) {
        const QJsonObject check = entry.toObject();
        diagnoses << Diagnosis{
            check["code"].toString(),
            fromKey<Diagnosis::Status>(kStatusKeys, check["status"].toString().toStdString())
                .value_or(Diagnosis::Status::Error),
            check["message"].toString()};
    }
    return diagnoses;
}

QString toReport(const Diagnoses& diagnoses) {
    QStringList lines;
    for (const Diagnosis& check : diagnoses) {
        lines << statusKey(check.status).leftJustified(9) + check.code.leftJustified(19) + check.message;
    }
    return lines.join('\n');
}

// From the first quote to the last, since a name may itself hold one.
QString withoutNames(QString message) {
    return message.replace(QRegularExpression(R"("(?!periphon ).*")"), "\"…\"")
        .replace(QRegularExpression(R"((?<![\w])/[^\s,;)]+)"), "…");
}

} // namespace periphon
