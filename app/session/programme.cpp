#include "app/session/programme.h"

#include "app/demo/demo_sound.h"
#include "app/demo/instruments.h"
#include "app/paths.h"
#include "engine/media/field_reader.h"
#include "engine/media/file_name.h"
#include "engine/media/picture_reading.h"
#include "engine/media/probe.h"
#include "engine/media/rate_converter.h"
#include "hrir/youtube_eq.h"

#include <QDir>
#include <QStringList>

namespace periphon {
namespace {

MediaInfo demoInfo() {
    const TrackInfo track{
        {}, 0, channelsOfOrder(demo::kOrder), demo::kSampleRate, "synthesised", 0, demo::kLengthSeconds};
    return {SoundInfo{{{track}}, {SoundFormat::Ambix}, {Basis::Kind::Tagged, "its making"}}};
}

} // namespace

Programme::Programme(Source source, const FileMemory& memory) : source_(std::move(source)) {
    if (source_.recalls && !source_.isDemo) {
        source_.mix.turn = memory.recallTurn(request());
    }
    if (source_.adjust) {
        std::exchange(source_.adjust, {})(source_.mix);
    }
    if (source_.isDemo) {
        info_ = demoInfo();
        return;
    }
    const SoundChoice asked = request().sound;
    if (std::exchange(source_.recalls, false)) {
        source_.request = memory.recall(request());
    }
    try {
        info_ = probe(request());
    } catch (const UnfitChoice&) {
        if (request().sound == asked) {
            throw;
        }
        source_.request.sound = asked; // the file has been replaced since the choice was made
        info_ = probe(request());
    }
    pictureAsFound_ = info_.picture;
    choosePicture(request().picture);
}

void Programme::choosePicture(const PictureChoice& choice) {
    source_.request.picture = choice;
    if (pictureAsFound_) {
        info_.picture = withChoice(*pictureAsFound_, choice);
    }
}

void Programme::dropOffset() {
    source_.request.offset.reset();
    if (info_.sound) {
        info_.sound->offset = 0;
    }
}

QString Programme::title() const {
    QStringList names;
    for (const std::filesystem::path& file : {request().media, request().audio, request().headLocked}) {
        if (!file.empty()) {
            names << toText(file.filename());
        }
    }
    return source_.isDemo ? "Demo" : names.join(" + ");
}

QString Programme::describeSound() const {
    return info_.sound ? QString::fromStdString(describe(*info_.sound)) : "no sound";
}

std::vector<std::filesystem::path> Programme::files() const {
    std::vector files{request().media, request().audio, request().headLocked};
    for (const TrackInfo& track : info_.sound ? info_.sound->tracks.main : std::vector<TrackInfo>()) {
        files.push_back(track.path);
    }
    return files;
}

QString Programme::nameBeside(const QString& ending) const {
    const QFileInfo sound(source_.isDemo ? QDir::home().filePath("demo") : toText(request().soundFile()));
    return sound.dir().filePath(sound.completeBaseName() + ending);
}

ConversionPlan Programme::planConversion(OutputFormat format, std::optional<int> order) {
    return periphon::planConversion(info_.sound.value(), format, order);
}

void Programme::requireMix() const {
    if (!info_.sound) {
        const auto reason = std::ranges::find(info_.warnings, "unplayable-sound", &Warning::code);
        throw InputError(reason != info_.warnings.end() ? reason->message
                                                        : quotedName(request().media) + " holds no sound.");
    }
}

std::unique_ptr<FieldSource> Programme::openSound() const {
    if (source_.isDemo) {
        return demo::openSound();
    }
    return info_.sound ? openField(*info_.sound) : std::make_unique<NoSound>();
}

std::unique_ptr<Mixer> Programme::makeMixer(int rate) const {
    return std::make_unique<Mixer>(Mixer::Setup{shape(), rate, youtubeEqFilters(order(), rate)}, mix());
}

std::unique_ptr<MixedSource> Programme::openMix(std::optional<int> rate) const {
    const int wanted = rate.value_or(sampleRate());
    return std::make_unique<MixedSource>(atRate(openSound(), wanted), makeMixer(wanted));
}

} // namespace periphon
