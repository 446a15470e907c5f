#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/decode/rig_files.h"
#include "engine/sphere/channel_format.h"
#include "engine/sphere/harmonics.h"

#include <charconv>
#include <map>

namespace periphon {
namespace {

std::vector<std::string> wordsIn(const std::string& line) {
    return tags::split(withPlainSpaces(line.substr(0, line.find('#'))), " \t;");
}

struct Band {
    std::optional<PresetLine> orderGains;
    std::vector<PresetLine> rows;
};

class AmbDecReader {
public:
    explicit AmbDecReader(const TextFile& file) : file_(file) {}

    SpeakerRig read() {
        sortLines();
        SpeakerRig rig{.kind = SpeakerRig::Kind::Matrix};
        for (const PresetLine& line : speakers_) {
            const double metres = line.number(file_, 2, 0, kFarthestMetres);
            const Degrees azimuth(line.number(file_, 3, -360, 360));
            rig.speakers.push_back({shortened(wordsIn(file_.lines()[line.index]).at(1), 40),
                                    Direction{azimuth, Degrees(line.number(file_, 4, -90, 90))}, metres,
                                    static_cast<int>(rig.speakers.size())});
        }
        if (const PresetLine& count = setting("/dec/speakers");
            count.number(file_, 1, 1, 64) != static_cast<double>(speakers_.size())) {
            file_.fail(count.index, "it promises " + count.words[1] + " speakers, but " +
                                        std::to_string(speakers_.size()) + " are listed");
        }
        rig.alignsDistances = isOn("/opt/delay_comp") || isOn("/opt/level_comp");
        if (setting("/dec/freq_bands").number(file_, 1, 1, 2) == 1) {
            rig.matrix.all = matrixOf("/matrix/{", 1);
            return rig;
        }
        const double ratio = settings_.contains("/opt/xover_ratio")
                                 ? setting("/opt/xover_ratio").number(file_, 1, -40, 40)
                                 : 0;
        rig.matrix = {matrixOf("/hfmatrix/{", std::pow(10, ratio / 40)),
                      matrixOf("/lfmatrix/{", std::pow(10, -ratio / 40)),
                      setting("/opt/xover_freq").number(file_, 1, 20, 5000)};
        return rig;
    }

private:
    void sortLines() {
        Band* band = nullptr;
        for (std::size_t index = 0; index < file_.lines().size(); ++index) {
            const PresetLine line{index, wordsIn(tags::lowerCase(file_.lines()[index]))};
            const std::string command = line.words.empty() ? "" : line.words[0];
            if (command == "/end") {
                return;
            }
            if (command.ends_with("matrix/{")) {
                band = &bands_[command];
            } else if (command.starts_with('/')) {
                settings_[command] = line;
                band = nullptr;
            } else if (command == "add_spkr") {
                speakers_.push_back(line);
            } else if (band != nullptr && command == "add_row") {
                band->rows.push_back(line);
            } else if (band != nullptr && command == "order_gain") {
                band->orderGains = line;
            } else if (!command.empty() && !settings_.empty()) { // lines before the first setting are a title
                file_.fail(index, "\"" + command + "\" does not belong here");
            }
        }
    }

    [[noreturn]] void lacks(const std::string& what) const {
        throw InputError(quotedName(file_.path()) + " lacks " + what + "; it may be cut off.");
    }

    const PresetLine& setting(const std::string& name) const {
        if (!settings_.contains(name) || settings_.at(name).words.size() < 2) {
            lacks(name);
        }
        return settings_.at(name);
    }

    bool isOn(const std::string& name) const {
        return settings_.contains(name) && setting(name).words[1] == "on";
    }

    /// The ambiX channel of each column. Version 3 has them in ACN order, and older ones in FuMa's.
    std::vector<int> columns() const {
        std::vector<int> acns;
        if (settings_.contains("/dec/hor_order") && !settings_.contains("/dec/chan_mask")) {
            const auto horizontal = static_cast<int>(setting("/dec/hor_order").number(file_, 1, 1, 3));
            const auto vertical = static_cast<int>(setting("/dec/ver_order").number(file_, 1, 0, horizontal));
            for (const ChannelMix::Route& route :
                 fromAmbix(3, SoundFormat::Fuma, channelsOfOrder(vertical) + 2 * (horizontal - vertical))
                     .routes) {
                acns.push_back(route.from);
            }
            return acns;
        }
        const PresetLine& line = setting("/dec/chan_mask");
        const std::string hex = line.words[1].substr(line.words[1].starts_with("0x") ? 2 : 0);
        unsigned mask = 0;
        if (std::from_chars(hex.data(), hex.data() + hex.size(), mask, 16).ptr != hex.data() + hex.size() ||
            mask == 0 || mask > 0xFFFF) {
            file_.fail(line.index, "\"" + line.words[1] + "\" is not a mask of up to third order");
        }
        for (int acn = 0; acn < 16; ++acn) {
            if ((mask >> acn & 1) != 0) {
                acns.push_back(acn);
            }
        }
        return acns;
    }

    /// From ambiX to the scale that the coefficients expect, by ACN.
    std::array<double, 16> scales() const {
        const PresetLine& line = setting("/dec/coeff_scale");
        const std::map<std::string, SoundFormat> formats{{"sn3d", SoundFormat::Ambix},
                                                         {"n3d", SoundFormat::N3d},
                                                         {"fuma", SoundFormat::Fuma},
                                                         {"fmset", SoundFormat::Fuma}};
        if (!formats.contains(line.words[1])) {
            file_.fail(line.index, "the scale must be fuma, sn3d or n3d");
        }
        std::array<double, 16> gains{};
        for (const ChannelMix::Route& route : fromAmbix(3, formats.at(line.words[1]), 16).routes) {
            gains.at(route.from) = route.gain;
        }
        return gains;
    }

    ChannelMix matrixOf(const std::string& section, double gain) const {
        if (!bands_.contains(section) || bands_.at(section).rows.size() != speakers_.size()) {
            lacks("a row for each speaker in " + section);
        }
        const Band& band = bands_.at(section);
        const std::vector<int> acns = columns();
        const std::array<double, 16> scale = scales();
        ChannelMix matrix{channelsOfOrder(orderOfChannel(std::ranges::max(acns))),
                          static_cast<int>(speakers_.size())};
        for (int speaker = 0; speaker < matrix.outputs; ++speaker) {
            const PresetLine& row = band.rows[speaker];
            if (row.words.size() != acns.size() + 1) {
                file_.fail(row.index, "the row has " + std::to_string(row.words.size() - 1) +
                                          " numbers, and should have " + std::to_string(acns.size()));
            }
            for (std::size_t column = 0; column < acns.size(); ++column) {
                const int acn = acns[column];
                const double orderGain =
                    band.orderGains ? band.orderGains->number(file_, orderOfChannel(acn) + 1) : 1;
                matrix.routes.push_back(
                    {acn, speaker, gain * orderGain * scale.at(acn) * row.number(file_, column + 1)});
            }
        }
        return matrix;
    }

    const TextFile& file_;
    std::map<std::string, PresetLine> settings_;
    std::vector<PresetLine> speakers_;
    std::map<std::string, Band> bands_;
};

} // namespace

SpeakerRig readAmbDec(const TextFile& file) {
    return AmbDecReader(file).read();
}

} // namespace periphon
