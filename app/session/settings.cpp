#include "app/session/settings.h"

#include "app/paths.h"
#include "app/project/choice_text.h"
#include "app/project/stored_number.h"
#include "engine/decode/rig_files.h"
#include "engine/device/auto_buffer.h"

#include <QDir>
#include <QStandardPaths>

namespace periphon {
namespace {

constexpr int kRecentCount = 10;

QString recentKey(int index, const char* part) {
    return QString("recent/%1/%2").arg(index + 1).arg(part);
}

// A name's slashes would nest groups.
QString asOneKey(const std::string& name) {
    return QString::fromStdString(name).replace('/', '|').replace('\\', '|');
}

QString tuningKey(const std::string& speakers, const char* part) {
    return "speakers/" + asOneKey(speakers) + "/" + part;
}

QString workspaceKey(Workspace workspace, const char* part) {
    return QString("workspaces/") + kWorkspaceKeys.at(static_cast<std::size_t>(workspace)) + "/" + part;
}

QString automaticBufferKey(const std::string& device) {
    return "automatic-buffer/" + asOneKey(device.empty() ? "default" : device);
}

} // namespace

Settings::Settings()
    : Settings(QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation) +
               "/periphon/settings.ini") {}

Settings::Settings(const QString& file) : file_(file, QSettings::IniFormat) {}

void Settings::store(const QString& key, const QVariant& value) {
    if (!file_.contains("version")) {
        file_.setValue("version", kFormatVersion);
    }
    file_.setValue(key, value);
}

void Settings::storeDiffering(const QString& group, const QVariantMap& before, const QVariantMap& after) {
    for (const auto& [key, value] : after.asKeyValueRange()) {
        if (value != before.value(key)) {
            store(group + key, value);
        }
    }
}

double Settings::number(const QString& key, double lowest, double highest, double usual) const {
    return numberWithin(file_.value(key), lowest, highest, usual);
}

int Settings::volumePercent() const {
    return integer("sound/volume", 0, kLoudestVolumePercent, 100);
}

DecoderChoice Settings::decoderChoice() const {
    const std::string file = text("sound/head-file");
    const Head head = text("sound/head") == "file" && !file.empty()
                          ? Head::File
                          : headFromKey(text("sound/head")).value_or(Head::Auto);
    return {.speakers = text("sound/speakers"),
            .head = {head, file, methodFromKey(text("sound/method")).value_or(Method::MagLs),
                     headEqFromKey(text("sound/head-eq")).value_or(HeadEq::Diffuse),
                     text("sound/stream-cut") == "true"},
            .headphoneEq = text("sound/headphone-eq"),
            .tuning = tuning(text("sound/speakers")),
            .sharpens = text("sound/sharpen") == "true",
            .listeningRoom = {text("sound/listening-room"), integer("sound/room-amount", 0, 100, 100)}};
}

void Settings::storeChanges(const DecoderChoice& before, const DecoderChoice& after) {
    const auto valuesOf = [](const DecoderChoice& decoderChoice) {
        const HeadChoice& head = decoderChoice.head;
        const auto text = &QString::fromStdString;
        return QVariantMap{{"speakers", text(decoderChoice.speakers)},
                           {"head", head.head == Head::File ? "file" : text(keyOf(head.head))},
                           {"head-file", text(head.file.string())},
                           {"method", text(keyOf(head.method))},
                           {"head-eq", text(keyOf(head.eq))},
                           {"stream-cut", head.streamCut},
                           {"sharpen", decoderChoice.sharpens},
                           {"listening-room", text(decoderChoice.listeningRoom.room)},
                           {"room-amount", decoderChoice.listeningRoom.percent},
                           {"headphone-eq", text(decoderChoice.headphoneEq.string())}};
    };
    storeDiffering("sound/", valuesOf(before), valuesOf(after));
    if (before.speakers == after.speakers && before.tuning != after.tuning) {
        storeTuning(after.speakers, after.tuning);
    }
}

std::optional<RoomTuning> Settings::tuning(const std::string& speakers) const {
    const auto numbers = [&](const char* key, double lowest, double highest) {
        std::vector<double> values;
        for (const QString& word :
             file_.value(tuningKey(speakers, key)).toString().split(' ', Qt::SkipEmptyParts)) {
            const double value = word.toDouble();
            values.push_back(value >= lowest && value <= highest ? value : 0);
        }
        return values;
    };
    const std::vector<double> metres = numbers("metres", 0, kFarthestMetres);
    std::vector<double> trims =
        numbers("trims", -RoomTuning::kMostTrimDecibels, RoomTuning::kMostTrimDecibels);
    std::vector<double> mutes = numbers("mutes", 0, 1);
    const std::vector<double> channels = numbers("channels", 1, Decoder::kMaxOutputs);
    trims.resize(metres.size());
    mutes.resize(metres.size());
    RoomTuning tuning{.alignsDistances = text(tuningKey(speakers, "align")) == "true",
                      .layout = text(tuningKey(speakers, "layout"))};
    tuning.crossoverHertz = integer(tuningKey(speakers, "crossover"), 0, RoomTuning::kHighestCrossoverHertz,
                                    static_cast<int>(tuning.crossoverHertz));
    for (std::size_t index = 0; index < metres.size(); ++index) {
        tuning.speakers.push_back({metres[index], trims[index], mutes[index] != 0});
        if (channels.size() == metres.size() && std::ranges::min(channels) >= 1) {
            tuning.deviceChannels.push_back(static_cast<int>(channels[index]) - 1);
        }
    }
    return metres.empty() ? std::nullopt : std::optional(tuning);
}

