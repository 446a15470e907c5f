#include "engine/write/subtitle_track.h"

namespace periphon {
namespace {

constexpr AVRational kMilliseconds{1, 1000};

/// The text of an ASS event follows eight other fields.
std::string textOfEvent(const std::string& event) {
    std::size_t start = 0;
    for (int field = 0; field < 8; ++field) {
        start = event.find(',', start) + 1;
    }
    return event.substr(start);
}

} // namespace

SubtitleTrack::SubtitleTrack(Muxer& muxer, const AVStream& source, double origin, double duration)
    : muxer_(muxer), timeBase_(source.time_base), origin_(origin),
      duration_(std::min(duration, kLongestSeconds)) {
    const bool isTimedText = muxer.wrapping() != ContainerType::Matroska;
    if (isTimedText && source.codecpar->codec_id == AV_CODEC_ID_MOV_TEXT) {
        track_ = muxer.addTrack(*source.codecpar, kMilliseconds);
        return;
    }
    decoder_.reset(avcodec_alloc_context3(avcodec_find_decoder(source.codecpar->codec_id)));
    avcodec_parameters_to_context(decoder_.get(), source.codecpar);
    decoder_->pkt_timebase = source.time_base;
    if (const int error = avcodec_open2(decoder_.get(), nullptr, nullptr); error < 0) {
        throw InputError("The film's subtitles cannot be read: " + ffmpegErrorText(error) + ".");
    }
    encoder_ = makeEncoder(isTimedText ? "mov_text" : "subrip");
    encoder_->time_base = kMilliseconds;
    encoder_->codec_tag = isTimedText ? MKTAG('t', 'x', '3', 'g') : 0;
    encoder_->subtitle_header = static_cast<std::uint8_t*>(av_mallocz(decoder_->subtitle_header_size + 1));
    encoder_->subtitle_header_size = decoder_->subtitle_header_size;
    std::copy_n(decoder_->subtitle_header, decoder_->subtitle_header_size, encoder_->subtitle_header);
    openEncoder(*encoder_);
    track_ = muxer.addTrack(*encoder_);
}

std::int64_t SubtitleTrack::millisecondsOf(std::int64_t timestamp) const {
    return std::llround(
        1000 * std::clamp(static_cast<double>(timestamp) * av_q2d(timeBase_) - origin_, 0.0, duration_));
}

void SubtitleTrack::add(AVPacket& packet) {
    if (packet.pts == AV_NOPTS_VALUE) {
        ++unreadableCues_;
        return;
    }
    const std::int64_t start = std::max(written_, millisecondsOf(packet.pts));
    const std::int64_t end = millisecondsOf(av_sat_add64(packet.pts, packet.duration));
    if (end <= start) {
        return;
    }
    if (!decoder_) {
        write(packet, start, end);
        return;
    }
    writeCuesUntil(start);
    AVSubtitle subtitle{};
    int isDecoded = 0;
    unreadableCues_ += avcodec_decode_subtitle2(decoder_.get(), &subtitle, &isDecoded, &packet) < 0 ? 1 : 0;
    for (const AVSubtitleRect* part : std::span(subtitle.rects, subtitle.num_rects)) {
        if (part->ass != nullptr) {
            showing_.push_back({end, part->ass});
        }
    }
    avsubtitle_free(&subtitle);
}

void SubtitleTrack::writeCuesUntil(std::int64_t time) {
    while (!showing_.empty() && written_ < time) {
        const std::int64_t end = std::min(time, std::ranges::min(showing_, {}, &Cue::end).end);
        std::string event = showing_.front().event;
        for (const Cue& cue : std::span(showing_).subspan(1)) {
            event += "{\\r}\\N" + textOfEvent(cue.event);
        }
        AVSubtitleRect part{};
        part.type = SUBTITLE_ASS;
        part.ass = event.data();
        AVSubtitleRect* parts = &part;
        AVSubtitle subtitle{};
        subtitle.num_rects = 1;
        subtitle.rects = &parts;
        std::vector<std::uint8_t> bytes(4 * event.size() + 1024);
        const PacketHandle packet(av_packet_alloc());
        packet->data = bytes.data();
        packet->size =
            avcodec_encode_subtitle(encoder_.get(), bytes.data(), static_cast<int>(bytes.size()), &subtitle);
        unreadableCues_ += packet->size < 0 ? 1 : 0;
        if (packet->size > 0) {
            write(*packet, written_, end);
        }
        written_ = end;
        std::erase_if(showing_, [end](const Cue& cue) { return cue.end <= end; });
    }
    written_ = time;
}

void SubtitleTrack::write(AVPacket& packet, std::int64_t start, std::int64_t end) {
    packet.pts = packet.dts = start;
    packet.duration = end - start;
    packet.flags = AV_PKT_FLAG_KEY;
    muxer_.write(track_, packet);
    written_ = end;
}

} // namespace periphon
