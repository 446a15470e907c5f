// What a file holds, and how that is known. Times are seconds on the film's timeline, which starts at 0.
#pragma once

#include "engine/base/timecode.h"
#include "engine/formats/info/media_request.h"
#include "engine/sphere/field_source.h"

#include <map>

namespace periphon {

constexpr int kMinSampleRate = 8000;
constexpr int kMaxSampleRate = 384000;
constexpr double kUsualFrameRate = 25;

/// The evidence for a format or a projection.
struct Basis {
    enum class Kind { Tagged, Guessed, Chosen };

    Kind kind = Kind::Tagged;
    std::string evidence; ///< such as "its SA3D box"

    bool isGuess() const { return kind == Kind::Guessed; }
};

/// A fix that a warning offers. It is one of: a sound choice, a picture choice, a rotation of the mix, an
/// offset.
struct Offer {
    std::string label;
    SoundChoice choice;
    std::optional<PictureChoice> picture;
    std::optional<Pose> turn;
    std::optional<Offset> offset;
    /// The bed or the room that `choice` applies to, if it does not apply to the main recording.
    std::optional<int> bedId;
    bool isForRoom = false;
};

struct FileReader;
struct IamfTrack;

/// One sound track of one file.
struct TrackInfo {
    /// A `Spot` is a microphone that a recorder took down beside the field, such as a lavalier.
    enum class Role { Unknown, HeadLocked, FoldDown, FirstHalfOfTbe, SecondHalfOfTbe, Spot };

    std::filesystem::path path;
    int streamIndex = 0;
    int codedChannels = 0;
    int sampleRate = 0;
    std::string codec;
    double origin = 0; ///< the file's timestamp at time 0
    double duration = 0;
    std::string name;
    std::string obstacle;    ///< why it cannot be played; empty if it can
    bool codesAnLfe = false; ///< its codec keeps only the bass of the fourth channel

    // What its tags say.
    std::optional<ChannelInterpretation> interpretation;
    Role role = Role::Unknown;
    std::string tag;
    std::optional<ChannelMix> unpacking; ///< from the coded channels to those that the tag speaks of
    std::vector<Warning> warnings;

    double timeOfDay = 0; ///< seconds at its start, by a broadcast WAV's time reference

    const FileReader* reader = nullptr;  ///< FFmpeg's, unless it is set
    std::map<std::string, Offer> offers; ///< by the code of their warning
    /// Its `interpretation` of speakers rests on a mask or the like, which programs also put on fields.
    bool hasWeakLabels = false;
    bool isFromLibsndfile = false;
    /// Its `name` is a letter of B-format. That tells which channel it is, but not its normalisation.
    bool isLettered = false;
    std::shared_ptr<const IamfTrack> iamf; ///< such tracks are alternatives, and are never joined
    /// What the tags of a mono or stereo track say of the tracks that it is one of.
    std::optional<ChannelInterpretation> interpretationOfSet;
    std::vector<std::string> channelNames;         ///< only in a recorder's take of several files
    std::optional<ChannelMix> unpackingOfCapsules; ///< of A-format that lies beside the B-format
    int channelsInSa3d = 0;                        ///< whether or not the box fits
    bool isInYoutubeOrder = false;                 ///< `unpacking` takes first order out of six channels

    /// Such a coding holds speaker feeds, and its speaker labels are true.
    bool isCinemaCoding() const {
        return codec == "ac3" || codec == "eac3" || codec == "dts" || codec == "truehd";
    }
    int channels() const { return unpacking ? unpacking->outputs : codedChannels; }
};

/// The name of the SA3D box, the only tag that players follow, in a `Basis` and in a track's `tag`.
constexpr const char* kSa3dEvidence = "its SA3D box";

/// The tracks that sound together.
struct TrackSet {
    std::vector<TrackInfo> main;   ///< their channels follow each other
    std::optional<TrackInfo> pair; ///< head-locked, in a track or file of its own

