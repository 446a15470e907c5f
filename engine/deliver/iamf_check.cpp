#include "engine/base/wording.h"
#include "engine/deliver/delivery_check.h"
#include "engine/deliver/iamf_loudness.h"

namespace periphon {
namespace {

constexpr const char* kExportForEclipsa = "Export it for Eclipsa.";

std::string nameOfProfile(iamf::Profile profile) {
    return keyAmong(std::array{"simple", "base", "base-enhanced"}, profile);
}

void checkProfile(const IamfTrack& track, bool forEclipsa, Findings& findings) {
    const iamf::Descriptors& descriptors = track.sequence->descriptors;
    const auto add = [&](const std::string& fault) {
        findings.push_back({"wrong-profile", Finding::Severity::Error, fault, kExportForEclipsa});
    };
    // A file's profile is the least in which one of its mixes plays.
    std::optional<iamf::Profile> least;
    for (const iamf::Mix& mix : descriptors.mixes) {
        const std::optional<iamf::Profile> needed = profileNeededBy(descriptors, mix);
        least = needed && (!least || needed < least) ? needed : least;
    }
    if (!least || least > descriptors.profile) {
        add("The file says that it is in IAMF's " + nameOfProfile(descriptors.profile) +
            " profile, but holds more than that allows.");
    } else if (forEclipsa &&
               (descriptors.profile > iamf::Profile::Base ||
                profileNeededBy(descriptors, track.mix()).value_or(iamf::Profile::BaseEnhanced) >
                    iamf::Profile::Base)) {
        add("The sound is beyond IAMF's base profile. YouTube takes up to 18 channels in two elements.");
    }
}

void checkCodec(const iamf::Descriptors& descriptors, bool forEclipsa, Findings& findings) {
    if (descriptors.codecConfigs.size() > 1) {
        findings.push_back({"wrong-codec", forEclipsa ? Finding::Severity::Error : Finding::Severity::Warning,
                            "The file has " + std::to_string(descriptors.codecConfigs.size()) +
                                " codec configs, where IAMF allows one.",
                            kExportForEclipsa});
    } else if (const iamf::Codec codec = descriptors.firstConfig().codec;
               forEclipsa && codec != iamf::Codec::Opus && codec != iamf::Codec::Pcm) {
        findings.push_back({"unlisted-codec", Finding::Severity::Warning,
                            std::string("The sound is in ") + (codec == iamf::Codec::Aac ? "AAC" : "FLAC") +
                                ", and YouTube's guides name only PCM and Opus for IAMF.",
                            kExportForEclipsa});
    }
}

} // namespace

void checkIamfLabels(const TrackInfo& track, const Delivery& delivery, Findings& findings) {
    const bool forEclipsa = delivery.platform == Platform::Eclipsa;
    if (!track.iamf) {
        if (forEclipsa) {
            findings.push_back({"not-iamf", Finding::Severity::Error,
                                "The sound is not IAMF (Eclipsa Audio).", kExportForEclipsa});
        }
        return;
    }
    if (delivery.platform && !forEclipsa) {
        findings.push_back({"wrong-codec", Finding::Severity::Error,
                            delivery.platform == Platform::Vlc
                                ? "The sound is IAMF, which VLC 3 does not play."
                                : "The sound is IAMF, which is not YouTube's format for 360 video.",
                            "Export it for that platform, or check it for Eclipsa."});
    }
    checkProfile(*track.iamf, forEclipsa, findings);
    checkCodec(track.iamf->sequence->descriptors, forEclipsa, findings);
}

bool checkIamfLoudness(const TrackInfo& track, const ProgressCallback& progress, Findings& findings) {
    constexpr double kMostLu = 1; // renderers agree to about half of that
    constexpr double kMostInPeak = 2;
    const std::optional<iamf::StatedLoudness> measured = measureInStereo(track, progress);
    const std::optional<iamf::StatedLoudness> stated = track.iamf->mix().inStereo;
    const auto add = [&](Finding::Severity severity, const std::string& fault) {
        findings.push_back(
            {"wrong-loudness-field", severity, fault, "Export it for Eclipsa, which measures it."});
    };
    if (!measured) {
        return false;
    }
    if (!stated) {
        add(Finding::Severity::Error, "The mix states no loudness in stereo, which IAMF requires.");
    } else if (std::abs(std::max(stated->integrated, -70.0) - measured->integrated) > kMostLu) {
        add(Finding::Severity::Error, "The mix states " + decimal(stated->integrated) +
                                          " LUFS in stereo, but measures " + decimal(measured->integrated) +
                                          ". Players set their level by what it states.");
    } else if (std::abs(stated->peak - measured->peak) > kMostInPeak && measured->integrated > -70) {
        add(Finding::Severity::Warning, "The mix states a peak of " + decimal(stated->peak) +
                                            " dB in stereo, but measures " + decimal(measured->peak) + ".");
    }
    return true;
}

} // namespace periphon