// A solo is not kept: nobody wants to start with one.
void Settings::storeTuning(const std::string& speakers, const std::optional<RoomTuning>& tuning) {
    file_.remove(tuningKey(speakers, "").chopped(1));
    if (!tuning) {
        return;
    }
    const auto storeEach = [&](const char* key, const auto& items, const auto& valueOf) {
        QStringList words;
        for (const auto& item : items) {
            words << QString::number(static_cast<double>(std::invoke(valueOf, item)));
        }
        store(tuningKey(speakers, key), words.join(' '));
    };
    storeEach("metres", tuning->speakers, &SpeakerTuning::metres);
    storeEach("trims", tuning->speakers, &SpeakerTuning::trimDecibels);
    storeEach("mutes", tuning->speakers, &SpeakerTuning::muted);
    storeEach("channels", tuning->deviceChannels, [](int channel) { return channel + 1; });
    store(tuningKey(speakers, "layout"), QString::fromStdString(tuning->layout));
    store(tuningKey(speakers, "align"), tuning->alignsDistances);
    store(tuningKey(speakers, "crossover"), static_cast<int>(tuning->crossoverHertz));
}

DeviceChoice Settings::device() const {
    const std::string name = text("sound/device");
    const int chosen = integer("sound/buffer", kSmallestBuffer, kLargestBuffer, 0);
    return chosen > 0 ? DeviceChoice{name, chosen}
                      : DeviceChoice{.name = name, .automaticFrom = automaticBuffer(name)};
}

int Settings::automaticBuffer(const std::string& device) const {
    return integer(automaticBufferKey(device), AutoBuffer::kSmallestFrames, AutoBuffer::kLargestFrames,
                   AutoBuffer::kSmallestFrames);
}

void Settings::setAutomaticBuffer(const std::string& device, int frames) {
    if (frames != automaticBuffer(device)) {
        store(automaticBufferKey(device), frames);
    }
}

ShowChoice Settings::showChoice() const {
    // Commas that were typed without quotes make a list.
    const auto words = [&](const char* key) { return file_.value(key).toStringList().join(", "); };
    return {words("show/files"), words("show/title"),
            integer("show/volume-cap", 5, kLoudestVolumePercent, ShowChoice().loudestPercent),
            text("show/audience") == "true"};
}

WorkspaceLayout Settings::layoutOf(Workspace workspace) const {
    constexpr int kWidest = 4000;
    return {file_.value(workspaceKey(workspace, "panel")).toString(),
            file_.value(workspaceKey(workspace, "meters"), workspace == Workspace::Mix).toString() == "true",
            integer(workspaceKey(workspace, "panel-width"), 0, kWidest, 0),
            integer(workspaceKey(workspace, "meters-width"), 0, kWidest, 0)};
}

void Settings::setLayout(Workspace workspace, const WorkspaceLayout& layout) {
    const auto valuesOf = [](const WorkspaceLayout& each) {
        return QVariantMap{{"panel", each.panel},
                           {"meters", each.showsMeters},
                           {"panel-width", each.panelWidth},
                           {"meters-width", each.meterWidth}};
    };
    storeDiffering(workspaceKey(workspace, ""), valuesOf(layoutOf(workspace)), valuesOf(layout));
}

