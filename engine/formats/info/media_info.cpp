#include "engine/formats/info/media_info.h"

#include "engine/base/keys.h"

#include <numeric>

namespace periphon {
namespace {

constexpr std::array kChannelOrders{"standard", "stored", "youtube"};

} // namespace

std::string keyOf(ChannelOrder order) {
    return keyAmong(kChannelOrders, order);
}

std::optional<ChannelOrder> channelOrderFromKey(const std::string& key) {
    return fromKey<ChannelOrder>(kChannelOrders, key);
}

int TrackSet::mainChannels() const {
    return std::accumulate(main.begin(), main.end(), 0,
                           [](int sum, const TrackInfo& track) { return sum + track.channels(); });
}

double TrackSet::duration() const {
    return std::ranges::max(all(), {}, &TrackInfo::duration).duration;
}

std::vector<TrackInfo> TrackSet::all() const {
    std::vector<TrackInfo> tracks = main;
    if (pair) {
        tracks.push_back(*pair);
    }
    return tracks;
}

FieldShape SoundInfo::shape() const {
    const int order = orderOf(interpretation, tracks.mainChannels()).value();
    return {order, order == 0 || interpretation.withPair || tracks.pair.has_value()};
}

void MediaInfo::warn(const Warning& warning, const std::optional<Offer>& offer) {
    if (std::ranges::find(warnings, warning.code, &Warning::code) != warnings.end()) {
        return;
    }
    warnings.push_back(warning);
    if (offer) {
        offers[warning.code] = *offer;
    }
}

void MediaInfo::warnAll(const std::vector<Warning>& more) {
    for (const Warning& warning : more) {
        warn(warning);
    }
}

Timebase MediaInfo::timebase() const {
    Timebase timebase{frameRate(), picture ? picture->start : std::nullopt};
    if (const double start = sound && !picture ? sound->tracks.main.front().timeOfDay : 0; start > 0) {
        timebase.start = timebase.at(start);
    }
    return timebase;
}

} // namespace periphon
