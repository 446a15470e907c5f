#pragma once

#include <array>
#include <atomic>

namespace periphon {

/// Passes the newest value from one thread to one other. Neither ever waits (a triple buffer).
template <typename T>
class LatestValue {
public:
    void write(const T& value) {
        slots_[writing_] = value;
        writing_ = spare_.exchange(writing_ | kFresh, std::memory_order_acq_rel) & ~kFresh;
    }

    const T& read() {
        if ((spare_.load(std::memory_order_relaxed) & kFresh) != 0) {
            reading_ = spare_.exchange(reading_, std::memory_order_acq_rel) & ~kFresh;
        }
        return slots_[reading_];
    }

private:
    static constexpr int kFresh = 4;

    std::array<T, 3> slots_{};
    int writing_ = 0;
    int reading_ = 1;
    std::atomic<int> spare_ = 2;
};

} // namespace periphon
