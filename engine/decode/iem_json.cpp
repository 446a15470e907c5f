#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/decode/rig_files.h"
#include "engine/sphere/harmonics.h"

#include <nlohmann/json.hpp>

namespace periphon {
namespace {

using Json = nlohmann::json;

class IemReader {
public:
    explicit IemReader(const TextFile& file) : file_(file) {}

    SpeakerRig read() const {
        const Json root = parse();
        const Json& speakers = member(member(root, "loudspeakerlayout"), "loudspeakers");
        const Json& list = speakers.is_array() ? speakers : member(member(root, "genericlayout"), "elements");
        const Json& decoder = member(root, "decoder");
        if (!list.is_array() && !decoder.is_object()) {
            fail("there is neither a LoudspeakerLayout nor a Decoder");
        }
        SpeakerRig rig;
        for (const Json& entry : list) {
            // Imaginary speakers only close the hull, which the decoder's design does for itself.
            if (!isTrue(member(entry, "isimaginary"))) {
                rig.speakers.push_back(speakerOf(entry, static_cast<int>(rig.speakers.size())));
            }
        }
        std::ranges::stable_sort(rig.speakers, {}, &Speaker::channel);
        if (decoder.is_object()) {
            readDecoder(decoder, rig);
        }
        return rig;
    }

private:
    [[noreturn]] void fail(const std::string& cause) const {
        throw InputError("In " + quotedName(file_.path()) + ", " + cause + ".");
    }

    /// In lower case, since no key or word of the format depends on its case.
    Json parse() const {
        constexpr int kDeepest = 32;
        const std::string text = tags::lowerCase(file_.text());
        try {
            return Json::parse(
                text,
                [this](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
                    if (depth > kDeepest) {
                        fail("the brackets nest more than 32 deep");
                    }
                    return true;
                },
                true, true);
        } catch (const Json::parse_error& error) {
            const std::string_view before =
                std::string_view(text).substr(0, std::max<std::size_t>(error.byte, 1) - 1);
            file_.fail(std::ranges::count(before, '\n'),
                       "this is not JSON; look for a missing bracket, a stray comma, a decimal comma, or "
                       "typographic quotes, spaces or minus signs");
        } catch (const Json::exception&) {
            fail("a number is too large");
        }
    }

    static const Json& member(const Json& object, const char* key) {
        static const Json nothing;
        return object.is_object() && object.contains(key) ? object[key] : nothing;
    }

    static bool isTrue(const Json& value) { return value == true || value == "true" || value == 1; }

    double number(const Json& value, const std::string& what, double lowest, double highest,
                  std::optional<double> usual = {}) const {
        const std::optional<double> found = value.is_null()     ? usual
                                            : value.is_number() ? value.get<double>()
                                            : value.is_string()
                                                ? parseNumber(tags::trimmed(value.get<std::string>()))
                                                : std::nullopt;
        if (!found || *found < lowest || *found > highest) {
            fail(what + (value.is_null()
                             ? " is missing"
                             : " cannot be " +
                                   value.dump(-1, ' ', false, Json::error_handler_t::replace).substr(0, 30)));
        }
        return *found;
    }

    int channel(const Json& value, const std::string& what, int usual) const {
        return static_cast<int>(number(value, what, 1, 64, usual + 1)) - 1;
    }

    Speaker speakerOf(const Json& entry, int place) const {
        const std::string which = " of speaker " + std::to_string(place + 1);
        const int output = channel(member(entry, "channel"), "the Channel" + which, place);
        return {std::to_string(output + 1),
                Direction{Degrees(number(member(entry, "azimuth"), "the Azimuth" + which, -360, 360)),
                          Degrees(number(member(entry, "elevation"), "the Elevation" + which, -90, 90))},
                number(member(entry, "radius"), "the Radius" + which, 0, kFarthestMetres, 0), output,
                number(member(entry, "gain"), "the Gain" + which, -100, 100, 1)};
    }

    void readDecoder(const Json& decoder, SpeakerRig& rig) const {
        const Json& rows = member(decoder, "matrix");
        const Json& routing = member(decoder, "routing");
        const auto columns = static_cast<int>(rows.is_array() && !rows.empty() ? rows[0].size() : 0);
        if (columns < 1 || columns > kMaxFieldChannels || !orderWithChannels(columns) ||
            (!routing.is_null() && (!routing.is_array() || routing.size() != rows.size()))) {
            fail("the Decoder needs a Matrix with 4, 9, 16 ... 64 columns, and a Routing entry for each row");
        }
        const Json& scale = member(decoder, "expectedinputnormalization");
        const Json& weights = member(decoder, "weights");
        if ((scale != "n3d" && scale != "sn3d") ||
            (!weights.is_null() && weights != "none" && weights != "maxre" && weights != "inphase")) {
            fail("ExpectedInputNormalization must be n3d or sn3d, and Weights maxrE, inPhase or none");
        }
        const std::vector<Speaker> layout = std::exchange(rig.speakers, {});
        rig.kind = SpeakerRig::Kind::Matrix;
        rig.matrix.all = {columns, static_cast<int>(rows.size())};
        for (int row = 0; row < rig.matrix.all.outputs; ++row) {
            const std::string which = "row " + std::to_string(row + 1) + " of the Matrix";
            if (!rows[row].is_array() || std::ssize(rows[row]) != columns) {
                fail(which + " has another length than the first");
            }
            for (int acn = 0; acn < columns; ++acn) {
                rig.matrix.all.routes.push_back(
                    {acn, row,
                     number(rows[row][acn], "a gain in " + which, -100, 100) *
                         (scale == "n3d" ? std::sqrt(2 * orderOfChannel(acn) + 1) : 1)});
            }
            const int output =
                channel(routing.is_null() ? routing : routing[row], "the Routing of " + which, row);
            const auto placed = std::ranges::find(layout, output, &Speaker::channel);
            rig.speakers.push_back(placed != layout.end()
                                       ? *placed
                                       : Speaker{.name = std::to_string(output + 1), .channel = output});
            rig.speakers.back().gain = 1; // the matrix already includes the gain
        }
        if (!isTrue(member(decoder, "weightsalreadyapplied"))) {
            rig.weights = weights == "maxre"     ? SpeakerRig::Weights::MaxRe
                          : weights == "inphase" ? SpeakerRig::Weights::InPhase
                                                 : SpeakerRig::Weights::None;
        }
        if (const double subwoofer =
                number(member(decoder, "subwooferchannel"), "the SubwooferChannel", -1, 64, 0);
            subwoofer >= 1) {
            rig.speakers.push_back(
                {.name = "Sub", .channel = static_cast<int>(subwoofer) - 1, .isSubwoofer = true});
        }
    }

    const TextFile& file_;
};

} // namespace

SpeakerRig readIemJson(const TextFile& file) {
    return IemReader(file).read();
}

} // namespace periphon
