#include "engine/base/file_name.h"
#include "engine/platform/part_program.h"
#include "engine/read/patched_file.h"
#include "hrir/byte_stream.h"
#include "hrir/sofa_file.h"

namespace periphon {

namespace {

SofaFile loadApart(const std::string& program, const char* library, const std::filesystem::path& path) {
    const std::optional<std::string> answer = outputOf({program, library, absolute(path).string()});
    ByteReader in{answer ? std::string_view(*answer) : ""};
    if (const std::string fault = answer ? in.text() : "is damaged"; !fault.empty()) {
        throw InputError(quotedName(path) + " " + fault + ".");
    }
    SofaFile sofa{in.text(), in.text(), in.value<std::size_t>(), in.value<std::size_t>(),
                  in.value<std::size_t>()};
    for (const auto& [name, member] : kSofaVariables) {
        SofaFile::Variable& variable = sofa.*member;
        variable.type = in.text();
        variable.units = in.text();
        variable.values.resize(std::min(in.value<std::size_t>(), SofaFile::kMostValues));
        in.values<float>(variable.values);
    }
    return sofa;
}

} // namespace

SofaFile loadSofaFile(const std::filesystem::path& path) {
    constexpr std::int64_t kLargestBytes = std::int64_t{512} << 20;
    if (PatchedFile(path).size() > kLargestBytes) {
        throw InputError(quotedName(path) + " is larger than 512 MiB, the limit for a SOFA file.");
    }
    const std::string program = pathOfPart("periphon-sofa");
    if (program.empty() || path == PERIPHON_KEMAR_FILE) { // which is known to be sound, and is wanted at once
        if (std::optional<SofaFile> sofa = loadWithMysofa(path)) {
            return std::move(*sofa);
        }
        throw InputError(
            quotedName(path) +
            " is not a SOFA file that libmysofa can read, and Periphon's part periphon-sofa is missing.");
    }
    try {
        return loadApart(program, "netcdf", path);
    } catch (const InputError& reason) {
        try { // libmysofa passes over some damage
            return loadApart(program, "mysofa", path);
        } catch (const InputError&) {
            throw reason;
        }
    }
}

} // namespace periphon
