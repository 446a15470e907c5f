#pragma once

#include <algorithm>
#include <list>
#include <memory>
#include <mutex>

namespace periphon {

/// A least-recently-used cache for slow work. Any thread but the audio thread may use it.
template <typename Key, typename Result, std::size_t Capacity = 24>
class RecentResults {
public:
    template <typename Work>
    std::shared_ptr<const Result> get(const Key& key, Work work) {
        const std::lock_guard lock(mutex_);
        const auto known = std::ranges::find(entries_, key, &Entry::first);
        if (known != entries_.end()) {
            entries_.splice(entries_.begin(), entries_, known);
        } else {
            entries_.emplace_front(key, std::make_shared<const Result>(work()));
            if (entries_.size() > Capacity) {
                entries_.pop_back();
            }
        }
        return entries_.front().second;
    }

private:
    using Entry = std::pair<Key, std::shared_ptr<const Result>>;

    std::mutex mutex_;
    std::list<Entry> entries_;
};

} // namespace periphon
