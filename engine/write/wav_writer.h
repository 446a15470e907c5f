#pragma once

#include "engine/base/pending_file.h"
#include "engine/dsp/audio_buffer.h"
#include "engine/formats/info/delivery_labels.h"

#include <cstdint>
#include <fstream>

namespace periphon {

/// Streams 32-bit float WAV, which turns into RF64 past 4 GB. FFmpeg's muxer would label more than two
/// channels as speakers, and cannot mark a file as B-format.
class WavWriter {
public:
    struct Format {
        int channels = 0;
        int sampleRate = 0;
        bool bFormat = false;                  ///< a true .amb: the channels are FuMa
        std::vector<std::string> channelNames; ///< for an iXML track list; may be empty
        unsigned speakerMask = 0;
        std::uint64_t largestRiffSize = 0xFFFFFFFE;
        DeliveryLabels labels; ///< for the bext, INFO and cue chunks
    };

    /// Throws InputError if the file's name promises another container.
    WavWriter(PendingFile& file, Format format);

    int channels() const { return format_.channels; }
    /// These throw InputError, for instance when the disk is full.
    void write(ConstAudioView sound);
    void writeInterleaved(std::span<const float> samples);
    void finish();

private:
    std::string header() const;

    PendingFile& file_;
    Format format_;
    std::ofstream stream_;

    std::uint64_t frames_ = 0;
};

} // namespace periphon
