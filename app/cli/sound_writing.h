// What the commands that write a sound file do alike.
#pragma once

#include "app/cli/arguments.h"
#include "app/programme/programme.h"
#include "engine/base/pending_file.h"
#include "engine/base/progress.h"
#include "engine/sphere/field_source.h"

namespace periphon {

Options outputOptions();

/// Opens the project's sound and the output, and says what the user should know of the sound.
class SoundWriting {
public:
    explicit SoundWriting(const Arguments& arguments);
    SoundWriting(const Arguments& arguments, Project project);

    Programme& programme() { return programme_; }
    const std::filesystem::path& outputName() const { return outputName_; }
    /// More inputs, which the output must not replace.
    void protect(const std::vector<std::filesystem::path>& files) {
        inputs_.insert(inputs_.end(), files.begin(), files.end());
    }

    /// Opens the output, so that an unusable name is refused before any long work.
    PendingFile& prepare();
    /// Shows progress, and throws InputError if the user cancels.
    void run(const QString& activity,
             const std::function<bool(FieldSource&, PendingFile&, const ProgressCallback&)>& write);

private:
    std::filesystem::path outputName_;
    bool force_;
    Project project_;
    Programme programme_;
    std::vector<std::filesystem::path> inputs_ = programme_.files();
    std::optional<PendingFile> output_;
};

} // namespace periphon
