#pragma once

#include <span>
#include <utility>
#include <vector>

namespace periphon {

/// Gives back each value a fixed number of calls later.
class DelayLine {
public:
    explicit DelayLine(int frames, float initial = 0) : values_(frames, initial) {}

    float exchange(float value) {
        if (values_.empty()) {
            return value;
        }
        next_ = next_ + 1 == values_.size() ? 0 : next_ + 1;
        return std::exchange(values_[next_], value);
    }

private:
    std::vector<float> values_;
    std::size_t next_ = 0;
};

} // namespace periphon
