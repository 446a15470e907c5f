// A value that may change along the timeline.
#pragma once

#include "engine/sphere/direction.h"

#include <algorithm>
#include <optional>
#include <vector>

namespace periphon {

/// Keys nearer together than this are the same key.
constexpr double kKeyGrainSeconds = 0.001;

inline double blend(double from, double to, double share) {
    return std::lerp(from, to, share);
}
/// Along the great circle, at an even pace. Between opposite points it goes round by the left.
Direction blend(const Direction& from, const Direction& to, double share);

inline double distanceBetween(double a, double b) {
    return std::abs(a - b);
}
inline double distanceBetween(const Direction& a, const Direction& b) {
    return angleBetween(a, b).value();
}

template <typename Value>
struct Key {
    double seconds = 0;
    Value value{};

    bool operator==(const Key&) const = default;
};

template <typename Value>
struct Lane {
    Value resting{};              ///< holds while there is no key
    std::vector<Key<Value>> keys; ///< in order of time
    std::optional<Value>
        held; ///< a control's value while it is recorded; overrides the keys, and is not stored

    /// Safe on the audio thread.
    Value at(double seconds) const {
        if (held || keys.empty()) {
            return held.value_or(resting);
        }
        const auto next = std::ranges::upper_bound(keys, seconds, {}, &Key<Value>::seconds);
        if (next == keys.begin() || next == keys.end()) {
            return next == keys.begin() ? next->value : keys.back().value;
        }
        const Key<Value>& last = *(next - 1);
        return blend(last.value, next->value, (seconds - last.seconds) / (next->seconds - last.seconds));
    }

    /// Erasing the last key leaves its value as the resting value.
    void erase(double from, double to) {
        resting = keys.empty() ? resting : Lane{resting, keys}.at(from);
        std::erase_if(keys, [&](const Key<Value>& key) {
            return key.seconds > from - kKeyGrainSeconds && key.seconds < to + kKeyGrainSeconds;
        });
    }

    /// Replaces all keys from the first of `take` to its last.
    void write(const std::vector<Key<Value>>& take) {
        erase(take.front().seconds, take.back().seconds);
        keys.insert(std::ranges::upper_bound(keys, take.front().seconds, {}, &Key<Value>::seconds),
                    take.begin(), take.end());
    }

    void moveKey(double from, double to) {
        const auto key = std::ranges::find_if(
            keys, [&](const Key<Value>& each) { return std::abs(each.seconds - from) < kKeyGrainSeconds; });
        if (key != keys.end()) {
            const Value value = key->value;
            erase(from, from);
            write({{to, value}});
        }
    }

    bool operator==(const Lane&) const = default;
};

/// The few keys that follow `take` to within `tolerance`, by Douglas and Peucker's method.
template <typename Value>
std::vector<Key<Value>> thinned(const std::vector<Key<Value>>& take, double tolerance) {
    std::vector<Key<Value>> kept{take.front()};
    std::size_t first = 0;
    for (std::vector ends(take.size() > 1 ? 1 : 0, take.size() - 1); !ends.empty();) {
        const Key<Value>& from = take[first];
        const Key<Value>& to = take[ends.back()];
        std::pair<double, std::size_t> worst{tolerance, 0};
        for (std::size_t index = first + 1; index < ends.back(); ++index) {
            const double share = (take[index].seconds - from.seconds) / (to.seconds - from.seconds);
            worst = std::max(worst,
                             {distanceBetween(blend(from.value, to.value, share), take[index].value), index});
        }
        if (worst.second > 0) {
            ends.push_back(worst.second);
        } else {
            kept.push_back(to);
            first = ends.back();
            ends.pop_back();
        }
    }
    return kept;
}

} // namespace periphon
