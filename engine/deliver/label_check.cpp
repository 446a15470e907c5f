#include "engine/deliver/delivery_check.h"
#include "engine/formats/file_tags.h"
#include "engine/formats/info/describe.h"
#include "engine/formats/xml_tags.h"
#include "engine/probe/picture/picture_clues.h"
#include "engine/probe/picture/picture_warnings.h"

#include <set>

namespace periphon {
namespace {

using Severity = Finding::Severity;

constexpr const char* kExportIt = "Export it with Periphon, which writes the tags.";

void checkPicture(const MediaInfo& info, const Delivery& delivery, Findings& findings) {
    const bool hasCircles =
        info.picture && (info.picture->looksLikeDualFisheye || isMistaggedDualFisheye(*info.picture));
    const Projection projection = hasCircles     ? Projection::DualFisheye
                                  : info.picture ? info.picture->layout.projection
                                                 : Projection::Flat;
    const std::optional<RawPicture> raw = asRawPicture(projection);
    if (raw) {
        findings.push_back({projection == Projection::Fisheye ? "unknown-lens" : "unstitched",
                            Severity::Error, raw->fault, raw->remedy});
    }
    if (!info.picture || info.picture->isStill) {
        if (delivery.platform == Platform::Youtube || delivery.platform == Platform::Facebook) {
            findings.push_back({"no-video", Severity::Error,
                                delivery.platform == Platform::Youtube ? "YouTube takes only video."
                                                                       : "Facebook's format is a video.",
                                "Export the sound with a film or a photograph."});
        }
        return;
    }
    const bool forEclipsa = delivery.platform == Platform::Eclipsa;
    const bool mayBeFlat =
        projection == Projection::Flat &&
        (forEclipsa || (!delivery.platform && info.sound && info.sound->tracks.main.front().iamf));
    if (forEclipsa && !mayBeFlat) {
        findings.push_back({"eclipsa-in-360", Severity::Info, kEclipsaIn360});
    }
    if (const bool isApples = info.picture->basis.evidence == tags::kAppleEvidence;
        !mayBeFlat && (info.picture->basis.kind != Basis::Kind::Tagged || isApples)) {
        findings.push_back(
            {"no-spherical-tags", Severity::Error,
             isApples ? "The picture has only Apple's tags, so other players will show it flat."
                      : "The picture has no spherical tags, so players will show it flat.",
             raw ? raw->remedy
             : projection == Projection::EquiAngular
                 ? "It is taken as YouTube's cubemap, which no tag describes. Convert it to equirectangular."
                 : kExportIt});
    }
    if (const auto difference =
            info.sound ? unequalLengths(*info.picture, info.sound->duration()) : std::nullopt) {
        findings.push_back({"unequal-length", Severity::Warning, *difference,
                            info.sound.value().duration() > info.picture->duration
                                ? kCutToPicture
                                : "Check that they start together, and that the sound is whole."});
    }
}

void checkForYoutube(const SoundInfo& sound, Findings& findings) {
    const TrackInfo& track = sound.tracks.main.front();
    const char* exportIt = "Export it for YouTube.";
    if (sound.shape().order > 1) {
        findings.push_back({"order-too-high", Severity::Error,
                            "YouTube takes first order alone, and this is " + describe(sound) + ".",
                            exportIt});
    }
    if (sound.tracks.all().size() > 1) {
        findings.push_back({"several-tracks", Severity::Error,
                            "YouTube reads one sound track, and this sound lies in several.", exportIt});
    }
    if (track.codec == "aac" && track.codedChannels == 6) {
        findings.push_back({"unlisted-codec", Severity::Warning,
                            "YouTube does not list AAC for six channels, and may take them for 5.1.",
                            exportIt});
    }
}

/// Holds the sound to the one form that Facebook's encoder wrote for apps.
void checkForFacebook(const MediaInfo& info, const SoundInfo& sound, Findings& findings) {
    const TrackInfo& track = sound.tracks.main.front();
    const auto require = [&](bool holds, const char* code, const std::string& fault) {
        if (!holds) {
            findings.push_back({code, Severity::Error, fault, "Export it for Facebook 360."});
        }
    };
    require(!info.picture || info.picture->isStill ||
                info.picture->demuxer.find("matroska") != std::string::npos,
            "not-matroska", "Players of Facebook's format take a Matroska file, and this is none.");
    require(sound.interpretation.format == SoundFormat::Tbe, "not-tbe",
            "The sound is " + describe(sound) + ", where Facebook's format has TBE.");
    require(track.tag == tags::kFacebookEvidence, "no-spatial-audio-tag",
            "The sound has no Facebook 360 label, so players may take its channels for speakers.");
    require(sound.tracks.all().size() == 1, "several-tracks",
            "Facebook's format has one sound track, and this sound lies in several.");
    require(track.codec == "opus", "unlisted-codec",
            "Facebook's format holds Opus, and this sound is " + track.codec + ".");
}

void checkSound(const MediaInfo& info, const SoundInfo& sound, const Delivery& delivery, Findings& findings) {
    const bool isFilm = info.picture && !info.picture->isStill;
    const bool forYoutube = delivery.platform == Platform::Youtube;
    const bool forEclipsa = delivery.platform == Platform::Eclipsa;
    const bool forFacebook = delivery.platform == Platform::Facebook;
    const TrackInfo& track = sound.tracks.main.front();
    const bool hasSa3d = track.tag == kSa3dEvidence;
    const bool isTagged = track.interpretation || sound.basis.kind == Basis::Kind::Tagged;
    checkIamfLabels(track, delivery, findings);
    // IAMF's players turn a bed too.
    if (!sound.hasField() || (sound.interpretation.format == SoundFormat::Speakers && !track.iamf)) {
        findings.push_back({"not-spatial", Severity::Error,
                            "The sound is " + describe(sound) + ", so it will not turn with the viewer.",
                            "Deliver the ambisonic mix."});
    } else if (forFacebook) {
        checkForFacebook(info, sound, findings);
    } else if (delivery.platform && sound.interpretation.format != SoundFormat::Ambix && !track.iamf) {
        findings.push_back({"not-ambix", Severity::Error,
                            "The sound is " + describe(sound) + ", but will be played as ambiX.",
                            "Export it with Periphon, which converts it."});
    } else if (isFilm && !forEclipsa && (forYoutube ? !hasSa3d : !isTagged)) {
        findings.push_back({"no-spatial-audio-tag", Severity::Error,
                            "The sound has no SA3D box, so players will take its channels for speakers.",
                            kExportIt});
    } else if (!isTagged) {
        findings.push_back({"untagged-sound", Severity::Info,
                            "Nothing in the file says that it is " + describe(sound) + ".",
                            "Convert it with Periphon, which names the channels."});
    }
    if (forYoutube) {
        checkForYoutube(sound, findings);
    } else if (delivery.platform && !forFacebook &&
               sound.shape().order > highestOrderOn(*delivery.platform)) {
        findings.push_back(
            {"order-too-high", Severity::Error,
             forEclipsa ? "YouTube takes IAMF of up to third order." : "VLC plays up to third order.",
             forEclipsa ? "Export it for Eclipsa." : "Export it for VLC."});
    }
    if (sound.tracks.sampleRate() != kUploadSampleRate) {
        findings.push_back(
            {"sample-rate", forYoutube || forEclipsa || forFacebook ? Severity::Error : Severity::Warning,
             "The sound is at " + std::to_string(sound.tracks.sampleRate()) +
                 " Hz, where video platforms ask for " + std::to_string(kUploadSampleRate) + ".",
             "Bounce it at 48 kHz, or export it for YouTube, which resamples."});
    }
}

} // namespace

Findings checkLabels(const MediaInfo& info, const Delivery& delivery) {
    Findings findings;
    checkPicture(info, delivery, findings);
    if (info.sound) {
        checkSound(info, *info.sound, delivery, findings);
    } else {
        findings.push_back({"no-sound", Severity::Error, "There is no sound that can be played.",
                            "Export the picture with its mix."});
    }
    // Warnings from opening the file become findings. Other codes are checked again here, or affect only
    // listening.
    const std::set<std::string> ofTags{"unfit-tag", "unusable-tag", "unusual-channel-map"};
    const std::set<std::string> ofDamage{"cut-off", "damaged-sound", "invalid-samples"};
    for (const auto& [code, message] : info.warnings) {
        if (ofTags.contains(code)) {
            findings.push_back({code, Severity::Error, message, kExportIt});
        } else if (ofDamage.contains(code)) {
            findings.push_back({code, Severity::Error, message, "Copy or bounce it again."});
        } else if (code == "missing-file") {
            findings.push_back(
                {code, Severity::Error, message, "Open the project in the window to find it again."});
        } else if (code == "lfe-slot" || code == "unplayable-sound" || code == "unplayable-element") {
            findings.push_back({code, Severity::Error, message, "Start from the original mix."});
        } else if (code == "sounds-like-youtube") {
            findings.push_back(
                {code, Severity::Warning, message,
                 "If it is a YouTube download, export it with Periphon, which puts the channels in order."});
        } else if (code == "unclear-format") {
            findings.push_back(
                {code, Severity::Warning, message,
                 "Convert it with Periphon, and give its format (--format). That names the channels."});
        } else if (code == "uncertain-order" || code == "conflicting-tags" || code == "legacy-tbe" ||
                   code == "a-format") {
            findings.push_back({code, Severity::Warning, message, "Deliver ambiX in PCM instead."});
        }
    }
    return findings;
}

} // namespace periphon
