#include "app/delivery/checking.h"

#include "app/delivery/jobs.h"

#include <set>

namespace periphon {
namespace {

bool isMendedByExport(const Finding& finding) {
    static const std::set<std::string> codes{"no-spherical-tags", "no-spatial-audio-tag",
                                             "untagged-sound",    "no-video",
                                             "not-ambix",         "not-tbe",
                                             "not-matroska",      "order-too-high",
                                             "several-tracks",    "unlisted-codec",
                                             "not-iamf",          "wrong-profile",
                                             "wrong-codec",       "wrong-loudness-field"};
    return codes.contains(finding.code);
}

/// A mix that is cut at the end of its picture is as long as the picture.
void followCut(const Programme& programme, Findings& findings) {
    if (programme.deliveredSoundDuration() < programme.soundDuration()) {
        std::erase_if(findings, [](const Finding& finding) { return finding.code == "unequal-length"; });
    }
    if (const std::optional<Warning> cut = programme.cutAtPicture()) {
        findings.push_back({cut->code, Finding::Severity::Info, cut->message});
    }
}

} // namespace

std::optional<Findings> checkProgramme(const Programme& programme, const Delivery& delivery,
                                       const ProgressCallback& progress) {
    const MediaInfo info = programme.infoAsMixed();
    std::optional<Findings> findings =
        checkDelivery(info, info.sound ? programme.openMix().get() : nullptr, delivery, progress);
    if (findings) {
        followCut(programme, *findings);
    }
    if (findings && programme.project().awaitsExport()) {
        std::erase_if(*findings, isMendedByExport);
    }
    return findings;
}

std::optional<Findings> checkExport(const Programme& programme, const ExportOptions& options,
                                    double targetLoudness, const ProgressCallback& progress) {
    programme.requireMix();
    JobHandle job;
    Findings refusals;
    try {
        if (programme.info().picture) {
            job = makeVideoJob(programme, options);
            job->prepare("export." +
                         keyAmong(kContainerKeys, containerFor(options.platform, options.wrapping)));
        }
    } catch (const Refusal& refusal) { // planning refuses only for these two causes
        const bool isOfFormat = refusal.cause() == Refusal::Cause::NoFormat;
        refusals.push_back({isOfFormat ? "wrong-format" : "no-projection", Finding::Severity::Error,
                            refusal.fault(), isOfFormat ? "Choose its format." : "Choose its projection."});
    }
    const std::unique_ptr<FieldSource> sound = job ? job->openLimited() : programme.openMix();
    std::optional<Findings> findings =
        checkDelivery(programme.infoAsMixed(), sound.get(), {options.platform, targetLoudness}, progress);
    if (!findings) {
        return findings;
    }
    followCut(programme, *findings);
    const std::set<std::string> ofOldTags{"unfit-tag", "unusable-tag", "unusual-channel-map"};
    std::erase_if(*findings, [&](const Finding& finding) {
        return (isMendedByExport(finding) && (job || finding.code != "no-video")) ||
               ofOldTags.contains(finding.code) || (finding.code == "unclear-format" && !refusals.empty()) ||
               (finding.code == "sample-rate" && sound->sampleRate() == kUploadSampleRate);
    });
    findings->insert(findings->begin(), refusals.begin(), refusals.end());
    for (const Warning& loss : job ? job->outline().losses : std::vector<Warning>()) {
        if (std::ranges::count(*findings, loss.code, &Finding::code) == 0) {
            findings->push_back({loss.code, Finding::Severity::Info, loss.message});
        }
    }
    return findings;
}

} // namespace periphon
