#include "app/programme/findings.h"

#include "app/paths.h"
#include "app/project/choice_text.h"
#include "engine/base/file_name.h"
#include "engine/formats/info/describe.h"

namespace periphon {
namespace {

QString counted(std::ptrdiff_t count, const QString& noun) {
    return QString("%1 %2%3").arg(count).arg(noun, count == 1 ? "" : "s");
}

QString nameOfFile(const std::filesystem::path& file) {
    return QString::fromStdString(quotedName(file));
}

} // namespace

QStringList soundFindings(const Programme& programme) {
    const std::optional<SoundInfo> sound =
        programme.info().sound ? programme.info().sound : programme.infoAsMixed().sound;
    if (!sound) {
        return {"none"};
    }
    const TrackInfo& first = sound->tracks.main.front();
    const int channels = sound->tracks.channels();
    QStringList lines{QString::fromStdString(describe(*sound)) +
                          (channels > 2 ? QString::fromStdString(" (" + describe(sound->basis) + ")") : ""),
                      QString("%1, %2 Hz, %3")
                          .arg(counted(channels, "channel"))
                          .arg(first.sampleRate)
                          .arg(first.codec.c_str())};
    for (const TrackOption& option : sound->trackOptions) {
        if (sound->trackOptions.size() > 1 && option.tracks == sound->trackNumbers) {
            lines << QString::fromStdString(option.label);
        }
    }
    if (programme.soundChoice().channelOrder == ChannelOrder::Stored) {
        lines << "channels as they are stored";
    }
    if (first.isInYoutubeOrder) {
        lines << "taken from 6 channels in YouTube's order";
    }
    if (sound->offset != 0) {
        lines << QString("%1 ms %2 than the picture")
                     .arg(std::abs(1000 * sound->offset), 0, 'f', 1)
                     .arg(sound->offset > 0 ? "later" : "earlier");
    }
    return lines;
}

QStringList pictureFindings(const Programme& programme) {
    const std::optional<PictureInfo>& picture = programme.info().picture;
    if (!picture) {
        return {"none"};
    }
    const QString rate =
        picture->isStill ? "a still" : QString("%1 frames a second").arg(picture->frameRate, 0, 'g', 5);
    QStringList lines{
        QString::fromStdString(describe(picture->layout) + " (" + describe(picture->basis) + ")"),
        QString("%1 x %2, %3, %4")
            .arg(picture->width)
            .arg(picture->height)
            .arg(rate, picture->codec.c_str())};
    if (picture->matrix) {
        lines << QString::fromStdString(describe(*picture->matrix) + " colour (" +
                                        describe(picture->matrixBasis) + ")");
    }
    if (!picture->secondFile.empty()) {
        lines << "joined with the other lens's file, " + toText(picture->secondFile.filename());
    }
    if (picture->ignoresPoseTag) {
        lines << "its pose tag is switched off";
    }
    if (picture->layout.isFisheye()) {
        lines << QString("each circle holds %1°").arg(picture->layout.field.value());
    }
    if (picture->layout.projection != Projection::Flat && picture->layout.turn != FrameTurn()) {
        lines << QString("stored turned, and set upright by %1°")
                     .arg(picture->layout.turn.clockwise().value() + 0.0);
    }
    for (const auto& [name, pose] :
         {std::pair{picture->isStill && picture->hasPoseTag ? "levelled by its pose tag:" : "turned by",
                    picture->layout.pose},
          {"first seen at", picture->initialView}}) {
        if (pose != Pose()) {
            lines << QString("%1 yaw %2, pitch %3, roll %4")
                         .arg(name)
                         .arg(pose.yaw.value() + 0.0)
                         .arg(pose.pitch.value() + 0.0)
                         .arg(pose.roll.value() + 0.0);
        }
    }
    return lines;
}

QString describe(const MixSettings& mix) {
    QStringList parts;
    const Pose& pose = mix.turn.pose;
    if (pose != Pose()) {
        parts << "turned " +
                     (pose == Pose{pose.yaw} ? QString::number(pose.yaw.value())
                                             : poseText(pose).replace(",", "°/")) +
                     "°";
    }
    if (mix.turn.mirrored != Turn().mirrored) {
        parts << "mirrored";
    }
    if (!mix.stems.empty()) {
        const auto muted = std::ranges::count_if(mix.stems, &Stem::isMuted);
        parts << counted(std::ssize(mix.stems), "stem") +
                     (muted > 0 ? QString(" (%1 muted)").arg(muted) : "");
    }
    if (const RoomSettings::Choice& room = mix.room.choice; !room.isNone()) {
        parts << QString::fromStdString(room.file.empty() ? room.name : utf8Of(room.file.stem())) + " reverb";
    }
    if (mix.youtubeEq != YoutubeEq::Off) {
        parts << "YouTube EQ";
    }
    if (mix.limiter.isOn) {
        parts << QString("limited at %1 dB").arg(mix.limiter.ceilingDecibels, 0, 'g', 3);
    }
    if (mix.overhang != Overhang::CutStems) {
        parts << (mix.overhang == Overhang::CutAll ? "cut to the picture" : "running past the picture");
    }
    return parts.join(", ");
}

QString describe(const Project& project) {
    const auto& [media, audio, headLocked, sound, picture, firstOffset] = project.request;
    const Project::OtherRender* used = project.usedRender();
    const SoundChoice& choice = used != nullptr ? used->choice : sound;
    const std::optional<Offset>& offset = used != nullptr ? used->offset : firstOffset;
    const auto ifSo = [](bool holds, const QString& text) { return holds ? text : QString(); };
    const Review& review = project.review;
    QStringList parts{
        used != nullptr ? "the finished mix " + nameOfFile(used->file)
                        : ifSo(!audio.empty(), "the sound " + nameOfFile(audio)),
        ifSo(used == nullptr && !headLocked.empty(), "the head-locked sound " + nameOfFile(headLocked)),
        ifSo(choice.interpretation.has_value(), "the format " + interpretationText(choice.interpretation)),
        ifSo(!choice.tracks.empty(), "track " + tracksText(choice.tracks)),
        ifSo(choice.channelOrder.has_value(), "the " + keyText(choice.channelOrder) + " channel order"),
        ifSo(offset.has_value(), "an offset of " + offsetText(offset.value_or(Offset()))),
        describe(used != nullptr ? project.mix.mastering() : project.mix),
        ifSo(used == nullptr && project.mix.order > 0, QString("order %1").arg(project.mix.order)),
        ifSo(used == nullptr && !project.renders.empty(), counted(std::ssize(project.renders), "render")),
        ifSo(picture.projection.has_value(), "the projection " + keyText(picture.projection)),
        ifSo(picture.stereo.has_value(), "a " + keyText(picture.stereo) + " picture"),
        ifSo(!review.notes.empty(), counted(std::ssize(review.notes), "note")),
        ifSo(review.stretch != Stretch(), "in and out points"),
        ifSo(!review.looks.keys.empty(), "a recorded look")};
    parts.removeAll(QString());
    return parts.join(", ");
}

QString nameOfMix(const Programme& programme, int index) {
    const std::filesystem::path& file = programme.renders().at(index).file;
    return file.empty() ? "the stems" : toText(file.filename());
}

QString describeMix(const Programme& programme) {
    const std::filesystem::path file = programme.soundFile();
    const std::optional<SoundInfo>& sound = programme.info().sound;
    const QString mix = describe(programme.mix());
    return (file.empty() ? programme.title() : toText(file.filename())) + ", " +
           (mix.isEmpty() ? "unprocessed" : mix) +
           (sound && sound->basis.isGuess() && !programme.soundChoice().interpretation
                ? QString::fromStdString(". It is not tagged, and is taken as " + describe(*sound))
                : "");
}

} // namespace periphon
