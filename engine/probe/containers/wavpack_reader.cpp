// WavPack through libwavpack. FFmpeg needs a bit of the channel mask for each channel, which fields do not
// have.
#include "engine/base/c_handle.h"
#include "engine/base/file_name.h"
#include "engine/probe/containers/track_labels.h"
#include "engine/read/codecs/sample_conversion.h"
#include "engine/read/file_reader.h"

#include <wavpack/wavpack.h>

#include <sstream>
#include <utility>

namespace periphon {
namespace {

class WavpackFile {
public:
    /// `flags` are for libwavpack.
    WavpackFile(const std::filesystem::path& path, int flags) : file_(path) {
        static WavpackStreamReader64 callbacks{
            .read_bytes =
                [](void* file, void* out, std::int32_t size) {
                    return static_cast<std::int32_t>(std::max<std::int64_t>(
                        0, fileAt(file).read({static_cast<char*>(out), static_cast<std::size_t>(size)})));
                },
            .get_pos = [](void* file) { return fileAt(file).position(); },
            .set_pos_abs = [](void* file, std::int64_t offset) { return move(file, offset, SEEK_SET); },
            .set_pos_rel = move,
            .push_back_byte = [](void* file, int byte) { return move(file, -1, SEEK_CUR) == 0 ? byte : EOF; },
            .get_length = [](void* file) { return fileAt(file).size(); },
            .can_seek = [](void* /*file*/) { return 1; }};
        std::array<char, 81> error{};
        context_.reset(WavpackOpenFileInputEx64(&callbacks, &file_, nullptr, error.data(),
                                                flags | OPEN_NORMALIZE | OPEN_DSD_AS_PCM, 0));
        if (!context_) {
            throw InputError(quotedName(path) +
                             " cannot be opened: it is damaged, cut off or still being written (" +
                             error.data() + ").");
        }
    }
    WavpackFile(const WavpackFile&) = delete; // libwavpack holds the address of `file_`

    WavpackContext* context() const { return context_.get(); }
    const PatchedFile& file() const { return file_; }

private:
    static PatchedFile& fileAt(void* file) { return *static_cast<PatchedFile*>(file); }
    static int move(void* opaque, std::int64_t offset, int whence) {
        PatchedFile& file = fileAt(opaque);
        offset += whence == SEEK_CUR ? file.position() : whence == SEEK_END ? file.size() : 0;
        file.seek(offset >= 0 ? offset : file.position());
        return offset >= 0 ? 0 : -1;
    }

    PatchedFile file_;
    CHandle<WavpackContext, WavpackCloseFile> context_;
};

/// WavPack keeps the chunks before and after the sound of the WAV or CAF that it was made from.
tags::FileTags tagsOfOriginal(WavpackContext* context) {
    const auto takeWrapper = [context] {
        const auto* bytes = reinterpret_cast<const char*>(WavpackGetWrapperData(context));
        std::string wrapper(bytes, bytes + WavpackGetWrapperBytes(context));
        WavpackFreeWrapper(context);
        return wrapper;
    };
    std::string wave = takeWrapper();
    if (wave.size() >= 8 && wave.compare(wave.size() - 8, 4, "data") == 0) {
        wave.replace(wave.size() - 4, 4, 4, '\0');
        WavpackSeekTrailingWrapper(context);
        const std::string trailer = takeWrapper();
        wave += trailer.substr(trailer.starts_with('\0') ? 1 : 0); // sound of an odd size is padded
    }
    std::istringstream stream(wave);
    return tags::readFileTags(stream);
}

Inventory listWavpack(const std::filesystem::path& path) {
    const WavpackFile wavpack(path, OPEN_TAGS | OPEN_WRAPPER | OPEN_ALT_TYPES);
    WavpackContext* context = wavpack.context();
    TrackInfo track{path, 0, WavpackGetNumChannels(context), static_cast<int>(WavpackGetSampleRate(context)),
                    "wavpack"};
    track.obstacle = obstacleInRate(track);
    if (!track.obstacle.empty()) {
        return {{track}};
    }
    track.duration = std::clamp(static_cast<double>(WavpackGetNumSamples64(context)) / track.sampleRate, 0.0,
                                kLongestSeconds);
    if (WavpackGetTagItem(context, "UniversalAmbisonic", nullptr, 0) > 0 &&
        orderOf({SoundFormat::N3d}, track.codedChannels)) {
        track.interpretation = {SoundFormat::N3d};
        track.tag = "its Universal Ambisonic tag";
    }
    const auto mask = static_cast<std::uint32_t>(WavpackGetChannelMask(context));
    // The encoder gives a WAV that has no mask the first bits, which for three channels would mean L, R, C.
    const bool wasWave =
        WavpackGetWrapperBytes(context) > 0 && WavpackGetFileFormat(context) == WP_FORMAT_WAV;
    const tags::FileTags original = tagsOfOriginal(context);
    readLabels(original, wasWave && original.channelMask == 0 ? 0 : mask, track);
    return {{track}};
}

class WavpackDecoder final : public TrackDecoder {
public:
    explicit WavpackDecoder(const TrackInfo& info)
        : TrackDecoder(info), wavpack_(open()), end_(std::llround(info.duration * info.sampleRate)),
          samples_(static_cast<std::size_t>(kBlockFrames) * info.codedChannels) {}

