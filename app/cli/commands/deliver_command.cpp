#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/delivery/delivery_set.h"
#include "app/paths.h"
#include "app/session/clock_text.h"
#include "engine/base/file_name.h"

#include <QJsonArray>
#include <QJsonObject>

#include <set>

namespace periphon {
namespace {

constexpr int kMostProjects = 10'000;
constexpr const char* kDeliveryKinds = "youtube, fb360, vlc, eclipsa, master, stems, binaural or speakers";

std::optional<std::set<Deliverable::Kind>> kindsFromText(const std::string& text) {
    std::set<Deliverable::Kind> kinds;
    for (const QString& word : QString::fromStdString(text).split(',')) {
        const auto kind = fromKey<Deliverable::Kind>(Deliverable::kKindKeys, word.trimmed().toStdString());
        if (!kind) {
            return std::nullopt;
        }
        kinds.insert(*kind);
    }
    return kinds;
}

/// Ticks one row of each of these kinds, unless some are ticked, and no other kind.
void tickOnly(const std::set<Deliverable::Kind>& kinds, DeliverySet& set) {
    std::vector<Deliverable> rows = set.rows();
    for (Deliverable& row : rows) {
        const bool isKindTicked = std::ranges::any_of(
            rows, [&](const Deliverable& other) { return other.kind == row.kind && other.isTicked; });
        row.isTicked = kinds.contains(row.kind) && (row.isTicked || !isKindTicked);
    }
    set.setRows(rows);
}

/// One run of the command, over all its projects.
class DeliveryRun {
public:
    explicit DeliveryRun(const Arguments& arguments)
        : arguments_(arguments),
          kinds_(arguments.choice("for", kindsFromText,
                                  QString("any of ") + kDeliveryKinds + ", with commas between")),
          target_(targetFrom(arguments)) {
        mixEditFrom(arguments); // so that a wrong option is refused before any work
        if (arguments.has("like")) {
            model_ = projectFrom(Arguments({"--", arguments.required("like")}, {}, 1)).deliveries.changed;
        }
    }

    /// Returns false if the user cancelled.
    bool deliver(const QString& file) {
        try {
            return deliverProject(file);
        } catch (const InputError& error) {
            printMessage(file + ": " + error.what());
            report_ << QJsonObject{{"project", file}, {"written", false}, {"error", error.what()}};
            hasFailed_ = true;
            return true;
        }
    }

    int finish() const {
        if (arguments_.has("json")) {
            printJson({{"deliveries", report_}});
        }
        return hasFailed_ ? 1 : 0;
    }

private:
    bool deliverProject(const QString& file) {
        const Project project = projectFrom(arguments_.withFile(file));
        const Programme programme = programmeFrom(arguments_, project);
        DeliverySet set = project.deliveries;
        set.changed = model_.value_or(set.changed);
        set.folder = arguments_.has("folder") ? absolute(toPath(arguments_.required("folder"))) : set.folder;
        if (kinds_) {
            tickOnly(*kinds_, set);
        }
        for (Deliverable& row : set.changed) {
            row.target = target_ ? target_ : row.target;
        }
        std::vector<PlannedDelivery> deliveries =
            planDeliveries(programme, set, true, arguments_.has("allow-damage"));
        if (deliveries.empty()) {
            throw InputError(
                "No delivery is ticked. Tick some in the window's Deliver panel, or name them with "
                "--for or --like.");
        }
        tellOfSound(programme, project);
        std::ranges::for_each(deliveries, [this](PlannedDelivery& delivery) { claimNames(delivery); });
        bool goesOn = true;
        if (!arguments_.has("dry-run")) {
            ConsoleProgress progress("Delivering " + programme.title(), 1);
            goesOn = writeDeliveries(deliveries, arguments_.has("force"),
                                     [&](double share) { return progress.report(share); });
        }
        for (const PlannedDelivery& delivery : deliveries) {
            report(file, delivery);
        }
        return goesOn;
    }

