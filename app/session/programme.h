#pragma once

#include "app/session/file_memory.h"
#include "engine/media/converter.h"
#include "engine/media/describe.h"
#include "engine/mix/mixed_source.h"

#include <memory>

namespace periphon {

/// What the user asked to open.
struct Source {
    MediaRequest request;
    bool isDemo = false;
    bool recalls = true; ///< what was chosen for these files before still holds

    MixSettings mix;
    std::function<void(MixSettings&)> adjust; ///< changes the mix once anything has been recalled

    static Source demo() { return {{}, true}; }
    /// The files alone, with nothing that was chosen for them.
    Source asDelivered() const { return {{request.media, request.audio, request.headLocked}, isDemo, false}; }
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
    /// These four are of the mix.
    FieldShape shape() const { return info_.sound ? info_.sound->shape() : FieldShape(); }
    int order() const { return shape().order; }
    int sampleRate() const { return info_.sound ? info_.sound->tracks.sampleRate() : NoSound().sampleRate(); }
    double soundDuration() const { return info_.sound ? info_.sound->duration() : 0; }
    double duration() const { return info_.duration(); }
    /// A name for a file that is made from it, in the folder of its sound.
    QString nameBeside(const QString& ending) const;
    double frameRate() const { return info_.frameRate(); }
    /// All that it reads.
    std::vector<std::filesystem::path> files() const;

    void choosePicture(const PictureChoice& choice);
    const MixSettings& mix() const { return source_.mix; }
    void setMix(const MixSettings& mix) { source_.mix = mix; }
    /// For work on the sound alone, away from its picture.
    void dropOffset();

    /// Throws InputError, with the reason, if there is no sound that can be played.
    void requireMix() const;
    ConversionPlan planConversion(OutputFormat format, std::optional<int> order);
    /// What goes into the mixer. Gives an empty sound where there is none.
    std::unique_ptr<FieldSource> openSound() const;
    std::unique_ptr<Mixer> makeMixer(int rate) const;
    /// The sound as it leaves the mix, at its own rate unless given one.
    std::unique_ptr<MixedSource> openMix(std::optional<int> rate = {}) const;

private:
    Source source_;
    MediaInfo info_;
    std::optional<PictureInfo> pictureAsFound_;
};

} // namespace periphon
