#include "engine/write/wav_writer.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/base/text_file.h"
#include "engine/formats/xml_tags.h"
#include "engine/write/refusal.h"

#include <bit>
#include <cmath>

namespace periphon {
namespace {

using namespace std::string_literals;

static_assert(std::endian::native == std::endian::little, "samples are written as they lie in memory");

constexpr std::uint64_t kLargestRiffSize = 0xFFFFFFFF;
constexpr std::size_t kDescriptionBytes = 256;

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

std::string formatChunk(const WavWriter::Format& format) {
    const bool extensible = format.channels > 2 || format.bFormat;
    const bool isFloat = format.depth == WavDepth::Float32;
    const int tag = isFloat ? 3 : 1;
    const int bits = 8 * bytesOf(format.depth);
    const int frameBytes = bytesOf(format.depth) * format.channels;
    std::string body = littleEndian(extensible ? 0xFFFE : tag, 2) + littleEndian(format.channels, 2) +
                       littleEndian(format.sampleRate, 4) + littleEndian(frameBytes * format.sampleRate, 4) +
                       littleEndian(frameBytes, 2) + littleEndian(bits, 2);
    if (extensible) {
        body += littleEndian(22, 2) + littleEndian(bits, 2) + littleEndian(format.speakerMask, 4) +
                littleEndian(tag, 4);
        body += format.bFormat ? "\x21\x07\xD3\x11\x86\x44\xC8\xC1\xCA\0\0\0"s
                               : "\0\0\x10\0\x80\0\0\xAA\0\x38\x9B\x71"s;
    } else if (isFloat) {
        body += littleEndian(0, 2);
    }
    return chunk("fmt ", body);
}

std::string trackListChunk(const std::vector<std::string>& names) {
    std::string xml = tags::ixmlOfNames(names);
    xml.resize((xml.size() + 1) / 2 * 2, ' ');
    return names.empty() ? "" : chunk("iXML", xml);
}

/// With the text's closing zero, and padded to an even length.
std::string textChunk(const std::string& name, const std::string& text) {
    return chunk(name, text + '\0') + std::string((text.size() + 1) % 2, 0);
}

/// EBU Tech 3285, version 2. It has no date, so that two renders of one file stay the same to the bit.
std::string broadcastChunk(const WavWriter::Format& format, const Loudness& loudness) {
    if (format.loudnessUnit.empty()) {
        return {};
    }
    constexpr std::size_t kTimeReferenceAt = 338;
    constexpr std::size_t kLoudnessAt = 412;
    constexpr std::size_t kFixedBytes = 602;
    constexpr int kNotStated = 0x7FFF;
    std::string body = shortened(format.labels.description, kDescriptionBytes);
    body.resize(kDescriptionBytes);
    body += "Periphon";
    body.resize(kTimeReferenceAt);
    body += littleEndian(std::llround(format.labels.startSeconds.value_or(0) * format.sampleRate), 8) +
            littleEndian(2, 2);
    body.resize(kLoudnessAt);
    for (const double level : {loudness.integrated, loudness.range, loudness.truePeak, loudness.momentaryMax,
                               loudness.shortTermMax}) {
        body += littleEndian(std::abs(level) < 99.99 ? std::llround(100 * level) : kNotStated, 2);
    }
    body.resize(kFixedBytes);
    body += "A=PCM,F=" + std::to_string(format.sampleRate) +
            ",W=" + std::to_string(8 * bytesOf(format.depth)) + ",T=Periphon; loudness in " +
            format.loudnessUnit + "\r\n";
    body.resize((body.size() + 1) / 2 * 2);
    return chunk("bext", body);
}

std::string infoChunk(const DeliveryLabels& labels) {
    std::string entries;
    for (const auto& [key, name] : {std::pair{"title", "INAM"},
                                    {"artist", "IART"},
                                    {"album", "IPRD"},
                                    {"copyright", "ICOP"},
                                    {"date", "ICRD"},
                                    {"genre", "IGNR"}}) {
        if (const auto found = labels.credits.find(key); found != labels.credits.end()) {
            entries += textChunk(name, found->second);
        }
    }
    entries += labels.description.size() > kDescriptionBytes ? textChunk("ICMT", labels.description) : "";
    return entries.empty() ? "" : chunk("LIST", "INFO" + entries);
}

std::string markerChunks(const std::vector<Chapter>& markers, int sampleRate) {
    std::string points;
    std::string names;
    std::uint64_t count = 0;
    for (const Chapter& marker : markers) {
        const std::string place = littleEndian(
            std::min<std::uint64_t>(std::llround(marker.start * sampleRate), kLargestRiffSize), 4);
        const std::string id = littleEndian(++count, 4);
        points.append(id).append(place).append("data").append(8, 0).append(place);
        names += textChunk("labl", id + marker.title);
    }
    return count == 0 ? "" : chunk("cue ", littleEndian(count, 4) + points) + chunk("LIST", "adtl" + names);
}

} // namespace

void requireWavName(const std::filesystem::path& path) {
    const std::string extension = tags::extensionOf(path);
    for (const char* other : {".aac", ".aif", ".aiff", ".caf", ".flac", ".m4a", ".mkv", ".mov", ".mp3",
                              ".mp4", ".ogg", ".opus", ".tbe", ".w64", ".webm"}) {
        if (extension == other) {
            throw InputError(quotedName(path) +
                             " would hold WAV, whatever its name says. End the name in .wav.");
        }
    }
}

WavWriter::WavWriter(PendingFile& file, Format format)
    : file_(file), format_(std::move(format)), stream_(file.temporary(), std::ios::binary),
      dither_(format_.ditherSeed) {
    requireWavName(file.target());
    stream_ << header({});
    file_.requireWritten(stream_);
}

// Both forms have the same length, since a JUNK chunk keeps the place of RF64's ds64.
std::string WavWriter::header(const Loudness& loudness) const {
    const std::string tail =
        formatChunk(format_) + broadcastChunk(format_, loudness) + infoChunk(format_.labels) +
        markerChunks(format_.labels.markers, format_.sampleRate) + trackListChunk(format_.channelNames) +
        chunk("fact", littleEndian(std::min(frames_, kLargestRiffSize), 4)) + "data";
    constexpr int kDs64Size = 28;
    const std::uint64_t riffSize = 4 + 8 + kDs64Size + tail.size() + 4 + dataSize() + dataSize() % 2;
    if (riffSize <= format_.largestRiffSize) {
        return "RIFF" + littleEndian(riffSize, 4) + "WAVE" + chunk("JUNK", std::string(kDs64Size, 0)) + tail +
               littleEndian(dataSize(), 4);
    }
    const std::string sizes = littleEndian(riffSize, 8) + littleEndian(dataSize(), 8) +
                              littleEndian(frames_, 8) + littleEndian(0, 4);
    return "RF64" + littleEndian(kLargestRiffSize, 4) + "WAVE" + chunk("ds64", sizes) + tail +
           littleEndian(kLargestRiffSize, 4);
}

void WavWriter::write(ConstAudioView sound) {
    interleaved_.resize(sound.channels() * sound.frames());
    const std::span bytes(reinterpret_cast<char*>(interleaved_.data()),
                          interleaved_.size() * bytesOf(format_.depth));
    if (format_.depth == WavDepth::Float32) {
        interleave(sound, interleaved_);
    } else {
        requireNoOvers(sound, static_cast<double>(frames_) / format_.sampleRate);
        dither_.pack(sound, bytes);
    }
    stream_.write(bytes.data(), std::ssize(bytes));
    frames_ += sound.frames();
    file_.requireWritten(stream_);
}

void WavWriter::finish(const Loudness& loudness) {
    stream_ << std::string(dataSize() % 2, 0);
    stream_.seekp(0);
    stream_ << header(loudness);
    stream_.close();
    file_.requireWritten(stream_);
}

} // namespace periphon
