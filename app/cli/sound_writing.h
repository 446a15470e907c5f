// What the commands that write a sound file do alike.
#pragma once

#include "app/cli/shared_options.h"
#include "engine/media/streaming.h"

namespace periphon {

Options outputOptions();

/// Opens the source's sound and the output, and says what the user should know of the sound.
class SoundWriting {
public:
    explicit SoundWriting(const Arguments& arguments);

    Programme& programme() { return programme_; }
    /// More inputs, which the output must not replace.
    void protect(const std::vector<std::filesystem::path>& files) {
        inputs_.insert(inputs_.end(), files.begin(), files.end());
    }
    /// Shows progress, and throws InputError if the user cancels.
    void run(const QString& activity,
             const std::function<bool(FieldSource&, PendingFile&, const ProgressCallback&)>& write);

private:
    QString outputName_;
    bool force_;
    Source source_;
    Programme programme_;
    std::vector<std::filesystem::path> inputs_ = programme_.files();
};

} // namespace periphon
