#include "tests/support/sofa_writer.h"

#include "tests/support/files.h"

#include <netcdf.h>

namespace periphon::test {
namespace {

constexpr int kTaps = 128;

struct Arrays {
    std::vector<double> positions;
    std::vector<double> responses;
    std::vector<double> delays;
};

Arrays modelHead(const SofaForm& form) {
    Arrays arrays;
    for (int elevation = 90; elevation >= form.lowestElevation; elevation -= 15) {
        for (int azimuth = 0; azimuth < 360; azimuth += 15) {
            const Vector3 unit = Direction{Degrees(azimuth), Degrees(elevation)}.unitVector();
            const std::array position =
                form.cartesian
                    ? std::array{2 * unit.x, 2 * unit.y, 2 * unit.z}
                    : std::array<double, 3>{azimuth + (form.facingLeft ? 90.0 : 0.0), 1.0 * elevation, 2};
            arrays.positions.insert(arrays.positions.end(), position.begin(), position.end());
            const double first = form.rightEarFirst ? -unit.y : unit.y;
            for (const double facing : {first, -first}) {
                const double late = 0.0003 * (1 - facing);
                arrays.delays.push_back(form.delaysApart ? late * form.sampleRate : 0);
                for (int tap = 0; tap < kTaps; ++tap) {
                    const double seconds =
                        static_cast<double>(tap) / form.sampleRate - 0.0004 - (form.delaysApart ? 0 : late);
                    arrays.responses.push_back((1 + 0.5 * facing + 0.2 * unit.z) *
                                               std::exp(-std::pow(seconds / 0.00005, 2)));
                }
            }
        }
    }
    return arrays;
}

} // namespace

QString writeModelHead(const QString& name, const SofaForm& form) {
    const Arrays arrays = modelHead(form);
    int file = 0;
    nc_create(scratch(name).toUtf8().constData(), NC_NETCDF4, &file);
    const auto label = [&](int variable, const char* key, const std::string& text) {
        nc_put_att_text(file, variable, key, text.size(), text.c_str());
    };
    for (const auto& [key, text] : {std::pair{"Conventions", "SOFA"},
                                    {"Version", "1.0"},
                                    {"SOFAConventions", "SimpleFreeFieldHRIR"},
                                    {"SOFAConventionsVersion", "1.0"},
                                    {"DataType", form.dataType},
                                    {"RoomType", "free field"},
                                    {"APIName", "none"},
                                    {"APIVersion", "1"},
                                    {"Title", "a model"},
                                    {"License", "none"}}) {
        label(NC_GLOBAL, key, text);
    }
    std::map<char, int> dimensions;
    for (const auto& [letter, size] : std::map<char, std::size_t>{
             {'M', arrays.positions.size() / 3}, {'R', 2}, {'N', kTaps}, {'C', 3}, {'I', 1}, {'E', 1}}) {
        nc_def_dim(file, std::string(1, letter).c_str(), size, &dimensions[letter]);
    }
    const auto put = [&](const char* key, const std::string& shape, const std::vector<double>& values,
                         const char* type = nullptr) {
        std::vector<int> ids;
        std::ranges::transform(shape, std::back_inserter(ids),
                               [&](char letter) { return dimensions.at(letter); });
        int variable = 0;
        nc_def_var(file, key, NC_DOUBLE, static_cast<int>(ids.size()), ids.data(), &variable);
        nc_def_var_deflate(file, variable, 1, 1, 1);
        if (type != nullptr) {
            label(variable, "Type", type);
        }
        nc_put_var_double(file, variable, values.data());
    };
    put("ListenerPosition", "IC", {0, 0, 0}, "cartesian");
    const double firstEar = form.rightEarFirst ? -0.09 : 0.09;
    put("ListenerView", "IC", {form.facingLeft ? 0.0 : 1.0, form.facingLeft ? 1.0 : 0.0, 0}, "cartesian");
    put("ReceiverPosition", "RCI", {0, firstEar, 0, 0, -firstEar, 0}, "cartesian");
    put("EmitterPosition", "ECI", {0, 0, 0}, "cartesian");
    put("SourcePosition", "MC", arrays.positions, form.cartesian ? "cartesian" : "spherical");
    put("Data.IR", "MRN", arrays.responses);
    put("Data.SamplingRate", "I", {1.0 * form.sampleRate});
    put("Data.Delay", "MR", arrays.delays);
    nc_close(file);
    return scratch(name);
}

} // namespace periphon::test
