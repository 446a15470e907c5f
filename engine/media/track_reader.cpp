#include "engine/media/track_reader.h"

#include "engine/dsp/fade.h"
#include "engine/media/file_name.h"
#include "engine/media/sample_conversion.h"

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

TrackReader::TrackReader(TrackInfo track)
    : track_(std::move(track)), packet_(av_packet_alloc()), frame_(av_frame_alloc()) {
    openAtStart();
}

// Reopening is the one way back to the start that treats codec delay alike in every container.
void TrackReader::openAtStart() {
    Container container(track_.path);
    // The parser of Opus learns only here of a header that was rewritten.
    if ((!container.isFormat("mov") && !container.isFormat("matroska")) || track_.codec == "opus") {
        container.findStreamInfo();
    }
    if (track_.streamIndex >= container.streamCount()) {
        throw InputError(quotedName(track_.path) + " has changed on disk. Open it again.");
    }
    for (int index = 0; index < container.streamCount(); ++index) {
        container.stream(index).discard = index == track_.streamIndex ? AVDISCARD_DEFAULT : AVDISCARD_ALL;
    }
    if (container.isFormat("wav") ||
        container.isFormat("w64")) { // whose usual packets are a few dozen frames
        av_opt_set_int(container.format().priv_data, "max_size", 65'536, 0);
    }
    const AVStream& stream = container.stream(track_.streamIndex);
    // The wrapper for libopus reorders any 3 to 8 channels as if they were speakers.
    const AVCodec* codec = stream.codecpar->codec_id == AV_CODEC_ID_OPUS
                               ? avcodec_find_decoder_by_name("opus")
                               : avcodec_find_decoder(stream.codecpar->codec_id);
    CHandle<AVCodecContext, avcodec_free_context> decoder(avcodec_alloc_context3(codec));
    avcodec_parameters_to_context(decoder.get(), stream.codecpar);
    decoder->pkt_timebase = stream.time_base;
    if (const int error = avcodec_open2(decoder.get(), codec, nullptr); error < 0) {
        throw InputError("The sound in " + quotedName(track_.path) +
                         " cannot be decoded: " + ffmpegErrorText(error) + ".");
    }
    if (container.isFormat("mov") && track_.duration > 0) {
        end_ =
            std::llround(track_.duration * track_.sampleRate); // FFmpeg leaves the last packet's padding in
    }
    decoder_ = std::move(decoder);
    container_.emplace(std::move(container));
    decodedStart_ = decodedEnd_ = 0;
    firstWantedTimestamp_ = INT64_MIN;
    atStart_ = trustNextTimestamp_ = true;
}

void TrackReader::seek(std::int64_t frame) {
    position_ = frame;
    std::ranges::fill(lastSamples_, 0.0F);
    isWrittenOver_ = isWrittenOver_ || container_->file().wasWrittenOver();
    if (isWrittenOver_) {
        return;
    }
    const double seconds = static_cast<double>(frame) / track_.sampleRate;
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

bool TrackReader::seekBefore(double seconds) {
    int index = track_.streamIndex;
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
        std::llround((seconds + track_.origin) / av_q2d(container_->stream(index).time_base));
    atStart_ = false;
    if (av_seek_frame(&container_->format(), index, timestamp, AVSEEK_FLAG_BACKWARD) < 0) {
        return false;
    }
    // The picture's keyframe may lie many seconds back, and the sound from there on need not be decoded.
    firstWantedTimestamp_ = index == track_.streamIndex
                                ? INT64_MIN
                                : std::llround((seconds + track_.origin) / av_q2d(decoder_->pkt_timebase));
    avcodec_flush_buffers(decoder_.get());
    decodedStart_ = decodedEnd_ = 0;
    trustNextTimestamp_ = true;
    return true;
}

int TrackReader::read(AudioView out) {
    int done = 0;
    while (done < out.frames() && position_ < end_) {
        if (isWrittenOver_) {
            return done + standIn(out.from(done));
        }
        if (position_ >= decodedEnd_) {
            if (!decodeNext() && !isWrittenOver_) {
                // FLAC is the one container whose only sign of a cut is a length that it does not reach.
                if (container_->isFormat("flac") &&
                    static_cast<double>(decodedEnd_ + 1) / track_.sampleRate < track_.duration &&
                    static_cast<double>(position_) / track_.sampleRate < track_.duration) {
                    warn(cutOffWarning(track_.path));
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
            for (int channel = 0; channel < track_.codedChannels; ++channel) {
                lastSamples_[channel] = out.channel(channel)[done + count - 1];
            }
        }
        position_ += count;
        done += count;
    }
    return done;
}

// The time runs on in silence, so that the new file can be taken up where the old one would have been.
int TrackReader::standIn(AudioView out) {
    warn("being-replaced", "is being written over, and is silent until the new file is whole");
    const int fade = fadeFrames(track_.sampleRate);
    out = out.first(static_cast<int>(std::clamp<std::int64_t>(
        std::llround(track_.duration * track_.sampleRate) - position_, 0, out.frames())));
    silence(out);
    for (int frame = 0; frame < out.frames() && framesStoodIn_ < fade; ++frame) {
        const float gain = 1 - smoothStep(static_cast<float>(++framesStoodIn_) / fade);
        for (int channel = 0; channel < track_.codedChannels; ++channel) {
            out.channel(channel)[frame] = gain * lastSamples_[channel];
        }
    }
    position_ += out.frames();
    return out.frames();
}

bool TrackReader::receiveFrame() {
    const auto damaged = [this] {
        if (!container_->file().wasWrittenOver()) { // which leaves half a packet
            warn("damaged-sound", "is damaged in places; they are played as silence");
        }
        trustNextTimestamp_ = true;
    };
    for (bool drained = false;;) {
        const int received = avcodec_receive_frame(decoder_.get(), frame_.get());
        if (received == 0) {
            if (frame_->ch_layout.nb_channels == track_.codedChannels &&
                frame_->sample_rate == track_.sampleRate) {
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
            isWrittenOver_ = container_->file().wasWrittenOver();
            if (isWrittenOver_) {
                return false;
            }
            if (error != AVERROR_EOF) {
                warn("damaged-sound", "cannot be read to its end (" + ffmpegErrorText(error) + ")");
            }
            avcodec_send_packet(decoder_.get(), nullptr);
            drained = true;
        } else if (packet_->stream_index == track_.streamIndex &&
                   (packet_->pts == AV_NOPTS_VALUE ||
                    packet_->pts + packet_->duration >= firstWantedTimestamp_) &&
                   avcodec_send_packet(decoder_.get(), packet_.get()) < 0) {
            damaged();
        }
        av_packet_unref(packet_.get());
    }
}

bool TrackReader::decodeNext() {
    if (!receiveFrame()) {
        return false;
    }
    if (decoded_.frames() < frame_->nb_samples) {
        decoded_ = AudioBuffer(track_.codedChannels, frame_->nb_samples);
    }
    if (!toPlanarFloat(*frame_, decoded_.view())) {
        warn("invalid-samples",
             "has samples that are not numbers or are far beyond full scale; they are played as silence");
    }
    placeDecoded();
    return true;
}

void TrackReader::placeDecoded() {
    decodedStart_ = decodedEnd_;
    if (frame_->best_effort_timestamp != AV_NOPTS_VALUE) {
        const double seconds = frame_->best_effort_timestamp * av_q2d(decoder_->pkt_timebase) - track_.origin;
        const double jump = std::abs(seconds - static_cast<double>(decodedEnd_) / track_.sampleRate);
        const bool coarse = av_q2d(decoder_->pkt_timebase) * track_.sampleRate > 1.5;
        const bool roundedStart = atStart_ && coarse && jump < kStartRoundingSeconds;
        // A damaged timestamp must not open a gap of hours.
        const bool plausible = track_.duration <= 0 || std::abs(seconds) < 2 * track_.duration + 60;
        if (plausible && !roundedStart && (trustNextTimestamp_ || jump > kSmallestGapSeconds)) {
            decodedStart_ = std::llround(seconds * track_.sampleRate);
        }
    }
    decodedEnd_ = decodedStart_ + frame_->nb_samples;
    atStart_ = trustNextTimestamp_ = false;
}

void TrackReader::warn(const std::string& code, const std::string& problem) {
    warn({code, "The sound in " + quotedName(track_.path) + " " + problem + "."});
}

void TrackReader::warn(const Warning& warning) {
    if (std::ranges::find(warnings_, warning.code, &Warning::code) == warnings_.end()) {
        warnings_.push_back(warning);
    }
}

} // namespace periphon
