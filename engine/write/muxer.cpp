#include "engine/write/muxer.h"

#include "engine/base/file_name.h"

extern "C" {
#include <libavutil/opt.h>
}

namespace periphon {
namespace {

void checkCoding(int error, const AVCodecContext& encoder) {
    if (error < 0) {
        throw InputError(std::string("The ") + encoder.codec->name +
                         " encoder fails: " + ffmpegErrorText(error) + ".");
    }
}

} // namespace

Muxer::Muxer(PendingFile& file, ContainerType wrapping) : name_(file.target()), wrapping_(wrapping) {
    initFfmpeg();
    AVFormatContext* format = nullptr;
    check(avformat_alloc_output_context2(
        &format, nullptr, keyAmong(std::array{"mov", "mp4", "matroska"}, wrapping).c_str(), nullptr));
    format_.reset(format);
    check(avio_open(&format->pb, ("file:" + utf8Of(file.temporary())).c_str(), AVIO_FLAG_WRITE));
    // A track's length is then exact to the sample, and not only to the millisecond.
    av_opt_set_int(format->priv_data, "movie_timescale", kUploadSampleRate, 0);
}

void Muxer::close(AVFormatContext* format) {
    avio_closep(&format->pb);
    avformat_free_context(format);
}

void Muxer::check(int error) const {
    error = error >= 0 && format_ && format_->pb != nullptr ? format_->pb->error : error;
    if (error < 0) {
        throw InputError(quotedName(name_) + " cannot be written: " + ffmpegErrorText(error) + ".");
    }
}

int Muxer::addTrack(const AVCodecParameters& codec, AVRational timeBase) {
    AVStream* stream = avformat_new_stream(format_.get(), nullptr);
    if (stream == nullptr) {
        throw std::bad_alloc();
    }
    check(avcodec_parameters_copy(stream->codecpar, &codec));
    // A tag such as hvc1 or apch says more than the codec does, but only one of this container's will do.
    if (av_codec_get_id(format_->oformat->codec_tag, codec.codec_tag) != codec.codec_id) {
        stream->codecpar->codec_tag = 0;
    }
    if (codec.codec_type == AVMEDIA_TYPE_SUBTITLE) { // or ten seconds of picture wait in memory for each cue
        format_->max_interleave_delta = AV_TIME_BASE;
    }
    stream->time_base = timeBase;
    timeBases_.push_back(timeBase);
    return stream->index;
}

int Muxer::addTrack(const AVCodecContext& encoder) {
    const CHandle<AVCodecParameters, avcodec_parameters_free> codec(avcodec_parameters_alloc());
    check(avcodec_parameters_from_context(codec.get(), &encoder));
    return addTrack(*codec, encoder.time_base);
}

void Muxer::setStartTimecode(int track, const Timecode& start, double frameRate) {
    AVStream& stream = *format_->streams[track];
    stream.avg_frame_rate = av_d2q(frameRate, 120'000);
    check(av_dict_set(&stream.metadata, "timecode", start.text().c_str(), 0));
}

void Muxer::setLabel(int track, const TrackLabel& label) {
    AVStream& stream = *format_->streams[track];
    stream.disposition = label.disposition;
    if (!label.title.empty()) { // players differ in which of the two they read
        setTagsOf(track, {{"title", label.title}, {"handler_name", label.title}});
    }
    if (!label.language.empty() &&
        wrapping_ == ContainerType::Matroska) { // `Mp4Index` sets it for the others
        setTagsOf(track, {{"language", label.language}});
    }
}

void Muxer::setTagsOf(int track, const Metadata& tags) {
    for (const auto& [key, value] : tags) {
        check(av_dict_set(&format_->streams[track]->metadata, key.c_str(), value.c_str(), 0));
    }
}

void Muxer::setTags(const Metadata& tags) {
    for (const auto& [key, value] : tags) {
        check(av_dict_set(&format_->metadata, key.c_str(), value.c_str(), 0));
    }
}

void Muxer::setKeyedTags(const Metadata& tags) {
    check(av_opt_set(format_->priv_data, "movflags", "+use_metadata_tags", 0));
    setTags(tags);
}

void Muxer::setChapters(const std::vector<Chapter>& chapters) {
    // In a chapter track each lasts until the next, and the first starts with the film.
    constexpr double kNegligibleLead = 0.1;
    std::vector<Chapter> all = chapters;
    if (!all.empty() && all.front().start > kNegligibleLead) {
        all.insert(all.begin(), Chapter());
    }
    for (std::size_t index = 0; index < all.size(); ++index) {
        auto* chapter = static_cast<AVChapter*>(av_mallocz(sizeof(AVChapter)));
        auto count = static_cast<int>(format_->nb_chapters);
        if (chapter == nullptr ||
            av_dynarray_add_nofree(static_cast<void*>(&format_->chapters), &count, chapter) < 0) {
            av_free(chapter);
            throw std::bad_alloc();
        }
        format_->nb_chapters = count;
        chapter->id = count;
        chapter->time_base = {1, 1000};
        chapter->start = index == 0 ? 0 : std::llround(1000 * all[index].start);
        chapter->end = std::max<std::int64_t>(
            chapter->start,
            std::llround(1000 * (index + 1 < all.size() ? all[index + 1].start : all[index].end)));
        check(av_dict_set(&chapter->metadata, "title", all[index].title.c_str(), 0));
    }
}

void Muxer::addSideData(int track, AVPacketSideDataType type, std::span<const std::uint8_t> data) {
    AVStream& stream = *format_->streams[track];
#if LIBAVCODEC_VERSION_INT >= AV_VERSION_INT(60, 31, 100) // FFmpeg 6.1
    const AVPacketSideData* added = av_packet_side_data_new(
        &stream.codecpar->coded_side_data, &stream.codecpar->nb_coded_side_data, type, data.size(), 0);
    std::uint8_t* room = added != nullptr ? added->data : nullptr;
#else
    std::uint8_t* room = av_stream_new_side_data(&stream, type, data.size());
#endif
    if (room == nullptr) {
        throw std::bad_alloc();
    }
    std::ranges::copy(data, room);
}

void Muxer::copyHdrMetadata(int track, const AVStream& source) {
    for (const AVPacketSideDataType type :
         {AV_PKT_DATA_MASTERING_DISPLAY_METADATA, AV_PKT_DATA_CONTENT_LIGHT_LEVEL}) {
        if (const std::span<const std::uint8_t> data = sideDataOf(source, type); !data.empty()) {
            addSideData(track, type, data);
        }
    }
}

std::optional<int> Muxer::placeInIndex(int track) const {
    const auto found = tracksWritten_.find(track);
    return found != tracksWritten_.end() ? std::optional<int>(std::distance(tracksWritten_.begin(), found))
                                         : std::nullopt;
}

bool Muxer::writeAll(std::vector<TrackWriter*> writers, const ProgressCallback& progress) {
    constexpr double kStepSeconds = 0.1;
    check(avformat_write_header(format_.get(), nullptr));
    for (int step = 1; !writers.empty(); ++step) {
        std::erase_if(writers,
                      [step](TrackWriter* writer) { return !writer->writeUntil(step * kStepSeconds); });
        if (!progress(step * kStepSeconds)) {
            return false;
        }
    }
    check(av_write_trailer(format_.get()));
    check(avio_closep(&format_->pb));
    return true;
}

void Muxer::write(int track, AVPacket& packet) {
#if LIBAVFORMAT_VERSION_MAJOR < 60
    // Matroska's times include the encoder's delay. FFmpeg 6 adds it itself; FFmpeg 5 would delay the
    // picture.
    if (wrapping_ == ContainerType::Matroska) {
        const int delay = format_->streams[track]->codecpar->initial_padding;
        packet.pts += delay;
        packet.dts += delay;
    }
#endif
    av_packet_rescale_ts(&packet, timeBases_.at(track), format_->streams[track]->time_base);
    packet.stream_index = track;
    tracksWritten_.insert(track);
    check(av_interleaved_write_frame(format_.get(), &packet));
}

void Muxer::writeFrame(int track, AVCodecContext& encoder, const AVFrame* frame) {
    encode(encoder, frame, [&](AVPacket& packet) {
        packet.duration = 1;
        write(track, packet);
    });
}

CoderHandle makeEncoder(const char* name) {
    const AVCodec* codec = avcodec_find_encoder_by_name(name);
    if (codec == nullptr) {
        throw InputError(std::string("This computer's FFmpeg has no ") + name + " encoder.");
    }
    CoderHandle encoder(avcodec_alloc_context3(codec));
    encoder->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    return encoder;
}

void openEncoder(AVCodecContext& encoder, const std::map<std::string, std::string>& options) {
    for (const auto& [name, value] : options) {
        checkCoding(av_opt_set(&encoder, name.c_str(), value.c_str(), AV_OPT_SEARCH_CHILDREN), encoder);
    }
    const std::string name = encoder.codec->name; // a failed open clears `codec`
    if (const int error = avcodec_open2(&encoder, nullptr, nullptr); error < 0) {
        throw InputError("The " + name + " encoder does not start: " + ffmpegErrorText(error) + ".");
    }
}

void encode(AVCodecContext& encoder, const AVFrame* frame, const std::function<void(AVPacket&)>& take) {
    checkCoding(avcodec_send_frame(&encoder, frame), encoder);
    const PacketHandle packet(av_packet_alloc());
    for (int error = 0; (error = avcodec_receive_packet(&encoder, packet.get())) != AVERROR(EAGAIN) &&
                        error != AVERROR_EOF;) {
        checkCoding(error, encoder);
        take(*packet);
    }
}

} // namespace periphon
