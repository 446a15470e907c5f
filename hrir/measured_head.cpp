#include "hrir/measured_head.h"

#include "engine/c_handle.h"
#include "engine/media/file_name.h"
#include "engine/media/media_info.h"
#include "engine/media/patched_file.h"
#include "engine/media/tags/text.h"

#include <mysofa.h>

#include <map>

namespace periphon {
namespace {

constexpr std::int64_t kLargestBytes = std::int64_t{512} << 20;
constexpr const char* kUnreadable =
    "stored in a way that libmysofa cannot read. Save it again with the SOFA Toolbox, in 64-bit numbers";
constexpr unsigned kFewestDirections = 4;
constexpr unsigned kMostDirections = 70'000;

std::string attributeOf(MYSOFA_ATTRIBUTE* attributes, std::string name) {
    const char* value = mysofa_getAttribute(attributes, name.data());
    return value != nullptr ? value : "";
}

std::span<const float> valuesOf(const MYSOFA_ARRAY& array) {
    return {array.values, array.values != nullptr ? array.elements : 0};
}

/// mysofa_check also refuses heads that are sound, over such things as where the ears are said to be.
std::string faultOf(const MYSOFA_HRTF& sofa) {
    const std::string type = attributeOf(sofa.attributes, "DataType");
    const std::size_t samples = std::size_t{sofa.M} * sofa.R * sofa.N;
    if (!type.starts_with("FIR") || sofa.R != 2 || samples == 0) {
        return "holds no head-related impulse responses: it is " +
               attributeOf(sofa.attributes, "SOFAConventions").substr(0, 40) + " data of type " +
               type.substr(0, 20) + " for " + std::to_string(sofa.R) + " receivers";
    }
    if (valuesOf(sofa.DataIR).size() != samples) {
        return std::string("has responses that are ") + kUnreadable;
    }
    if (valuesOf(sofa.SourcePosition).size() != std::size_t{3} * sofa.M || sofa.M < kFewestDirections ||
        sofa.M > kMostDirections) {
        return "does not give from 4 to 70000 source positions, one for each response";
    }
    const std::span<const float> rates = valuesOf(sofa.DataSamplingRate);
    if (rates.empty() || !(rates[0] >= kMinSampleRate && rates[0] <= kMaxSampleRate)) {
        return "has no sample rate from 8 to 384 kHz";
    }
    const std::size_t delays = valuesOf(sofa.DataDelay).size();
    if (delays != 0 && delays != 2 && delays != std::size_t{2} * sofa.M) {
        return "has a Data.Delay that does not fit its responses";
    }
    for (const MYSOFA_ARRAY* array : {&sofa.DataIR, &sofa.SourcePosition, &sofa.DataDelay}) {
        if (!std::ranges::all_of(valuesOf(*array), [](float value) { return std::abs(value) < 1e9F; })) {
            return std::string("has values that are not numbers, or are ") + kUnreadable;
        }
    }
    return std::ranges::all_of(valuesOf(sofa.DataIR), [](float value) { return value == 0; })
               ? "holds only silence"
               : "";
}

/// Each with its distance. libmysofa cannot read some kinds of text, and then the numbers must tell.
std::vector<std::pair<Vector3, double>> pointsOf(const MYSOFA_ARRAY& array) {
    const std::span<const float> values = valuesOf(array);
    const std::string type = tags::lowerCase(attributeOf(array.attributes, "Type"));
    const bool cartesian = type == "cartesian" ||
                           (type != "spherical" &&
                            std::ranges::all_of(values, [](float value) { return std::abs(value) < 30; }));
    const Degrees unit = tags::lowerCase(attributeOf(array.attributes, "Units")).starts_with("rad")
                             ? Degrees::fromRadians(1)
                             : 1_deg;
    std::vector<std::pair<Vector3, double>> points;
    for (std::size_t at = 0; at + 2 < values.size(); at += 3) {
        const Vector3 point{values[at], values[at + 1], values[at + 2]};
        const Direction direction =
            cartesian ? Direction::of(point) : Direction{unit * point.x, unit * point.y};
        points.emplace_back(direction.unitVector(), cartesian ? std::sqrt(point.dot(point)) : point.z);
    }
    return points;
}

/// As the head sees them, wherever it faced.
std::vector<std::pair<Vector3, double>> positionsOf(const MYSOFA_HRTF& sofa) {
    auto positions = pointsOf(sofa.SourcePosition);
    const auto views = pointsOf(sofa.ListenerView);
    for (std::size_t index = 0; !views.empty() && index < positions.size(); ++index) {
        positions[index].first = Orientation::facing(Direction::of(views[index % views.size()].first))
                                     .inverse()
                                     .apply(positions[index].first);
    }
    return positions;
}

bool surroundsTheHead(const std::vector<Vector3>& directions) {
    return std::ranges::any_of(directions,
                               [&](const Vector3& each) { return each.dot(directions.front()) < 0; });
}

/// Many files misplace their receivers but have the left ear first, so the sound must agree as well.
bool hasRightEarFirst(const MYSOFA_HRTF& sofa, const MeasuredHead& head) {
    double leftwards = 0;
    for (int index = 0; index < std::ssize(head.directions); ++index) {
        for (const float sample : head.ears[0].channel(index)) {
            leftwards += head.directions[index].y * sample * sample;
        }
    }
    const auto receivers = pointsOf(sofa.ReceiverPosition);
    return leftwards < 0 && receivers.size() == 2 && receivers[0].first.y < 0;
}

/// A measurement is left out if its direction was also measured from clearly farther away.
std::vector<int> farthestOf(const std::vector<std::pair<Vector3, double>>& positions) {
    const auto placeOf = [](const Vector3& unit) {
        return std::array{std::lround(200 * unit.x), std::lround(200 * unit.y), std::lround(200 * unit.z)};
    };
    std::map<std::array<long, 3>, double> farthest;
    for (const auto& [unit, metres] : positions) {
        farthest[placeOf(unit)] = std::max(farthest[placeOf(unit)], metres);
    }
    std::vector<int> kept;
    for (int index = 0; index < std::ssize(positions); ++index) {
        if (std::max(0.0, positions[index].second) >= 0.95 * farthest[placeOf(positions[index].first)]) {
            kept.push_back(index);
        }
    }
    return kept;
}

} // namespace

MeasuredHead readSofa(const std::filesystem::path& path) {
    if (PatchedFile(path).size() > kLargestBytes) {
        throw InputError(quotedName(path) + " is larger than 512 MiB, the limit for a head.");
    }
    int error = MYSOFA_OK;
    const CHandle<MYSOFA_HRTF, mysofa_free> sofa(mysofa_load(absolute(path).string().c_str(), &error));
    if (!sofa || error != MYSOFA_OK) {
        throw InputError(quotedName(path) + " is cut off, is not a SOFA file, or is " + kUnreadable + ".");
    }
    if (const std::string fault = faultOf(*sofa); !fault.empty()) {
        throw InputError(quotedName(path) + " " + fault + ".");
    }
    const auto positions = positionsOf(*sofa);
    const std::vector<int> kept = farthestOf(positions);
    const std::span<const float> delays = valuesOf(sofa->DataDelay);
    const auto taps = static_cast<int>(sofa->N);
    MeasuredHead head{static_cast<int>(std::lround(sofa->DataSamplingRate.values[0]))};
    head.ears.fill(AudioBuffer(static_cast<int>(kept.size()), taps));
    for (const int index : kept) {
        for (int ear = 0; ear < 2; ++ear) {
            const std::size_t response = std::size_t{2} * index + ear;
            std::copy_n(sofa->DataIR.values + response * taps, taps,
                        head.ears.at(ear).channel(static_cast<int>(head.directions.size())).begin());
            head.delays.at(ear).push_back(delays.empty() ? 0 : delays[response % delays.size()]);
        }
        head.directions.push_back(positions[index].first);
    }
    if (!surroundsTheHead(head.directions)) {
        throw InputError(quotedName(path) + " has all its source positions on one side of the head.");
    }
    if (hasRightEarFirst(*sofa, head)) {
        std::swap(head.ears[0], head.ears[1]);
        std::swap(head.delays[0], head.delays[1]);
    }
    return head;
}

} // namespace periphon
