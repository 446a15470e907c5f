#include "engine/base/c_handle.h"
#include "engine/base/utf8_path.h"
#include "hrir/sofa_file.h"

#include <mysofa.h>

namespace periphon {
namespace {

std::string attributeOf(MYSOFA_ATTRIBUTE* attributes, std::string name) {
    const char* value = mysofa_getAttribute(attributes, name.data());
    return value != nullptr ? value : "";
}

SofaFile::Variable variableOf(const MYSOFA_ARRAY& array) {
    return {{array.values, array.values + (array.values != nullptr ? array.elements : 0)},
            attributeOf(array.attributes, "Type"),
            attributeOf(array.attributes, "Units")};
}

} // namespace

// mysofa_check is not called: it also refuses usable heads, for details such as the stated ear positions.
std::optional<SofaFile> loadWithMysofa(const std::filesystem::path& path) {
    int error = MYSOFA_OK;
    const CHandle<MYSOFA_HRTF, mysofa_free> sofa(mysofa_load(utf8Of(absolute(path)).c_str(), &error));
    if (!sofa || error != MYSOFA_OK) {
        return std::nullopt;
    }
    return SofaFile{attributeOf(sofa->attributes, "SOFAConventions"),
                    attributeOf(sofa->attributes, "DataType"),
                    sofa->M,
                    sofa->R,
                    sofa->N,
                    variableOf(sofa->DataIR),
                    variableOf(sofa->DataSamplingRate),
                    variableOf(sofa->DataDelay),
                    variableOf(sofa->SourcePosition),
                    variableOf(sofa->ListenerView),
                    variableOf(sofa->ReceiverPosition)};
}

} // namespace periphon
