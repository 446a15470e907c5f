// The field as WAV files: the mix, its head-locked pair, and each stem alone.
#include "app/delivery/jobs.h"
#include "app/paths.h"
#include "app/programme/delivering.h"
#include "engine/deliver/limiting.h"
#include "engine/formats/channel_names.h"
#include "engine/formats/info/describe.h"
#include "engine/write/stages.h"
#include "engine/write/streaming.h"

#include <QDir>
#include <QRegularExpression>

namespace periphon {
namespace {

/// What one file holds, or two files where the head-locked pair has its own.
struct FieldPart {
    bool isMix = false;
    std::optional<int> stemId; ///< nothing for the mix and for the recording
    std::string name;          ///< of the stem
    std::string ending;        ///< for the file's name
};

/// What the two limiters of a master do to it: the mix's own, and the one before the file.
struct StemGains {
    LimiterGains ofMix;
    LimiterGains ofFile;
};

/// Keeps of a user's text what every file system takes.
std::string asPartOfFileName(const std::string& name) {
    constexpr int kLongest = 40;
    static const QRegularExpression unusable(R"([^\p{L}\p{M}\p{N}_+-]+)");
    static const QRegularExpression dashesAtTheEnds("^-+|-+$");
    return QString::fromStdString(name)
        .left(kLongest)
        .replace(unusable, "-")
        .remove(dashesAtTheEnds)
        .toStdString();
}

std::vector<FieldPart> partsOf(const Programme& programme, const FieldWavOptions& options) {
    std::vector<FieldPart> parts;
    if (options.writesMix) {
        parts.push_back({.isMix = true});
    }
    if (!options.writesStems) {
        return parts;
    }
    if (programme.mix().stems.empty()) {
        throw InputError(programme.usedRender() > 0 && !programme.project().mix.stems.empty()
                             ? "The stems belong to mix 1, and another mix is in use."
                             : "The mix has no stems.");
    }
    // A stem keeps its number when another is muted.
    const auto add = [&](std::optional<int> id, int number, const std::string& name) {
        const std::string usable = asPartOfFileName(name);
        parts.push_back(
            {false, id, name,
             QString::asprintf("-stem-%02d", number).toStdString() + (usable.empty() ? "" : "-" + usable)});
    };
    if (programme.info().sound) {
        add({}, 0, "recording");
    }
    for (int number = 1; const Stem& stem : programme.mix().stems) {
        if (!stem.isMuted) {
            add(stem.sound.id, number, stem.name);
        }
        ++number;
    }
    if (parts.empty()) {
        throw InputError("Every stem is muted.");
    }
    return parts;
}

/// The names of files that look like stems of `name`, but are not among its `own`.
std::vector<std::string> otherStemsBeside(const std::filesystem::path& name,
                                          const std::vector<std::filesystem::path>& own) {
    QStringList names = QFileInfo(toText(name)).dir().entryList(QDir::Files, QDir::Name);
    for (const std::filesystem::path& file : own) {
        names.removeOne(toText(file.filename()));
    }
    std::vector<std::string> others;
    for (const QString& other : names) {
        if (other.startsWith(toText(name.stem()) + "-stem-")) {
            others.push_back('"' + other.toStdString() + '"');
        }
    }
    return others;
}

class FieldWavJob final : public DeliveryJob {
public:
    FieldWavJob(const Programme& programme, const FieldWavOptions& options)
        : DeliveryJob(programme, options.target, TargetLimiter::ReplacesTheMixes), options_(options) {
        // TBE always has second order, so stems are panned at that. Other formats take the mix's order.
        mixAt(programme_, options.order,
              options.format == OutputFormat::Tbe ? highestOrderOf(options.format) : 0);
        programme_.requireDeliverable();
        plan_ = planConversion(programme_.infoAsMixed().sound.value(), options.format, options.order,
                               options.headLocked);
        parts_ = partsOf(programme_, options);
        weighting_ = LoudnessWeighting::ofField(
            {plan_.interpretation.format, plan_.interpretation.withPair || plan_.hasPairFile},
            plan_.mix.outputs);
        const auto stems = std::ranges::count(parts_, false, &FieldPart::isMix);
        outline_.sound = describe(plan_.interpretation, plan_.channels()) +
                         (plan_.hasPairFile ? " and a head-locked file" : "") + ", " + nameOf(options.depth) +
                         " at " + std::to_string(programme_.sampleRate()) + " Hz" +
                         (stems > 1 ? ", for each of " + std::to_string(stems) + " stems" : "");
        outline_.order = plan_.order;
        outline_.bytes = outline_.seconds * programme_.sampleRate() * plan_.mix.outputs *
                         bytesOf(options.depth) * static_cast<double>(parts_.size());
        outline_.clips = options.depth == WavDepth::Fixed24;
        outline_.losses.insert(outline_.losses.end(), plan_.losses.begin(), plan_.losses.end());
        if (options.format != OutputFormat::Ambix) {
            holdToTheMixesCeiling();
        }
    }

