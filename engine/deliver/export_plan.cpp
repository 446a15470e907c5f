#include "engine/deliver/export_plan.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/deliver/picture_track.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/picture/picture_warnings.h"
#include "engine/probe/picture/projection_detection.h"
#include "engine/read/picture_reader.h"
#include "engine/write/converter.h"
#include "engine/write/facebook_tagging.h"

#include <set>
#include <utility>

namespace periphon {
namespace {

bool canBeCopied(const PictureInfo& picture, ContainerType wrapping) {
    const std::set<std::string> inBoth{"h264", "hevc", "mpeg4", "mpeg2video"};
    const std::set<std::string> inMov{"prores", "dnxhd", "cfhd", "mjpeg"};
    const std::set<std::string> inMp4{"vp9", "av1"};
    const std::set<std::string> inMatroska{"h264", "hevc", "vp9", "av1"}; // which a Quest decodes
    // AVI and MPEG program streams do not tell each frame when it is shown.
    return !picture.isStill && picture.stacking == PictureInfo::Stacking::None && picture.demuxer != "avi" &&
           picture.demuxer != "mpeg" &&
           (wrapping == ContainerType::Matroska
                ? inMatroska.contains(picture.codec)
                : inBoth.contains(picture.codec) ||
                      (wrapping == ContainerType::Mov ? inMov : inMp4).contains(picture.codec));
}

void planPictureLayout(ExportPlan& plan) {
    PictureInfo& picture = plan.picture;
    const Projection projection = picture.layout.projection;
    if (const std::optional<RawPicture> raw = asRawPicture(projection)) {
        throw InputError(quotedName(picture.path) + " cannot be exported as a sphere. " + raw->fault + " " +
                         raw->remedy);
    }
    if (picture.basis.evidence == kLostMeshEvidence) {
        throw InputError(
            "The mesh projection of " + quotedName(picture.path) +
            " is unusable, so its true shape cannot be tagged. Export it as equirectangular, or choose "
            "its true projection.");
    }
    if (picture.looksLikeDualFisheye) {
        plan.losses.push_back(
            {"unstitched", "The picture looks like two unstitched fisheye circles, but is tagged as " +
                               describe(picture.layout) + ", as you chose."});
    }
    if (projection == Projection::Flat) {
        throw Refusal(Refusal::Cause::NoProjection,
                      quotedName(picture.path) +
                          (picture.basis.isGuess()
                               ? " has no spherical tags and does not look like a sphere, so "
                                 "it is taken as a flat picture, which is no 360 video."
                               : " is taken as a flat picture, which is no 360 video."));
    }
    if (projection == Projection::EquiAngular) {
        throw InputError(quotedName(picture.path) + " is taken as " + describe(picture.layout) +
                         ", for which there is no spherical tag. Export it as equirectangular, or choose its "
                         "true projection.");
    }
    if (picture.basis.isGuess()) {
        plan.losses.push_back({"guessed-projection", "The picture is tagged as " + describe(picture.layout) +
                                                         ", " + describe(picture.basis) + "."});
    }
    if (picture.layout.turn != FrameTurn()) {
        plan.losses.push_back({"turned-picture",
                               "The picture is stored turned, and keeps the flag that sets it upright. "
                               "Check it after the upload, since some players pass over that flag."});
    }
    if (picture.hasEyeInALayer) {
        plan.losses.push_back({"loses-second-eye",
                               "The second eye is a layer of MV-HEVC, so the export shows one eye only. "
                               "For 3D, give the picture side by side or top-bottom."});
    }
    if (picture.layout.stereo == Stereo::LeftRight && picture.layout.rightEyeFirst) {
        plan.losses.push_back({"right-eye-first", "The right eye is on the left of the frame, and is tagged "
                                                  "so. Some players pass over that tag, and swap the eyes."});
    }
    // No tag can say that the left eye is below, so the eyes are swapped in the pixels.
    if (picture.layout.stereo == Stereo::TopBottom && picture.layout.rightEyeFirst) {
        picture.layout.rightEyeFirst = false;
        plan.copiesPicture = false;
        plan.swapsEyes = true;
    }
}

/// A photograph is encoded anyway, so its pixels are rotated. Some players ignore a rotation flag.
void setStillUpright(ExportPlan& plan) {
    PictureInfo& picture = plan.picture;
    plan.turnOfStill = std::exchange(picture.layout.turn, {});
    if (plan.turnOfStill.transposes) {
        std::swap(picture.width, picture.height);
        picture.aspect = 1 / picture.aspect;
    }
}

void warnOfLostDepth(ExportPlan& plan) {
    if (plan.picture.hasHighDynamicRange && !plan.copiesPicture) {
        plan.losses.push_back(
            {"loses-depth",
             "The HDR picture is encoded with 8 bits, which may show bands. HEVC would be copied as it is."});
    }
}

void planForEclipsa(ExportPlan& plan, const ExportOptions& options) {
    plan.coding = options.iamfCoding;
    if (plan.coding == SoundCoding::Flac) {
        plan.losses.push_back({"unlisted-codec", "YouTube's guides name only PCM and Opus for IAMF."});
    }
    if (plan.picture.layout.projection != Projection::Flat) {
        plan.losses.push_back({"eclipsa-in-360", kEclipsaIn360});
    }
}

void planForFacebook(ExportPlan& plan) {
    const PictureLayout& layout = plan.picture.layout;
    if (layout.projection == Projection::Mesh || layout.turn != FrameTurn()) {
        throw InputError(
            quotedName(plan.picture.path) +
            (layout.projection == Projection::Mesh ? " has a mesh projection" : " is stored turned") +
            ", which Facebook's format cannot say. Render it as an upright equirectangular film.");
    }
    plan.coding = SoundCoding::Opus;
    if (plan.shape.order == 2) {
        plan.losses.push_back({"loses-height", kLossOfTbeHeight});
    }
}

/// A film that was trimmed without encoding starts with frames that its edit list hides.
bool hasHiddenFrames(const PictureInfo& picture) {
    PictureReader reader(picture);
    constexpr int kMostReordered = 17; // frames that can be stored before one that is shown earlier
    for (int count = 0; const AVPacket* packet = count < kMostReordered ? reader.nextPacket() : nullptr;
         ++count) {
        if (packet->pts != AV_NOPTS_VALUE && packet->pts < 0) {
            return true;
        }
    }
    return false;
}

} // namespace

std::optional<SoundCoding> iamfCodingFromKey(const std::string& key) {
    const std::optional<SoundCoding> coding = fromKey<SoundCoding>(kSoundCodingKeys, key);
    return coding != SoundCoding::Aac ? coding : std::nullopt;
}

std::optional<Timecode> timecodeOfStart(double secondsSinceMidnight, double frameRate) {
    constexpr double kFastestCount = 255;
    return frameRate >= 1 && frameRate <= kFastestCount
               ? std::optional(Timebase{frameRate}.at(secondsSinceMidnight + 0.5 / frameRate))
               : std::nullopt;
}

FieldShape shapeFor(const ExportSound& sound, const ExportOptions& options, std::vector<Warning>& losses) {
    if (sound.shape.order == 0) {
        throw InputError(
            "The sound has no field, so there is nothing to tag as spatial. Give an ambisonic mix.");
    }
    const int highest = std::min(sound.shape.order, highestOrderOn(options.platform));
    if (options.order > highest) {
        throw InputError("This sound can be delivered there at up to " + ordinal(highest) + " order.");
    }
    const FieldShape shape{options.order.value_or(highest),
                           sound.shape.headLocked && options.keepsHeadLocked};
    if (shape.order < sound.shape.order) {
        losses.push_back(lossOfOrder(shape.order));
    }
    if (sound.shape.headLocked && !shape.headLocked) {
        losses.push_back({"loses-head-locked", "The head-locked stereo is left out."});
    }
    return shape;
}

ContainerType containerTypeOf(const std::filesystem::path& output, Platform platform) {
    const std::string extension = tags::extensionOf(output);
    const std::optional<ContainerType> type =
        fromKey<ContainerType>(kContainerKeys, extension.empty() ? "" : extension.substr(1));
    if (!type || containerFor(platform, *type) != *type) {
        throw InputError(platform == Platform::Eclipsa
                             ? "Eclipsa Audio goes into an MP4. Give a name that ends in .mp4."
                         : platform == Platform::Facebook
                             ? "Facebook's format is a Matroska file. Give a name that ends in .mkv."
                             : quotedName(output) + " must end in .mov, for sound with no loss, or in .mp4.");
    }
    return *type;
}

ContainerType containerFor(Platform platform, ContainerType wanted) {
    return platform == Platform::Eclipsa       ? ContainerType::Mp4
           : platform == Platform::Facebook    ? ContainerType::Matroska
           : wanted == ContainerType::Matroska ? ContainerType::Mov
                                               : wanted;
}

ExportPlan planExport(const PictureInfo& picture, const ExportSound& sound, const ExportOptions& options) {
    const ContainerType wrapping = containerFor(options.platform, options.wrapping);
    ExportPlan plan{picture, canBeCopied(picture, wrapping), wrapping};
    plan.isIamf = options.platform == Platform::Eclipsa;
    plan.allowsDamage = options.allowsDamage;
    if (picture.isStill) {
        setStillUpright(plan);
    }
    planRedrawing(plan);
    if (picture.isStill && std::max(picture.width, picture.height) > kWidestStill) {
        plan.losses.push_back(
            {"loses-resolution", "The photograph is scaled down to " + std::to_string(kWidestStill) +
                                     " pixels on its longer side, which players can decode."});
    }
    if (!picture.start && sound.startSeconds) {
        plan.picture.start = timecodeOfStart(*sound.startSeconds, picture.frameRate);
    }
    if (!plan.isIamf || picture.layout.projection != Projection::Flat) { // IAMF also serves flat films
        planPictureLayout(plan);
    }
    plan.shape = shapeFor(sound, options, plan.losses);
    warnOfLostDepth(plan);
    // MP4 takes no PCM, and AAC of six channels would put front/back into the LFE.
    plan.coding = wrapping == ContainerType::Mov ? SoundCoding::Pcm
                  : plan.shape.channels() == 4   ? SoundCoding::Aac
                                                 : SoundCoding::Opus;
    if (plan.isIamf) {
        planForEclipsa(plan, options);
    } else if (plan.isTbe()) {
        planForFacebook(plan);
    }
    plan.sampleRate = options.platform == Platform::Vlc && plan.coding == SoundCoding::Pcm
                          ? sound.sampleRate
                          : kUploadSampleRate;
    plan.duration = std::max(picture.duration, sound.duration);
    if (const std::optional<std::string> difference = unequalLengths(picture, sound.duration)) {
        plan.losses.push_back({"unequal-length", *difference + " Both are kept whole."});
    }
    return plan;
}

void examineFilm(ExportPlan& plan, const PictureInfo& picture, const std::optional<SoundInfo>& sound,
                 Platform platform) {
    if (plan.isTbe() && plan.copiesPicture && hasHiddenFrames(picture)) {
        plan.copiesPicture = false;
        plan.losses.push_back({"encodes-picture",
                               "The film starts with hidden frames, which Matroska would show. "
                               "So the picture is encoded as H.264."});
        warnOfLostDepth(plan);
    }
    const std::string singleTrack = platform == Platform::Youtube    ? "YouTube takes"
                                    : platform == Platform::Facebook ? "Facebook's format has"
                                                                     : "";
    plan.extras = findExtras(
        picture, sound, plan.wrapping,
        singleTrack.empty() ? "" : singleTrack + " one sound track; an export for VLC keeps the others.");
    plan.losses.insert(plan.losses.end(), plan.extras.losses.begin(), plan.extras.losses.end());
}

int ExportPlan::storedChannels() const {
    return isTbe() ? kTbeChannels + 2 : shape.channels();
}

std::string ExportPlan::soundDescription() const {
    return (isTbe()
                ? "Facebook TBE 8+2 of " + ordinal(shape.order) + " order"
                : describe(ChannelInterpretation{SoundFormat::Ambix, shape.headLocked}, shape.channels())) +
           ", " + (isIamf ? "IAMF in " : "") + nameOf(coding) + " at " + std::to_string(sampleRate) + " Hz";
}

std::string ExportPlan::pictureDescription() const {
    const bool isLevelled = redrawnFrom && redrawnFrom->pose != Pose() && picture.isStill;
    return std::string("the picture is ") + (isLevelled ? "levelled by its pose tag, and " : "") +
           (copiesPicture ? "copied as it is" : "encoded as H.264");
}

} // namespace periphon
