#include "hrir/measured_head.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/dsp/levels.h"
#include "engine/formats/info/media_info.h"
#include "hrir/sofa_file.h"

#include <map>

namespace periphon {
namespace {

constexpr unsigned kFewestDirections = 4;
constexpr unsigned kMostDirections = 70'000;

// A head's own response is over within a few milliseconds.
constexpr double kRoomSeconds = 0.015;
constexpr double kMostLateEnergyShare = 0.03;

std::string faultOfKind(const SofaFile& sofa) {
    if ((!sofa.dataType.starts_with("FIR") && sofa.dataType != "TF") || sofa.receivers != 2 ||
        sofa.measurements == 0 || sofa.length == 0) {
        return "holds no head-related impulse responses: it is " + sofa.conventions.substr(0, 40) +
               " data of type " + sofa.dataType.substr(0, 20) + " for " + std::to_string(sofa.receivers) +
               " receivers";
    }
    if (sofa.measurements < kFewestDirections || sofa.measurements > kMostDirections ||
        sofa.sourcePositions.values.size() != 3 * sofa.measurements) {
        return "does not give from 4 to 70000 source positions, one for each response";
    }
    return {};
}

std::string faultOfResponses(const SofaFile& sofa) {
    if (sofa.length > SofaFile::kMostValues ||
        sofa.responses.values.size() != 2 * sofa.measurements * sofa.length) {
        return "does not have one response for each ear and source position";
    }
    const std::vector<float>& rates = sofa.rates.values;
    if (rates.empty() || !(rates[0] >= kMinSampleRate && rates[0] <= kMaxSampleRate)) {
        return "has no sample rate from 8 to 384 kHz";
    }
    const std::size_t delays = sofa.delays.values.size();
    if (delays != 0 && delays != 2 && delays != 2 * sofa.measurements) {
        return "has a Data.Delay that does not fit its responses";
    }
    for (const SofaFile::Variable* variable : {&sofa.responses, &sofa.sourcePositions, &sofa.delays}) {
        if (!std::ranges::all_of(variable->values, [](float value) { return std::abs(value) < 1e9F; })) {
            return "has values that are not numbers";
        }
    }
    return std::ranges::all_of(sofa.responses.values, [](float value) { return value == 0; })
               ? "holds only silence"
               : "";
}

SofaFile loadSofa(const std::filesystem::path& path) {
    SofaFile sofa = loadSofaFile(path);
    std::string fault = faultOfKind(sofa);
    fault = fault.empty() && sofa.dataType == "TF" ? makeResponsesFromSpectra(sofa) : fault;
    fault = fault.empty() ? faultOfResponses(sofa) : fault;
    if (!fault.empty()) {
        throw InputError(quotedName(path) + " " + fault + ".");
    }
    return sofa;
}

/// Directions, each with its distance. Where libmysofa cannot read the type attribute, it is inferred from
/// the values.
std::vector<std::pair<Vector3, double>> pointsOf(const SofaFile::Variable& variable) {
    const std::vector<float>& values = variable.values;
    const std::string type = tags::lowerCase(variable.type);
    const bool cartesian = type == "cartesian" ||
                           (type != "spherical" &&
                            std::ranges::all_of(values, [](float value) { return std::abs(value) < 30; }));
    const Degrees unit = tags::lowerCase(variable.units).starts_with("rad") ? Degrees::fromRadians(1) : 1_deg;
    std::vector<std::pair<Vector3, double>> points;
    for (std::size_t at = 0; at + 2 < values.size(); at += 3) {
        const Vector3 point{values[at], values[at + 1], values[at + 2]};
        const Direction direction =
            cartesian ? Direction::of(point) : Direction{unit * point.x, unit * point.y};
        points.emplace_back(direction.unitVector(), cartesian ? std::sqrt(point.dot(point)) : point.z);
    }
    return points;
}

/// The source positions relative to the head, whichever way it faced.
std::vector<std::pair<Vector3, double>> positionsOf(const SofaFile& sofa) {
    auto positions = pointsOf(sofa.sourcePositions);
    const auto views = pointsOf(sofa.listenerViews);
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

/// Many files misplace their receivers, so tell the ears apart by their levels.
bool isFirstEarLouderFromTheRight(const MeasuredHead& head) {
    double leftwards = 0;
    for (int index = 0; index < std::ssize(head.directions); ++index) {
        const double first = energyOf(head.ears[0].channel(index));
        const double second = energyOf(head.ears[1].channel(index));
        leftwards += head.directions[index].y * (first - second) / (first + second + 1e-30);
    }
    return leftwards < -0.01 * static_cast<double>(head.directions.size());
}

void correctSwappedEars(const SofaFile& sofa, const std::filesystem::path& path, MeasuredHead& head) {
    if (!isFirstEarLouderFromTheRight(head)) {
        return;
    }
    if (const auto receivers = pointsOf(sofa.receiverPositions);
        receivers.size() == 2 && receivers[0].first.y < 0) {
        std::swap(head.ears[0], head.ears[1]);
        std::swap(head.delays[0], head.delays[1]);
        return;
    }
    for (Vector3& direction : head.directions) {
        direction.y = -direction.y;
    }
    head.warnings.push_back(
        {"mirrored-head", quotedName(path) +
                              " is mirrored: its left ear is the louder for sounds on the right. "
                              "Periphon has mirrored it back."});
}

/// The share of the responses' energy that comes well after their peaks.
double lateShareOf(const MeasuredHead& head) {
    double late = 0;
    double all = 0;
    for (const AudioBuffer& ear : head.ears) {
        for (int index = 0; index < ear.channels(); ++index) {
            const std::span<const float> response = ear.channel(index);
            const auto peak =
                std::ranges::max_element(response, {}, [](float sample) { return std::abs(sample); });
            const std::ptrdiff_t start =
                peak - response.begin() + std::lround(kRoomSeconds * head.sampleRate);
            late += energyOf(response.subspan(std::min(start, std::ssize(response))));
            all += energyOf(response);
        }
    }
    return late / all;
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
    const SofaFile sofa = loadSofa(path);
    const auto positions = positionsOf(sofa);
    const std::vector<int> kept = farthestOf(positions);
    const std::vector<float>& delays = sofa.delays.values;
    const auto taps = static_cast<int>(sofa.length);
    MeasuredHead head{static_cast<int>(std::lround(sofa.rates.values[0]))};
    head.ears.fill(AudioBuffer(static_cast<int>(kept.size()), taps));
    for (const int index : kept) {
        for (int ear = 0; ear < 2; ++ear) {
            const std::size_t response = std::size_t{2} * index + ear;
            std::copy_n(sofa.responses.values.data() + response * taps, taps,
                        head.ears.at(ear).channel(static_cast<int>(head.directions.size())).begin());
            head.delays.at(ear).push_back(delays.empty() ? 0 : delays[response % delays.size()]);
        }
        head.directions.push_back(positions[index].first);
    }
    if (!surroundsTheHead(head.directions)) {
        throw InputError(quotedName(path) + " has all its source positions on one side of the head.");
    }
    correctSwappedEars(sofa, path, head);
    if (const double late = lateShareOf(head); late > kMostLateEnergyShare) {
        head.warnings.push_back(
            {"room-in-head",
             quotedName(path) + " was measured in a room: " + std::to_string(std::lround(100 * late)) +
                 " % of its energy comes late. Its responses are cut to about 10 ms, so the room is "
                 "not heard, and the tone may be uneven. An anechoic head sounds truer."});
    }
    return head;
}

} // namespace periphon
