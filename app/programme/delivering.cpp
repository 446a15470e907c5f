#include "app/programme/delivering.h"

#include "engine/deliver/mastering.h"
#include "engine/media/reshaped_source.h"
#include <set>

namespace periphon {

ExportPlan planExport(const Programme& programme, const ExportWish& wish) {
    if (!programme.info().picture) {
        throw InputError("An export needs a film or a photograph. Open one together with this sound.");
    }
    programme.requireMix();
    return planExport(*programme.info().picture,
                      {programme.shape(), programme.sampleRate(), programme.soundDuration()}, wish);
}

std::optional<std::vector<Warning>> exportProgramme(const Programme& programme, const ExportPlan& plan,
                                                    PendingFile& output, const ProgressCallback& progress) {
    const std::unique_ptr<FieldSource> sound = inShape(programme.openMix(plan.sampleRate), plan.shape);
    std::optional<std::vector<Warning>> warnings = exportFilm(plan, *sound, output, progress);
    if (warnings) {
        std::ranges::copy(sound->warnings(), std::back_inserter(*warnings));
    }
    return warnings;
}

std::optional<Findings> checkProgramme(const Programme& programme, const Delivery& delivery,
                                       const ProgressCallback& progress) {
    const MediaInfo info = programme.infoAsMixed();
    std::optional<Findings> findings =
        checkDelivery(info, info.sound ? programme.openMix().get() : nullptr, delivery, progress);
    if (findings && programme.project().awaitsExport()) { // these an export mends by itself
        const std::set<std::string> mended{
            "no-spherical-tags", "no-spatial-audio-tag", "untagged-sound", "no-video",
            "not-ambix",         "order-too-high",       "several-tracks", "unlisted-codec"};
        std::erase_if(*findings, [&](const Finding& finding) { return mended.contains(finding.code); });
    }
    return findings;
}

std::optional<LimiterSettings> limiterReaching(double target, Programme programme,
                                               const ProgressCallback& progress) {
    MixSettings mix = programme.mix();
    const auto open = [&](const LimiterSettings& limiter) {
        mix.limiter = limiter;
        programme.setMix(mix);
        return programme.openMix();
    };
    return limiterReaching(target, mix.limiter, open, progress);
}

} // namespace periphon
