#include "app/features/monitor/monitor_settings.h"

#include "app/paths.h"
#include "engine/base/utf8_path.h"
#include "engine/decode/rig_files.h"
#include "engine/device/auto_buffer.h"

namespace periphon {
namespace {

// QSettings would take a slash in a name as the start of a group.
QString asOneKey(const std::string& name) {
    return QString::fromStdString(name).replace('/', '|').replace('\\', '|');
}

QString tuningKey(const std::string& speakers, const char* part) {
    return "speakers/" + asOneKey(speakers) + "/" + part;
}

QString automaticBufferKey(const std::string& device) {
    return "automatic-buffer/" + asOneKey(device.empty() ? "default" : device);
}

// A soloed speaker is not stored, so every run starts with all speakers sounding.
void storeTuning(Settings& settings, const std::string& speakers, const std::optional<RoomTuning>& tuning) {
    settings.remove(tuningKey(speakers, "").chopped(1));
    if (!tuning) {
        return;
    }
    const auto storeEach = [&](const char* key, const auto& items, const auto& valueOf) {
        QStringList words;
        for (const auto& item : items) {
            words << QString::number(static_cast<double>(std::invoke(valueOf, item)));
        }
        settings.store(tuningKey(speakers, key), words.join(' '));
    };
    storeEach("metres", tuning->speakers, &SpeakerTuning::metres);
    storeEach("trims", tuning->speakers, &SpeakerTuning::trimDecibels);
    storeEach("mutes", tuning->speakers, &SpeakerTuning::muted);
    storeEach("channels", tuning->deviceChannels, [](int channel) { return channel + 1; });
    settings.store(tuningKey(speakers, "layout"), QString::fromStdString(tuning->layout));
    settings.store(tuningKey(speakers, "align"), tuning->alignsDistances);
    settings.store(tuningKey(speakers, "crossover"), static_cast<int>(tuning->crossoverHertz));
}

} // namespace

int storedVolumePercent(const Settings& settings) {
    return settings.integer("sound/volume", 0, kLoudestVolumePercent, 100);
}

void storeVolumePercent(Settings& settings, int percent) {
    settings.store("sound/volume", percent);
}

DecoderChoice storedDecoderChoice(const Settings& settings) {
    const std::filesystem::path file = toPath(settings.text("sound/head-file"));
    const Head head = settings.text("sound/head").toStdString() == "file" && !file.empty()
                          ? Head::File
                          : headFromKey(settings.text("sound/head").toStdString()).value_or(Head::Auto);
    return {.speakers = settings.text("sound/speakers").toStdString(),
            .head = {head, file,
                     methodFromKey(settings.text("sound/method").toStdString()).value_or(Method::MagLs),
                     headEqFromKey(settings.text("sound/head-eq").toStdString()).value_or(HeadEq::Diffuse),
                     settings.flag("sound/stream-cut")},
            .headphoneEq = toPath(settings.text("sound/headphone-eq")),
            .tuning = storedTuning(settings, settings.text("sound/speakers").toStdString()),
            .sharpens = settings.flag("sound/sharpen"),
            .listeningRoom = {settings.text("sound/listening-room").toStdString(),
                              settings.integer("sound/room-amount", 0, 100, 100)},
            .virtualSpeakers = settings.flag("sound/virtual-speakers") ? DecoderChoice::Virtual::Chosen
                                                                       : DecoderChoice::Virtual::No};
}

void storeChanges(Settings& settings, const DecoderChoice& before, const DecoderChoice& after) {
    const auto valuesOf = [](const DecoderChoice& decoderChoice) {
        const HeadChoice& head = decoderChoice.head;
        const auto text = &QString::fromStdString;
        return QVariantMap{
            {"speakers", text(decoderChoice.speakers)},
            {"head", head.head == Head::File ? "file" : text(keyOf(head.head))},
            {"head-file", text(utf8Of(head.file))},
            {"method", text(keyOf(head.method))},
            {"head-eq", text(keyOf(head.eq))},
            {"stream-cut", head.streamCut},
            {"virtual-speakers", decoderChoice.virtualSpeakers == DecoderChoice::Virtual::Chosen},
            {"sharpen", decoderChoice.sharpens},
            {"listening-room", text(decoderChoice.listeningRoom.room)},
            {"room-amount", decoderChoice.listeningRoom.percent},
            {"headphone-eq", text(utf8Of(decoderChoice.headphoneEq))}};
    };
    settings.storeDiffering("sound/", valuesOf(before), valuesOf(after));
    if (before.speakers == after.speakers && before.tuning != after.tuning) {
        storeTuning(settings, after.speakers, after.tuning);
    }
}

std::optional<RoomTuning> storedTuning(const Settings& settings, const std::string& speakers) {
    const auto numbers = [&](const char* key, double lowest, double highest) {
        std::vector<double> values;
        for (const QString& word : settings.text(tuningKey(speakers, key)).split(' ', Qt::SkipEmptyParts)) {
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
    RoomTuning tuning{.alignsDistances = settings.flag(tuningKey(speakers, "align")),
                      .layout = settings.text(tuningKey(speakers, "layout")).toStdString()};
    tuning.crossoverHertz =
        settings.integer(tuningKey(speakers, "crossover"), 0, RoomTuning::kHighestCrossoverHertz,
                         static_cast<int>(tuning.crossoverHertz));
    for (std::size_t index = 0; index < metres.size(); ++index) {
        tuning.speakers.push_back({metres[index], trims[index], mutes[index] != 0});
        if (channels.size() == metres.size() && std::ranges::min(channels) >= 1) {
            tuning.deviceChannels.push_back(static_cast<int>(channels[index]) - 1);
        }
    }
    return metres.empty() ? std::nullopt : std::optional(tuning);
}

DeviceChoice storedDevice(const Settings& settings) {
    const std::string name = settings.text("sound/device").toStdString();
    const int chosen = settings.integer("sound/buffer", kSmallestBuffer, kLargestBuffer, 0);
    return chosen > 0 ? DeviceChoice{name, chosen}
                      : DeviceChoice{.name = name, .automaticFrom = storedAutomaticBuffer(settings, name)};
}

void storeDeviceName(Settings& settings, const std::string& name) {
    settings.store("sound/device", QString::fromStdString(name));
}

void storeBufferFrames(Settings& settings, std::optional<int> frames) {
    settings.store("sound/buffer", frames ? QVariant(*frames) : "auto");
}

int storedAutomaticBuffer(const Settings& settings, const std::string& device) {
    return settings.integer(automaticBufferKey(device), AutoBuffer::kSmallestFrames,
                            AutoBuffer::kLargestFrames, AutoBuffer::kSmallestFrames);
}

void storeAutomaticBuffer(Settings& settings, const std::string& device, int frames) {
    if (frames != storedAutomaticBuffer(settings, device)) {
        settings.store(automaticBufferKey(device), frames);
    }
}

} // namespace periphon
