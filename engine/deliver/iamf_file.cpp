#include "engine/deliver/iamf_file.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/base/wording.h"
#include "engine/deliver/read_back.h"
#include "engine/formats/info/iamf_track.h"
#include "engine/write/iamf_encoder.h"

#include <fstream>

namespace periphon {
namespace {

std::optional<WrittenSound> writeInMp4(const IamfPlan& plan, FieldSource& sound, PendingFile& output,
                                       const ProgressCallback& progress) {
    Muxer muxer(output, ContainerType::Mp4);
    muxer.setTags(plan.labels.credits);
    std::vector<Chapter> chapters = plan.labels.markers;
    std::erase_if(chapters, [&](const Chapter& chapter) { return chapter.start >= plan.duration; });
    if (!chapters.empty()) {
        chapters.back().end = plan.duration;
    }
    muxer.setChapters(chapters);
    if (!plan.labels.description.empty()) {
        muxer.setTags({{"comment", plan.labels.description}});
    }
    if (const std::optional<double> start =
            plan.labels.startSeconds) { // a timecode track would need a picture
        muxer.setKeyedTags({{"time_reference", std::to_string(std::llround(*start * plan.sampleRate))}});
    }
    IamfSoundTrack track(muxer, sound, plan.coding);
    if (!muxer.writeAll({&track}, progress)) {
        return std::nullopt;
    }
    track.describeIn(output);
    return track.written();
}

std::optional<WrittenSound> writeRaw(SoundCoding coding, FieldSource& sound, const PendingFile& output,
                                     const ProgressCallback& progress) {
    IamfEncoder encoder(sound, coding);
    std::ofstream file(output.temporary(), std::ios::binary);
    file << iamf::bytesOf(encoder.descriptors());
    while (const std::optional<IamfEncoder::Unit> unit = file ? encoder.next() : std::nullopt) {
        file << unit->bytes;
        if (!progress(static_cast<double>(encoder.written().frames) / sound.sampleRate())) {
            return std::nullopt;
        }
    }
    file.close();
    output.requireWritten(file);
    return encoder.written();
}

} // namespace

IamfPlan planIamf(const ExportSound& sound, SoundCoding coding, std::optional<int> order) {
    constexpr std::array kRates{16000, 32000, 44100, 48000, 96000};
    const bool keepsRate = coding != SoundCoding::Opus && std::ranges::count(kRates, sound.sampleRate) > 0;
    IamfPlan plan{coding, {}, keepsRate ? sound.sampleRate : kUploadSampleRate, sound.duration};
    plan.shape = shapeFor(sound, {.platform = Platform::Eclipsa, .order = order}, plan.losses);
    if (plan.sampleRate != sound.sampleRate) {
        plan.losses.push_back({"resampled", "IAMF cannot hold " + nameOf(coding) + " at " +
                                                std::to_string(sound.sampleRate) +
                                                " Hz, so it becomes 48000 Hz."});
    }
    return plan;
}

std::vector<Warning> lossesOfLabels(const IamfPlan& plan, const std::filesystem::path& output) {
    std::vector<std::string> names;
    if (plan.labels.startSeconds) {
        names.emplace_back("the start time");
    }
    for (const auto& [key, value] : plan.labels.credits) {
        names.push_back("the " + key);
    }
    if (!plan.labels.description.empty()) {
        names.emplace_back("the comment");
    }
    if (!plan.labels.markers.empty()) {
        names.emplace_back("the markers");
    }
    if (names.empty() || tags::extensionOf(output) == ".mp4") {
        return {};
    }
    return {{"loses-tags", "A raw .iamf file cannot hold " + listed(names) + ". An .mp4 can."}};
}

void requireIamfName(const std::filesystem::path& output) {
    if (tags::extensionOf(output) != ".iamf" && tags::extensionOf(output) != ".mp4") {
        throw InputError(quotedName(output) + " must end in .iamf or .mp4.");
    }
}

std::optional<std::vector<Warning>> writeIamf(const IamfPlan& plan, FieldSource& sound, PendingFile& output,
                                              const ProgressCallback& progress) {
    requireIamfName(output.target());
    const ProgressCallback ofWriting = partOf(progress, plan.duration, 0, 0.7);
    const std::optional<WrittenSound> written = tags::extensionOf(output.target()) == ".mp4"
                                                    ? writeInMp4(plan, sound, output, ofWriting)
                                                    : writeRaw(plan.coding, sound, output, ofWriting);
    if (!written) {
        return std::nullopt;
    }
    std::vector<Warning> warnings = lossesOfLabels(plan, output.target());
    const ReadBack readBack(output, *written);
    readBack.checkSoundTags(kIamfEvidence, plan.shape);
    if (!readBack.checkSound(plan.coding, partOf(progress, plan.duration, 0.7, 0.85), warnings) ||
        !readBack.stateLoudness(partOf(progress, plan.duration, 0.85, 1))) {
        return std::nullopt;
    }
    output.commit();
    return warnings;
}

} // namespace periphon
