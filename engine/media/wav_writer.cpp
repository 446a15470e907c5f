#include "engine/media/wav_writer.h"

#include "engine/media/file_name.h"
#include "engine/trouble.h"

#include <bit>
#include <cerrno>

namespace periphon {
namespace {

using namespace std::string_literals;

static_assert(std::endian::native == std::endian::little, "samples are written as they lie in memory");

constexpr std::uint64_t kLargestRiffSize = 0xFFFFFFFF;

std::string littleEndian(std::uint64_t value, int bytes) {
    std::string text;
    for (int byte = 0; byte < bytes; ++byte) {
        text += static_cast<char>(value >> (8 * byte));
    }
    return text;
}

std::string chunk(const std::string& name, const std::string& body) {
    return name + littleEndian(body.size(), 4) + body;
}

std::string formatChunk(int channels, int sampleRate, WavWriter::Kind kind) {
    const bool extensible = channels > 2 || kind == WavWriter::Kind::BFormat;
    std::string body = littleEndian(extensible ? 0xFFFE : 3, 2) + littleEndian(channels, 2) +
                       littleEndian(sampleRate, 4) + littleEndian(4 * channels * sampleRate, 4) +
                       littleEndian(4 * channels, 2) + littleEndian(32, 2) +
                       littleEndian(extensible ? 22 : 0, 2);
    if (extensible) {
        body += littleEndian(32, 2) + littleEndian(0, 4); // no speaker positions
        body += kind == WavWriter::Kind::BFormat ? "\x03\0\0\0\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0"s
                                                 : "\x03\0\0\0\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71"s;
    }
    return chunk("fmt ", body);
}

} // namespace

WavWriter::WavWriter(PendingFile& file, int channels, int sampleRate, Kind kind)
    : file_(file), channels_(channels), sampleRate_(sampleRate), kind_(kind),
      stream_(file.temporary(), std::ios::binary) {
    stream_ << header();
    check();
}

// Both forms have the same length, since a JUNK chunk keeps the place of RF64's ds64.
std::string WavWriter::header() const {
    const std::uint64_t dataSize = frames_ * channels_ * sizeof(float);
    const std::string tail = formatChunk(channels_, sampleRate_, kind_) +
                             chunk("fact", littleEndian(std::min(frames_, kLargestRiffSize), 4)) + "data";
    constexpr int kDs64Size = 28;
    const std::uint64_t riffSize = 4 + 8 + kDs64Size + tail.size() + 4 + dataSize;
    if (riffSize < kLargestRiffSize) {
        return "RIFF" + littleEndian(riffSize, 4) + "WAVE" + chunk("JUNK", std::string(kDs64Size, 0)) + tail +
               littleEndian(dataSize, 4);
    }
    const std::string sizes =
        littleEndian(riffSize, 8) + littleEndian(dataSize, 8) + littleEndian(frames_, 8) + littleEndian(0, 4);
    return "RF64" + littleEndian(kLargestRiffSize, 4) + "WAVE" + chunk("ds64", sizes) + tail +
           littleEndian(kLargestRiffSize, 4);
}

void WavWriter::write(ConstAudioView sound) {
    interleaved_.resize(sound.channels() * sound.frames());
    interleave(sound, interleaved_);
    stream_.write(reinterpret_cast<const char*>(interleaved_.data()), std::span(interleaved_).size_bytes());
    frames_ += sound.frames();
    check();
}

void WavWriter::finish() {
    stream_.seekp(0);
    stream_ << header();
    stream_.close();
    check();
    file_.commit();
}

void WavWriter::check() {
    if (!stream_) {
        throw InputError(quotedName(file_.target()) +
                         " cannot be written: " + std::generic_category().message(errno) + ".");
    }
}

} // namespace periphon
