#include "engine/formats/iamf/descriptors.h"

#include <set>

namespace periphon::iamf {
namespace {

std::uint32_t countUpTo(std::size_t most, Fields& fields, const char* what) {
    const std::uint32_t count = fields.leb128();
    if (count > most) {
        throw Fault("has more than " + std::to_string(most) + " " + what +
                    " in one place, the limit for IAMF");
    }
    return count;
}

/// Of MPEG-4's systems layer, whose lengths have their high group first.
std::string_view takeMpegDescriptor(Fields& fields) {
    fields.byte();
    std::size_t length = 0;
    for (int count = 0, group = 0x80; count < 4 && group >= 0x80; ++count) {
        group = fields.byte();
        length = length << 7 | (group & 0x7F);
    }
    return fields.take(length);
}

void readAacConfig(Fields& fields, CodecConfig& config) {
    constexpr std::array kRates{96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050,
                                16000, 12000, 11025, 8000,  7350,  0,     0};
    Fields inside(takeMpegDescriptor(fields));
    inside.take(13);
    config.header = takeMpegDescriptor(inside);
    const std::uint64_t bits = tags::Cursor(config.header + std::string(8, 0)).number(8);
    const std::size_t index = bits >> 55 & 15;
    config.sampleRate = index < kRates.size() ? kRates.at(index) : static_cast<int>(bits >> 31 & 0xFFFFFF);
}

CodecConfig readCodecConfig(Fields& fields) {
    CodecConfig config{.fourcc = std::string(fields.take(4))};
    config.frameSamples = static_cast<int>(countUpTo(kLongestFrame, fields, "samples to a frame"));
    config.roll = fields.signed16();
    if (config.fourcc == "Opus") {
        config.codec = Codec::Opus;
        fields.take(2);
        config.preSkip = fields.signed16() & 0xFFFF;
        config.sampleRate = 48000;
    } else if (config.fourcc == "mp4a") {
        config.codec = Codec::Aac;
        readAacConfig(fields, config);
    } else if (config.fourcc == "fLaC") {
        config.codec = Codec::Flac;
        fields.take(4);
        config.header = fields.take(34);
        const std::uint64_t bits =
            tags::Cursor(config.header.substr(std::min<std::size_t>(10, config.header.size()))).u32();
        config.sampleRate = static_cast<int>(bits >> 12);
        config.bits = static_cast<int>(bits >> 4 & 31) + 1;
    } else if (config.fourcc == "ipcm") {
        config.isLittleEndian = fields.byte() == 1;
        config.bits = fields.byte();
        config.sampleRate = static_cast<int>(fields.u32() & 0xFFFFFF);
        config.codec =
            config.bits == 16 || config.bits == 24 || config.bits == 32 ? Codec::Pcm : Codec::Unknown;
    }
    return config;
}

Parameter readParameter(Fields& fields) {
    Parameter parameter{fields.leb128(), fields.leb128()};
    if (fields.byte() < 0x80) {
        parameter.timing = readTiming(fields, true);
    }
    return parameter;
}

void readElementParameters(Fields& fields, Element& element) {
    enum Kind { Demixing = 1, ReconGain };
    for (std::uint32_t left = countUpTo(kMostDescriptors, fields, "parameters"); left > 0; --left) {
        const std::uint32_t kind = fields.leb128();
        if (kind == Demixing) {
            element.demixing = readParameter(fields);
            element.demixingMode = fields.byte() >> 5;
            element.weightIndex = fields.byte() >> 4;
        } else if (kind == ReconGain) {
            element.reconGain = readParameter(fields);
        } else {
            fields.take(fields.leb128());
        }
    }
}

void readLayers(Fields& fields, Element& element) {
    constexpr int kExpanded = 15;
    for (int left = fields.byte() >> 5; left > 0; --left) {
        const int flags = fields.byte();
        Layer layer{flags >> 4, fields.byte(), fields.byte(), (flags & 4) != 0};
        if ((flags & 8) != 0) {
            layer.gainFlags = fields.byte() >> 2;
            layer.gainDecibels = fields.decibels();
        }
        layer.layout = layer.layout == kExpanded ? Layer::kFirstExpanded + fields.byte() : layer.layout;
        element.layers.push_back(layer);
    }
}

/// Returns whether its mode is known, and fits its substreams.
bool readScene(Fields& fields, Element& element) {
    enum Mode { Mono, Projection };
    const std::uint32_t mode = fields.leb128();
    if (mode > Projection) {
        return false;
    }
    const int channels = fields.byte();
    const int substreams = fields.byte();
    element.coupled = mode == Projection ? fields.byte() : 0;
    element.toField = {substreams + element.coupled, channels};
    for (int acn = 0; mode == Mono && acn < channels; ++acn) {
        if (const int from = fields.byte(); from < substreams) { // 255 is silence
            element.toField.routes.push_back({from, acn});
        }
    }
    for (int at = 0; mode == Projection && at < element.toField.inputs * channels && !fields.isBroken();
         ++at) {
        if (const int entry = fields.signed16(); entry != 0) {
            element.toField.routes.push_back({at / channels, at % channels, entry / 32768.0});
        }
    }
    return channels > 0 && substreams == std::ssize(element.substreams) && element.coupled <= substreams;
}

Element readElement(Fields& fields) {
    const int type = fields.byte() >> 5;
    Element element{.codecConfig = fields.leb128()};
    element.substreams.resize(countUpTo(kMostDescriptors, fields, "substreams"));
    std::ranges::generate(element.substreams, [&] { return fields.leb128(); });
    readElementParameters(fields, element);
    if (type == static_cast<int>(Element::Type::Channels)) {
        element.type = Element::Type::Channels;
        readLayers(fields, element);
    } else if (type == static_cast<int>(Element::Type::Scene) && readScene(fields, element)) {
        element.type = Element::Type::Scene;
    }
    return element;
}

void readLoudnesses(Fields& fields, Mix& mix) {
    constexpr int kStereoSpeakers = 2 << 4;
    for (std::uint32_t left = countUpTo(kMostDescriptors, fields, "layouts"); left > 0; --left) {
        const bool isStereo = fields.byte() >> 2 == kStereoSpeakers;
        const int extras = fields.byte();
        const StatedLoudness loudness{fields.decibels(), fields.decibels()};
        fields.take((extras & 1) != 0 ? 2 : 0);
        fields.take((extras & 2) != 0 ? 3 * fields.byte() : 0);
        fields.take(extras > 3 ? fields.leb128() : 0);
        mix.inStereo = isStereo && !mix.inStereo ? loudness : mix.inStereo;
    }
}

Mix readMix(Fields& fields) {
    Mix mix;
    const std::uint32_t languages = countUpTo(kMostDescriptors, fields, "languages");
    const auto firstOfTexts = [&] {
        std::vector<std::string> texts(languages);
        std::ranges::generate(texts, [&] { return fields.text(); });
        return texts.empty() ? std::string() : texts.front();
    };
    firstOfTexts();
    mix.name = firstOfTexts();
    mix.submixes = fields.leb128();
    mix.parts.resize(countUpTo(kMostDescriptors, fields, "elements"));
    for (Mix::Part& part : mix.parts) {
        part.element = fields.leb128();
        firstOfTexts();
        part.headphones = static_cast<Mix::Headphones>(fields.byte() >> 6);
        fields.take(fields.leb128());
        part.gain = {readParameter(fields), fields.decibels()};
    }
    mix.gain = {readParameter(fields), fields.decibels()};
    readLoudnesses(fields, mix);
    return mix;
}

void readDescriptor(const Obu& obu, Descriptors& descriptors, std::set<std::uint32_t>& mixIds) {
    constexpr std::array kNames{"codec config", "audio element", "mix presentation"};
    Fields fields(obu.payload);
    const std::uint32_t id = fields.leb128();
    if (obu.type == ObuType::CodecConfig) {
        descriptors.codecConfigs.try_emplace(id, readCodecConfig(fields));
    } else if (obu.type == ObuType::Element) {
        descriptors.elements.try_emplace(id, readElement(fields));
    } else if (mixIds.insert(id).second) {
        descriptors.mixes.push_back(readMix(fields));
    }
    const std::string name = kNames.at(static_cast<std::size_t>(obu.type));
    if (fields.isBroken()) {
        throw Fault("is damaged: its IAMF " + name + " ends too soon");
    }
    if (std::max({descriptors.codecConfigs.size(), descriptors.elements.size(), mixIds.size()}) >
        kMostDescriptors) {
        throw Fault("has more than " + std::to_string(kMostDescriptors) + " " + name +
                    "s, the limit for IAMF");
    }
}

void requireConsistency(const Descriptors& descriptors) {
    if (descriptors.codecConfigs.empty() || descriptors.elements.empty() || descriptors.mixes.empty()) {
        throw Fault(
            "is damaged or cut off: it lacks an IAMF codec config, audio element or mix presentation");
    }
    const CodecConfig& first = descriptors.firstConfig();
    for (const auto& [id, config] : descriptors.codecConfigs) {
        if (config.frameSamples == 0) {
            throw Fault("gives its IAMF frames no length, as FFmpeg 7 does with PCM. Write it with FFmpeg 9, "
                        "or as FLAC");
        }
        if (config.frameSamples != first.frameSamples ||
            (config.codec != Codec::Unknown && config.sampleRate != first.sampleRate)) {
            throw Fault(
                "has IAMF elements that differ in rate or frame length, which cannot be played together");
        }
    }
    std::set<std::uint32_t> substreams;
    for (const auto& [id, element] : descriptors.elements) {
        for (const std::uint32_t substream : element.substreams) {
            if (!substreams.insert(substream).second) {
                throw Fault("is damaged: it lists IAMF substream " + std::to_string(substream) + " twice");
            }
        }
    }
    if (substreams.empty() || substreams.size() > kMostDescriptors) {
        throw Fault("does not have from 1 to " + std::to_string(kMostDescriptors) +
                    " substreams, the limit for IAMF");
    }
}

} // namespace

Timing readTiming(Fields& fields, bool withDurations) {
    Timing timing{fields.leb128(), fields.leb128()};
    if (timing.subblockDuration == 0) {
        timing.durations.resize(countUpTo(kMostSubblocks, fields, "subblocks"));
        std::ranges::generate(timing.durations, [&] { return withDurations ? fields.leb128() : 0; });
    } else if (timing.duration / timing.subblockDuration > kMostSubblocks) {
        throw Fault("has more than " + std::to_string(kMostSubblocks) +
                    " subblocks in one place, the limit for IAMF");
    }
    return timing;
}

bool startsASequence(std::string_view bytes) {
    const std::optional<ObuHeader> header = readObuHeader(bytes);
    return header && header->type == ObuType::SequenceHeader &&
           bytes.substr(header->headerBytes).starts_with("iamf");
}

Descriptors takeDescriptors(std::string_view& bytes) {
    const std::optional<Obu> header = startsASequence(bytes) ? takeObu(bytes) : std::nullopt;
    if (!header || header->payload.size() < 6) {
        throw Fault("is damaged or cut off: it does not start with an IAMF sequence header");
    }
    const int profile = Fields(header->payload.substr(4)).byte();
    if (profile > static_cast<int>(Profile::BaseEnhanced)) {
        throw Fault("is IAMF of profile " + std::to_string(profile) +
                    ", which is newer than those that can be played. Export it in the simple, base or "
                    "base-enhanced profile");
    }
    Descriptors descriptors{static_cast<Profile>(profile)};
    std::set<std::uint32_t> mixIds;
    for (std::string_view rest = bytes; const std::optional<Obu> obu = takeObu(rest); bytes = rest) {
        if (obu->type <= ObuType::Mix) {
            readDescriptor(*obu, descriptors, mixIds);
        } else if (obu->type <= ObuType::Frame) {
            break;
        }
    }
    requireConsistency(descriptors);
    return descriptors;
}

} // namespace periphon::iamf
