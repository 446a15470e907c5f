#include "engine/deliver/damage.h"

#include "engine/base/file_name.h"
#include "engine/base/wording.h"
#include "engine/deliver/packet_structure.h"
#include "engine/read/picture_reader.h"

#include <mutex>

namespace periphon {
namespace {

/// Reads a picture's packets in order, and tells where they are broken or missing.
class PacketSurvey {
public:
    explicit PacketSurvey(const PictureInfo& picture) : picture_(picture), container_(picture.path) {
        if (isIndexed_) { // a parser would join a broken frame to its neighbour
            container_.format().flags |= AVFMT_FLAG_NOPARSE | AVFMT_FLAG_NOFILLIN;
        } else {
            container_.findStreamInfo();
        }
        stream_ = &container_.pictureStream(picture.trackNumber);
        if (isIndexed_) {
            container_.readOnly(stream_->index);
        }
    }

    void skipTo(double seconds) {
        if (isIndexed_ && seconds > 0) {
            av_seek_frame(&container_.format(), stream_->index,
                          std::llround((picture_.origin + seconds) / av_q2d(stream_->time_base)),
                          AVSEEK_FLAG_BACKWARD);
        }
    }

    /// Moves to the picture's next packet. Returns false at the end.
    bool next() {
        do {
            if (container_.readPacket(*packet_) != Container::ReadResult::Packet) {
                return false;
            }
            noteAnyPacket();
        } while (packet_->stream_index != stream_->index);
        notePicturePacket();
        return true;
    }

    double decodedAt() const { return decodedAt_.value_or(0); }
    double shownAt() const {
        return packet_->pts != AV_NOPTS_VALUE ? secondsOf(packet_->pts, *stream_) : decodedAt();
    }
    bool isKeyframe() const { return (packet_->flags & AV_PKT_FLAG_KEY) != 0; }

    /// The time of any damage in the current packet, or of packets missing before it.
    std::optional<double> damage() const {
        const bool isOneFrame = isIndexed_ || isMatroska_ || picture_.isStill;
        const bool isBroken =
            isOneFrame && ((packet_->flags & AV_PKT_FLAG_CORRUPT) != 0 ||
                           isBrokenPacket(*stream_->codecpar, {reinterpret_cast<const char*>(packet_->data),
                                                               static_cast<std::size_t>(packet_->size)}));
        return gapAt_ ? gapAt_ : isBroken ? std::optional(shownAt()) : std::nullopt;
    }

    /// After the last packet: the time at which the packets stop, if the file promises more.
    std::optional<double> earlyEnd() const {
        const AVFormatContext& format = container_.format();
        bool isShort = false;
        if (const int entries = avformat_index_get_entries_count(stream_); isIndexed_ && entries > 0) {
            const double last =
                secondsOf(avformat_index_get_entry(stream_, entries - 1)->timestamp, *stream_);
            isShort = !decodedAt_ || *decodedAt_ < last - frameSeconds() / 2;
        } else if (format.duration_estimation_method == AVFMT_DURATION_FROM_STREAM) {
            // Some containers tell only the length of their longest track.
            const double whole =
                static_cast<double>(format.duration) / AV_TIME_BASE - (isMatroska_ ? picture_.origin : 0);
            const double slack = std::max(0.3, 3 * frameSeconds());
            isShort = pictureEnd_ < picture_.duration - slack && fileEnd_ < whole - slack;
        }
        return isShort ? std::optional(pictureEnd_) : std::nullopt;
    }

private:
    double frameSeconds() const { return 1 / picture_.frameRate; }
    double secondsOf(std::int64_t timestamp, const AVStream& stream) const {
        return static_cast<double>(timestamp) * av_q2d(stream.time_base) - picture_.origin;
    }

    void noteAnyPacket() {
        constexpr int kMostFramingBytes = 512;
        constexpr int kMostReordered = 8;
        if (const std::int64_t time = packet_->pts != AV_NOPTS_VALUE ? packet_->pts : packet_->dts;
            time != AV_NOPTS_VALUE) {
            const AVStream& stream = container_.stream(packet_->stream_index);
            const double end =
                secondsOf(time, stream) + static_cast<double>(packet_->duration) * av_q2d(stream.time_base);
            fileEnd_ = std::max(fileEnd_, end);
            pictureEnd_ = &stream == stream_ ? std::max(pictureEnd_, end) : pictureEnd_;
        }
        // These demuxers skip what they cannot read. That is damage only if frames are then missing.
        const bool hasSkipped = isMatroska_ && readUpTo_ > 0 && packet_->pos > readUpTo_ + kMostFramingBytes;
        if (!isIndexed_ && (hasSkipped || (packet_->flags & AV_PKT_FLAG_CORRUPT) != 0)) {
            suspectPackets_ = kMostReordered;
        }
        readUpTo_ = std::max(readUpTo_, packet_->pos) + (packet_->pos >= 0 ? packet_->size : 0);
        for (int index = 0; index < packet_->side_data_elems; ++index) {
            readUpTo_ += static_cast<std::int64_t>(packet_->side_data[index].size);
        }
    }

