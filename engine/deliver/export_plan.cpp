#include "engine/deliver/export_plan.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/picture/picture_warnings.h"
#include "engine/probe/picture/projection_detection.h"

#include <set>
#include <utility>

namespace periphon {
namespace {

bool canBeCopied(const PictureInfo& picture, ContainerType wrapping) {
    const std::set<std::string> inBoth{"h264", "hevc", "mpeg4", "mpeg2video"};
    const std::set<std::string> inMov{"prores", "dnxhd", "cfhd", "mjpeg"};
    const std::set<std::string> inMp4{"vp9", "av1"};
    // AVI and MPEG program streams do not tell each frame when it is shown.
    return !picture.isStill && picture.stacking == PictureInfo::Stacking::None && picture.demuxer != "avi" &&
           picture.demuxer != "mpeg" &&
           (inBoth.contains(picture.codec) ||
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
                          (picture.basis.isGuess() ? " has no spherical tags and is not 2:1, so it is taken "
                                                     "as a flat picture, which is no 360 video."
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

void planForEclipsa(ExportPlan& plan, const ExportOptions& options) {
    if (options.wrapping != ContainerType::Mp4) {
        throw InputError("Eclipsa Audio goes into an MP4. Give a name that ends in .mp4.");
    }
    plan.coding = options.iamfCoding;
    if (plan.coding == SoundCoding::Flac) {
        plan.losses.push_back({"unlisted-codec", "YouTube's guides name only PCM and Opus for IAMF."});
    }
    if (plan.picture.layout.projection != Projection::Flat) {
        plan.losses.push_back({"eclipsa-in-360", kEclipsaIn360});
    }
}

} // namespace

std::optional<SoundCoding> iamfCodingFromKey(const std::string& key) {
    const std::optional<SoundCoding> coding =
        fromKey<SoundCoding>(std::array{"pcm", "aac", "opus", "flac"}, key);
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

ContainerType containerTypeOf(const std::filesystem::path& output) {
    const std::string extension = tags::extensionOf(output);
    if (extension != ".mov" && extension != ".mp4") {
        throw InputError(quotedName(output) + " must end in .mov, for sound with no loss, or in .mp4.");
    }
    return extension == ".mov" ? ContainerType::Mov : ContainerType::Mp4;
}

ExportPlan planExport(const PictureInfo& picture, const ExportSound& sound, const ExportOptions& options) {
    ExportPlan plan{picture, canBeCopied(picture, options.wrapping), options.wrapping};
    plan.isIamf = options.platform == Platform::Eclipsa;
    plan.allowsDamage = options.allowsDamage;
    if (picture.isStill) {
        setStillUpright(plan);
    }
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
    if (picture.hasHighDynamicRange && !plan.copiesPicture) {
        plan.losses.push_back(
            {"loses-depth",
             "The HDR picture is encoded with 8 bits, which may show bands. HEVC would be copied as it is."});
    }
    // MP4 takes no PCM, and AAC of six channels would put front/back into the LFE.
    plan.coding = options.wrapping == ContainerType::Mov ? SoundCoding::Pcm
                  : plan.shape.channels() == 4           ? SoundCoding::Aac
                                                         : SoundCoding::Opus;
    if (plan.isIamf) {
        planForEclipsa(plan, options);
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

std::string ExportPlan::description() const {
    return describe(ChannelInterpretation{SoundFormat::Ambix, shape.headLocked}, shape.channels()) + ", " +
           (isIamf ? "IAMF in " : "") + nameOf(coding) + " at " + std::to_string(sampleRate) +
           " Hz; the picture is " + (copiesPicture ? "copied as it is" : "encoded as H.264");
}

} // namespace periphon
