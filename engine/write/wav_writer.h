#pragma once

#include "engine/base/pending_file.h"
#include "engine/formats/info/delivery_labels.h"
#include "engine/measure/loudness_meter.h"
#include "engine/write/coding.h"
#include "engine/write/dither.h"

#include <cstdint>
#include <fstream>

namespace periphon {

/// Streams Broadcast WAV, which turns into RF64 past 4 GB. FFmpeg's muxer would label more than two
/// channels as speakers, and cannot mark a file as B-format.
class WavWriter {
public:
    struct Format {
        int channels = 0;
        int sampleRate = 0;
        WavDepth depth = WavDepth::Float32;
        std::uint32_t ditherSeed = 0;
        bool bFormat = false;                  ///< a true .amb: the channels are FuMa
        std::vector<std::string> channelNames; ///< for an iXML track list; may be empty
        unsigned speakerMask = 0;
        std::uint64_t largestRiffSize = 0xFFFFFFFE;
        DeliveryLabels labels; ///< for the bext, INFO and cue chunks
        /// The unit of the loudness that the bext chunk will state. With no unit there is no such chunk.
        std::string loudnessUnit;
    };

    /// Throws InputError if the file's name promises another container.
    WavWriter(PendingFile& file, Format format);

    int channels() const { return format_.channels; }
    /// These throw InputError, for instance when the disk is full, and a Refusal for sound that 24 bits would
    /// clip.
    void write(ConstAudioView sound);
    /// Completes the file, which is then ready to be committed.
    void finish(const Loudness& loudness = {});

private:
    std::uint64_t dataSize() const { return frames_ * format_.channels * bytesOf(format_.depth); }
    std::string header(const Loudness& loudness) const;

    PendingFile& file_;
    Format format_;
    std::ofstream stream_;
    Dither dither_;
    std::vector<float> interleaved_;
    std::uint64_t frames_ = 0;
};

/// Throws InputError if the name's ending is that of another container.
void requireWavName(const std::filesystem::path& path);

} // namespace periphon
