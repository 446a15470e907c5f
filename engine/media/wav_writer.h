#pragma once

#include "engine/dsp/audio_buffer.h"
#include "engine/media/pending_file.h"

#include <cstdint>
#include <fstream>

namespace periphon {

/// Streams 32-bit float WAV, which turns into RF64 past 4 GB. FFmpeg's muxer would label more than two
/// channels as speakers, and cannot mark a file as B-format.
class WavWriter {
public:
    enum class Kind {
        Plain,
        BFormat ///< a true .amb: the channels are FuMa
    };

    WavWriter(PendingFile& file, int channels, int sampleRate, Kind kind = Kind::Plain);

    /// Both throw InputError, for instance when the disk is full.
    void write(ConstAudioView sound);
    void finish();

private:
    std::string header() const;
    void check();

    PendingFile& file_;
    int channels_;
    int sampleRate_;
    Kind kind_;
    std::ofstream stream_;
    std::vector<float> interleaved_;
    std::uint64_t frames_ = 0;
};

} // namespace periphon
