#pragma once

#include "engine/base/parallel_loop.h"
#include "engine/formats/iamf/unit_mixer.h"
#include "engine/formats/info/iamf_track.h"
#include "engine/read/codecs/substream_decoder.h"
#include "engine/read/file_reader.h"

namespace periphon {

class IamfDecoder final : public TrackDecoder {
public:
    /// Throws InputError.
    explicit IamfDecoder(const TrackInfo& info);

    int read(AudioView out) override;
    void seek(std::int64_t frame) override { position_ = frame; }
    const PatchedFile& file() const override { return file_; }

private:
    struct Substream {
        std::uint32_t id = 0;
        AudioView out;
        SubstreamDecoder decoder;
        std::string_view payload;
        int decodedFrames = 0;
    };

    /// These return false once the file has been written over.
    bool decodeUnit(std::int64_t unit);
    bool takeUnit(std::int64_t unit);
    bool goTo(std::int64_t unit);
    void decodeSubstreams();

    const IamfTrack& iamf_;
    PatchedFile file_;
    iamf::MixPlan plan_;
    int frameSamples_;
    iamf::Parameters parameters_{plan_};
    std::map<std::int64_t, iamf::Parameters> checkpoints_; // the parameters before some units, for seeking
    bool needsHistory_ = false;
    iamf::UnitMixer mixer_{plan_};
    std::vector<Substream> substreams_;
    std::string bytes_;
    ConstAudioView mixed_;
    std::int64_t mixedUnit_ = -1;
    std::int64_t nextUnit_ = 0;
    std::int64_t position_ = 0;
    ParallelLoop loop_;
};

/// The mix presentations of an MP4's IAMF track. `origin` is the file's timestamp at time 0. What is wrong
/// with it becomes a warning, or an obstacle.
void listIamfInMp4(const std::filesystem::path& path, std::uint32_t trackId, double origin,
                   Inventory& inventory);

} // namespace periphon