    int mainChannels() const;
    /// A pair counts as two, even if it is mono.
    int channels() const { return mainChannels() + (pair ? 2 : 0); }
    int sampleRate() const { return main.front().sampleRate; }
    double duration() const;
    std::vector<TrackInfo> all() const;
};

struct TrackOption {
    std::vector<int> tracks;
    std::string label;
};

struct SoundInfo {
    TrackSet tracks;
    ChannelInterpretation interpretation; ///< of the main channels
    Basis basis;
    /// The interpretation that the count of channels gives; set only where the signal overrules it.
    std::optional<ChannelInterpretation> interpretationByCount;
    /// The interpretation that the signal clearly shows; set only where the choice ignores the signal.
    std::optional<ChannelInterpretation> interpretationBySignal;
    /// Why nothing may be delivered yet: the signal speaks against ambiX, but for no one other format, and
    /// the user has not chosen. Empty otherwise.
    std::string unsettledFormat;
    /// Whether the file's own tags state a format, even if a choice overrides them. Weak labels do not count.
    bool isTagged = false;
    double offset = 0;
    std::vector<int> trackNumbers;
    std::vector<TrackOption> trackOptions;

    FieldShape shape() const;
    bool hasField() const { return shape().order > 0; }
    double duration() const { return std::max(0.0, tracks.duration() + offset); }
};

struct SubtitleInfo {
    std::string codec;
    std::string language; ///< empty if it is not stated
    std::string name;
};

struct PictureInfo {
    std::filesystem::path path;
    int trackNumber = 1; ///< among the file's video tracks
    int width = 0;
    int height = 0;
    double aspect = 2; ///< of the whole frame, as it is meant to be seen
    std::string codec;
    double frameRate = 0;
    double origin = 0; ///< the file's timestamp at time 0
    double duration = 0;
    bool isStill = false;
    std::string demuxer; ///< FFmpeg's name for it
    PictureLayout layout;
    Pose initialView;
    Basis basis;
    std::optional<Timecode> start;
    bool hasHighDynamicRange = false;
    bool isHlg = false; ///< the high dynamic range is HLG, not PQ
    /// Nothing for RGB, and for a tag that names another matrix, such as BT.2020.
    std::optional<ColourMatrix> matrix;
    Basis matrixBasis;
    bool overridesMatrix = false; ///< the chosen matrix is not the one that other players would take
    bool hasTwoEyesByTag = false; ///< though the projection may be a guess
    bool hasPoseTag = false;      ///< one that turns the picture, whether or not it is followed
    bool ignoresPoseTag = false;
    /// What the picture may be instead, if its name or its content leaves a doubt.
    std::optional<PictureChoice> alternative;
    bool isAlternativeNamed = false; ///< the file's name suggests it, and not its content
    std::vector<SubtitleInfo> subtitles;
    int videoTracks = 1; ///< in its file

    /// Another video track of the same size, as cameras write one for each lens; 0 if there is none.
    int secondTrackNumber = 0;
    std::filesystem::path secondFile; ///< holds that track, if the camera writes a file for each lens
    bool secondComesFirst = false;    ///< in the joined frame
    enum class Stacking { None, SideBySide, TopBottom };
    /// How that track is joined to the first to make one frame. The size and the aspect are of that frame.
    Stacking stacking = Stacking::None;
    std::vector<LensCircle> circles;   ///< those that its content shows, whatever it is taken as
    bool looksLikeDualFisheye = false; ///< by its content, whatever it is taken as
    bool hasIgnoredTurn = false;       ///< by an EXIF orientation, which the choice passes over
    bool hasEyeInALayer = false;       ///< the second eye of MV-HEVC, which is not decoded
};

struct MediaInfo {
    std::optional<SoundInfo> sound;
    std::optional<PictureInfo> picture;
    std::vector<Warning> warnings;
    std::map<std::string, Offer> offers; ///< by the code of their warning

    double duration() const {
        return std::max(sound ? sound->duration() : 0, picture ? picture->duration : 0);
    }
    /// For timecode, frame steps and offsets, even where there is no picture.
    double frameRate() const { return picture ? picture->frameRate : kUsualFrameRate; }
    Timebase timebase() const;
    /// Keeps the first warning of each code.
    void warn(const Warning& warning, const std::optional<Offer>& offer = {});
    void warnAll(const std::vector<Warning>& more);
};

} // namespace periphon
