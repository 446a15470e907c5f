// The deliveries that go through an encoder and are read back: videos, and IAMF.
#include "app/delivery/jobs.h"
#include "app/programme/delivering.h"
#include "engine/deliver/exporter.h"
#include "engine/deliver/iamf_file.h"
#include "engine/formats/info/describe.h"
#include "engine/read/reshaped_source.h"
#include "engine/write/stages.h"

namespace periphon {
namespace {

ExportSound soundOf(const Programme& programme) {
    return {programme.shape(), programme.sampleRate(), programme.deliveredSoundDuration(),
            startTimeOf(programme)};
}

std::unique_ptr<FieldSource> openInShape(const Programme& programme, FieldShape shape, int sampleRate) {
    return readingAhead(inShape(programme.openMix(sampleRate), shape));
}

double codedBytesOf(SoundCoding coding, int channels, int sampleRate, double seconds) {
    constexpr double kLossyBytesPerSecond = 16'000; // of one channel
    const bool isLossy = coding == SoundCoding::Aac || coding == SoundCoding::Opus;
    return seconds * channels * (isLossy ? kLossyBytesPerSecond : 3 * sampleRate);
}

/// The size of the picture's file, minus any uncompressed sound tracks in that file.
double pictureBytesOf(const Programme& programme) {
    auto bytes = static_cast<double>(programme.stampOf(programme.request().media).size);
    const std::optional<SoundInfo>& own =
        programme.renders().empty() ? programme.info().sound : programme.renders().front().found.sound;
    for (const TrackInfo& track : own ? own->tracks.all() : std::vector<TrackInfo>()) {
        if (track.path == programme.info().picture.value().path && track.codec.starts_with("pcm_")) {
            const int bits = QString::fromStdString(track.codec).mid(5, 2).toInt();
            bytes -= track.duration * track.sampleRate * track.channels() * bits / 8;
        }
    }
    return std::max(0.0, bytes);
}

std::optional<std::vector<Warning>> withWarningsOf(const FieldSource& sound,
                                                   std::optional<std::vector<Warning>> warnings) {
    if (warnings) {
        std::ranges::copy(sound.warnings(), std::back_inserter(*warnings));
    }
    return warnings;
}

class VideoJob final : public DeliveryJob {
public:
    VideoJob(const Programme& programme, const ExportOptions& options, std::optional<double> target)
        : DeliveryJob(programme, target, TargetLimiter::ReplacesTheMixes), options_(options) {
        mixAt(programme_, options.order, highestOrderOn(options.platform));
        if (!programme_.info().picture) {
            throw InputError("An export needs a film or a photograph. Open one together with this sound.");
        }
        programme_.requireDeliverable();
        plan();
        describePlan();
    }

    std::vector<std::filesystem::path> filesFor(const std::filesystem::path& name) const override {
        containerTypeOf(name, options_.platform);
        return {name};
    }

    void prepare(const std::filesystem::path& name) override {
        options_.wrapping = containerTypeOf(name, options_.platform);
        plan();
        examineFilm(plan_, programme_.info().picture.value(), programme_.info().sound, options_.platform);
        if (programme_.mix().overhang == Overhang::CutAll && !plan_.picture.isStill) {
            plan_.extras.cutTo(0, plan_.duration);
        }
        describePlan();
    }

    std::optional<std::vector<Warning>> write(const std::vector<PendingFile*>& files,
                                              const ProgressCallback& progress) const override {
        const std::vector<Warning>& warnings = programme_.info().warnings;
        if (const auto loss = std::ranges::find(warnings, "lfe-slot", &Warning::code);
            loss != warnings.end() && !plan_.allowsDamage) {
            throw Refusal(Refusal::Cause::Damage, loss->message);
        }
        const std::unique_ptr<FieldSource> sound = openLimited();
        return withWarningsOf(*sound, exportFilm(plan_, *sound, *files.at(0), progress));
    }

private:
    std::unique_ptr<FieldSource> openUnlimited() const override {
        return openInShape(programme_, plan_.shape, plan_.sampleRate);
    }

    void plan() {
        plan_ = planExport(programme_.info().picture.value(), soundOf(programme_), options_);
        weighting_ = LoudnessWeighting::ofField(plan_.shape);
    }

    void describePlan() {
        const PictureInfo& picture = plan_.picture;
        outline_ = {plan_.soundDescription(),
                    std::to_string(picture.width) + " × " + std::to_string(picture.height) + ", " +
                        describe(picture.layout) + "; " + plan_.pictureDescription(),
                    plan_.extras.description(),
                    plan_.shape.order,
                    plan_.duration,
                    codedBytesOf(plan_.coding, plan_.storedChannels(), plan_.sampleRate, plan_.duration) +
                        (plan_.copiesPicture ? pictureBytesOf(programme_) : 0),
                    plan_.copiesPicture ? Outline::Size::AtMost : Outline::Size::WithoutPicture,
                    true,
                    plan_.losses};
        if (const std::optional<Warning> cut = programme_.cutAtPicture()) {
            outline_.losses.insert(outline_.losses.begin(), *cut);
        }
    }

    ExportOptions options_;
    ExportPlan plan_;
};

class IamfJob final : public DeliveryJob {
public:
    IamfJob(const Programme& programme, SoundCoding coding, std::optional<int> order,
            std::optional<double> target)
        : DeliveryJob(programme, target, TargetLimiter::ReplacesTheMixes) {
        mixAt(programme_, order, highestOrderOn(Platform::Eclipsa));
        programme_.requireDeliverable();
        plan_ = planIamf(soundOf(programme_), coding, order);
        weighting_ = LoudnessWeighting::ofField(plan_.shape);
        const int channels = plan_.shape.channels();
        outline_.sound =
            describe(ChannelInterpretation{SoundFormat::Ambix, plan_.shape.headLocked}, channels) +
            ", IAMF in " + nameOf(coding) + " at " + std::to_string(plan_.sampleRate) + " Hz";
        outline_.order = plan_.shape.order;
        outline_.bytes = codedBytesOf(coding, channels, plan_.sampleRate, plan_.duration);
        outline_.size = Outline::Size::AtMost;
        outline_.clips = true;
        outline_.losses.insert(outline_.losses.end(), plan_.losses.begin(), plan_.losses.end());
    }

    std::vector<std::filesystem::path> filesFor(const std::filesystem::path& name) const override {
        requireIamfName(name);
        return {name};
    }

    void prepare(const std::filesystem::path& name) override {
        plan_.labels = labelsOf(programme_);
        std::ranges::copy(lossesOfLabels(plan_, name), std::back_inserter(outline_.losses));
    }

    std::optional<std::vector<Warning>> write(const std::vector<PendingFile*>& files,
                                              const ProgressCallback& progress) const override {
        const std::unique_ptr<FieldSource> sound = openLimited();
        return withWarningsOf(*sound, writeIamf(plan_, *sound, *files.at(0), progress));
    }

private:
    std::unique_ptr<FieldSource> openUnlimited() const override {
        return openInShape(programme_, plan_.shape, plan_.sampleRate);
    }

    IamfPlan plan_;
};

} // namespace

JobHandle makeVideoJob(const Programme& programme, const ExportOptions& options,
                       std::optional<double> target) {
    return std::make_unique<VideoJob>(programme, options, target);
}

JobHandle makeIamfJob(const Programme& programme, SoundCoding coding, std::optional<int> order,
                      std::optional<double> target) {
    return std::make_unique<IamfJob>(programme, coding, order, target);
}

} // namespace periphon
