#include "engine/formats/iamf/descriptors.h"

#include <cmath>

namespace periphon::iamf {
namespace {

using namespace std::string_literals;
using tags::bigEndian;

std::string decibelBytes(double decibels) {
    return bigEndian(std::lround(256 * std::clamp(decibels, -128.0, 127.0)), 2);
}

std::string decoderConfigOf(const CodecConfig& config) {
    if (config.codec == Codec::Opus) {
        return "\1\2" + bigEndian(config.preSkip, 2) + bigEndian(config.sampleRate) + bigEndian(0, 3);
    }
    if (config.codec == Codec::Pcm) {
        return bigEndian(config.isLittleEndian ? 1 : 0, 1) + bigEndian(config.bits, 1) +
               bigEndian(config.sampleRate);
    }
    // One STREAMINFO block, which always says two channels.
    return bigEndian(0x80000022) + bigEndian(config.frameSamples, 2) + bigEndian(config.frameSamples, 2) +
           std::string(6, 0) +
           bigEndian(std::int64_t{config.sampleRate} << 12 | 1 << 9 | (config.bits - 1) << 4) +
           std::string(20, 0);
}

std::string elementBytes(const Element& element) {
    std::string bytes = bigEndian(static_cast<int>(element.type) << 5, 1) + leb128(element.codecConfig) +
                        leb128(element.substreams.size());
    for (const std::uint32_t substream : element.substreams) {
        bytes += leb128(substream);
    }
    bytes += leb128(0); // parameters
    if (element.type == Element::Type::Channels) {
        const Layer& layer = element.layers.at(0);
        return bytes + bigEndian(1 << 5, 1) + bigEndian(layer.layout << 4, 1) +
               bigEndian(layer.substreams, 1) + bigEndian(layer.coupled, 1);
    }
    std::string map(element.toField.outputs, '\xFF');
    for (const ChannelMix::Route& route : element.toField.routes) {
        map.at(route.to) = static_cast<char>(route.from);
    }
    return bytes + leb128(0) + bigEndian(element.toField.outputs, 1) + bigEndian(element.toField.inputs, 1) +
           map;
}

std::string gainBytes(const Gain& gain) {
    return leb128(gain.parameter.id) + leb128(gain.parameter.rate) + '\x80' + decibelBytes(gain.decibels);
}

std::string mixBytes(const Mix& mix) {
    std::string bytes = leb128(1) + "en-us\0"s + mix.name + '\0' + leb128(1) + leb128(mix.parts.size());
    for (const Mix::Part& part : mix.parts) {
        bytes += leb128(part.element) +
                 (part.headphones == Mix::Headphones::Stereo ? "Head-locked\0"s : "Sound field\0"s) +
                 bigEndian(static_cast<int>(part.headphones) << 6, 1) + leb128(0) + gainBytes(part.gain);
    }
    const StatedLoudness loudness = mix.inStereo.value_or(StatedLoudness());
    return bytes + gainBytes(mix.gain) + leb128(1) + "\x80\0"s + decibelBytes(loudness.integrated) +
           decibelBytes(loudness.peak);
}

} // namespace

std::string bytesOf(const Descriptors& descriptors) {
    std::string bytes =
        obuBytes(ObuType::SequenceHeader, "iamf" + std::string(2, static_cast<char>(descriptors.profile)));
    for (const auto& [id, config] : descriptors.codecConfigs) {
        bytes += obuBytes(ObuType::CodecConfig, leb128(id) + config.fourcc + leb128(config.frameSamples) +
                                                    bigEndian(config.roll, 2) + decoderConfigOf(config));
    }
    for (const auto& [id, element] : descriptors.elements) {
        bytes += obuBytes(ObuType::Element, leb128(id) + elementBytes(element));
    }
    // FFmpeg aborts on an MP4 in which a mix has the ID of an element.
    for (std::uint64_t id = descriptors.elements.rbegin()->first; const Mix& mix : descriptors.mixes) {
        bytes += obuBytes(ObuType::Mix, leb128(++id) + mixBytes(mix));
    }
    return bytes;
}

} // namespace periphon::iamf
