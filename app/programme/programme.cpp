#include "app/programme/programme.h"

#include "app/demo/demo_sound.h"
#include "app/paths.h"
#include "app/programme/made_sound.h"
#include "engine/media/describe.h"
#include "engine/media/field_reader.h"
#include "engine/media/picture_reading.h"
#include "engine/media/rate_converter.h"
#include "engine/media/reshaped_source.h"
#include "engine/media/unbroken_source.h"
#include "hrir/youtube_eq.h"

#include <QDir>
#include <QFileInfo>
#include <QStringList>

namespace periphon {
namespace {

constexpr int kOrderOfStemsAlone = 3;

} // namespace

bool Programme::chooseRender(int index) {
    if (index < 0 || index >= std::ssize(renders_) || !renders_[index].sound) {
        return false;
    }
    chosenRender_ = index;
    info_.sound = renders_[index].sound;
    return true;
}

const SoundChoice& Programme::soundChoice() const {
    return placeOfChosenRender() < 0 ? request().sound : source_.renders.at(placeOfChosenRender()).choice;
}

Programme Programme::withAllRenders(int rate) const {
    Programme all = *this;
    if (!renders_.empty()) {
        double seconds = 0;
        for (const ComparedRender& render : renders_) {
            seconds = std::max(seconds, render.sound ? render.sound->duration() : 0);
        }
        all.info_.sound = madeSound(widestShapeOf(renders_), rate, seconds, "compared");
        all.carriesAllRenders_ = true;
    }
    return all;
}

void Programme::follow(const Source& source) {
    source_ = source;
    if (pictureAsFound_) {
        info_.picture = withChoice(*pictureAsFound_, request().picture);
    }
}

void Programme::dropOffset() {
    if (info_.sound && !source_.holdsWork()) {
        source_.request.offset.reset();
        info_.sound->offset = 0;
    }
}

const Layer* Programme::layerOf(int stemId) const {
    const auto found = std::ranges::find(layers_, stemId, [](const Layer& layer) { return layer.stem.id; });
    return found != layers_.end() ? &*found : nullptr;
}

FieldShape Programme::shape() const {
    FieldShape shape = recordingShape();
    for (const Layer& layer : layers_) {
        const FieldShape own =
            layer.stem.isBed ? layer.sound.shape() : FieldShape{0, layer.stem.isHeadLocked};
        shape = {std::max(shape.order, own.order), shape.headLocked || own.headLocked};
    }
    shape.order = mix().order > 0                        ? mix().order
                  : shape.order == 0 && !layers_.empty() ? kOrderOfStemsAlone
                                                         : shape.order;
    return shape;
}

int Programme::sampleRate() const {
    return info_.sound        ? info_.sound->tracks.sampleRate()
           : !layers_.empty() ? layers_.front().sound.tracks.sampleRate()
                              : NoSound().sampleRate();
}

// A film ends the room's tail; where there is none, it rings out.
double Programme::soundDuration() const {
    double seconds = info_.sound ? info_.sound->duration() : 0;
    for (const Layer& layer : layers_) {
        seconds = std::max(seconds, layer.endSeconds());
    }
    const bool hasFilm = info_.picture && !info_.picture->isStill;
    return hasFilm && !layers_.empty() ? std::max(seconds, info_.picture->duration)
           : hasFilm || source_.isDemo ? seconds
                                       : seconds + roomSeconds_;
}

MediaInfo Programme::infoAsMixed() const {
    MediaInfo info = info_;
    if (mix().needsPanner() && order() > 0) {
        info.sound = madeSound(shape(), sampleRate(), soundDuration(), "mixed");
    }
    for (const Missing& missing : missing_) {
        info.warnings.push_back({"missing-file", missing.reason});
    }
    return info;
}

QString Programme::title() const {
    if (!source_.origin.file.empty()) {
        return toText(source_.origin.file.filename());
    }
    QStringList names;
    for (const std::filesystem::path& file : {request().media, request().audio, request().headLocked}) {
        if (!file.empty()) {
            names << toText(file.filename());
        }
    }
    return live_ && names.isEmpty() ? "Live input" : source_.isDemo ? "Demo" : names.join(" + ");
}

QString Programme::describeSound() const {
    const std::optional<SoundInfo> sound = infoAsMixed().sound;
    return sound ? QString::fromStdString(describe(*sound)) : "no sound";
}

std::vector<std::filesystem::path> Programme::files() const {
    std::vector files{source_.origin.file};
    Source named = source_;
    for (const std::filesystem::path* file : named.files()) {
        files.push_back(*file);
    }
    const auto addTracks =
        [&](const std::optional<SoundInfo>& sound) { // a numbered set has more than is named
            if (sound) {
                std::ranges::transform(sound->tracks.all(), std::back_inserter(files), &TrackInfo::path);
            }
        };
    addTracks(info_.sound);
    addTracks(roomResponse_);
    for (const Layer& layer : layers_) {
        addTracks(layer.sound);
    }
    for (const ComparedRender& render : renders_) {
        addTracks(render.sound);
    }
    return files;
}

QString Programme::nameBeside(const QString& ending) const {
    const std::filesystem::path& own = !source_.origin.file.empty() ? source_.origin.file
                                       : renders_.empty()           ? request().soundFile()
                                                                    : renders_[chosenRender_].file;
    const QFileInfo file(own.empty() ? QDir::home().filePath("demo") : toText(own));
    return file.dir().filePath(file.completeBaseName() + ending);
}

void Programme::mixAtLeastAt(int order) {
    if (source_.holdsWork() && order > shape().order) {
        source_.mix.order = order;
    }
}

ConversionPlan Programme::planConversion(OutputFormat format, std::optional<int> order) {
    mixAtLeastAt(order.value_or(0));
    requireMix();
    return periphon::planConversion(infoAsMixed().sound.value(), format, order);
}

void Programme::requireMix() const {
    if (live_) {
        throw InputError("The sound is a live input. Bounce it in the DAW, and open that file.");
    }
    if (!missing_.empty()) {
        throw InputError(missing_.front().reason + (source_.origin.isProject
                                                        ? " Open the project in the window to find it again."
                                                        : ""));
    }
    if (!info_.sound && layers_.empty()) {
        const auto reason = std::ranges::find(info_.warnings, "unplayable-sound", &Warning::code);
        throw InputError(reason != info_.warnings.end() ? reason->message
                                                        : '"' + title().toStdString() + "\" holds no sound.");
    }
}

std::unique_ptr<FieldSource> Programme::openSound() const {
    std::unique_ptr<FieldSource> recording =
        live_ || carriesAllRenders_ || !info_.sound
            ? inShape(std::make_unique<NoSound>(sampleRate()), recordingShape())
        : source_.isDemo ? demo::openSound()
                         : openField(*info_.sound);
    std::vector<Layer> layers = layers_;
    for (const ComparedRender& render : renders_) {
        if (carriesAllRenders_ && render.sound) {
            layers.push_back({{.isBed = true}, *render.sound});
        }
    }
    return mix().needsPanner() || carriesAllRenders_
               ? withLayers(std::move(recording), layers, soundDuration())
               : std::move(recording);
}

std::unique_ptr<Mixer> Programme::makeMixer(int rate, LongConvolver::Pace pace) const {
    Mixer::Setup setup{recordingShape(), rate, youtubeEqFilters(order(), rate)};
    if (mix().needsPanner()) {
        setup.panner = {layers_, shape(), roomSeconds_ > 0 ? roomFor(mix().room.choice, rate) : nullptr,
                        pace};
    }
    return std::make_unique<Mixer>(setup, mix());
}

std::unique_ptr<MixedSource> Programme::openThroughMixer(int rate) const {
    return std::make_unique<MixedSource>(atRate(openSound(), rate), makeMixer(rate));
}

std::unique_ptr<FieldSource> Programme::openMix(std::optional<int> rate) const {
    const int wanted = rate.value_or(sampleRate());
    return std::make_unique<UnbrokenSource>(mix() == MixSettings() ? atRate(openSound(), wanted)
                                                                   : openThroughMixer(wanted));
}

} // namespace periphon
