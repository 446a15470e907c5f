#pragma once

#include "engine/media/probe.h"
#include "hrir/heads.h"

#include <QString>

#include <memory>

namespace periphon {

/// What the user asked to open.
struct Source {
    MediaRequest request;
    bool isDemo = false;

    static Source demo() { return {{}, true}; }
};

/// How a field becomes sound for the ears.
struct Rendering {
    Head head = Head::Auto;
    int maxOrder = kMaxOrder;

    Head headFor(int order) const { return resolveHead(head, std::min(order, maxOrder)); }
    Ambinaural filtersFor(int order, int sampleRate) const {
        return ambinauralFor(head, std::min(order, maxOrder), sampleRate);
    }
    bool operator==(const Rendering&) const = default;
};

/// A source that has been looked into. The window and the commands both get their sound from here.
class Programme {
public:
    /// Throws InputError.
    explicit Programme(Source source);

    const Source& source() const { return source_; }
    const MediaInfo& info() const { return info_; }
    QString title() const;
    QString describeSound() const;
    int order() const { return info_.sound ? info_.sound->shape.order : 0; }
    /// For timecode and frame steps, even where there is no picture.
    double frameRate() const { return info_.picture ? info_.picture->frameRate : 25; }
    std::vector<std::filesystem::path> files() const {
        return {source_.request.media, source_.request.audio};
    }

    /// Throws InputError, with the reason, if there is no sound that can be played.
    void requireSound() const;
    /// Gives an empty sound where there is none.
    std::unique_ptr<FieldSource> openSound() const;

private:
    Source source_;
    MediaInfo info_;
};

} // namespace periphon
