#include "engine/probe/sound/channel_order.h"

#include "engine/probe/sound/signal_clues.h"
#include "engine/probe/sound/youtube_order.h"

#include <numeric>

namespace periphon {
namespace {

std::vector<int> countingUp(int count) {
    std::vector<int> numbers(count);
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

/// For each stored channel, where the decoder puts it.
std::vector<int> decodedPlacesOf(const TrackInfo& track) {
    using Places = std::map<int, std::vector<int>>;
    static const Places vorbis{{3, {0, 2, 1}},
                               {5, {0, 2, 1, 3, 4}},
                               {6, {0, 2, 1, 4, 5, 3}},
                               {7, {0, 2, 1, 5, 6, 4, 3}},
                               {8, {0, 2, 1, 6, 7, 4, 5, 3}}};
    static const Places alac{
        {3, {2, 0, 1}},          {4, {2, 0, 1, 3}},          {5, {2, 0, 1, 3, 4}},
        {6, {2, 0, 1, 4, 5, 3}}, {7, {2, 0, 1, 4, 5, 6, 3}}, {8, {2, 6, 7, 0, 1, 4, 5, 3}}};
    const Places& places = track.codec == "alac" ? alac : vorbis;
    return (track.codec == "alac" || track.codec == "vorbis") && places.contains(track.codedChannels)
               ? places.at(track.codedChannels)
               : countingUp(track.codedChannels);
}

} // namespace

bool isReordered(const TrackSet& set) {
    return std::ranges::any_of(
        set.main, [](const TrackInfo& track) { return !std::ranges::is_sorted(decodedPlacesOf(track)); });
}

std::vector<ChannelOrder> channelOrdersOf(const TrackSet& set) {
    std::vector orders{ChannelOrder::Standard};
    if (isReordered(set)) {
        orders.push_back(ChannelOrder::Stored);
    }
    if (fitsYoutubeOrder(set)) {
        orders.push_back(ChannelOrder::Youtube);
    }
    return orders;
}

void takeStoredOrder(TrackSet& set) {
    for (TrackInfo& track : set.main) {
        const std::vector<int> places = decodedPlacesOf(track);
        if (std::ranges::is_sorted(places)) {
            continue;
        }
        track.unpacking =
            track.unpacking.value_or(ChannelMix::selecting(track.codedChannels, 0, track.codedChannels));
        for (ChannelMix::Route& route : track.unpacking->routes) {
            route.from = places.at(route.from);
        }
    }
}

StoredOrder judgeStoredOrder(const TrackSet& set, const SignalSurvey& survey) {
    std::vector<int> stored;
    for (const TrackInfo& track : set.main) {
        const auto first = static_cast<int>(stored.size());
        for (const int place : track.unpacking ? countingUp(track.channels()) : decodedPlacesOf(track)) {
            stored.push_back(first + place);
        }
    }
    std::optional<ChannelInterpretation> best;
    double misfitAsStored = 0.2;
    double misfitAsDecoded = 1;
    for (const ChannelInterpretation& interpretation : interpretationsOf(set.mainChannels())) {
        using enum SoundFormat;
        if (interpretation.isSpeakerFeeds() || interpretation.format == AFormat ||
            interpretation.format == TbeLegacy) {
            continue;
        }
        misfitAsDecoded =
            std::min(misfitAsDecoded, misfitOfLevels(survey, interpretation, countingUp(set.mainChannels())));
        // The usual interpretations come first, and one with fewer demands must do clearly better.
        if (const double misfit = misfitOfLevels(survey, interpretation, stored);
            misfit < misfitAsStored - (best ? 0.05 : 0)) {
            misfitAsStored = misfit;
            best = interpretation;
        }
    }
    return {best, best && misfitAsDecoded > 2 * misfitAsStored + 0.05};
}

} // namespace periphon