    std::vector<std::filesystem::path> filesFor(const std::filesystem::path& name) const override {
        requireWavName(name);
        const auto named = [&](const std::string& ending) {
            return std::filesystem::path(name).replace_filename(pathOfUtf8(utf8Of(name.stem()) + ending));
        };
        std::vector<std::filesystem::path> files;
        for (const FieldPart& part : parts_) {
            files.push_back(part.isMix ? name : named(part.ending + utf8Of(name.extension())));
            if (plan_.hasPairFile) {
                files.push_back(named(part.ending + "-head-locked.wav"));
            }
        }
        return files;
    }

    void prepare(const std::filesystem::path& name) override {
        labels_ = labelsOf(programme_);
        if (const std::vector<std::string> others =
                options_.writesStems ? otherStemsBeside(name, filesFor(name)) : std::vector<std::string>();
            !others.empty()) {
            outline_.losses.push_back(
                {"older-stems", "The folder also holds stems that are no part of this mix, and they stay: " +
                                    listed(others) + "."});
        }
    }

    std::optional<std::vector<Warning>> write(const std::vector<PendingFile*>& files,
                                              const ProgressCallback& progress) const override {
        const int passes = static_cast<int>(parts_.size()) + (options_.writesStems ? 1 : 0);
        int pass = 0;
        const auto nextPass = [&] {
            ++pass;
            return partOf(progress, outline_.seconds, (pass - 1.0) / passes,
                          static_cast<double>(pass) / passes);
        };
        const std::optional<StemGains> gains = options_.writesStems ? findGains(nextPass()) : StemGains();
        MediaInfo seen;
        for (std::size_t index = 0; gains && index < parts_.size(); ++index) {
            const FieldPart& part = parts_[index];
            std::unique_ptr<FieldSource> sound =
                part.isMix ? openLimited() : converted(programme_.openAlone(part.stemId));
            if (!part.isMix) {
                sound = withGains(withGains(std::move(sound), gains->ofMix), gains->ofFile);
            }
            if (!streamToFiles(*sound, outputsOf(index, files), nextPass())) {
                return std::nullopt;
            }
            seen.warnAll(sound->warnings());
        }
        if (!gains) {
            return std::nullopt;
        }
        std::ranges::for_each(files, &PendingFile::commit);
        return seen.warnings;
    }

private:
    std::unique_ptr<FieldSource> converted(std::unique_ptr<FieldSource> field) const {
        return throughMatrix(readingAhead(std::move(field)), plan_.mix);
    }

    std::unique_ptr<FieldSource> openUnlimited() const override { return converted(programme_.openMix()); }

    std::optional<StemGains> findGains(const ProgressCallback& progress) const {
        Programme unlimited = programme_;
        MixSettings mix = unlimited.mix();
        const LimiterSettings limiter = std::exchange(mix.limiter, {});
        mix.overhang = Overhang::Keep; // the mix's limiter comes before the fade at the picture's end
        unlimited.setMix(mix);
        const double half = !limiter.isOn ? 0 : limiter_.isOn ? 0.5 : 1;
        std::optional<LimiterGains> ofMix = limiter.isOn
                                                ? limiterGainsOf(readingAhead(unlimited.openMix()), limiter,
                                                                 partOf(progress, outline_.seconds, 0, half))
                                                : LimiterGains();
        std::optional<LimiterGains> ofFile =
            ofMix && limiter_.isOn
                ? limiterGainsOf(openUnlimited(), limiter_, partOf(progress, outline_.seconds, half, 1))
                : LimiterGains();
        return ofMix && ofFile ? std::optional(StemGains{std::move(*ofMix), std::move(*ofFile)})
                               : std::nullopt;
    }

    std::vector<WavOutput> outputsOf(std::size_t index, const std::vector<PendingFile*>& files) const {
        const auto first = static_cast<std::uint32_t>(index * (plan_.hasPairFile ? 2 : 1));
        DeliveryLabels labels = labels_;
        if (const FieldPart& part = parts_[index]; !part.isMix) {
            labels.description =
                "Stem: " + part.name + (labels.description.empty() ? "" : "\r\n" + labels.description);
        }
        std::vector<WavOutput> outputs{
            {files.at(first),
             {.depth = options_.depth,
              .ditherSeed = first,
              .bFormat = plan_.interpretation.format == SoundFormat::Fuma,
              .channelNames = tags::namesFor(plan_.interpretation, plan_.channels()),
              .labels = labels},
             LoudnessWeighting::ofField(plan_.interpretation, plan_.channels())}};
        if (plan_.hasPairFile) {
            outputs.push_back({files.at(first + 1),
                               {.depth = options_.depth,
                                .ditherSeed = first + 1,
                                .channelNames = tags::namesFor({SoundFormat::Ambix, true}, 2),
                                .labels = labels},
                               LoudnessWeighting::ofStereo()});
        }
        return outputs;
    }

    FieldWavOptions options_;
    ConversionPlan plan_;
    std::vector<FieldPart> parts_;
    DeliveryLabels labels_;
};

} // namespace

JobHandle makeFieldWavJob(const Programme& programme, const FieldWavOptions& options) {
    return std::make_unique<FieldWavJob>(programme, options);
}

} // namespace periphon
