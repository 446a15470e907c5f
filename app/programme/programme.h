#pragma once

#include "app/programme/file_memory.h"
#include "app/programme/renders.h"
#include "app/project/project.h"
#include "engine/formats/info/media_info.h"
#include "engine/live/live_input.h"
#include "engine/mix/mixed_source.h"
#include "engine/platform/file_stamp.h"

#include <QString>

#include <functional>
#include <memory>

namespace periphon {

/// Ends the message about a missing file of a project.
constexpr const char* kFindItInTheWindow = "Open the project in the window to find it again.";

using MixEdit = std::function<void(MixSettings&)>;

/// A project whose files have been probed. Every delivery gets its sound from here. It is always the mix that
/// the project has in use, and holds nothing of how that is listened to.
class Programme {
public:
    /// A file that cannot be used. The rest plays without it, and it stays in the project.
    struct Missing {
        std::filesystem::path file;
        std::string reason;
    };

    /// A live input takes the place of the recording. `adjust` changes the mix after the remembered choices
    /// have been applied. Throws InputError.
    Programme(Project project, const FileMemory& memory, std::shared_ptr<const LiveInput> live = {},
              const MixEdit& adjust = {});

    /// Includes the remembered choices, so that opening this project again gives the same programme.
    const Project& project() const { return project_; }
    const MediaRequest& request() const { return project_.request; }
    /// Describes the picture and the recording.
    const MediaInfo& info() const { return info_; }
    /// Like `info`, but where there are stems or a room it describes the sound of the mix.
    MediaInfo infoAsMixed() const;
    const std::vector<Missing>& missing() const { return missing_; }
    /// Null if the stem's file is missing.
    const Layer* layerOf(int stemId) const;
    const std::optional<SoundInfo>& roomResponse() const { return roomResponse_; }
    QString title() const;
    QString describeSound() const;

    FieldShape recordingShape() const { return info_.sound ? info_.sound->shape() : FieldShape(); }
    /// The shape, rate and length of the mix.
    FieldShape shape() const;
    int order() const { return shape().order; }
    int sampleRate() const;
    double soundDuration() const;
    double duration() const { return std::max(info_.duration(), soundDuration()); }
    /// Says what is cut off, if a delivery ends with the picture and the mix does not.
    std::optional<Warning> cutAtPicture() const;
    /// The length of the sound that `openMix` gives.
    double deliveredSoundDuration() const;
    double deliveredDuration() const {
        return std::max(info_.picture ? info_.picture->duration : 0, deliveredSoundDuration());
    }
    /// A name for an output file, in the folder of the project or the sound.
    QString nameBeside(const QString& ending) const;
    double frameRate() const { return info_.frameRate(); }
    /// Every file that the programme reads.
    std::vector<std::filesystem::path> files() const;
    /// The stamps of the media files at the time they were opened.
    const std::map<std::filesystem::path, FileStamp>& stamps() const { return stamps_; }
    FileStamp stampOf(const std::filesystem::path& file) const {
        return stamps_.contains(file) ? stamps_.at(file) : FileStamp();
    }
    const std::shared_ptr<const LiveInput>& live() const { return live_; }

    /// Mix 1, and then the finished mixes. Empty unless some are being compared.
    const std::vector<ComparedRender>& renders() const { return renders_; }
    int usedRender() const { return usedRender_; }
    /// `wanted` if it can be played; or else the one in use; or else the first that can.
    int playableRender(std::optional<int> wanted) const;
    /// The project, with the offset of each mix set to where that mix now plays.
    Project projectAsPlaced() const;
    /// The file that the recording comes from; empty if there is none.
    std::filesystem::path soundFile() const;
    /// The format and tracks that the user has chosen for the recording.
    const SoundChoice& soundChoice() const;

    /// Takes over an edited project that needs no reload.
    void follow(const Project& project);
    /// What is done to the sound. A finished mix has only the YouTube EQ and the limiter.
    const MixSettings& mix() const { return usedRender_ > 0 ? mastering_ : project_.mix; }
    /// The new mix must have the same stems and room.
    void setMix(const MixSettings& mix);
    /// If the user chose a format for an untagged file, lets a tag that is added later override that choice.
    void markChoiceForUntaggedFile();

    /// Throws InputError, with the reason, if there is no sound that can be played or a part of it is
    /// missing.
    void requireMix() const;
    /// The same, and throws a Refusal while the user has yet to choose the format of a part of the sound.
    void requireDeliverable() const;
    /// Chooses, for each such part, the format in which it is being played.
    void chooseFormatsAsPlayed(Project& project) const;
    /// A project is mixed at the order that is asked for.
    void mixAtLeastAt(int order);

    /// The sound as it is delivered, at its own rate unless given one. It throws InputError if a file is
    /// written over meanwhile.
    std::unique_ptr<FieldSource> openMix(std::optional<int> rate = {}) const;
    /// One stem or bed with its reverb, or the recording if no id is given. It has the shape and the length
    /// of the mix, and is not limited.
    std::unique_ptr<FieldSource> openAlone(std::optional<int> stemId) const;

private:
    friend class HeardMix;

    /// Describes sound that comes from no file.
    static SoundInfo madeSound(FieldShape shape, int sampleRate, double seconds, const char* how);

    void use(int index);
    /// Each part of the mix in use whose signal leaves its format open, with the project's interpretation of
    /// it.
    std::vector<std::pair<const SoundInfo*, std::optional<ChannelInterpretation>*>>
    unsettledSounds(Project& project) const;
    /// Whether the mix in use cannot be delivered without that file.
    bool isNeeded(const Missing& missing) const;
    /// The stems and beds that sound in the mix that is in use.
    std::span<const Layer> layers() const { return usedRender_ > 0 ? std::span<const Layer>() : layers_; }
    /// What goes into the mixer. Gives an empty sound where there is none.
    std::unique_ptr<FieldSource> openUnmixed() const { return openUnmixedFor(soundDuration()); }
    /// Stems are followed by silence until `seconds`.
    std::unique_ptr<FieldSource> openUnmixedFor(double seconds) const;
    std::unique_ptr<FieldSource> openRecording(bool isSilent) const;
    std::unique_ptr<Mixer> makeMixer(int rate, LongConvolver::Pace pace) const {
        return makeMixerOf(mix(), layers_, rate, pace);
    }
    std::unique_ptr<Mixer> makeMixerOf(const MixSettings& settings, const std::vector<Layer>& layers,
                                       int rate, LongConvolver::Pace pace) const;
    /// Whether a delivery stops at the end of the film, whatever the mix holds after it.
    bool endsWithPicture() const;
    /// The length of a delivery before any cut. Unlike playback, it has the reverb's tail after a film.
    double uncutDuration() const;
    std::unique_ptr<FieldSource> asDelivered(std::unique_ptr<FieldSource> sound) const;
    std::unique_ptr<MixedSource> openThroughMixer(int rate) const;

    void probeRecording(const FileMemory& memory);
    MediaInfo probeExistingFiles();
    void probeLayers();
    void probeRenders(const FileMemory& memory);
    void takeLiveSound();

    Project project_;
    MediaInfo info_;
    std::optional<PictureInfo> pictureAsFound_;
    std::vector<Layer> layers_;
    std::optional<SoundInfo> roomResponse_;
    double roomSeconds_ = 0; // 0 where there is no room
    std::vector<Missing> missing_;
    std::map<std::filesystem::path, FileStamp> stamps_;
    std::shared_ptr<const LiveInput> live_;
    std::vector<ComparedRender> renders_;
    int usedRender_ = 0;
    MixSettings mastering_;
};

} // namespace periphon
