#include "app/programme/programme.h"

#include "app/paths.h"
#include "engine/base/file_name.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/picture/picture_warnings.h"
#include "engine/probe/picture/projection_detection.h"
#include "engine/write/refusal.h"

#include <QDir>
#include <QFileInfo>
#include <QStringList>

namespace periphon {
namespace {

constexpr int kOrderOfStemsAlone = 3;

} // namespace

SoundInfo Programme::madeSound(FieldShape shape, int sampleRate, double seconds, const char* how) {
    return {{{{{}, 0, shape.channels(), sampleRate, how, 0, seconds}}},
            {SoundFormat::Ambix, shape.headLocked},
            {Basis::Kind::Tagged, "its making"}};
}

void Programme::use(int index) {
    if (index == usedRender_) {
        return;
    }
    for (const Warning& warning : renders_.at(usedRender_).found.warnings) {
        std::erase(info_.warnings, warning);
        info_.offers.erase(warning.code);
    }
    usedRender_ = index;
    const MediaInfo& found = renders_.at(index).found;
    info_.sound = found.sound;
    info_.warnAll(found.warnings);
    info_.offers.insert(found.offers.begin(), found.offers.end());
}

int Programme::playableRender(std::optional<int> wanted) const {
    const auto first = std::ranges::find_if(renders_, &ComparedRender::isPlayable);
    for (const int index : {wanted.value_or(-1), usedRender_, static_cast<int>(first - renders_.begin())}) {
        if (index >= 0 && index < std::ssize(renders_) && renders_[index].isPlayable()) {
            return index;
        }
    }
    return 0;
}

Project Programme::projectAsPlaced() const {
    Project placed = project_;
    const auto pin = [&](int place, const std::optional<SoundInfo>& sound) {
        std::optional<Offset>& offset = placed.offsetOf(place);
        offset = offset || !sound ? offset : Offset{1000 * sound->offset};
    };
    pin(-1, renders_.empty() ? info_.sound : renders_.front().found.sound);
    for (int index = 1; index < std::ssize(renders_); ++index) {
        pin(renders_[index].place, renders_[index].found.sound);
    }
    return placed;
}

std::filesystem::path Programme::soundFile() const {
    return renders_.empty() ? request().soundFile() : renders_[usedRender_].file;
}

const SoundChoice& Programme::soundChoice() const {
    const int place = renders_.empty() ? -1 : renders_[usedRender_].place;
    return place < 0 ? request().sound : project_.renders.at(place).choice;
}

void Programme::follow(const Project& project) {
    project_ = project;
    mastering_ = project_.mix.mastering();
    if (pictureAsFound_) {
        info_.picture = withChoice(*pictureAsFound_, request().picture);
        addPictureWarnings(*info_.picture, request().picture, info_);
    }
}

void Programme::setMix(const MixSettings& mix) {
    mastering_ = mix.mastering();
    if (usedRender_ == 0) {
        project_.mix = mix;
    }
}

void Programme::markChoiceForUntaggedFile() {
    const std::optional<SoundInfo>& sound = renders_.empty() ? info_.sound : renders_.front().found.sound;
    project_.request.sound.yieldsToTag |= request().sound.interpretation && sound && !sound->isTagged;
}

const Layer* Programme::layerOf(int stemId) const {
    const auto found = std::ranges::find(layers_, stemId, [](const Layer& layer) { return layer.stem.id; });
    return found != layers_.end() ? &*found : nullptr;
}

FieldShape Programme::shape() const {
    FieldShape shape = recordingShape();
    for (const Layer& layer : layers()) {
        const FieldShape own =
            layer.stem.isBed ? layer.sound.shape() : FieldShape{0, layer.stem.isHeadLocked};
        shape = {std::max(shape.order, own.order), shape.headLocked || own.headLocked};
    }
    shape.order = mix().order > 0                         ? mix().order
                  : shape.order == 0 && !layers().empty() ? kOrderOfStemsAlone
                                                          : shape.order;
    return shape;
}

int Programme::sampleRate() const {
    return info_.sound         ? info_.sound->tracks.sampleRate()
           : !layers().empty() ? layers_.front().sound.tracks.sampleRate()
                               : NoSound().sampleRate();
}

// Playback cuts the reverb's tail at the end of a film. With no film, the tail lengthens the sound.
double Programme::soundDuration() const {
    double seconds = info_.sound ? info_.sound->duration() : 0;
    for (const Layer& layer : layers()) {
        seconds = std::max(seconds, layer.endSeconds());
    }
    const bool hasFilm = info_.picture && !info_.picture->isStill;
    return hasFilm && !layers().empty()                    ? std::max(seconds, info_.picture->duration)
           : hasFilm || project_.isDemo || usedRender_ > 0 ? seconds
                                                           : seconds + roomSeconds_;
}

bool Programme::isNeeded(const Missing& missing) const {
    return usedRender_ == 0 || missing.file == request().media || missing.file == soundFile();
}

MediaInfo Programme::infoAsMixed() const {
    MediaInfo info = info_;
    if (mix().needsPanner() && order() > 0) {
        info.sound = madeSound(shape(), sampleRate(), soundDuration(), "mixed");
    }
    for (const Missing& missing : missing_) {
        if (isNeeded(missing)) {
            info.warnings.push_back({"missing-file", missing.reason});
        }
    }
    return info;
}

QString Programme::title() const {
    if (!project_.origin.file.empty()) {
        return toText(project_.origin.file.filename());
    }
    QStringList names;
    for (const std::filesystem::path& file : {request().media, request().audio, request().headLocked}) {
        if (!file.empty()) {
            names << toText(file.filename());
        }
    }
    return live_ && names.isEmpty() ? "Live input" : project_.isDemo ? "Demo" : names.join(" + ");
}

QString Programme::describeSound() const {
    const std::optional<SoundInfo> sound = infoAsMixed().sound;
    return sound ? QString::fromStdString(describe(*sound)) : "no sound";
}

std::vector<std::filesystem::path> Programme::files() const {
    std::vector files{project_.origin.file, project_.origin.keptIn};
    Project named = project_;
    for (const std::filesystem::path* file : named.files()) {
        files.push_back(*file);
    }
    const auto addTracks =
        [&](const std::optional<SoundInfo>& sound) { // includes the other files of a numbered set
            if (sound) {
                std::ranges::transform(sound->tracks.all(), std::back_inserter(files), &TrackInfo::path);
            }
        };
    if (info_.picture && !info_.picture->secondFile.empty()) {
        files.push_back(info_.picture->secondFile);
    }
    addTracks(info_.sound);
    addTracks(roomResponse_);
    for (const Layer& layer : layers_) {
        addTracks(layer.sound);
    }
    for (const ComparedRender& render : renders_) {
        addTracks(render.found.sound);
    }
    return files;
}

QString Programme::nameBeside(const QString& ending) const {
    const std::filesystem::path own = !project_.origin.file.empty() ? project_.origin.file
                                      : !soundFile().empty()        ? soundFile()
                                                                    : request().media;
    const QFileInfo file(own.empty() ? QDir::home().filePath("demo") : toText(own));
    return file.dir().filePath(file.completeBaseName() + ending);
}

void Programme::mixAtLeastAt(int order) {
    if (usedRender_ == 0 && (project_.origin.isNamed || mix().needsPanner()) && order > shape().order) {
        project_.mix.order = order;
    }
}

void Programme::requireMix() const {
    if (live_) {
        throw InputError("The sound is a live input. Bounce it in the DAW, and open that file.");
    }
    for (const Missing& missing : missing_) {
        if (isNeeded(missing)) {
            throw InputError(missing.reason + (project_.origin.isNamed || project_.origin.isResumed
                                                   ? std::string(" ") + kFindItInTheWindow
                                                   : ""));
        }
    }
    if (!info_.sound && layers().empty()) {
        const auto reason = std::ranges::find(info_.warnings, "unplayable-sound", &Warning::code);
        throw InputError(reason != info_.warnings.end() ? reason->message
                                                        : '"' + title().toStdString() + "\" holds no sound.");
    }
}

std::vector<std::pair<const SoundInfo*, std::optional<ChannelInterpretation>*>>
Programme::unsettledSounds(Project& project) const {
    std::vector<std::pair<const SoundInfo*, std::optional<ChannelInterpretation>*>> sounds;
    const auto add = [&](const SoundInfo& sound, std::optional<ChannelInterpretation>& chosen) {
        if (!sound.unsettledFormat.empty() && !chosen) {
            sounds.emplace_back(&sound, &chosen);
        }
    };
    if (const int place = renders_.empty() ? -1 : renders_[usedRender_].place;
        info_.sound && place < std::ssize(project.renders)) {
        add(*info_.sound, (place < 0 ? project.request.sound : project.renders[place].choice).interpretation);
    }
    for (Stem& stem : project.mix.stems) {
        if (const Layer* layer = layerOf(stem.sound.id);
            layer != nullptr && usedRender_ == 0 && !stem.isMuted) {
            add(layer->sound, stem.sound.choice.interpretation);
        }
    }
    if (roomResponse_ && usedRender_ == 0) {
        add(*roomResponse_, project.mix.room.choice.interpretation);
    }
    return sounds;
}

void Programme::requireDeliverable() const {
    requireMix();
    Project project = project_;
    if (const auto sounds = unsettledSounds(project); !sounds.empty()) {
        const SoundInfo& sound = *sounds.front().first;
        throw Refusal(Refusal::Cause::NoFormat,
                      quotedName(sound.tracks.main.front().path) + ": " + sound.unsettledFormat);
    }
}

void Programme::chooseFormatsAsPlayed(Project& project) const {
    for (const auto& [sound, chosen] : unsettledSounds(project)) {
        *chosen = sound->interpretation;
    }
}

} // namespace periphon
