#include "engine/base/file_name.h"
#include "engine/platform/process.h"
#include "engine/read/patched_file.h"
#include "hrir/byte_stream.h"
#include "hrir/sofa_file.h"

#include <QProcess>

namespace periphon {

namespace {

SofaFile loadInChildProcess(const std::filesystem::path& program, const char* library,
                            const std::filesystem::path& path) {
    QProcess child;
    child.start(QString::fromStdU16String(program.u16string()),
                {library, QString::fromStdU16String(path.u16string())}, QIODevice::ReadOnly);
    if (!child.waitForFinished(-1)) {
        throw InputError(quotedName(program) + " cannot be started: " + child.errorString().toStdString() +
                         ".");
    }
    const QByteArray answer = child.readAllStandardOutput();
    const bool hasAnswered = child.exitStatus() == QProcess::NormalExit && child.exitCode() == 0;
    ByteReader in{std::string_view(answer.data(), answer.size())};
    if (const std::string fault = hasAnswered ? in.text() : "is damaged"; !fault.empty()) {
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
    std::filesystem::path program = pathOfPart("periphon-sofa");
    if (program.empty()) {
        program = pathOfPart("../periphon-sofa"); // tests are built one folder down
    }
    if (program.empty() || path == PERIPHON_KEMAR_FILE) { // the built-in head is trusted
        if (std::optional<SofaFile> sofa = loadWithMysofa(path)) {
            return std::move(*sofa);
        }
        throw InputError(
            quotedName(path) +
            " is not a SOFA file that libmysofa can read, and Periphon's part periphon-sofa is missing.");
    }
    try {
        return loadInChildProcess(program, "netcdf", path);
    } catch (const InputError& reason) {
        try { // libmysofa passes over some damage
            return loadInChildProcess(program, "mysofa", path);
        } catch (const InputError&) {
            throw reason;
        }
    }
}

} // namespace periphon
