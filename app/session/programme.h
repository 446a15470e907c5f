#pragma once

#include "app/session/file_memory.h"
#include "engine/media/describe.h"

#include <memory>

namespace periphon {

/// What the user asked to open.
struct Source {
    MediaRequest request;
    bool isDemo = false;
    bool recalls = true; ///< what was chosen for these files before still holds

    static Source demo() { return {{}, true}; }
};

/// A source that has been looked into. The window and the commands both get their sound from here.
class Programme {
public:
    /// Throws InputError.
    Programme(Source source, const FileMemory& memory);

    /// With what was recalled filled in, so that opening it again gives the same.
    const Source& source() const { return source_; }
    const MediaRequest& request() const { return source_.request; }
    const MediaInfo& info() const { return info_; }
    QString title() const;
    QString describeSound() const;
    int order() const { return info_.sound ? info_.sound->shape().order : 0; }
    double frameRate() const { return info_.frameRate(); }
    /// All that it reads.
    std::vector<std::filesystem::path> files() const;

    void choosePicture(const PictureChoice& choice);
    /// For work on the sound alone, away from its picture.
    void dropOffset();

    /// Throws InputError, with the reason, if there is no sound that can be played.
    const SoundInfo& requireSound() const;
    /// Gives an empty sound where there is none.
    std::unique_ptr<FieldSource> openSound() const;

private:
    Source source_;
    MediaInfo info_;
    std::optional<PictureInfo> pictureAsFound_;
};

} // namespace periphon
