#include "engine/deliver/extras_writer.h"

#include "engine/base/file_name.h"
#include "engine/write/mp4_index.h"
#include "engine/write/spatial_tagging.h"

namespace periphon {

ExtrasWriter::ExtrasWriter(Muxer& muxer, const Extras& extras) : muxer_(muxer), extras_(extras) {
    muxer.setTags(extras.tags);
    muxer.setChapters(extras.chapters);
    muxer.setLabel(0, {extras.picture.language, extras.picture.title, AV_DISPOSITION_DEFAULT});
    // Facebook's encoder does not mark its sound as the default.
    muxer.setLabel(1, {extras.sound.language, extras.sound.title,
                       muxer.wrapping() == ContainerType::Matroska ? 0 : AV_DISPOSITION_DEFAULT});
    if (extras.tracks.empty()) {
        return;
    }
    film_ = std::make_unique<Container>(extras.film);
    film_->findStreamInfo();
    film_->readOnly(extras.tracks.front().stream);
    for (const Extras::Track& track : extras.tracks) {
        if (track.stream >= film_->streamCount()) {
            throw changedOnDisk(extras.film);
        }
        AVStream& stream = film_->stream(track.stream);
        stream.discard = AVDISCARD_DEFAULT;
        TrackLabel label = track.label;
        if (stream.codecpar->codec_type == AVMEDIA_TYPE_AUDIO) {
            sounds_[track.stream] = {muxer.addTrack(*stream.codecpar, {1, stream.codecpar->sample_rate})};
            label.disposition &= ~AV_DISPOSITION_DEFAULT;
            muxer.setLabel(sounds_[track.stream].track, label);
        } else {
            subtitles_.try_emplace(track.stream, muxer, stream, extras.origin, extras.duration);
            muxer.setLabel(subtitles_.at(track.stream).track(), label);
        }
    }
}

bool ExtrasWriter::writeUntil(double seconds) {
    for (const PacketHandle packet(av_packet_alloc()); film_ && readUntil_ < seconds;) {
        // Damage is reported by the check of the picture.
        if (film_->readPacket(*packet) != Container::ReadResult::Packet) {
            readUntil_ = INFINITY;
            break;
        }
        const AVStream& stream = film_->stream(packet->stream_index);
        if (packet->pts != AV_NOPTS_VALUE) {
            readUntil_ = static_cast<double>(packet->pts) * av_q2d(stream.time_base) - extras_.origin;
        }
        if (const auto sound = sounds_.find(stream.index); sound != sounds_.end()) {
            copySound(sound->second, stream, *packet);
        } else if (const auto text = subtitles_.find(stream.index); text != subtitles_.end()) {
            text->second.add(*packet);
        }
    }
    // Tracks are only roughly interleaved, so reading goes a little past the end of a range.
    constexpr double kInterleavingSeconds = 10;
    if (film_ && readUntil_ < std::min(extras_.duration + kInterleavingSeconds, kLongestSeconds)) {
        return true;
    }
    for (auto& [stream, text] : subtitles_) {
        text.finish();
    }
    return false;
}

void ExtrasWriter::copySound(CopiedSound& sound, const AVStream& stream, AVPacket& packet) {
    const int rate = stream.codecpar->sample_rate;
    const int frames = av_get_audio_frame_duration2(stream.codecpar, packet.size);
    std::int64_t time = packet.pts == AV_NOPTS_VALUE ? sound.next.value_or(0)
                                                     : av_rescale_q(packet.pts, stream.time_base, {1, rate}) -
                                                           std::llround(extras_.origin * rate);
    // Matroska rounds times, and a packet must not start before the last has ended.
    if (sound.next && static_cast<double>(time - *sound.next) < 2 * kTimestampRoundingSeconds * rate) {
        time = *sound.next;
    }
    const std::int64_t stated = av_rescale_q(packet.duration, stream.time_base, {1, rate});
    const bool isRounded =
        static_cast<double>(std::abs(stated - frames)) < 2 * kTimestampRoundingSeconds * rate;
    packet.duration = std::max<std::int64_t>(1, frames > 0 && (isRounded || stated <= 0) ? frames : stated);
    packet.pts = packet.dts = time;
    sound.next = time + packet.duration;
    const double left = extras_.duration * rate - static_cast<double>(time);
    if (left < 1) {
        return;
    }
    // Only PCM can be cut inside a packet.
    if (const int bits = av_get_exact_bits_per_sample(stream.codecpar->codec_id);
        bits > 0 && left < static_cast<double>(packet.duration)) {
        packet.duration = std::llround(left);
        av_shrink_packet(&packet, static_cast<int>(packet.duration) * stream.codecpar->ch_layout.nb_channels *
                                      bits / 8);
    }
    muxer_.write(sound.track, packet);
}

void ExtrasWriter::describeIn(const PendingFile& file) const {
    if (muxer_.wrapping() == ContainerType::Matroska) {
        return;
    }
    Mp4Index index(file);
    index.setLanguage(0, extras_.picture.language);
    index.setLanguage(1, extras_.sound.language);
    for (const Extras::Track& track : extras_.tracks) {
        const bool isSound = sounds_.contains(track.stream);
        const std::optional<int> place = muxer_.placeInIndex(isSound ? sounds_.at(track.stream).track
                                                                     : subtitles_.at(track.stream).track());
        if (!place) {
            continue;
        }
        index.setLanguage(*place, track.label.language);
        if (isSound || (track.label.disposition & AV_DISPOSITION_DEFAULT) == 0) {
            index.disable(*place);
        }
        if (isSound) {
            index.addUserData(*place, boxOf("kind", std::string(tags::kAlternativeKind)));
        }
        if (const std::optional<tags::Sa3d> sa3d = film_->tagsOf(film_->stream(track.stream)).sa3d) {
            index.addInside(*place, Mp4Index::kSampleEntry, spatialAudioBox(*sa3d));
        }
    }
    index.save();
}

std::vector<Warning> ExtrasWriter::warnings() const {
    std::vector<Warning> warnings = extras_.reminder();
    for (const Extras::Track& track : extras_.tracks) {
        const auto text = subtitles_.find(track.stream);
        if (text != subtitles_.end() && text->second.unreadableCues() > 0) {
            warnings.push_back({"loses-cues", "Cues of " + track.name +
                                                  " cannot be read, and are left out: " +
                                                  std::to_string(text->second.unreadableCues()) + "."});
        }
    }
    return warnings;
}

} // namespace periphon
