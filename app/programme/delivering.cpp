#include "app/programme/delivering.h"

#include "app/programme/time_stamps.h"
#include "engine/base/utf8_path.h"
#include "engine/deliver/mastering.h"
#include "engine/read/reshaped_source.h"

#include <set>

namespace periphon {

namespace {

bool isMendedByExport(const Finding& finding) {
    static const std::set<std::string> codes{
        "no-spherical-tags", "no-spatial-audio-tag", "untagged-sound", "no-video",
        "not-ambix",         "order-too-high",       "several-tracks", "unlisted-codec",
        "not-iamf",          "wrong-profile",        "wrong-codec",    "wrong-loudness-field"};
    return codes.contains(finding.code);
}

std::optional<std::vector<Warning>> withWarningsOf(const FieldSource& sound,
                                                   std::optional<std::vector<Warning>> warnings) {
    if (warnings) {
        std::ranges::copy(sound.warnings(), std::back_inserter(*warnings));
    }
    return warnings;
}

void mixAt(Programme& programme, std::optional<int> asked, int usual) {
    programme.mixAtLeastAt(asked.value_or(0));
    panStemsAt(programme, asked.value_or(usual));
}

} // namespace

std::optional<double> startTimeOf(const Programme& programme) {
    constexpr double kDaySeconds = 86'400;
    const MediaInfo& info = programme.info();
    if (const std::optional<Timeline> film = Timeline::ofFilm(info)) {
        return film->start;
    }
    const auto startBy = [](const SoundInfo& sound, double placedAt) -> std::optional<double> {
        const double stamp = sound.tracks.main.front().timeOfDay;
        const double start = stamp - placedAt;
        return stamp > 0 ? std::optional(start - kDaySeconds * std::floor(start / kDaySeconds))
                         : std::nullopt;
    };
    if (info.sound) {
        return startBy(*info.sound, info.sound->offset);
    }
    for (const Stem& stem : programme.mix().stems) {
        const Layer* layer = programme.layerOf(stem.sound.id);
        if (const std::optional<double> start =
                layer != nullptr ? startBy(layer->sound, stem.sound.startSeconds) : std::nullopt) {
            return start;
        }
    }
    return std::nullopt;
}

DeliveryLabels labelsOf(const Programme& programme) {
    const MediaInfo& info = programme.info();
    DeliveryLabels labels{startTimeOf(programme)};
    const auto take = [&](const std::filesystem::path& file, double shift) {
        DeliveryLabels found = labelsIn(file);
        labels.credits.merge(found.credits);
        labels.description = labels.description.empty() ? found.description : labels.description;
        for (const auto& [start, end, title] : found.markers) {
            if (start + shift >= 0) {
                labels.markers.push_back({start + shift, end + shift, title});
            }
        }
    };
    if (info.picture) {
        take(info.picture->path, -info.picture->origin);
    }
    if (info.sound) {
        if (const TrackInfo& track = info.sound->tracks.main.front();
            !info.picture || track.path != info.picture->path) {
            take(track.path, info.sound->offset - track.origin);
        }
    } else if (const std::vector<Stem>& stems = programme.mix().stems; !info.picture && stems.size() == 1) {
        take(stems.front().sound.file, stems.front().sound.startSeconds);
    }
    std::ranges::stable_sort(labels.markers, {}, &Chapter::start);
    return labels;
}

std::string describeBinaural(const DecoderChoice& choice, int fieldOrder) {
    const int order = std::min(fieldOrder, choice.maxOrder);
    const bool isSharpened = choice.sharpensAt(fieldOrder);
    HeadChoice head = choice.head;
    head.head = isSharpened && head.head == Head::Auto ? Head::Kemar : head.head; // as in `design`
    std::string text = order > 0 ? "Binaural, with the HRTF " + head.nameFor(order)
                                 : "Stereo, with no HRTF, since the sound has no field";
    text += isSharpened ? "; sharpened" : "";
    if (const std::filesystem::path room = pathOfUtf8(choice.listeningRoom.room);
        !room.empty() && order > 0) {
        text += "; in the room " + utf8Of(room.stem());
    }
    return text + (choice.headphoneEq.empty() ? "; no headphone EQ"
                                              : "; headphone EQ " + utf8Of(choice.headphoneEq.stem()));
}

void panStemsAt(Programme& programme, int order) {
    MixSettings mix = programme.mix();
    const bool hasPannedStem = std::ranges::any_of(mix.stems, [](const Stem& stem) {
        return !stem.sound.isBed && !stem.sound.isHeadLocked && !stem.isMuted;
    });
    if (hasPannedStem && mix.order == 0 && order > programme.order()) {
        mix.order = order;
        programme.setMix(mix);
    }
}

void mixForExport(Programme& programme, const ExportOptions& options) {
    mixAt(programme, options.order, highestOrderOn(options.platform));
}

std::unique_ptr<FieldSource> openExportSound(Programme programme, const ExportPlan& plan) {
    mixAt(programme, plan.shape.order, plan.shape.order);
    return inShape(programme.openMix(plan.sampleRate), plan.shape);
}

ExportPlan outlineExport(Programme programme, const ExportOptions& options) {
    mixForExport(programme, options);
    if (!programme.info().picture) {
        throw InputError("An export needs a film or a photograph. Open one together with this sound.");
    }
    programme.requireDeliverable();
    return planExport(
        *programme.info().picture,
        {programme.shape(), programme.sampleRate(), programme.soundDuration(), startTimeOf(programme)},
        options);
}

ExportPlan planExport(const Programme& programme, const ExportOptions& options) {
    ExportPlan plan = outlineExport(programme, options);
    plan.extras = findExtras(programme.info().picture.value(), programme.info().sound, plan.wrapping,
                             options.platform == Platform::Youtube
                                 ? "YouTube takes one sound track; an export for VLC keeps the others."
                                 : "");
    plan.losses.insert(plan.losses.end(), plan.extras.losses.begin(), plan.extras.losses.end());
    return plan;
}

std::optional<std::vector<Warning>> exportProgramme(const Programme& programme, const ExportPlan& plan,
                                                    PendingFile& output, const ProgressCallback& progress) {
    const std::vector<Warning>& warnings = programme.info().warnings;
    if (const auto loss = std::ranges::find(warnings, "lfe-slot", &Warning::code);
        loss != warnings.end() && !plan.allowsDamage) {
        throw Refusal(Refusal::Cause::Damage, loss->message);
    }
    const std::unique_ptr<FieldSource> sound = openExportSound(programme, plan);
    return withWarningsOf(*sound, exportFilm(plan, *sound, output, progress));
}

ConversionPlan planConversion(Programme& programme, OutputFormat format, std::optional<int> order) {
    // The other formats have no order of their own.
    mixAt(programme, order, format == OutputFormat::Tbe ? highestOrderOf(format) : 0);
    return programme.planConversion(format, order);
}

IamfPlan planIamf(Programme& programme, SoundCoding coding, std::optional<int> order) {
    mixAt(programme, order, highestOrderOn(Platform::Eclipsa));
    programme.requireDeliverable();
    return planIamf({programme.shape(), programme.sampleRate(), programme.soundDuration()}, coding, order);
}

std::optional<std::vector<Warning>> convertToIamf(const Programme& programme, const IamfPlan& plan,
                                                  PendingFile& output, const ProgressCallback& progress) {
    const std::unique_ptr<FieldSource> sound = inShape(programme.openMix(plan.sampleRate), plan.shape);
    IamfPlan labelled = plan;
    labelled.labels = labelsOf(programme);
    return withWarningsOf(*sound, writeIamf(labelled, *sound, output, progress));
}

std::optional<Findings> checkProgramme(const Programme& programme, const Delivery& delivery,
                                       const ProgressCallback& progress) {
    const MediaInfo info = programme.infoAsMixed();
    std::optional<Findings> findings =
        checkDelivery(info, info.sound ? programme.openMix().get() : nullptr, delivery, progress);
    if (findings && programme.project().awaitsExport()) {
        std::erase_if(*findings, isMendedByExport);
    }
    return findings;
}

std::optional<Findings> checkExport(const Programme& programme, const ExportOptions& options,
                                    double targetLoudness, const ProgressCallback& progress) {
    programme.requireMix();
    std::optional<ExportPlan> plan;
    Findings refusals;
    try {
        plan = programme.info().picture ? std::optional(planExport(programme, options)) : std::nullopt;
    } catch (const Refusal& refusal) { // planning refuses only for these two causes
        const bool isOfFormat = refusal.cause() == Refusal::Cause::NoFormat;
        refusals.push_back({isOfFormat ? "wrong-format" : "no-projection", Finding::Severity::Error,
                            refusal.fault(), isOfFormat ? "Choose its format." : "Choose its projection."});
    }
    const std::unique_ptr<FieldSource> sound = plan ? openExportSound(programme, *plan) : programme.openMix();
    std::optional<Findings> findings =
        checkDelivery(programme.infoAsMixed(), sound.get(), {options.platform, targetLoudness}, progress);
    if (!findings) {
        return findings;
    }
    const std::set<std::string> ofOldTags{"unfit-tag", "unusable-tag", "unusual-channel-map"};
    std::erase_if(*findings, [&](const Finding& finding) {
        return (isMendedByExport(finding) && (plan || finding.code != "no-video")) ||
               ofOldTags.contains(finding.code) || (finding.code == "unclear-format" && !refusals.empty()) ||
               (finding.code == "sample-rate" && sound->sampleRate() == kUploadSampleRate);
    });
    findings->insert(findings->begin(), refusals.begin(), refusals.end());
    for (const Warning& loss : plan ? plan->losses : std::vector<Warning>()) {
        if (std::ranges::count(*findings, loss.code, &Finding::code) == 0) {
            findings->push_back({loss.code, Finding::Severity::Info, loss.message});
        }
    }
    return findings;
}

std::optional<LimiterSettings> limiterForLoudness(double target, Programme programme,
                                                  const ProgressCallback& progress) {
    MixSettings mix = programme.mix();
    const auto open = [&](const LimiterSettings& limiter) {
        mix.limiter = limiter;
        programme.setMix(mix);
        return programme.openMix();
    };
    return limiterForLoudness(target, mix.limiter, open, progress);
}

} // namespace periphon