MeterChoice Settings::meterChoice() const {
    const MeterChoice usual;
    const FrequencyBand band{number("radar/above", 0, 20'000, 0),
                             number("radar/below", 100, 96'000, usual.radarBand.highestHertz)};
    return {number("radar/opacity", 0.1, 1, usual.radarOpacity),
            number("radar/range", 6, 60, usual.radarRangeDecibels),
            band.lowestHertz < band.highestHertz ? band : usual.radarBand,
            number("meters/range", 12, 96, usual.meterRangeDecibels),
            number("meters/target", -40, -5, usual.targetLoudness)};
}

void Settings::storeChanges(const MeterChoice& before, const MeterChoice& after) {
    const auto valuesOf = [](const MeterChoice& choice) {
        return QVariantMap{
            {"radar/opacity", choice.radarOpacity},        {"radar/range", choice.radarRangeDecibels},
            {"radar/above", choice.radarBand.lowestHertz}, {"radar/below", choice.radarBand.highestHertz},
            {"meters/range", choice.meterRangeDecibels},   {"meters/target", choice.targetLoudness}};
    };
    storeDiffering("", valuesOf(before), valuesOf(after));
}

DawChoice Settings::dawChoice() const {
    DawChoice choice;
    const InputSpec input{text("daw/input"),
                          integer("daw/channels", 1, kMaxSoundChannels, choice.input.channels),
                          interpretationFromKey(text("daw/format"))};
    choice.input = !input.device.empty() && input.fittingInterpretation() ? input : choice.input;
    choice.offset = offsetFromText(file_.value("daw/offset").toString()).value_or(Offset());
    return choice;
}

void Settings::storeChanges(const DawChoice& before, const DawChoice& after) {
    const auto valuesOf = [](const DawChoice& choice) {
        return QVariantMap{{"input", QString::fromStdString(choice.input.device)},
                           {"channels", choice.input.channels},
                           {"format", interpretationText(choice.input.interpretation)},
                           {"offset", offsetText(choice.offset)}};
    };
    storeDiffering("daw/", valuesOf(before), valuesOf(after));
}

QString Settings::trouble() const {
    QFileInfo nearest(file_.fileName());
    while (!nearest.exists() && !nearest.isRoot()) {
        nearest.setFile(nearest.absolutePath());
    }
    const QFileInfo folder(QFileInfo(file_.fileName()).absolutePath());
    if (!nearest.isWritable() ||
        (nearest.filePath() == file_.fileName() ? !folder.isWritable() : !nearest.isDir())) {
        return QObject::tr("Settings cannot be remembered, because %1 cannot be written.")
            .arg(folder.filePath());
    }
    return file_.status() == QSettings::FormatError
               ? QObject::tr("Part of %1 is damaged. What cannot be read is back at its default.")
                     .arg(file_.fileName())
               : QString();
}

TrackerChoice Settings::trackerChoice() const {
    const auto value = [&](const char* key) { return file_.value(QString("tracker/") + key).toString(); };
    return {{TrackerSpec::fromText(value("use")).value_or(TrackerSpec()),
             value("pin").isEmpty() ? TrackerSetup().pin : value("pin").left(TrackerSetup::kLongestPin),
             value("network") == "true"},
            PoseTarget::fromText(value("send")),
            value("turns-picture") == "true",
            value("turns-speakers") == "true"};
}

void Settings::storeChanges(const TrackerChoice& before, const TrackerChoice& after) {
    const auto valuesOf = [](const TrackerChoice& choice) {
        return QVariantMap{{"use", choice.setup.spec.text()},
                           {"pin", choice.setup.pin},
                           {"network", choice.setup.allowsNetwork},
                           {"send", choice.target ? choice.target->text() : QString()},
                           {"turns-picture", choice.turnsPicture},
                           {"turns-speakers", choice.turnsSpeakers}};
    };
    storeDiffering("tracker/", valuesOf(before), valuesOf(after));
}

void Settings::rememberTracker(const TrackerSetup& setup) {
    store("tracker/use", setup.spec.text());
    store("tracker/pin", setup.pin);
}

WorkFolder Settings::workFolder() const {
    return WorkFolder(toPath(QFileInfo(file_.fileName()).absolutePath()));
}

QString Settings::besideThis(const char* name) const {
    return QFileInfo(file_.fileName()).dir().filePath(name);
}

QList<Settings::Recent> Settings::recentFiles() const {
    QList<Recent> files;
    for (int index = 0; index < kRecentCount && file_.contains(recentKey(index, "media")); ++index) {
        files << Recent{file_.value(recentKey(index, "media")).toString(),
                        file_.value(recentKey(index, "audio")).toString(),
                        file_.value(recentKey(index, "head-locked")).toString()};
    }
    return files;
}

void Settings::addRecentFile(const Recent& file) {
    QList<Recent> files = recentFiles();
    files.removeIf([&](const Recent& other) { return other.media == file.media; });
    files.prepend(file);
    storeRecent(files.mid(0, kRecentCount));
}

void Settings::forgetRecentFile(const QString& media) {
    QList<Recent> files = recentFiles();
    files.removeIf([&](const Recent& file) { return file.media == media; });
    storeRecent(files);
}

void Settings::storeRecent(const QList<Recent>& files) {
    file_.remove("recent");
    for (int index = 0; index < files.size(); ++index) {
        store(recentKey(index, "media"), files[index].media);
        store(recentKey(index, "audio"), files[index].audio);
        store(recentKey(index, "head-locked"), files[index].headLocked);
    }
}

} // namespace periphon
