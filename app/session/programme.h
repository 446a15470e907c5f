#pragma once

#include "app/project/source.h"
#include "app/session/file_memory.h"
#include "engine/media/converter.h"
#include "engine/media/media_info.h"
#include "engine/mix/mixed_source.h"

#include <QString>

#include <memory>

namespace periphon {

/// A source that has been looked into. The window and the commands both get their sound from here.
class Programme {
public:
    /// A file that cannot be used. The rest plays without it, and it stays in the source.
    struct Missing {
        std::filesystem::path file;
        std::string reason;
    };

    /// Throws InputError.
    Programme(Source source, const FileMemory& memory);

    /// With what was recalled filled in, so that opening it again gives the same.
    const Source& source() const { return source_; }
    const MediaRequest& request() const { return source_.request; }
    /// Of the picture and the recording.
    const MediaInfo& info() const { return info_; }
    /// The same, but with stems or a room its sound is the mix.
    MediaInfo infoAsMixed() const;
    const std::vector<Missing>& missing() const { return missing_; }
    /// Null if its file is missing.
    const Layer* layerOf(int stemId) const;
    const std::optional<SoundInfo>& roomResponse() const { return roomResponse_; }
    QString title() const;
    QString describeSound() const;

    /// These five are of the mix.
    FieldShape shape() const;
    int order() const { return shape().order; }
    int sampleRate() const;
    double soundDuration() const;
    double duration() const { return std::max(info_.duration(), soundDuration()); }
    /// A name for a file that is made from it, in the folder of its project or its sound.
    QString nameBeside(const QString& ending) const;
    double frameRate() const { return info_.frameRate(); }
    /// All that it reads.
    std::vector<std::filesystem::path> files() const;

    /// `source` opens like its own.
    void follow(const Source& source);
    const MixSettings& mix() const { return source_.mix; }
    /// With the same stems and room.
    void setMix(const MixSettings& mix) { source_.mix = mix; }
    /// For work on the sound alone, away from its picture. A project keeps its offset, for the sake of its
    /// stems.
    void dropOffset();

    /// Throws InputError, with the reason, if there is no sound that can be played or a part of it is
    /// missing.
    void requireMix() const;
    /// A project is mixed at the order that is asked for.
    ConversionPlan planConversion(OutputFormat format, std::optional<int> order);
    void mixAtLeastAt(int order);

    /// What goes into the mixer. Gives an empty sound where there is none.
    std::unique_ptr<FieldSource> openSound() const;
    std::unique_ptr<Mixer> makeMixer(int rate, LongConvolver::Pace pace = LongConvolver::Pace::Offline) const;
    /// The sound as it leaves the mix, at its own rate unless given one.
    std::unique_ptr<FieldSource> openMix(std::optional<int> rate = {}) const;
    /// The same, but it takes changes of the mix.
    std::unique_ptr<MixedSource> openThroughMixer(int rate) const;

private:
    void probeRecording(const FileMemory& memory);
    MediaInfo probeWhatIsThere();
    void probeLayers();
    FieldShape recordingShape() const { return info_.sound ? info_.sound->shape() : FieldShape(); }

    Source source_;
    MediaInfo info_;
    std::optional<PictureInfo> pictureAsFound_;
    std::vector<Layer> layers_;
    std::optional<SoundInfo> roomResponse_;
    double roomSeconds_ = 0; // 0 where there is no room
    std::vector<Missing> missing_;
};

} // namespace periphon
