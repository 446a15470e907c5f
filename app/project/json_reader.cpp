#include "app/project/json_reader.h"

#include "app/paths.h"
#include "engine/base/file_name.h"
#include "engine/base/text_file.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QRegularExpression>

namespace periphon {

JsonReader JsonReader::ofFile(const std::filesystem::path& file, const std::string& kind) {
    const TextFile source(file, kLargestBytes);
    // A hand may leave a comma after the last line of a list. No JSON string holds a line end.
    static const QRegularExpression lastComma(R"(,(?=[ \t]*\n\s*[}\]]))");
    const QByteArray text = QString::fromStdString(source.text()).remove(lastComma).toUtf8();
    QJsonParseError error;
    const QJsonDocument document = QJsonDocument::fromJson(text, &error);
    if (document.isNull()) {
        source.fail(
            text.left(error.offset).count('\n'),
            "this is not a whole " + kind + " (" + error.errorString().toStdString() +
                "). If it was edited by hand, look for a missing bracket or comma, or for typographic "
                "quotes, spaces or minus signs");
    }
    return {document.object(), absolute(file), {}};
}

JsonReader::JsonReader(const QJsonObject& object, std::filesystem::path file, QString place)
    : file_(std::move(file)), place_(std::move(place)) {
    for (auto entry = object.begin(); entry != object.end(); ++entry) {
        if (!entry->isNull()) {
            object_[entry.key().trimmed().toLower()] = *entry;
        }
    }
}

QJsonValue JsonReader::valueOf(const QString& key) const {
    return object_.value(key);
}

void JsonReader::fail(const QString& key, const QString& fault) const {
    throw InputError("In " + quotedName(file_) + ", " + (place_ + key + " " + fault).toStdString() + ".");
}

JsonReader JsonReader::object(const QString& key) const {
    if (has(key) && !valueOf(key).isObject()) {
        fail(key, "must be in { }");
    }
    return {valueOf(key).toObject(), file_, place_ + key + "."};
}

std::vector<JsonReader> JsonReader::list(const QString& key, int most) const {
    const QJsonArray items = valueOf(key).toArray();
    if ((has(key) && !isList(key)) || items.size() > most) {
        fail(key, QString("must be a list of up to %1, in [ ]").arg(most));
    }
    std::vector<JsonReader> readers;
    for (const auto item : items) {
        const QString name = key + "[" + QString::number(readers.size() + 1) + "]";
        if (!item.isObject()) {
            fail(name, "must be in { }");
        }
        readers.emplace_back(item.toObject(), file_, place_ + name + ".");
    }
    return readers;
}

QString JsonReader::text(const QString& key) const {
    const QJsonValue value = valueOf(key);
    if (value.isArray() || value.isObject()) {
        fail(key, "must be text");
    }
    return value.toVariant().toString();
}

bool JsonReader::flag(const QString& key, bool usual) const {
    const std::string word = plainKey(text(key));
    if (has(key) && word != "true" && word != "false" && word != "1" && word != "0") {
        fail(key, "must be true or false");
    }
    return has(key) ? word == "true" || word == "1" : usual;
}

double JsonReader::number(const QString& key, double lowest, double highest, double usual) const {
    const QJsonValue value = valueOf(key);
    const double number = !has(key) ? usual
                          : value.isDouble()
                              ? value.toDouble()
                              : parseNumber(value.toString().trimmed().toStdString()).value_or(NAN);
    if (!(number >= lowest && number <= highest)) {
        fail(key, QString("must be a number from %1 to %2").arg(lowest).arg(highest));
    }
    return number;
}

std::filesystem::path JsonReader::path(const QString& key) const {
    if (text(key).isEmpty()) {
        return {};
    }
    std::error_code error;
    const std::filesystem::path whole = file_.parent_path() / toPath(text(key));
    const std::filesystem::path fromWindows = file_.parent_path() / toPath(text(key).replace('\\', '/'));
    const std::filesystem::path& found =
        !exists(whole, error) && exists(fromWindows, error) ? fromWindows : whole;
    // Behind a link, .. does not lead where it seems to.
    return !exists(found, error) || equivalent(found, found.lexically_normal(), error)
               ? found.lexically_normal()
               : found;
}

} // namespace periphon
