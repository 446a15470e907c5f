// Lists the mix presentations of IAMF (Eclipsa Audio), raw or in an MP4.
#include "engine/base/file_name.h"
#include "engine/base/wording.h"
#include "engine/read/codecs/iamf_decoder.h"

#include <set>

namespace periphon {
namespace {

/// Of a unit, whose frames are all trimmed alike.
struct FirstFrame {
    iamf::Trim trim;
    std::uint32_t substream = 0;
    std::string payload;
};

FirstFrame firstFrameOf(tags::Bytes& file, iamf::Sequence::Unit unit) {
    const std::string bytes = file.read(file.whole().after(unit.start).first(unit.size), iamf::kLargestUnit);
    for (std::string_view rest = bytes; const std::optional<iamf::Obu> obu = iamf::takeObu(rest);) {
        if (obu->type == iamf::ObuType::Frame) {
            return {obu->trim, obu->substream, std::string(obu->payload)};
        }
    }
    return {};
}

/// FFmpeg before version 9 leaves a last frame of FLAC short, where it should pad and trim it.
int samplesInLastFrame(const iamf::Descriptors& descriptors, const FirstFrame& last) {
    const int whole = descriptors.firstConfig().frameSamples;
    for (const iamf::Mix& mix : descriptors.mixes) {
        for (const iamf::MixPlan::Part& part : planMix(descriptors, mix, iamf::Rendering::Spatial).parts) {
            const auto place =
                std::ranges::find(part.element.substreams, last.substream) - part.element.substreams.begin();
            if (place < std::ssize(part.widths) &&
                (part.config.codec == iamf::Codec::Flac || part.config.codec == iamf::Codec::Pcm)) {
                AudioBuffer sound(part.widths[place], whole);
                const int count =
                    SubstreamDecoder(part.config, sound.channels()).decode(last.payload, sound.view());
                return count > 0 ? count : whole;
            }
        }
    }
    return whole;
}

/// An MP4's edit list should say the same as the trims, and counts only where it cuts more.
void findStartAndEnd(std::istream& stream, double origin, IamfTrack& track) {
    constexpr std::size_t kMostTrimmedUnits = 4096;
    const iamf::Sequence& sequence = *track.sequence;
    const iamf::CodecConfig& config = sequence.descriptors.firstConfig();
    const auto samplesIn = [&](double seconds) {
        return std::llround(std::clamp(seconds, -kLongestSeconds, kLongestSeconds) * config.sampleRate);
    };
    const std::int64_t frame = config.frameSamples;
    tags::Bytes file(stream);
    for (std::size_t unit = 0; unit < std::min(sequence.units.size(), kMostTrimmedUnits) &&
                               track.start == frame * static_cast<std::int64_t>(unit);
         ++unit) {
        track.start += std::min<std::int64_t>(firstFrameOf(file, sequence.units[unit]).trim.start, frame);
    }
    // FFmpeg 7 gives Opus's pre-skip and no trim.
    track.start = std::max<std::int64_t>({track.start, config.preSkip, samplesIn(sequence.editStart)});
    const FirstFrame last = firstFrameOf(file, sequence.units.back());
    track.end = frame * (std::ssize(sequence.units) - 1) +
                std::min<std::int64_t>(frame - std::min<std::int64_t>(last.trim.end, frame),
                                       samplesInLastFrame(sequence.descriptors, last));
    if (const std::int64_t edited = track.start + samplesIn(sequence.editLength);
        sequence.editLength > 0 && edited + frame < track.end) {
        track.end = edited;
    }
    track.delay = std::max<std::int64_t>(0, samplesIn(sequence.delay - origin));
    track.start += std::max<std::int64_t>(0, samplesIn(origin - sequence.delay));
}

TrackInfo trackOfMix(const std::filesystem::path& path, const IamfTrack& iamf) {
    const iamf::Descriptors& descriptors = iamf.sequence->descriptors;
    const iamf::MixPlan plan = planMix(descriptors, iamf.mix(), iamf.rendering);
    TrackInfo track{path, 0, plan.channels, descriptors.firstConfig().sampleRate, "iamf"};
    track.name = iamf.mix().name;
    track.reader = &iamfReader();
    track.iamf = std::make_shared<const IamfTrack>(iamf);
    const std::set<std::string> omissions(plan.omissions.begin(), plan.omissions.end());
    const std::string lacks =
        "The IAMF mix in " + quotedName(path) + " has " +
        (omissions.empty() ? "no element" : listed({omissions.begin(), omissions.end()})) +
        ", which cannot be played.";
    track.obstacle =
        plan.parts.empty() ? lacks + " Export it as ambisonics or a speaker layout." : obstacleInRate(track);
    if (track.obstacle.empty()) {
        track.duration = static_cast<double>(iamf.delay + std::max<std::int64_t>(0, iamf.end - iamf.start)) /
                         track.sampleRate;
        track.interpretation = plan.interpretation;
        track.tag = kIamfEvidence;
    }
    if (!plan.parts.empty() && !omissions.empty()) {
        track.warnings.push_back({"unplayable-element", lacks + " The rest is played."});
    }
    return track;
}

/// Throws iamf::Fault.
void listMixes(const std::filesystem::path& path, double origin,
               const std::function<iamf::Sequence(std::istream&)>& index, Inventory& inventory) {
    IamfTrack iamf{.stamp = FileStamp::of(path)};
    std::ifstream stream(path, std::ios::binary);
    iamf.sequence = std::make_shared<const iamf::Sequence>(index(stream));
    const iamf::Sequence& sequence = *iamf.sequence;
    if (sequence.units.empty()) {
        throw iamf::Fault("is cut off or damaged before its first whole frame of IAMF");
    }
    findStartAndEnd(stream, origin, iamf);
    for (; iamf.mixIndex < sequence.descriptors.mixes.size(); ++iamf.mixIndex) {
        inventory.tracks.push_back(trackOfMix(path, iamf));
    }
    if (sequence.isCutOff) {
        inventory.warnings.push_back(cutOffWarning(path));
    }
    if (sequence.isDamaged) {
        inventory.warnings.push_back(
            {"damaged-sound", "The sound in " + quotedName(path) +
                                  " is damaged in places; they are played as silence. A raw IAMF file has no "
                                  "times, so what follows may be early or late."});
    }
    if (sequence.hasMoreSequences) {
        inventory.warnings.push_back(
            {"unplayable-element",
             quotedName(path) +
                 " holds several IAMF sequences or edits, one after another. Only the first is played."});
    }
}

Inventory listRawIamf(const std::filesystem::path& path) try {
    Inventory inventory;
    listMixes(path, 0, iamf::indexRawSequence, inventory);
    return inventory;
} catch (const iamf::Fault& fault) {
    throw InputError(quotedName(path) + " " + fault.what() + ".");
}

} // namespace

void listIamfInMp4(const std::filesystem::path& path, std::uint32_t trackId, double origin,
                   Inventory& inventory) try {
    listMixes(
        path, origin, [=](std::istream& file) { return iamf::indexMp4Sequence(file, trackId); }, inventory);
} catch (const iamf::Fault& fault) {
    inventory.tracks.push_back(
        {.path = path, .codec = "iamf", .obstacle = quotedName(path) + " " + fault.what() + "."});
}

const FileReader& iamfReader() {
    static const FileReader reader{iamf::startsASequence, listRawIamf,
                                   [](const TrackInfo& track) -> std::unique_ptr<TrackDecoder> {
                                       return std::make_unique<IamfDecoder>(track);
                                   }};
    return reader;
}

} // namespace periphon