    /// Finds the names that are taken before any long work. Two projects of one name must not replace each
    /// other's files.
    void claimNames(PlannedDelivery& delivery) {
        for (const std::filesystem::path& file : delivery.files) {
            if (std::error_code error; !claimed_.insert(weakly_canonical(absolute(file), error)).second) {
                delivery.error = quotedName(file) + " is the name of an earlier delivery of this run.";
            } else if (!arguments_.has("force") && exists(symlink_status(file, error))) {
                delivery.error = quotedName(file) + " already exists. Add --force to replace it.";
            }
        }
    }

    void report(const QString& project, const PlannedDelivery& delivery) {
        QStringList files;
        std::ranges::transform(delivery.files, std::back_inserter(files), toText);
        QJsonObject object{{"project", project},
                           {"kind", keyAmong(Deliverable::kKindKeys, delivery.row.kind).c_str()},
                           {"files", QJsonArray::fromStringList(files)},
                           {"written", delivery.isWritten}};
        const bool isDryRun = arguments_.has("dry-run");
        if (!delivery.error.empty() || (!delivery.isWritten && !isDryRun)) {
            const QString error =
                delivery.error.empty() ? "Cancelled." : QString::fromStdString(delivery.error);
            printMessage(QString("%1: not written: %2. %3").arg(project, titleOf(delivery.row.kind), error));
            object["error"] = error;
            report_ << object;
            hasFailed_ = true;
            return;
        }
        const DeliveryJob::Outline& outline = delivery.job->outline();
        MediaInfo told;
        told.warnAll(outline.losses);
        told.warnAll(delivery.warnings);
        QJsonArray warnings;
        for (const Warning& warning : told.warnings) {
            warnings << QJsonObject{{"code", warning.code.c_str()}, {"message", warning.message.c_str()}};
        }
        object["format"] = outline.sound.c_str();
        object["order"] = outline.order;
        object["seconds"] = outline.seconds;
        object["warnings"] = warnings;
        report_ << object;
        if (!arguments_.has("json")) {
            printResult(QString("%1\n  %2; %3; %4")
                            .arg(files.join('\n'), outline.sound.c_str(), clockText(outline.seconds),
                                 sizeTextOf(outline)));
            printWarnings(told.warnings);
        }
    }

    const Arguments& arguments_;
    std::optional<std::set<Deliverable::Kind>> kinds_;
    std::optional<double> target_;
    std::optional<std::vector<Deliverable>> model_; // the rows of --like
    std::set<std::filesystem::path> claimed_;
    QJsonArray report_;
    bool hasFailed_ = false;
};

int deliver(const Arguments& arguments) {
    if (arguments.files().isEmpty()) {
        throw UsageError("Name a project or a film.");
    }
    DeliveryRun run(arguments);
    for (const QString& file : arguments.files()) {
        if (!run.deliver(file)) {
            break;
        }
    }
    return run.finish();
}

} // namespace

Command deliverCommand() {
    const Options own{
        {"for", "KIND[,KIND...]", QString("write these in place of the ticked ones: ") + kDeliveryKinds},
        {"like", "PROJECT", "write the deliveries that are ticked in this project, for every project"},
        {"folder", "FOLDER", "write into this folder, and not each project's own"},
        {"force", "", "replace files that exist"},
        {"dry-run", "", "only list what would be written"},
        {"target", "LOUDNESS",
         "bring every delivery to this loudness, in A-LUFS or, for ears and speakers, LUFS"},
        damageOption(),
        jsonOption()};
    return {"deliver",
            "PROJECT... [options]",
            "Writes the deliveries that are ticked in each project's Deliver panel.\nA film stands for its "
            "project. If one delivery fails, the others are still written, and the exit status is 1.",
            own + deliveredMixOptions() + mediaOptions() + pictureOptions(),
            kMostProjects,
            deliver};
}

} // namespace periphon