    void notePicturePacket() {
        gapAt_.reset();
        if (packet_->dts == AV_NOPTS_VALUE) {
            return;
        }
        const double now = secondsOf(packet_->dts, *stream_);
        if (suspectPackets_ > 0 && decodedAt_ && now - *decodedAt_ > 1.6 * frameSeconds()) {
            gapAt_ = *decodedAt_ + frameSeconds();
        }
        suspectPackets_ = std::max(0, suspectPackets_ - 1);
        decodedAt_ = now;
    }

    const PictureInfo& picture_;
    Container container_;
    bool isIndexed_ = container_.isFormat("mov");
    bool isMatroska_ = container_.isFormat("matroska");
    AVStream* stream_ = nullptr;
    PacketHandle packet_{av_packet_alloc()};
    std::optional<double> decodedAt_;
    std::optional<double> gapAt_;
    double pictureEnd_ = 0;
    double fileEnd_ = 0;
    std::int64_t readUpTo_ = 0;
    int suspectPackets_ = 0;
};

bool requireDecodable(const PictureInfo& picture, const ProgressCallback& progress) {
    PictureReader reader(picture);
    for (double frames = 0;; ++frames) {
        const bool hasEnded = reader.nextFrame() == nullptr;
        if (reader.damagedAt() || (hasEnded && frames == 0)) {
            throw damagedPicture(picture, reader.damagedAt().value_or(0));
        }
        if (hasEnded || picture.isStill) {
            return true;
        }
        if (!progress(frames / picture.frameRate)) {
            return false;
        }
    }
}

} // namespace

Refusal damagedPicture(const PictureInfo& picture, double seconds) {
    return {Refusal::Cause::Damage,
            "The picture in " + quotedName(picture.path) + " is damaged or cut off" +
                (picture.isStill ? "." : " at " + decimal(std::max(0.0, seconds)) + " s.")};
}

bool requireIntactPackets(const PictureInfo& picture, const ProgressCallback& progress, double from,
                          double to) {
    PacketSurvey survey(picture);
    survey.skipTo(from);
    std::optional<double> damage;
    bool hasMore = true;
    while ((hasMore = survey.next()) && survey.decodedAt() < to) {
        const std::optional<double> own = survey.damage();
        if (survey.isKeyframe() && survey.shownAt() <= from) { // earlier frames are not needed
            damage.reset();
        }
        damage = damage ? damage : own;
        if (picture.isStill || (damage && survey.decodedAt() > from)) {
            break;
        }
        if (!progress(std::max(0.0, survey.decodedAt() - from))) {
            return false;
        }
    }
    damage = damage || hasMore ? damage : survey.earlyEnd();
    if (damage && *damage < to) {
        throw damagedPicture(picture, *damage);
    }
    return true;
}

bool requireIntactPicture(const PictureInfo& picture, const ProgressCallback& progress) {
    // The window checks again at each change of the mix, and a film may take minutes to read.
    static std::mutex mutex;
    static std::pair<std::filesystem::path, FileStamp> lastWhole;
    const std::pair file(picture.path, FileStamp::of(picture.path));
    if (const std::scoped_lock lock(mutex); file == lastWhole) {
        return true;
    }
    if (!requireIntactPackets(picture, progress) ||
        (!hasKnownPackets(picture.codec) && !requireDecodable(picture, progress))) {
        return false;
    }
    const std::scoped_lock lock(mutex);
    lastWhole = file;
    return true;
}

void requireIntactSound(const FieldSource& sound, double seconds) {
    for (const Warning& warning : sound.warnings()) {
        if (warning.code == "damaged-sound") {
            throw Refusal(Refusal::Cause::Damage,
                          warning.message + " The damage begins near " + decimal(seconds) + " s.");
        }
    }
}

bool examineForDamage(const std::function<bool()>& examine, bool allowsDamage,
                      std::vector<Warning>& warnings) {
    try {
        return examine();
    } catch (const Refusal& refusal) {
        if (!allowsDamage) {
            throw;
        }
        warnings.push_back({"damaged-picture", refusal.fault()});
        return true;
    }
}

} // namespace periphon
