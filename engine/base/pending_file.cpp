#include "engine/base/pending_file.h"

#include "engine/base/file_name.h"
#include "engine/base/trouble.h"

#include <cerrno>
#include <fstream>

namespace periphon {
namespace {

std::filesystem::path checkedTarget(const std::filesystem::path& target, bool replace,
                                    const std::vector<std::filesystem::path>& inputs) {
    std::error_code error;
    if (!exists(symlink_status(target, error))) {
        return target;
    }
    for (const std::filesystem::path& input : inputs) {
        if (equivalent(target, input, error)) {
            throw InputError(quotedName(target) + " is an input, and inputs are never overwritten.");
        }
    }
    const bool isBrokenLink = !exists(target, error);
    if (!isBrokenLink && !is_regular_file(target, error)) {
        throw InputError(quotedName(target) + " is not an ordinary file. Name a file to write.");
    }
    if (!replace) {
        throw InputError(quotedName(target) + " already exists. Add --force to replace it.");
    }
    return isBrokenLink ? target : canonical(target); // replace a link's target, not the link
}

} // namespace

PendingFile::PendingFile(const std::filesystem::path& target, bool replace,
                         const std::vector<std::filesystem::path>& inputs) try
    : target_(checkedTarget(target, replace, inputs)), replaces_(replace), part_(target_.parent_path()) {
} catch (const std::system_error& error) {
    throw InputError(quotedName(target) + " cannot be written: " + error.code().message() + ".");
}

void PendingFile::requireWritten(const std::ios& stream) const {
    if (!stream) {
        throw InputError(quotedName(target_) +
                         " cannot be written: " + std::generic_category().message(errno) + ".");
    }
}

void PendingFile::writeAt(std::uint64_t offset, std::string_view bytes) const {
    std::fstream stream(temporary(), std::ios::in | std::ios::out | std::ios::binary);
    stream.seekp(static_cast<std::streamoff>(offset)) << bytes;
    stream.close();
    requireWritten(stream);
}

void PendingFile::commit() {
    std::error_code error;
    if (const std::filesystem::file_status old = status(target_, error); replaces_ && exists(old)) {
        permissions(temporary(), old.permissions(), error); // a private file stays private
    }
    error = part_.renameTo(target_, replaces_);
    if (error == std::errc::file_exists) {
        throw InputError(quotedName(target_) + " already exists: something else wrote it meanwhile, and it "
                                               "is left as it is. Choose another name.");
    }
    if (error) {
        throw InputError(quotedName(target_) + " cannot be written: " + error.message() + ".");
    }
}

void PendingFile::commitWith(std::string_view bytes) {
    std::ofstream stream(temporary(), std::ios::binary);
    stream.write(bytes.data(), std::ssize(bytes));
    stream.close();
    requireWritten(stream);
    commit();
}

} // namespace periphon
