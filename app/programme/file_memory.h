#pragma once

#include "app/project/project.h"

#include <QString>

namespace periphon {

/// What the user has chosen for particular files, in an INI file. Any thread may use a copy.
class FileMemory {
public:
    static constexpr int kFormatVersion = 2;

    explicit FileMemory(QString store) : store_(std::move(store)) {}

    /// Fills in each choice that the request leaves empty.
    MediaRequest recall(MediaRequest request) const;
    Turn recallTurn(const MediaRequest& request) const;
    /// An empty choice removes what was stored.
    void remember(const std::filesystem::path& soundFile, const SoundChoice& choice) const;
    void remember(const std::filesystem::path& pictureFile, const PictureChoice& choice) const;
    void remember(const std::filesystem::path& pictureFile, const std::filesystem::path& soundFile,
                  const Offset& offset) const;
    void remember(const MediaRequest& request, const Turn& turn) const;
    /// Stores nothing for a project that was opened by name, which keeps its own choices.
    void rememberChanges(const Project& before, const Project& after) const;

private:
    using Values = std::vector<std::pair<QString, QString>>;

    void store(const QString& subject, const Values& values) const;

    QString store_;
};

} // namespace periphon
