#include "tests/fuzz/file_invariants.h"

#include "engine/base/text.h"
#include "engine/decode/headphone_eq.h"
#include "engine/decode/speaker_rig.h"
#include "engine/probe/probe.h"
#include "engine/read/field_reader.h"
#include "hrir/measured_head.h"

#include <fstream>

namespace periphon::test {
namespace {

bool isFinite(ConstAudioView sound) {
    for (int channel = 0; channel < sound.channels(); ++channel) {
        if (!std::ranges::all_of(sound.channel(channel),
                                 [](float sample) { return std::isfinite(sample); })) {
            return false;
        }
    }
    return true;
}

bool playsFiniteSound(const std::filesystem::path& file) {
    const MediaInfo info = probe({file});
    if (!info.sound) {
        return !info.warnings.empty();
    }
    const auto source = openField(*info.sound);
    AudioBuffer block(source->shape().channels(), 256);
    return std::ranges::all_of(std::array{0, 3000, 100}, [&](int frame) {
        source->seek(frame);
        return isFinite(block.view().first(source->read(block.view())));
    });
}

bool givesFiniteSettings(const std::filesystem::path& file) {
    if (isHeadphoneEqText(file)) {
        const HeadphoneEq eq = readHeadphoneEq(file);
        return std::isfinite(eq.preampDecibels + eq.earDecibels[0] + eq.earDecibels[1]) &&
               isFinite(eq.response.samples.view()) &&
               std::ranges::all_of(eq.bands,
                                   [](const HeadphoneEq::Band& band) { return band.qAt(48000) > 0; });
    }
    const ChannelMix matrix = findRig(file.string()).matrix.all;
    return std::ranges::all_of(matrix.routes, [&](const ChannelMix::Route& route) {
        return std::isfinite(route.gain) && route.from < matrix.inputs && route.to < matrix.outputs;
    });
}

} // namespace

bool readersKeepTheirPromises(std::string bytes, const std::filesystem::path& file) {
    const bool isHead = bytes.starts_with("\x89HDF");
    const bool isSound = bytes.starts_with("wvpk") || bytes.find("iamf") != std::string::npos;
    // An EQ may include other files, and must not find any outside its folder.
    if (!isHead && !isSound && tags::lowerCase(bytes).find("include") != std::string::npos) {
        std::ranges::replace_if(
            bytes, [](char letter) { return letter == '/' || letter == '\\'; }, '_');
    }
    std::ofstream(file, std::ios::binary) << bytes;
    try {
        return isHead    ? isFinite(readSofa(file).ears[0].view())
               : isSound ? playsFiniteSound(file)
                         : givesFiniteSettings(file);
    } catch (const InputError& error) {
        return *error.what() != 0;
    }
}

} // namespace periphon::test
