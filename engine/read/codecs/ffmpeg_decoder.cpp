#include "engine/read/codecs/ffmpeg_decoder.h"

#include "engine/base/file_name.h"
#include "engine/read/codecs/sample_conversion.h"

extern "C" {
#include <libavutil/opt.h>
}

namespace periphon {
namespace {

// Lossy decoders need some sound before the target to settle; Opus asks for 80 ms.
constexpr std::array kPreRollSeconds{0.25, 2.0, 15.0};
// Timestamps are rounded to milliseconds in some containers and wobble by a block in Ogg, so samples
// are counted, and only a larger jump is taken for a real gap.
constexpr double kSmallestGapSeconds = 0.04;
constexpr double kStartRoundingSeconds = 0.0011;

} // namespace

FfmpegDecoder::FfmpegDecoder(const TrackInfo& info)
    : TrackDecoder(info), packet_(av_packet_alloc()), frame_(av_frame_alloc()) {
    openAtStart();
}

// Reopening is the one way back to the start that treats codec delay alike in every container.
void FfmpegDecoder::openAtStart() {
    Container container(track().path);
    // The parser of Opus learns only here of a header that was rewritten.
    if ((!container.isFormat("mov") && !container.isFormat("matroska")) || track().codec == "opus") {
        container.findStreamInfo();
    }
    if (track().streamIndex >= container.streamCount()) {
        throw changedOnDisk(track().path);
    }
    container.readOnly(track().streamIndex);
    if (container.isFormat("wav") ||
        container.isFormat("w64")) { // whose usual packets are a few dozen frames
        av_opt_set_int(container.format().priv_data, "max_size", 65'536, 0);
    }
    const AVStream& stream = container.stream(track().streamIndex);
    // The wrapper for libopus reorders any 3 to 8 channels as if they were speakers.
    const AVCodec* codec = stream.codecpar->codec_id == AV_CODEC_ID_OPUS
                               ? avcodec_find_decoder_by_name("opus")
                               : avcodec_find_decoder(stream.codecpar->codec_id);
    CoderHandle decoder(avcodec_alloc_context3(codec));
    avcodec_parameters_to_context(decoder.get(), stream.codecpar);
    decoder->pkt_timebase = stream.time_base;
    if (const int error = avcodec_open2(decoder.get(), codec, nullptr); error < 0) {
        throw InputError("The sound in " + quotedName(track().path) +
                         " cannot be decoded: " + ffmpegErrorText(error) + ".");
    }
    if (container.isFormat("mov") && track().duration > 0) {
        end_ =
            std::llround(track().duration * track().sampleRate); // FFmpeg leaves the last packet's padding in
    }
    decoder_ = std::move(decoder);
    container_.emplace(std::move(container));
    decodedStart_ = decodedEnd_ = 0;
    firstWantedTimestamp_ = INT64_MIN;
    atStart_ = trustNextTimestamp_ = true;
}

void FfmpegDecoder::seek(std::int64_t frame) {
    position_ = frame;
    const double seconds = static_cast<double>(frame) / track().sampleRate;
    for (const double preRoll : kPreRollSeconds) {
        if (seconds > preRoll && seekBefore(seconds - preRoll)) {
            // Nothing left to decode means that the target is past the end.
            if (!decodeNext() || (frame_->best_effort_timestamp != AV_NOPTS_VALUE && decodedEnd_ <= frame)) {
                return;
            }
        }
    }
    try {
        if (!atStart_) {
            openAtStart();
        }
    } catch (const InputError&) { // it has been moved or deleted, but what is open can still be read
        if (!seekBefore(0)) {
            throw;
        }
    }
}

bool FfmpegDecoder::seekBefore(double seconds) {
    int index = track().streamIndex;
    // Matroska usually indexes the picture alone; going by the sound would read the whole file up to there.
    for (int other = 0; container_->isFormat("matroska") && other < container_->streamCount(); ++other) {
        AVStream& stream = container_->stream(other);
        if (stream.codecpar->codec_type == AVMEDIA_TYPE_VIDEO &&
            (stream.disposition & AV_DISPOSITION_ATTACHED_PIC) == 0) {
            index = other;
            break;
        }
    }
    const auto timestamp =
        std::llround((seconds + track().origin) / av_q2d(container_->stream(index).time_base));
    atStart_ = false;
    if (av_seek_frame(&container_->format(), index, timestamp, AVSEEK_FLAG_BACKWARD) < 0) {
        return false;
    }
    // The picture's keyframe may lie many seconds back, and the sound from there on need not be decoded.
    firstWantedTimestamp_ = index == track().streamIndex
                                ? INT64_MIN
                                : std::llround((seconds + track().origin) / av_q2d(decoder_->pkt_timebase));
    avcodec_flush_buffers(decoder_.get());
    decodedStart_ = decodedEnd_ = 0;
    trustNextTimestamp_ = true;
    return true;
}

int FfmpegDecoder::read(AudioView out) {
    int done = 0;
    while (done < out.frames() && position_ < end_) {
        if (position_ >= decodedEnd_) {
            if (!decodeNext()) {
                // FLAC is the one container whose only sign of a cut is a length that it does not reach.
                if (container_->isFormat("flac") && !file().wasWrittenOver() &&
                    static_cast<double>(decodedEnd_ + 1) / track().sampleRate < track().duration &&
                    static_cast<double>(position_) / track().sampleRate < track().duration) {
                    warn(cutOffWarning(track().path));
                }
                break;
            }
            continue;
        }
        const bool inGap = position_ < decodedStart_;
        const std::int64_t until = std::min(end_, inGap ? decodedStart_ : decodedEnd_);
        const auto count = static_cast<int>(std::min<std::int64_t>(out.frames() - done, until - position_));
        if (inGap) {
            silence(out.slice(done, count));
        } else {
            copy(decoded_.view().slice(static_cast<int>(position_ - decodedStart_), count), out.from(done));
        }
        position_ += count;
        done += count;
    }
    return done;
}

bool FfmpegDecoder::receiveFrame() {
    const auto damaged = [this] {
        if (!container_->file().wasWrittenOver()) { // which leaves half a packet
            warnOfDamage();
        }
        trustNextTimestamp_ = true;
    };
    for (bool drained = false;;) {
        const int received = avcodec_receive_frame(decoder_.get(), frame_.get());
        if (received == 0) {
            if (frame_->ch_layout.nb_channels == track().codedChannels &&
                frame_->sample_rate == track().sampleRate) {
                return true;
            }
            damaged();
            continue;
        }
        if (received == AVERROR_EOF || drained) {
            return false;
        }
        if (received != AVERROR(EAGAIN)) {
            damaged();
        }
        if (const int error = av_read_frame(&container_->format(), packet_.get()); error < 0) {
            if (file().wasWrittenOver()) {
                return false;
            }
            if (error != AVERROR_EOF) {
                warn("damaged-sound", "cannot be read to its end (" + ffmpegErrorText(error) + ")");
            }
            avcodec_send_packet(decoder_.get(), nullptr);
            drained = true;
        } else if (packet_->stream_index == track().streamIndex &&
                   (packet_->pts == AV_NOPTS_VALUE ||
                    packet_->pts + packet_->duration >= firstWantedTimestamp_) &&
                   avcodec_send_packet(decoder_.get(), packet_.get()) < 0) {
            damaged();
        }
        av_packet_unref(packet_.get());
    }
}

bool FfmpegDecoder::decodeNext() {
    if (!receiveFrame()) {
        return false;
    }
    if (decoded_.frames() < frame_->nb_samples) {
        decoded_ = AudioBuffer(track().codedChannels, frame_->nb_samples);
    }
    if (!toPlanarFloat(*frame_, decoded_.view())) {
        warnOfInvalidSamples();
    }
    placeDecoded();
    return true;
}

void FfmpegDecoder::placeDecoded() {
    decodedStart_ = decodedEnd_;
    if (frame_->best_effort_timestamp != AV_NOPTS_VALUE) {
        const double seconds =
            frame_->best_effort_timestamp * av_q2d(decoder_->pkt_timebase) - track().origin;
        const double jump = std::abs(seconds - static_cast<double>(decodedEnd_) / track().sampleRate);
        const bool coarse = av_q2d(decoder_->pkt_timebase) * track().sampleRate > 1.5;
        const bool roundedStart = atStart_ && coarse && jump < kStartRoundingSeconds;
        // A damaged timestamp must not open a gap of hours.
        const bool plausible = track().duration <= 0 || std::abs(seconds) < 2 * track().duration + 60;
        if (plausible && !roundedStart && (trustNextTimestamp_ || jump > kSmallestGapSeconds)) {
            decodedStart_ = std::llround(seconds * track().sampleRate);
        }
    }
    decodedEnd_ = decodedStart_ + frame_->nb_samples;
    atStart_ = trustNextTimestamp_ = false;
}

} // namespace periphon
