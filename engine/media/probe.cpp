#include "engine/media/probe.h"

#include "engine/media/container.h"
#include "engine/media/file_name.h"

extern "C" {
#include <libavutil/spherical.h>
}

namespace periphon {
namespace {

struct FileContents {
    std::vector<TrackInfo> tracks;
    std::optional<PictureInfo> picture;
};

double endOf(const Container& container, const AVStream& stream, double origin) {
    if (stream.duration > 0) {
        const std::int64_t start = stream.start_time == AV_NOPTS_VALUE ? 0 : stream.start_time;
        return (static_cast<double>(start) + stream.duration) * av_q2d(stream.time_base) - origin;
    }
    return std::max(0.0, static_cast<double>(container.format().duration) / AV_TIME_BASE);
}

FileContents readContents(const std::filesystem::path& path) {
    Container container(path);
    // Only the header knows: the AAC decoder overwrites the layout as soon as it runs.
    std::vector<bool> ambisonic(container.streamCount());
    for (int index = 0; index < container.streamCount(); ++index) {
        ambisonic[index] = container.stream(index).codecpar->ch_layout.order == AV_CHANNEL_ORDER_AMBISONIC;
    }
    container.findStreamInfo();
    ambisonic.resize(container.streamCount());
    // A negative start is codec delay, which is dropped.
    const double origin = std::max(0.0, static_cast<double>(container.format().start_time) / AV_TIME_BASE);

    FileContents contents;
    int videoTracks = 0;
    for (int index = 0; index < container.streamCount(); ++index) {
        AVStream& stream = container.stream(index);
        const AVCodecParameters& codec = *stream.codecpar;
        videoTracks += codec.codec_type == AVMEDIA_TYPE_VIDEO ? 1 : 0;
        if (codec.codec_type == AVMEDIA_TYPE_AUDIO) {
            contents.tracks.push_back(
                {path, index, codec.ch_layout.nb_channels, codec.sample_rate,
                 avcodec_find_decoder(codec.codec_id) ? avcodec_get_name(codec.codec_id) : "", origin,
                 endOf(container, stream, origin),
                 ambisonic[index] || codec.ch_layout.order == AV_CHANNEL_ORDER_AMBISONIC});
        } else if (codec.codec_type == AVMEDIA_TYPE_VIDEO && !contents.picture && codec.width > 0 &&
                   (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) == 0) {
            const AVRational rate = av_guess_frame_rate(&container.format(), &stream, nullptr);
            contents.picture = {path,
                                videoTracks,
                                codec.width,
                                codec.height,
                                avcodec_get_name(codec.codec_id),
                                rate.num > 0 && rate.den > 0 ? av_q2d(rate) : 25,
                                origin,
                                endOf(container, stream, origin),
                                av_stream_get_side_data(&stream, AV_PKT_DATA_SPHERICAL, nullptr) == nullptr};
        }
    }
    return contents;
}

SoundInfo interpret(const TrackInfo& track) {
    const std::string name = quotedName(track.path);
    if (track.codec.empty() || track.channels == 0) {
        throw InputError("The sound in " + name + " is in a coding that cannot be decoded.");
    }
    if (track.sampleRate < kMinSampleRate || track.sampleRate > kMaxSampleRate) {
        throw InputError(name + " has a sample rate of " + std::to_string(track.sampleRate) +
                         " Hz; rates from 8 to 384 kHz can be played.");
    }
    if (track.channels <= 2) {
        return {track, {0, true}, false};
    }
    for (const bool headLocked : {false, true}) {
        const std::optional<int> order = orderWithChannels(track.channels - (headLocked ? 2 : 0));
        if (order && *order >= 1 && *order <= kMaxOrder) {
            return {track, {*order, headLocked}, !track.taggedAmbisonic};
        }
    }
    throw InputError(
        name + " has " + std::to_string(track.channels) +
        " channels, but ambiX has 4, 9, 16, 25, 36, 49 or 64, or two more with head-locked stereo.");
}

} // namespace

MediaInfo probe(const MediaRequest& request) {
    FileContents contents = readContents(request.media);
    if (!request.audio.empty()) {
        contents.tracks = readContents(request.audio).tracks;
        if (contents.tracks.empty()) {
            throw InputError(quotedName(request.audio) + " holds no sound.");
        }
    }
    MediaInfo info{std::nullopt, contents.picture, {}};
    if (contents.tracks.empty()) {
        if (!info.picture) {
            throw InputError(quotedName(request.media) + " holds neither sound nor picture.");
        }
        info.warnings.push_back(
            {"no-sound", "This film has no sound. Drop a sound file on it to hear one with it."});
        return info;
    }
    try {
        info.sound = interpret(*std::ranges::max_element(contents.tracks, {}, &TrackInfo::channels));
    } catch (const InputError& error) {
        if (!info.picture || !request.audio.empty()) {
            throw;
        }
        info.warnings.push_back({"unplayable-sound", error.what()});
    }
    if (info.sound && !info.sound->hasField()) {
        info.warnings.push_back(
            {"not-spatial", "The sound is " + describe(*info.sound) +
                                ", so it will not turn. Export it as ambiX, with 4 or more channels."});
    }
    return info;
}

std::string ordinal(int order) {
    constexpr std::array kEndings{"th", "st", "nd", "rd"};
    return std::to_string(order) + kEndings[order <= 3 ? order : 0];
}

std::string describe(const SoundInfo& sound) {
    if (!sound.hasField()) {
        return sound.track.channels == 1 ? "mono" : "stereo";
    }
    return ordinal(sound.shape.order) + "-order ambiX" + (sound.shape.headLocked ? " + head-locked" : "");
}

} // namespace periphon