    int read(AudioView out) override {
        int done = 0;
        while (done < out.frames() && position_ < end_) {
            const AudioView block =
                out.slice(done, static_cast<int>(std::min<std::int64_t>(
                                    {kBlockFrames, out.frames() - done, end_ - position_})));
            const int count = isLost_ ? 0 : unpack(block);
            if (count == 0) {
                if (!file().wasWrittenOver()) {
                    warn(cutOffWarning(track().path));
                }
                break;
            }
            position_ += count;
            done += count;
        }
        return done;
    }

    void seek(std::int64_t frame) override {
        if (std::exchange(position_, frame) == frame || frame >= end_) {
            return;
        }
        if (isLost_) { // after a failed seek, libwavpack must start afresh
            wavpack_ = open();
        }
        isLost_ = WavpackSeekSample64(wavpack_->context(), frame) == 0;
    }

    const PatchedFile& file() const override { return wavpack_->file(); }

private:
    static constexpr int kBlockFrames = 1024;

    std::unique_ptr<WavpackFile> open() const {
        auto wavpack = std::make_unique<WavpackFile>(track().path, 0);
        if (WavpackGetNumChannels(wavpack->context()) != track().codedChannels) {
            throw changedOnDisk(track().path);
        }
        return wavpack;
    }

    int unpack(AudioView out) {
        WavpackContext* context = wavpack_->context();
        const int errors = WavpackGetNumErrors(context);
        const auto count = static_cast<int>(WavpackUnpackSamples(context, samples_.data(), out.frames()));
        if (file().wasWrittenOver()) {
            return 0;
        }
        if (WavpackGetNumErrors(context) > errors) {
            warnOfDamage();
        }
        const bool isFloat = (WavpackGetMode(context) & MODE_FLOAT) != 0;
        const float scale = std::ldexp(1.0F, 1 - 8 * WavpackGetBytesPerSample(context));
        if (!toPlanarFloat(samples_.data(), isFloat, scale,
                           out.channelRange(0, track().codedChannels).first(count))) {
            warnOfInvalidSamples();
        }
        return count;
    }

    std::unique_ptr<WavpackFile> wavpack_;
    std::int64_t end_;
    std::vector<std::int32_t> samples_; // interleaved
    std::int64_t position_ = 0;
    bool isLost_ = false;
};

} // namespace

const FileReader& wavpackReader() {
    static const FileReader reader{[](std::string_view head) { return head.starts_with("wvpk"); },
                                   listWavpack,
                                   [](const TrackInfo& track) -> std::unique_ptr<TrackDecoder> {
                                       return std::make_unique<WavpackDecoder>(track);
                                   }};
    return reader;
}

} // namespace periphon
