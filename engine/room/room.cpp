#include "engine/room/room.h"

#include "engine/platform/file_stamp.h"

#include <mutex>
#include <numeric>

namespace periphon {

const std::array<Vector3, kBeams>& beamDirections() {
    // McLaren's improved snub cube: one point, under the 24 rotations of a cube.
    static const std::array<Vector3, kBeams> directions = [] {
        constexpr std::array kPoint{0.8662468181078206, 0.4225186537611115, 0.2666354015167047};
        std::array<Vector3, kBeams> all;
        for (int index = 0; index < kBeams; ++index) {
            const int first = index % 3;
            const int step = index % 6 < 3 ? 1 : 2;
            const double x = index / 6 % 2 == 0 ? 1 : -1;
            const double y = index < 12 ? 1 : -1;
            all.at(index) = {x * kPoint.at(first), y * kPoint.at((first + step) % 3),
                             (step == 1 ? x * y : -x * y) * kPoint.at((first + 2 * step) % 3)};
        }
        return all;
    }();
    return directions;
}

Room::Room(AudioBuffer beams, double criticalMetres)
    : beams_(std::move(beams)), criticalMetres_(criticalMetres) {
    for (int one = 0; one < kBeams; ++one) {
        for (int other = 0; other <= one; ++other) {
            const std::span<const float> response = beams_.channel(one);
            const double product =
                std::transform_reduce(response.begin(), response.end(), beams_.channel(other).begin(), 0.0);
            // Loudness goes by half the power of W, X, Y and Z together.
            products_.at(one).at(other) = products_.at(other).at(one) = static_cast<float>(
                product * (1 + beamDirections().at(one).dot(beamDirections().at(other))) / 2);
        }
    }
}

float Room::powerOf(const BeamGains& sends) const {
    BeamGains sums{};
    for (int one = 0; one < kBeams; ++one) {
        addScaled(products_[one], sends[one], sums);
    }
    return std::inner_product(sums.begin(), sums.end(), sends.begin(), 0.0F);
}

std::shared_ptr<const Room> roomFor(const RoomSettings::Choice& choice, int sampleRate) {
    using CacheKey = std::tuple<RoomSettings::Choice, int, FileStamp>;
    static std::mutex mutex;
    static std::pair<CacheKey, std::shared_ptr<const Room>> last;
    if (choice.isNone()) {
        return nullptr;
    }
    const CacheKey key{choice, sampleRate, FileStamp::of(choice.file)};
    if (const std::lock_guard lock(mutex); last.first == key) {
        return last.second;
    }
    const auto* builtIn = std::ranges::find(kBuiltInRooms, choice.name, &BuiltInRoom::name);
    if (choice.file.empty() && builtIn == kBuiltInRooms.end()) {
        throw InputError("There is no built-in room called \"" + choice.name + "\".");
    }
    auto room = std::make_shared<const Room>(choice.file.empty() ? synthesiseRoom(*builtIn, sampleRate)
                                                                 : readRoom(probeRoom(choice), sampleRate));
    const std::lock_guard lock(mutex);
    last = {key, room};
    return room;
}

} // namespace periphon
