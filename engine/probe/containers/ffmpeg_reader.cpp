// Lists what FFmpeg finds in a file.
#include "engine/base/file_name.h"
#include "engine/base/text_file.h"
#include "engine/base/timecode.h"
#include "engine/base/wording.h"
#include "engine/formats/xml_tags.h"
#include "engine/probe/containers/track_labels.h"
#include "engine/probe/picture/projection_tags.h"
#include "engine/probe/picture/stream_facts.h"
#include "engine/read/codecs/ffmpeg_decoder.h"
#include "engine/read/codecs/iamf_decoder.h"

extern "C" {
#include <libavutil/parseutils.h>
}

#include <cstring>

namespace periphon {
namespace {

constexpr double kFastestFrameRate = 1000;

// A negative start is codec delay, which is dropped.
double originOf(const Container& container) {
    return std::max(0.0, static_cast<double>(container.format().start_time) / AV_TIME_BASE);
}

double endOf(const Container& container, const AVStream& stream) {
    const std::int64_t start = stream.start_time == AV_NOPTS_VALUE ? 0 : stream.start_time;
    double end =
        stream.duration > 0
            ? (static_cast<double>(start) + stream.duration) * av_q2d(stream.time_base) - originOf(container)
            : static_cast<double>(container.format().duration) / AV_TIME_BASE;
    if (container.isFormat("matroska") &&
        stream.duration <= 0) { // Matroska states only the file's duration; a tag may state the track's
        std::int64_t tagged = 0;
        const bool isTagged =
            av_parse_time(&tagged, textTag(stream.metadata, "DURATION").c_str(), 1) >= 0 && tagged > 0;
        end = (isTagged ? std::min(end, static_cast<double>(tagged) / AV_TIME_BASE) : end) -
              originOf(container);
    }
    return std::clamp(end, 0.0, kLongestSeconds);
}

/// Raw AAC and MP3 may tell no length, and FFmpeg's guess from their first bit rate can be far off.
void measureLength(const Container& container) {
    if (container.format().duration_estimation_method != AVFMT_DURATION_FROM_BITRATE ||
        !(container.isFormat("aac") || container.isFormat("mp3"))) {
        return;
    }
    std::vector<std::int64_t> lengths(container.streamCount());
    for (const PacketHandle packet(av_packet_alloc()); av_read_frame(&container.format(), packet.get()) >= 0;
         av_packet_unref(packet.get())) {
        if (packet->stream_index < std::ssize(lengths)) {
            lengths[packet->stream_index] += packet->duration;
        }
    }
    for (int index = 0; index < std::ssize(lengths); ++index) {
        container.stream(index).duration = lengths[index];
    }
}

std::string obstacleTo(const TrackInfo& track, const AVCodecParameters& codec) {
    if (avcodec_find_decoder(codec.codec_id) == nullptr || track.codedChannels <= 0) {
        return "The sound in " + quotedName(track.path) +
               " is in a coding that cannot be decoded. Export it as PCM, AAC or Opus.";
    }
    return obstacleInRate(track);
}

bool codesAnLfe(const Container& container, const AVStream& stream) {
    const AVCodecParameters& codec = *stream.codecpar;
    const auto opus = container.opusHeaderOf(stream);
    const AVCodecDescriptor* kind = avcodec_descriptor_get(codec.codec_id);
    return kind != nullptr && (kind->props & AV_CODEC_PROP_LOSSLESS) == 0 && (!opus || opus->family == 1) &&
           av_channel_layout_index_from_channel(&codec.ch_layout, AV_CHAN_LOW_FREQUENCY) == 3;
}

TrackInfo trackOf(const std::filesystem::path& path, const Container& container, const AVStream& stream) {
    const AVCodecParameters& codec = *stream.codecpar;
    TrackInfo track{path,
                    stream.index,
                    codec.ch_layout.nb_channels,
                    codec.sample_rate,
                    avcodec_get_name(codec.codec_id),
                    originOf(container),
                    endOf(container, stream)};
    track.obstacle = obstacleTo(track, codec);
    track.codesAnLfe = codesAnLfe(container, stream);
    const double timeOfDay = parseNumber(textTag(container.format().metadata, "time_reference")).value_or(0) /
                             std::max(1, track.sampleRate);
    track.timeOfDay = timeOfDay < 86'400 ? timeOfDay : 0;
    readLabels(container, stream, track);
    return track;
}

/// A phone held upright stores its film on its side, with a note to turn it; so does a camera that hangs
/// upside down.
FrameTurn turnOf(const AVStream& stream) {
    std::array<std::int32_t, 9> matrix{1, 0, 0, 0, 1};
    if (const auto stored = sideDataOf(stream, AV_PKT_DATA_DISPLAYMATRIX); stored.size() >= sizeof matrix) {
        std::memcpy(matrix.data(), stored.data(), sizeof matrix);
    }
    const bool transposes = std::llabs(matrix[1]) > std::llabs(matrix[0]);
    return {transposes, matrix[transposes ? 1 : 0] < 0, matrix[transposes ? 3 : 4] < 0};
}

/// The start timecode may be a tag of the picture, of the file, or of a separate track.
std::optional<Timecode> startOf(const Container& container, const AVStream& picture, double frameRate) {
    std::vector<const AVDictionary*> places{picture.metadata, container.format().metadata};
    for (int index = 0; index < container.streamCount(); ++index) {
        places.push_back(container.stream(index).metadata);
    }
    for (const AVDictionary* tags : places) {
        const std::optional<Timecode> start = Timecode::fromText(textTag(tags, "timecode"));
        if (start && start->fits(Timebase{frameRate}.base())) {
            return start;
        }
    }
    return std::nullopt;
}

PictureInfo pictureOf(const std::filesystem::path& path, const Container& container, AVStream& stream,
                      std::vector<Warning>& warnings) {
    const AVCodecParameters& codec = *stream.codecpar;
    const double pixel = av_q2d(av_guess_sample_aspect_ratio(&container.format(), &stream, nullptr));
    const double rate = av_q2d(av_guess_frame_rate(&container.format(), &stream, nullptr));
    const std::string demuxer = container.format().iformat->name;
    const bool isStill = demuxer == "image2" || demuxer.ends_with("_pipe");
    PictureInfo picture{path,
                        1,
                        codec.width,
                        codec.height,
                        (pixel > 0 ? pixel : 1) * codec.width / codec.height,
                        avcodec_get_name(codec.codec_id),
                        rate > 0.01 && rate <= kFastestFrameRate ? rate : kUsualFrameRate,
                        originOf(container),
                        isStill ? 0 : endOf(container, stream),
                        isStill};
    // libmpv will not use image2, which is chosen by the name's ending.
    picture.demuxer = demuxer != "image2"                   ? demuxer.substr(0, demuxer.find(','))
                      : codec.codec_id == AV_CODEC_ID_MJPEG ? "jpeg_pipe"
                                                            : picture.codec + "_pipe";
    picture.start = startOf(container, stream, picture.frameRate);
    picture.isHlg = codec.color_trc == AVCOL_TRC_ARIB_STD_B67;
    picture.hasHighDynamicRange = picture.isHlg || codec.color_trc == AVCOL_TRC_SMPTE2084;
    tags::TrackTags tags = container.tagsOf(stream);
    if (!tags.version1.projection) {
        tags.version1 = tags::readSphericalXml(textTag(stream.metadata, "spherical-video"));
    }
    picture.layout.turn = turnOf(stream);
    readStreamFacts(container, stream, picture);
    readLayout(tags, picture, warnings);
    return picture;
}

void warnOfDamage(const std::filesystem::path& path, const tags::FileTags& tags,
                  std::vector<Warning>& warnings) {
    if (tags.cutOff) {
        warnings.push_back(cutOffWarning(path));
    }
    if (!tags.unusable.empty()) {
        warnings.push_back(
            {"unusable-tag", quotedName(path) +
                                 " has tags that are damaged or of an unknown kind, and are passed over: " +
                                 listed({tags.unusable.begin(), tags.unusable.end()}) + "."});
    }
}

Inventory listWithFfmpeg(const std::filesystem::path& path) {
    Container container(path);
    container.findStreamInfo();
    measureLength(container);
    Inventory inventory;
    warnOfDamage(path, container.file().tags(), inventory.warnings);
    int videoTracks = 0;
    for (int index = 0; index < container.streamCount(); ++index) {
        AVStream& stream = container.stream(index);
        const AVCodecParameters& codec = *stream.codecpar;
        videoTracks += codec.codec_type == AVMEDIA_TYPE_VIDEO ? 1 : 0;
        if (codec.codec_tag == MKTAG('i', 'a', 'm', 'f')) {
            listIamfInMp4(path, stream.id, originOf(container), inventory);
        } else if (codec.codec_type == AVMEDIA_TYPE_AUDIO) {
            inventory.tracks.push_back(trackOf(path, container, stream));
        } else if (codec.codec_type == AVMEDIA_TYPE_VIDEO && !inventory.picture && codec.width > 0 &&
                   codec.height > 0 && (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) == 0) {
            inventory.picture = pictureOf(path, container, stream, inventory.warnings);
            inventory.picture->trackNumber = videoTracks;
        } else if (codec.codec_type == AVMEDIA_TYPE_VIDEO && inventory.picture &&
                   inventory.picture->secondTrackNumber == 0 && codec.width == inventory.picture->width &&
                   codec.height == inventory.picture->height &&
                   inventory.picture->codec == avcodec_get_name(codec.codec_id)) {
            inventory.picture->secondTrackNumber = videoTracks;
        }
    }
    return inventory;
}

} // namespace

const FileReader& ffmpegReader() {
    static const FileReader reader{[](std::string_view /*head*/) { return true; }, listWithFfmpeg,
                                   [](const TrackInfo& track) -> std::unique_ptr<TrackDecoder> {
                                       return std::make_unique<FfmpegDecoder>(track);
                                   }};
    return reader;
}

} // namespace periphon
