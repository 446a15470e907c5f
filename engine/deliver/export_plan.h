#pragma once

#include "engine/deliver/extras.h"
#include "engine/write/refusal.h"

namespace periphon {

constexpr int kWidestStill = 3840;

/// The codings that IAMF is written in: "opus", "flac" or "pcm".
std::optional<SoundCoding> iamfCodingFromKey(const std::string& key);

/// What an export will hold, settled before anything is written.
struct ExportPlan {
    PictureInfo picture; ///< with the layout that it is tagged with
    bool copiesPicture = false;
    ContainerType wrapping = ContainerType::Mov;
    SoundCoding coding = SoundCoding::Pcm;
    FieldShape shape;
    int sampleRate = 0;
    double duration = 0;
    std::vector<Warning> losses;
    bool swapsEyes = false; ///< of a top-bottom picture, as it is encoded
    bool isIamf = false;
    FrameTurn turnOfStill; ///< applied to a photograph's pixels; `picture` describes the result
    bool allowsDamage = false;
    Extras extras;
    /// The layout of the stored frames, if their pose or their black bars are taken out of the pixels.
    std::optional<PictureLayout> redrawnFrom;

    bool isTbe() const { return wrapping == ContainerType::Matroska; }
    int storedChannels() const;
    /// "1st-order ambiX + head-locked, 24-bit PCM at 48000 Hz"
    std::string soundDescription() const;
    /// "the picture is copied as it is"
    std::string pictureDescription() const;
};

struct ExportOptions {
    Platform platform = Platform::Youtube;
    ContainerType wrapping = ContainerType::Mov;
    std::optional<int> order; ///< as high as the platform takes, unless given
    bool keepsHeadLocked = true;
    SoundCoding iamfCoding = SoundCoding::Opus; ///< for Eclipsa
    bool allowsDamage = false;
};

struct ExportSound {
    FieldShape shape;
    int sampleRate = 0;
    double duration = 0;
    std::optional<double> startSeconds; ///< since midnight
};

/// Chosen by the file's extension. Throws InputError if the platform does not take that container.
ContainerType containerTypeOf(const std::filesystem::path& output, Platform platform = Platform::Vlc);
/// `wanted`, unless the platform takes only one container.
ContainerType containerFor(Platform platform, ContainerType wanted);

/// The nearest frame's timecode; nothing at a frame rate that a timecode track cannot hold.
std::optional<Timecode> timecodeOfStart(double secondsSinceMidnight, double frameRate);

/// The shape that is delivered. Whatever is dropped is added to `losses`. Throws InputError if the sound has
/// no field, or lacks the requested order.
FieldShape shapeFor(const ExportSound& sound, const ExportOptions& options, std::vector<Warning>& losses);
/// Reads no file, so the plan's extras stay empty. Throws InputError if the picture or the sound cannot be
/// delivered.
ExportPlan planExport(const PictureInfo& picture, const ExportSound& sound, const ExportOptions& options);
/// Reads the film, and adds to the plan what only the film can tell. `sound` is the recording that is
/// delivered. Throws InputError.
void examineFilm(ExportPlan& plan, const PictureInfo& picture, const std::optional<SoundInfo>& sound,
                 Platform platform);

} // namespace periphon
