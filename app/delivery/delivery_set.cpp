#include "app/delivery/delivery_set.h"

#include "app/paths.h"
#include "engine/base/file_name.h"

#include <QLocale>
#include <QObject>

#include <numeric>

namespace periphon {
namespace {

using Kind = Deliverable::Kind;

DecoderChoice decoderOf(const Deliverable& row) {
    DecoderChoice choice{.maxOrder = row.order.value_or(kMaxOrder)};
    if (row.kind == Kind::Speakers) {
        choice.speakers = !row.file.empty() ? utf8Of(row.file) : row.name.empty() ? kUsualLayout : row.name;
        choice.crossoverHertz =
            0; // a master's speakers are full-range; the room that plays it manages the bass
        return choice;
    }
    const std::optional<Head> head = !row.file.empty()  ? Head::File
                                     : row.name.empty() ? Head::Auto
                                                        : headFromKey(row.name);
    if (!head) {
        throw InputError("There is no HRTF \"" + row.name +
                         "\". Choose auto, youtube, kemar or a SOFA file.");
    }
    choice.head = {*head, row.file};
    return choice;
}

JobHandle makeJobOf(const Programme& programme, const Deliverable& row, bool allowsDamage) {
    if (const std::optional<Platform> platform = row.platform()) {
        return makeVideoJob(programme,
                            {*platform, row.wrapping, row.order, row.headLocked != HeadLockedPlace::LeftOut,
                             row.iamfCoding, allowsDamage},
                            row.target);
    }
    if (row.isField()) {
        return makeFieldWavJob(programme, {row.format, row.order, row.depth, row.headLocked, row.target,
                                           row.kind == Kind::Master, row.kind == Kind::Stems});
    }
    return makeRenderJob(programme, {decoderOf(row), {}, row.depth, row.target, row.kind == Kind::Speakers});
}

/// What follows the project's name, and the file's extension.
std::pair<std::string, std::string> endingOf(const Deliverable& row) {
    const std::string order = row.order ? "-order" + std::to_string(*row.order) : "";
    const std::string kind = "-" + keyAmong(Deliverable::kKindKeys, row.kind);
    if (const std::optional<Platform> platform = row.platform()) {
        return {kind + order, "." + keyAmong(kContainerKeys, containerFor(*platform, row.wrapping))};
    }
    if (row.isField()) {
        return {"-" + keyAmong(kOutputFormatKeys, row.format) + order, extensionOf(row.format)};
    }
    if (row.kind == Kind::Speakers) {
        const std::string layout = row.name.empty() ? kUsualLayout : utf8Of(pathOfUtf8(row.name).filename());
        return {"-" + (row.file.empty() ? layout : utf8Of(row.file.stem())) + order, ".wav"};
    }
    return {kind + order, ".wav"};
}

/// The file that deliveries are named after. A film's own project has the film's name.
std::filesystem::path namesakeOf(const Programme& programme) {
    const Project& project = programme.project();
    return !project.origin.file.empty()     ? project.origin.file
           : !project.request.media.empty() ? absolute(project.request.media)
                                            : toPath(programme.nameBeside(".periphon"));
}

/// Runs a step of one delivery, and keeps its error.
template <typename Step>
void attempt(PlannedDelivery& delivery, Step step) {
    try {
        step();
    } catch (const Refusal& refusal) {
        delivery.error = refusal.what();
        delivery.refusal = refusal;
    } catch (const std::exception& error) {
        delivery.error = error.what();
    }
}

/// Roughly how long a delivery takes, beside the others.
double effortOf(const PlannedDelivery& delivery) {
    constexpr double kEffortOfVideo = 4;
    return !delivery.error.empty()
               ? 0
               : (delivery.row.platform() ? kEffortOfVideo : static_cast<double>(delivery.files.size())) +
                     (delivery.row.target ? 1 : 0);
}

} // namespace

QString titleOf(Kind kind) {
    return std::array{QObject::tr("YouTube video"),
                      QObject::tr("Facebook 360 video"),
                      QObject::tr("VLC or archive video"),
                      QObject::tr("Eclipsa Audio video"),
                      QObject::tr("Ambisonic master"),
                      QObject::tr("Stems, each alone"),
                      QObject::tr("Binaural"),
                      QObject::tr("Speakers")}
        .at(static_cast<std::size_t>(kind));
}

QString sizeTextOf(const DeliveryJob::Outline& outline) {
    return std::array{QString("%1"), QObject::tr("up to %1"), QObject::tr("%1 of sound, plus the picture")}
        .at(static_cast<std::size_t>(outline.size))
        .arg(QObject::tr("about %1")
                 .arg(QLocale::c().formattedDataSize(std::llround(outline.bytes), 1,
                                                     QLocale::DataSizeSIFormat)));
}

std::filesystem::path folderOfDeliveries(const Programme& programme, const DeliverySet& set) {
    return set.folder.empty() ? namesakeOf(programme).parent_path() : set.folder;
}

std::vector<PlannedDelivery> planDeliveries(const Programme& programme, const DeliverySet& set,
                                            bool onlyTicked, bool allowsDamage) {
    std::vector<PlannedDelivery> deliveries;
    std::map<std::tuple<Kind, std::string, std::string>, int> uses;
    for (const Deliverable& row : set.rows()) {
        const auto [ending, extension] = endingOf(row);
        const int use = ++uses[{row.kind, ending, extension}];
        if (onlyTicked && !row.isTicked) {
            continue;
        }
        std::string name = utf8Of(namesakeOf(programme).stem());
        name.append(ending).append(use > 1 ? "-" + std::to_string(use) : "").append(extension);
        PlannedDelivery& delivery = deliveries.emplace_back(
            PlannedDelivery{row, folderOfDeliveries(programme, set) / pathOfUtf8(name)});
        attempt(delivery, [&] {
            const std::shared_ptr<DeliveryJob> job = makeJobOf(programme, row, allowsDamage);
            delivery.files = job->filesFor(delivery.name);
            job->prepare(delivery.name);
            delivery.job = job;
        });
    }
    return deliveries;
}

bool writeDeliveries(std::vector<PlannedDelivery>& deliveries, bool replaces,
                     const ProgressCallback& progress) {
    const double total =
        std::transform_reduce(deliveries.begin(), deliveries.end(), 0.0, std::plus(), effortOf);
    double done = 0;
    bool goesOn = true;
    for (PlannedDelivery& delivery : deliveries) {
        const double effort = effortOf(delivery);
        if (effort == 0 || !goesOn) {
            continue;
        }
        attempt(delivery, [&] {
            DeliveryJob& job = *delivery.job;
            const auto shareOf = [&](double from, double to) -> ProgressCallback {
                return [&, from, to](double seconds) {
                    const double through = std::min(1.0, seconds / std::max(job.outline().seconds, 1e-3));
                    return progress((done + std::lerp(from, to, through)) / total);
                };
            };
            if (std::error_code error; !create_directories(delivery.name.parent_path(), error) && error) {
                throw InputError(quotedName(delivery.name.parent_path()) +
                                 " cannot be made: " + error.message() + ".");
            }
            std::deque<PendingFile> files = job.openFiles(delivery.name, replaces);
            const double measuring = delivery.row.target ? 1 : 0;
            const std::optional<std::vector<Warning>> warnings =
                job.reachTarget(shareOf(0, measuring))
                    ? job.write(addressesOf(files), shareOf(measuring, effort))
                    : std::nullopt;
            goesOn = delivery.isWritten = warnings.has_value();
            delivery.warnings = warnings.value_or(std::vector<Warning>());
        });
        done += effort;
    }
    return goesOn;
}

} // namespace periphon
