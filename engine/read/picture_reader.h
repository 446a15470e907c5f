#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/read/container.h"

struct SwsContext;

namespace periphon {

/// A picture's packets, or its frames, in order, with time 0 at the film's start. Throws InputError.
/// Of a picture in two tracks, the frames are joined, and the packets are those of the first.
/// Each frame is labelled with the matrix that it is to be read with, if that was guessed or chosen.
class PictureReader {
public:
    explicit PictureReader(const PictureInfo& picture);

    const AVStream& stream() const { return *stream_; }
    double secondsOf(std::int64_t timestamp) const {
        return static_cast<double>(timestamp) * av_q2d(stream_->time_base);
    }

    /// Null at the end. Each is valid until the next call.
    AVPacket* nextPacket();
    const AVFrame* nextFrame();
    /// The time of the latest damage that reading or decoding has passed over, if any.
    std::optional<double> damagedAt() const {
        return damagedAt_ || !second_ ? damagedAt_ : second_->damagedAt();
    }
    /// To the keyframe before this time.
    void seekBefore(double seconds);
    /// Decodes that keyframe alone, which is quick. Null if there is none. Do not mix it with `nextFrame`.
    const AVFrame* keyframeBefore(double seconds);

private:
    void openDecoder(int threadType);
    const AVFrame* decodeNext();
    const AVFrame* labelledFrame();
    const AVFrame* joinedWith(const AVFrame* first, const AVFrame* second);

    std::filesystem::path path_;
    double frameRate_;
    std::optional<ColourMatrix> matrix_;
    bool overridesMatrix_;
    Container container_;
    AVStream* stream_ = nullptr;
    std::int64_t origin_ = 0;
    PacketHandle packet_{av_packet_alloc()};
    CoderHandle decoder_;
    FrameHandle frame_{av_frame_alloc()};
    std::unique_ptr<PictureReader> second_;
    bool joinsSideBySide_ = false;
    bool secondComesFirst_ = false;
    FrameHandle joined_;
    double readUntil_ = 0;
    std::optional<double> decodedUntil_; // empty until a frame has come since the start or a seek
    std::optional<double> damagedAt_;
};

/// Brings frames to one size and one pixel format: RGB, or else BT.709 in the usual range.
class FrameScaler {
public:
    enum class Quality { Fine, Quick };

    FrameScaler(int width, int height, AVPixelFormat format, Quality quality = Quality::Fine)
        : width_(width), height_(height), format_(format), quality_(quality) {}

    FrameHandle scale(const AVFrame& frame);

private:
    int width_;
    int height_;
    AVPixelFormat format_;
    Quality quality_;
    std::shared_ptr<SwsContext> scaler_;
    std::array<int, 5> madeFor_{};
};

} // namespace periphon
