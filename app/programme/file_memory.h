#pragma once

#include "app/project/source.h"

#include <QString>

namespace periphon {

/// What the user has chosen for particular files, in an INI file. Any thread may use a copy.
class FileMemory {
public:
    static constexpr int kFormatVersion = 1;

    explicit FileMemory(QString store) : store_(std::move(store)) {}

    /// Fills in what the request leaves open.
    MediaRequest recall(MediaRequest request) const;
    Turn recallTurn(const MediaRequest& request) const;
    /// An empty choice forgets.
    void remember(const std::filesystem::path& soundFile, const SoundChoice& choice) const;
    void remember(const std::filesystem::path& pictureFile, const PictureChoice& choice) const;
    void remember(const std::filesystem::path& pictureFile, const std::filesystem::path& soundFile,
                  const Offset& offset) const;
    void remember(const MediaRequest& request, const Turn& turn) const;
    /// Nothing of a project, which keeps its own choices.
    void rememberChanges(const Source& before, const Source& after) const;

private:
    using Values = std::vector<std::pair<QString, QString>>;

    void store(const QString& subject, const Values& values) const;

    QString store_;
};

} // namespace periphon
