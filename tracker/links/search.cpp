#include "tracker/links/search.h"

#include "tracker/links/radio_links.h"

namespace periphon {

TrackerSearch::TrackerSearch(bool scans, std::function<void(const SearchResult&)> report)
    : report_(std::move(report)), scans_(scans) {
    sinceStart_.start();
    poll_.callOnTimeout([this] { look(); });
    poll_.start(bluetooth::kPollTime);
    look();
}

TrackerSearch::~TrackerSearch() = default;

void TrackerSearch::look() {
    const bluetooth::Adapter adapter = bluetooth::readAdapter();
    SearchResult result{
        wired_, QString::fromStdString(adapter.trouble.value_or(Warning()).message),
        adapter.trouble || !scans_ ||
            bluetooth::isSearchOver(adapter, std::chrono::milliseconds(sinceStart_.elapsed()))};
    for (const bluetooth::Device& device : adapter.devices) {
        if (device.hasName()) { // those that stay nameless are phones and beacons
            result.trackers << FoundTracker{
                {TrackerSpec::Kind::Bluetooth, device.address}, device.name, device.looksLikeTracker()};
        }
    }
    std::stable_partition(result.trackers.begin(), result.trackers.end(),
                          std::mem_fn(&FoundTracker::isLikely));
    if (result.isFinished) {
        poll_.stop();
        search_.reset();
    } else if (!search_) {
        search_ = std::make_unique<RadioSearch>();
    }
    if (std::exchange(last_, result) != result) {
        report_(result);
    }
}

} // namespace periphon
