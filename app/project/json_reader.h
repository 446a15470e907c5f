#pragma once

#include "app/project/choice_text.h"
#include "engine/base/keys.h"

#include <QJsonObject>

namespace periphon {

/// One object of a project file. What is absent has its usual value; what is wrong throws InputError, which
/// says where. Letter case does not matter in keys.
class JsonReader {
public:
    static constexpr int kLargestBytes = 32 << 20;

    static JsonReader ofFile(const std::filesystem::path& file, const std::string& kind = "project");
    /// `file` is a whole path, and `place` leads the keys in messages.
    JsonReader(const QJsonObject& object, std::filesystem::path file, QString place);

    bool has(const QString& key) const { return !valueOf(key).isUndefined(); }
    JsonReader object(const QString& key) const;
    std::vector<JsonReader> list(const QString& key, int most) const;
    bool isList(const QString& key) const { return valueOf(key).isArray(); }

    QString text(const QString& key) const;
    bool flag(const QString& key, bool usual = false) const;
    double number(const QString& key, double lowest, double highest, double usual = 0) const;
    /// Relative to the file's own folder. Empty if absent.
    std::filesystem::path path(const QString& key) const;

    /// `parse` takes the text in lower case.
    template <typename Parse>
    auto choice(const QString& key, Parse parse) const {
        auto value = text(key).isEmpty() ? std::nullopt : parse(plainKey(text(key)));
        if (!value && !text(key).isEmpty()) {
            fail(key, "cannot be \"" + text(key) + "\"");
        }
        return value;
    }

    /// The value of an enumeration, whose keys are in its order.
    template <typename Enum, typename Keys>
    Enum among(const QString& key, const Keys& keys, Enum usual) const {
        return choice(key, [&](const std::string& word) { return fromKey<Enum>(keys, word); })
            .value_or(usual);
    }

    [[noreturn]] void fail(const QString& key, const QString& fault) const;

private:
    QJsonValue valueOf(const QString& key) const;

    QJsonObject object_;
    std::filesystem::path file_;
    QString place_;
};

} // namespace periphon
