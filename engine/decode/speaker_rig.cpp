#include "engine/decode/speaker_rig.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/decode/decoder.h"
#include "engine/decode/rig_files.h"
#include "engine/sphere/coverage.h"
#include "engine/sphere/standard_layouts.h"

namespace periphon {
namespace {

constexpr int kMostFilterSamples = 1 << 22;
constexpr Degrees kClosest = 1_deg;

Speaker at(const char* name, double azimuth) {
    return {name, Direction{Degrees(azimuth)}};
}

/// Two first-order microphones, the right one the mirror of the left.
SpeakerRig pairOf(const char* name, double azimuth, double w, double y, double x) {
    return {name,
            {at("L", azimuth), at("R", -azimuth)},
            SpeakerRig::Kind::Matrix,
            {{4, 2, {{0, 0, w}, {1, 0, y}, {3, 0, x}, {0, 1, w}, {1, 1, -y}, {3, 1, x}}}}};
}

std::vector<SpeakerRig> builtInRigs() {
    const double figureOfEight = 0.5 * 3 * maxReWeight(1, 1) * std::sqrt(0.5);
    std::vector rigs{pairOf("stereo", 45, 0.5, figureOfEight, figureOfEight),
                     SpeakerRig{"uhj", {at("L", 30), at("R", -30)}, SpeakerRig::Kind::Uhj},
                     pairOf("youtube-stereo", 30, 0.5, 0.5, 0)};
    for (const StandardLayout& layout : standardLayouts()) {
        SpeakerRig& rig =
            rigs.emplace_back(SpeakerRig{.name = layout.name, .channelMask = layout.channelMask});
        for (const auto& [name, direction] : layout.places) {
            rig.speakers.push_back({.name = name, .direction = direction, .isSubwoofer = !direction});
        }
    }
    rigs.push_back({"octagon",
                    {at("1", 0), at("2", 45), at("3", 90), at("4", 135), at("5", 180), at("6", -135),
                     at("7", -90), at("8", -45)}});
    for (SpeakerRig& rig : rigs) {
        for (int channel = 0; Speaker & speaker : rig.speakers) {
            speaker.channel = channel++;
        }
    }
    return rigs;
}

SpeakerRig readFilterMatrix(const std::filesystem::path& path) {
    SpeakerRig rig{.kind = SpeakerRig::Kind::FilterMatrix, .filters = readImpulses(path, kMostFilterSamples)};
    for (int channel = 0; channel < rig.filters.samples.channels(); ++channel) {
        rig.speakers.push_back({.name = std::to_string(channel + 1), .channel = channel});
    }
    return rig;
}

SpeakerRig readText(const TextFile& file) {
    const std::string text = tags::lowerCase(tags::trimmed(file.text()));
    if (text.find("add_spkr") != std::string::npos || tags::extensionOf(file.path()) == ".ambdec") {
        return readAmbDec(file);
    }
    if (text.find("#decodermatrix") != std::string::npos || text.find("#global") != std::string::npos) {
        return readAmbixPreset(file);
    }
    return text.starts_with('{') || text.find("\"azimuth\":") != std::string::npos ||
                   tags::extensionOf(file.path()) == ".json"
               ? readIemJson(file)
               : readSpeakerList(file);
}

void check(const SpeakerRig& rig, const std::filesystem::path& path) {
    if (rig.mains().size() < (rig.kind == SpeakerRig::Kind::Layout ? 2U : 1U) ||
        std::ssize(rig.speakers) > Decoder::kMaxOutputs || rig.fileChannels() > Decoder::kMaxOutputs) {
        throw InputError(quotedName(path) + " has " + std::to_string(rig.speakers.size()) + " speakers on " +
                         std::to_string(rig.fileChannels()) + " channels; from 2 to 64 can be fed.");
    }
    for (std::size_t second = 0; second < rig.speakers.size(); ++second) {
        for (std::size_t first = 0; first < second; ++first) {
            const Speaker& a = rig.speakers[first];
            const Speaker& b = rig.speakers[second];
            const std::string both = "In " + quotedName(path) + ", speakers " + a.name + " and " + b.name;
            if (a.channel == b.channel) {
                throw InputError(both + " are both on channel " + std::to_string(a.channel + 1) + ".");
            }
            if (rig.kind == SpeakerRig::Kind::Layout && a.direction && b.direction &&
                angleBetween(*a.direction, *b.direction) < kClosest) {
                throw InputError(both + " stand in the same direction. Remove one, or correct its angles.");
            }
        }
    }
}

} // namespace

std::vector<Speaker> SpeakerRig::mains() const {
    std::vector<Speaker> found = speakers;
    std::erase_if(found, [](const Speaker& speaker) { return speaker.isSubwoofer; });
    return found;
}

bool SpeakerRig::hasDirections() const {
    return std::ranges::all_of(
        speakers, [](const Speaker& speaker) { return speaker.direction || speaker.isSubwoofer; });
}

int SpeakerRig::fileChannels() const {
    return speakers.empty() ? 0 : std::ranges::max(speakers, {}, &Speaker::channel).channel + 1;
}

std::vector<std::string> builtInRigNames() {
    std::vector<std::string> names;
    std::ranges::transform(builtInRigs(), std::back_inserter(names), &SpeakerRig::name);
    return names;
}

SpeakerRig findRig(const std::string& nameOrPath) {
    for (const SpeakerRig& rig : builtInRigs()) {
        if (rig.name == nameOrPath) {
            return rig;
        }
    }
    const std::filesystem::path path = pathOfUtf8(nameOrPath);
    SpeakerRig rig = isSoundFile(path) ? readFilterMatrix(path) : readText(TextFile(path));
    rig.name = utf8Of(path.filename());
    check(rig, path);
    return rig;
}

} // namespace periphon
