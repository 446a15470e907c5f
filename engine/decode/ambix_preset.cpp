// The .config files of ambix_decoder and ambix_binaural. Their #HRTF block serves only the latter's
// headphones.
#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/decode/decoder.h"
#include "engine/decode/rig_files.h"
#include "engine/sphere/channel_format.h"
#include "engine/sphere/harmonics.h"

#include <map>

namespace periphon {
namespace {

class AmbixPresetReader {
public:
    explicit AmbixPresetReader(const TextFile& file) : file_(file) {}

    SpeakerRig read() {
        sortLines();
        SpeakerRig rig{.kind = SpeakerRig::Kind::Matrix, .namedFiles = responses_};
        ChannelMix& matrix = rig.matrix.all;
        const double gain =
            settings_.contains("/dec_mat_gain") ? settings_["/dec_mat_gain"].number(file_, 1) : 1;
        for (const PresetLine& row : rows_) {
            const int speaker = matrix.outputs++;
            rig.speakers.push_back({.name = std::to_string(speaker + 1), .channel = speaker});
            for (int column = 0; column < std::ssize(row.words); ++column) {
                const int acn = acnOf(row, column);
                matrix.inputs = std::max(matrix.inputs, channelsOfOrder(std::max(1, orderOfChannel(acn))));
                matrix.routes.push_back(
                    {acn, speaker, gain * scaleOf(row, acn) * signOf(acn) * row.number(file_, column)});
            }
        }
        return rig;
    }

private:
    static std::vector<std::string> wordsIn(const std::string& line) {
        const std::string text = tags::lowerCase(withPlainSpaces(line.substr(0, line.find("//"))));
        // Commas are decimal commas, unless the line has decimal points or no other separator.
        const bool commasSeparate = text.find('.') != std::string::npos ||
                                    text.find(", ") != std::string::npos ||
                                    tags::split(text, " \t;").size() == 1;
        return tags::split(text, commasSeparate ? " \t;," : " \t;");
    }

    /// A line of the #HRTF block is a file's name, and then numbers.
    static std::string responseNamedIn(const std::string& line) {
        std::string name = tags::trimmed(line);
        for (std::size_t gap = name.find_last_of(" \t");
             gap != std::string::npos && parseNumber(name.substr(gap + 1)); gap = name.find_last_of(" \t")) {
            name.resize(name.find_last_not_of(" \t", gap) + 1);
        }
        std::erase(name, '"');
        std::ranges::replace(name, '\\', '/');
        return name;
    }

    void sortLines() {
        std::string block;
        for (std::size_t index = 0; index < file_.lines().size(); ++index) {
            PresetLine line{index, wordsIn(file_.lines()[index])};
            const std::string first = line.words.empty() ? "#" : line.words[0];
            if (first == "#global" || first == "#hrtf" || first == "#decodermatrix" || first == "#end") {
                block = first;
            } else if (block == "#global" && first.starts_with('/')) {
                settings_[first] = std::move(line);
            } else if (block == "#hrtf" && !first.starts_with('#')) {
                responses_.push_back(file_.path().parent_path() /
                                     pathOfUtf8(responseNamedIn(file_.lines()[index])));
            } else if (block == "#decodermatrix" && !first.starts_with('#')) {
                if (std::ssize(rows_) == Decoder::kMaxOutputs || std::ssize(line.words) > kMaxFieldChannels) {
                    file_.fail(index, "a matrix has at most 64 rows of 64 numbers");
                }
                rows_.push_back(std::move(line));
            }
        }
        if (rows_.empty() || block == "#decodermatrix") {
            throw InputError(quotedName(file_.path()) +
                             " lacks a whole #DECODERMATRIX, up to its #END; it may be cut off.");
        }
    }

    /// The first of `choices` is the default.
    std::string choice(const std::string& name, const std::array<std::string, 3>& choices) const {
        const auto line = settings_.find(name);
        if (line == settings_.end()) {
            return choices[0];
        }
        if (line->second.words.size() < 2 || std::ranges::count(choices, line->second.words[1]) == 0) {
            file_.fail(line->second.index,
                       name + " must be " + choices[0] + ", " + choices[1] + " or " + choices[2]);
        }
        return line->second.words[1];
    }

    bool isOn(const std::string& name) const {
        return settings_.contains(name) && settings_.at(name).number(file_, 1) != 0;
    }

    /// From ambiX to third-order FuMa, for a channel that must be within it.
    const std::vector<ChannelMix::Route>& fumaRoutes(const PresetLine& row, int channel) const {
        if (channel >= std::ssize(toFuma_.routes)) {
            file_.fail(row.index, "FuMa stops at third order, which is 16 numbers");
        }
        return toFuma_.routes;
    }

    int acnOf(const PresetLine& row, int column) const {
        const std::string sequence = choice("/coeff_seq", {"acn", "fuma", "sid"});
        if (sequence != "sid") {
            return sequence == "acn" ? column : fumaRoutes(row, column)[column].from;
        }
        // In each order, cosine and sine alternate from the horizontal pair inwards.
        const int order = orderOfChannel(column);
        const int place = column - order * order;
        return order * (order + 1) + (order - place / 2) * (place % 2 == 0 ? 1 : -1);
    }

    double scaleOf(const PresetLine& row, int acn) const {
        const std::string scale = choice("/coeff_scale", {"sn3d", "n3d", "fuma"});
        return scale == "fuma"  ? std::ranges::find(fumaRoutes(row, acn), acn, &ChannelMix::Route::from)->gain
               : scale == "n3d" ? std::sqrt(2 * orderOfChannel(acn) + 1)
                                : 1;
    }

    double signOf(int acn) const {
        const int m = indexOfChannel(acn);
        const bool isOdd = m % 2 != 0;
        const std::array negations{isOn("/flip") && m < 0, isOn("/flop") && isOdd == (m >= 0),
                                   isOn("/flap") && (orderOfChannel(acn) + m) % 2 != 0,
                                   isOn("/invert_condon_shortley") && isOdd};
        return std::ranges::count(negations, true) % 2 == 0 ? 1 : -1;
    }

    const TextFile& file_;
    ChannelMix toFuma_ = fromAmbix(3, SoundFormat::Fuma, 16);
    std::map<std::string, PresetLine> settings_;
    std::vector<PresetLine> rows_;
    std::vector<std::filesystem::path> responses_;
};

} // namespace

SpeakerRig readAmbixPreset(const TextFile& file) {
    return AmbixPresetReader(file).read();
}

} // namespace periphon
