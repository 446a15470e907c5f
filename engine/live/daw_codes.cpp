#include "engine/live/daw_codes.h"

#include <ltc.h>

#include <utility>

namespace periphon {
namespace {

/// From the four bytes of a full frame, the first of which also holds the rate.
std::optional<DawTime> mtcTime(const std::array<int, 4>& bytes, double framesMore, bool isRunning) {
    constexpr std::array kBases{24, 25, 30, 30};
    const int rate = bytes[0] >> 5 & 3;
    const Timecode code{bytes[0] & 31, bytes[1] & 63, bytes[2] & 63, bytes[3] & 31, rate == 2};
    return code.fits(kBases.at(rate))
               ? std::optional(DawTime::of(code, kBases.at(rate), framesMore, isRunning))
               : std::nullopt;
}

} // namespace

std::optional<DawTime> MtcReader::read(std::span<const std::uint8_t> message, Clock::time_point at) {
    if (message.size() == 2 && message[0] == 0xF1) {
        if (at > after(std::exchange(lastAt_, at), 0.25)) { // it may have been moved while it stood
            *this = {};
            lastAt_ = at;
        }
        return readQuarter(message[1] >> 4 & 7, message[1] & 15);
    }
    const auto isRealtime = [&](std::initializer_list<std::uint8_t> kind) {
        return message.size() >= 8 + kind.size() && message[0] == 0xF0 && message[1] == 0x7F &&
               std::ranges::equal(message.subspan(3, kind.size()), kind);
    };
    const std::size_t first = isRealtime({1, 1}) ? 5 : isRealtime({6, 0x44, 6, 1}) ? 7 : 0;
    if (first == 0) {
        return std::nullopt;
    }
    *this = {};
    return mtcTime({message[first], message[first + 1], message[first + 2], message[first + 3]}, 0, false);
}

std::optional<DawTime> MtcReader::readQuarter(int piece, int nibble) {
    const int last = std::exchange(lastPiece_, piece);
    run_ = piece == (last + 1) % 8   ? std::clamp(run_, 1, 8) + 1
           : piece == (last + 7) % 8 ? std::clamp(run_, -8, -1) - 1
                                     : 0;
    nibbles_.at(piece) = nibble;
    const auto byte = [this](int index) { return nibbles_.at(2 * index) | nibbles_.at(2 * index + 1) << 4; };
    if ((piece == 7 && run_ >= 8) || (piece == 0 && run_ <= -8)) {
        // The code is that of the first piece's moment, and a piece lasts a quarter of a frame.
        now_ = mtcTime({byte(3), byte(2), byte(1), byte(0)}, piece / 4.0, run_ > 0);
    } else if (now_ && run_ != 0) {
        now_->seconds += (run_ > 0 ? 0.25 : -0.25) / now_->base;
        now_->isRunning = run_ > 0;
    } else {
        now_.reset();
    }
    return now_;
}

std::optional<DawTime> ReaperReader::read(std::string_view address, double value, Clock::time_point at) {
    if (address == "/time" && std::abs(value) < kLongestSeconds) {
        const double waited = Seconds(at - std::exchange(lastAt_, at)).count();
        const double moved = value - std::exchange(seconds_, value).value_or(value);
        return DawTime{value, isPlaying_.value_or(waited < 0.25 && std::abs(moved - waited) < waited / 2)};
    }
    // Each address reports whether a button is lit, so "/stop 0" does not mean stop.
    if ((address == "/play" || address == "/record") && value != 0) {
        isPlaying_ = true;
    } else if (((address == "/stop" || address == "/pause") && value != 0) || address == "/play") {
        isPlaying_ = false;
        return seconds_ ? std::optional(DawTime{*seconds_}) : std::nullopt;
    }
    return std::nullopt;
}

LtcReader::LtcReader(const InputRing& ring, int channel, DawListener hear)
    : ring_(ring), channel_(channel), hear_(std::move(hear)), position_(ring.written()) {
    restart();
}

void LtcReader::restart() {
    decoder_.reset(ltc_decoder_create(ring_.sampleRate() / 25, 32),
                   ltc_decoder_free); // it finds the true speed
    decodedAt_ = position_;
}

void LtcReader::readOn() {
    const std::int64_t end = ring_.written();
    std::array<float, InputRing::kLongestRead> samples{};
    for (position_ = std::max(position_, end - InputRing::kFrames / 2); position_ < end;) {
        const auto count = static_cast<int>(std::min(end - position_, std::ssize(samples)));
        const ConstAudioView frames = ring_.read(position_, count);
        for (int frame = 0; frame < count; ++frame) {
            samples.at(frame) =
                std::clamp(frames.channel(frame)[channel_], -1.0F, 1.0F); // libltc would wrap round
        }
        ltc_decoder_write_float(decoder_.get(), samples.data(), count, position_);
        position_ += count;
    }
    for (LTCFrameExt frame{}; ltc_decoder_read(decoder_.get(), &frame) > 0;) {
        SMPTETimecode time{};
        ltc_frame_to_time(&time, &frame.ltc, 0);
        const Timecode code{time.hours, time.mins, time.secs, time.frame, frame.ltc.dfbit != 0};
        // LTC does not carry its frame rate.
        const double rate = ring_.sampleRate() / static_cast<double>(frame.off_end - frame.off_start + 1);
        const int base = code.isDropFrame || rate > 27.5 ? 30 : rate > 24.5 ? 25 : 24;
        // LTC has no checksum either, so a frame counts only if it follows its neighbour.
        const std::int64_t step = code.frame(base) - std::exchange(lastFrame_, code.frame(base));
        if (code.fits(base) && std::abs(step) == 1) {
            hear_(DawTime::of(code, base, step > 0 ? 1 : 0, step > 0),
                  ring_.timeOf(static_cast<double>(frame.off_end)));
            decodedAt_ = position_;
        }
    }
    // Hiss can lock the decoder to a wrong speed for good.
    if (position_ - decodedAt_ > ring_.sampleRate() / 4) {
        restart();
    }
}

} // namespace periphon
