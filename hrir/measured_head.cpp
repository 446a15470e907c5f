#include "hrir/measured_head.h"

#include "engine/c_handle.h"
#include "engine/media/file_name.h"
#include "engine/trouble.h"

#include <mysofa.h>

namespace periphon {

MeasuredHead readSofa(const std::filesystem::path& path) {
    int error = MYSOFA_OK;
    const CHandle<MYSOFA_HRTF, mysofa_free> sofa(mysofa_load(path.string().c_str(), &error));
    if (!sofa || error != MYSOFA_OK || mysofa_check(sofa.get()) != MYSOFA_OK) {
        throw InputError("The head " + quotedName(path) + " is missing or damaged. Reinstall libmysofa.");
    }
    mysofa_tocartesian(sofa.get());

    const auto count = static_cast<int>(sofa->M);
    const auto taps = static_cast<int>(sofa->N);
    MeasuredHead head{static_cast<int>(sofa->DataSamplingRate.values[0]),
                      {},
                      {AudioBuffer(count, taps), AudioBuffer(count, taps)}};
    for (int index = 0; index < count; ++index) {
        const float* position = sofa->SourcePosition.values + 3 * index;
        head.directions.push_back(Vector3{position[0], position[1], position[2]}.normalised());
        for (int ear = 0; ear < 2; ++ear) {
            std::copy_n(sofa->DataIR.values + (2 * index + ear) * taps, taps,
                        head.ears[ear].channel(index).begin());
        }
    }
    return head;
}

} // namespace periphon
