// "periphon-sofa netcdf|mysofa FILE" writes a SOFA file's variables to its output, for `loadSofaFile`. It is
// a program of its own because both libraries may crash or loop for ever on a damaged file, and netCDF brings
// some thirty others with it.
#include "engine/platform/process.h"
#include "hrir/byte_stream.h"
#include "hrir/sofa_file.h"

#include <netcdf.h>
#include <netcdf_mem.h>

#include <cstdio>
#include <fstream>

namespace periphon {
namespace {

constexpr double kSpareSeconds = 0.4;
constexpr double kValuesInASecond = 1e6; // a tenth of what a slow computer inflates

class NetcdfFile {
public:
    /// It is opened from memory, since netCDF takes some names for addresses on the network.
    explicit NetcdfFile(const std::filesystem::path& path) : bytes_(file_size(path), 0) {
        std::ifstream(path, std::ios::binary).read(bytes_.data(), std::ssize(bytes_));
        if (!bytes_.starts_with("\x89HDF")) {
            throw std::runtime_error("is not a SOFA file");
        }
        check(nc_open_mem("head", NC_NOWRITE, bytes_.size(), bytes_.data(), &id_));
    }

    std::string attribute(int variable, const char* name) const {
        constexpr std::size_t kLongest = 4096;
        nc_type type = NC_NAT;
        std::size_t size = 0;
        std::string text;
        if (nc_inq_att(id_, variable, name, &type, &size) != NC_NOERR || size > kLongest) {
            return text;
        }
        if (type == NC_CHAR) {
            text.resize(size);
            check(nc_get_att_text(id_, variable, name, text.data()));
        } else if (char* held = nullptr; type == NC_STRING && size == 1) {
            check(nc_get_att_string(id_, variable, name, &held));
            text = held != nullptr ? held : "";
            nc_free_string(1, &held);
        }
        return text.substr(0, text.find('\0'));
    }

    std::size_t dimension(const char* name) const {
        int dimension = 0;
        return nc_inq_dimid(id_, name, &dimension) == NC_NOERR ? lengthOf(dimension) : 0;
    }

    SofaFile::Variable variable(const char* name) const {
        int variable = 0;
        int rank = 0;
        if (nc_inq_varid(id_, name, &variable) != NC_NOERR) {
            return {};
        }
        check(nc_inq_varndims(id_, variable, &rank));
        std::vector<int> dimensions(rank);
        check(nc_inq_vardimid(id_, variable, dimensions.data()));
        double count = 1;
        for (const int dimension : dimensions) {
            count *= static_cast<double>(lengthOf(dimension));
        }
        if (count > SofaFile::kMostValues) {
            throw std::runtime_error("has more than " + std::to_string(SofaFile::kMostValues) +
                                     " numbers in " + name + ", the limit for a head");
        }
        limitProcessorTime(kSpareSeconds + count / kValuesInASecond);
        std::vector<float> values(static_cast<std::size_t>(count));
        check(values.empty() ? NC_NOERR : nc_get_var_float(id_, variable, values.data()));
        return {std::move(values), attribute(variable, "Type"), attribute(variable, "Units")};
    }

private:
    static void check(int error) {
        if (error != NC_NOERR) {
            throw std::runtime_error(std::string("is damaged or cut off (") + nc_strerror(error) + ")");
        }
    }

    std::size_t lengthOf(int dimension) const {
        std::size_t length = 0;
        check(nc_inq_dimlen(id_, dimension, &length));
        return length;
    }

    std::string bytes_;
    int id_ = 0;
};

SofaFile readByNetcdf(const std::filesystem::path& path) {
    const NetcdfFile file(path);
    SofaFile sofa{file.attribute(NC_GLOBAL, "SOFAConventions"), file.attribute(NC_GLOBAL, "DataType"),
                  file.dimension("M"), file.dimension("R"), file.dimension("N")};
    for (const auto& [name, member] : kSofaVariables) {
        sofa.*member = file.variable(name);
    }
    return sofa;
}

/// The output starts with an error message. If that is empty, the variables follow.
std::string answerFor(std::string_view library, const std::filesystem::path& path) {
    ByteWriter out;
    try {
        limitProcessorTime(kSpareSeconds + static_cast<double>(file_size(path)) / 10e6);
        const SofaFile sofa = library == "netcdf" ? readByNetcdf(path) : loadWithMysofa(path).value();
        limitProcessorTime(60);
        out.text("");
        out.text(sofa.conventions);
        out.text(sofa.dataType);
        out.value(std::array{sofa.measurements, sofa.receivers, sofa.length});
        for (const auto& [name, member] : kSofaVariables) {
            const SofaFile::Variable& variable = sofa.*member;
            out.text(variable.type);
            out.text(variable.units);
            out.value(variable.values.size());
            out.values<float>(variable.values);
        }
    } catch (const std::exception& error) {
        out = {};
        out.text(error.what());
    }
    return std::move(out.bytes);
}

} // namespace
} // namespace periphon

int main(int argc, char** argv) {
    const std::string answer = argc == 3 ? periphon::answerFor(argv[1], argv[2]) : "";
    const bool isWritten =
        std::fwrite(answer.data(), 1, answer.size(), stdout) == answer.size() && std::fflush(stdout) == 0;
    std::_Exit(isWritten ? 0 : 1); // HDF5's own clearing up may also trip over a damaged file
}
