#include "hrir/sofa_room.h"

#include "engine/base/file_name.h"
#include "engine/dsp/levels.h"
#include "engine/dsp/resampler.h"
#include "hrir/sofa_file.h"

#include <numeric>

namespace periphon {
namespace {

/// Up to one for each beam, spread over the file. Even numbers are left ears.
std::vector<std::size_t> responsesTakenFrom(const SofaFile& sofa) {
    const std::size_t pairs = sofa.responses.values.size() / (2 * sofa.length);
    const std::size_t count = std::min<std::size_t>(pairs, kBeams / 2);
    std::vector<std::size_t> taken;
    for (std::size_t index = 0; index < count; ++index) {
        taken.insert(taken.end(), {2 * (index * pairs / count), 2 * (index * pairs / count) + 1});
    }
    return taken;
}

/// The beams of each side, from the front to the back, of which `count` are taken evenly.
int beamFor(std::size_t place, std::size_t count) {
    std::vector<int> beams(kBeams);
    std::iota(beams.begin(), beams.end(), 0);
    std::erase_if(beams, [=](int beam) { return (beamDirections().at(beam).y > 0) != (place % 2 == 0); });
    std::ranges::sort(beams, std::greater(), [](int beam) { return beamDirections().at(beam).x; });
    return beams.at((2 * (place / 2) + 1) * beams.size() / count);
}

} // namespace

Room readSofaRoom(const std::filesystem::path& path, int sampleRate) {
    SofaFile sofa = loadSofaFile(path);
    const float rate = sofa.rates.values.empty() ? 0 : sofa.rates.values[0];
    const auto refuse = [&](const std::string& fault) {
        throw InputError(quotedName(path) + " " + fault + ".");
    };
    if (sofa.dataType != "FIR" || sofa.receivers != 2 || sofa.length == 0 ||
        sofa.responses.values.size() / 2 < sofa.length ||
        !(rate >= kMinSampleRate && rate <= kMaxSampleRate)) {
        refuse("holds no binaural room responses of the data type FIR. Export the room as those, or as an "
               "ambisonic WAV");
    }
    if (static_cast<double>(sofa.length) / rate > Room::kLongestSeconds ||
        !std::ranges::all_of(sofa.responses.values, [](float value) { return std::abs(value) < 1e9F; })) {
        refuse("has responses of over 15 s, or values that are not numbers");
    }
    const auto length = static_cast<int>(sofa.length);
    const std::vector<std::size_t> taken = responsesTakenFrom(sofa);
    AudioBuffer beams(kBeams, length);
    double whole = 0;
    double late = 0;
    for (std::size_t place = 0; place < taken.size(); ++place) {
        const AudioView response(sofa.responses.values.data() + taken[place] * sofa.length, 1, length, 0);
        whole += energyOf(response.channel(0));
        const AudioView reflections = withoutDirectSound(response, static_cast<int>(rate));
        late += energyOf(
            reflections.from(std::min(reflections.frames(), static_cast<int>(rate) / 100)).channel(0));
        copy(reflections, beams.view().channelRange(beamFor(place, taken.size()), 1));
    }
    if (late <= 3e-3 * whole) {
        refuse("holds no reverberation. If it is a head, choose it as the HRTF");
    }
    return {resampleFilters(beams.view(), static_cast<int>(std::lround(rate)), sampleRate), 3};
}

} // namespace periphon
