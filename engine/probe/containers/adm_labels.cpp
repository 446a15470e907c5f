#include "engine/probe/containers/adm_labels.h"

#include "engine/base/file_name.h"

#include <set>

namespace periphon {
namespace {

using AdmTracks = std::vector<tags::AdmTrack>;
using AdmKind = tags::AdmTrack::Type;

AdmTracks admTracksOf(AdmTracks tracks, AdmKind type) {
    std::erase_if(tracks, [=](const tags::AdmTrack& each) { return each.type != type; });
    return tracks;
}

/// The speakers of each pack, the widest first. A pack that is used twice, as for two languages, counts once.
std::vector<AdmTracks> bedsAmong(const AdmTracks& tracks) {
    std::vector<AdmTracks> beds;
    for (const tags::AdmTrack& track : tracks) {
        if (track.type != AdmKind::Speaker && track.type != AdmKind::Binaural) {
            continue;
        }
        auto bed =
            std::ranges::find(beds, track.pack, [](const AdmTracks& each) { return each.front().pack; });
        bed = bed != beds.end() ? bed : beds.emplace(beds.end());
        if (std::ranges::none_of(*bed, [&](const tags::AdmTrack& other) {
                return other.channel == track.channel ||
                       (!track.definition.empty() && other.definition == track.definition);
            })) {
            bed->push_back(track);
        }
    }
    std::ranges::stable_sort(beds, std::greater(), &AdmTracks::size);
    return beds;
}

SpeakerLayout layoutOfBed(const AdmTracks& bed) {
    SpeakerLabels labels;
    for (const tags::AdmTrack& speaker : bed) {
        labels.push_back(speaker.label.value_or(SpeakerLabel::Centre));
    }
    SpeakerLayout layout = layoutOf(labels);
    for (std::size_t index = 0; index < bed.size(); ++index) {
        layout[index] = bed[index].direction ? bed[index].direction : layout[index];
    }
    return layout;
}

/// With the left first; empty unless the bed is one speaker or ear on each side.
AdmTracks asPair(AdmTracks bed) {
    const SpeakerLayout layout = layoutOfBed(bed);
    if (bed.size() != 2 || !layout[0] || !layout[1] ||
        layout[0]->unitVector().y * layout[1]->unitVector().y >= 0) {
        return {};
    }
    return layout[0]->unitVector().y > 0 ? bed : AdmTracks{bed[1], bed[0]};
}

std::string refusalOfObjects(const tags::Adm& adm, const TrackInfo& track) {
    const std::size_t objects = admTracksOf(adm.tracks, AdmKind::Object).size();
    const std::vector<AdmTracks> beds = bedsAmong(adm.tracks);
    const bool hasBed = std::ranges::any_of(
        adm.tracks, [](const tags::AdmTrack& each) { return each.pack.starts_with("ap_0001"); });
    const std::string bed = !beds.empty() ? "a " + nameOf(layoutOfBed(beds.front())) + " bed and "
                            : hasBed      ? "a bed and "
                                          : "";
    return quotedName(track.path) + " is " + (adm.isAtmos ? "a Dolby Atmos master in ADM" : "an ADM file") +
           ", with " + bed +
           (objects == 0 ? "matrixed channels"
                         : std::to_string(objects) + (objects == 1 ? " object" : " objects")) +
           ". It is not a sound field, and Periphon does not render such a file. Render it to ambiX or to a "
           "speaker layout such as 7.1.4, and open that.";
}

/// Where each ambiX channel is stored in a whole set of this format, and at what gain.
ChannelMix::Route storedAs(SoundFormat format, int order, int acn) {
    const ChannelMix mix = fromAmbix(order, format, channelsOfOrder(order));
    return *std::ranges::find(mix.routes, acn, &ChannelMix::Route::from);
}

/// Harmonics that a file leaves out are silent. Of any that it has twice, the first counts.
void unpackHoa(const AdmTracks& hoa, TrackInfo& track) {
    constexpr int kHighestOfFuma = 3;
    const int order = std::max(1, orderOfChannel(std::ranges::max(hoa, {}, &tags::AdmTrack::acn).acn));
    const bool hasFuma = std::ranges::count(hoa, SoundFormat::Fuma, &tags::AdmTrack::normalisation) > 0;
    if (order > (hasFuma ? kHighestOfFuma : kMaxOrder)) {
        track.obstacle = quotedName(track.path) + " holds ADM's HOA of order " + std::to_string(order) +
                         ". Up to 7th order can be played, and in FuMa up to 3rd.";
        return;
    }
    track.interpretation = {hoa.front().normalisation};
    ChannelMix mix{track.codedChannels, channelsOfOrder(order)};
    std::set<int> taken;
    for (const tags::AdmTrack& each : hoa) {
        if (taken.insert(each.acn).second) {
            const ChannelMix::Route place = storedAs(hoa.front().normalisation, order, each.acn);
            mix.routes.push_back(
                {each.channel, place.to, place.gain / storedAs(each.normalisation, order, each.acn).gain});
        }
    }
    track.unpacking = mix;
}

void appendChannels(const AdmTracks& bed, ChannelMix& mix) {
    for (const tags::AdmTrack& speaker : bed) {
        mix.routes.push_back({speaker.channel, mix.outputs++});
    }
}

} // namespace

void applyAdm(const tags::Adm& adm, TrackInfo& track) {
    if (!admTracksOf(adm.tracks, AdmKind::Object).empty() ||
        !admTracksOf(adm.tracks, AdmKind::Matrix).empty()) {
        track.obstacle = refusalOfObjects(adm, track);
        return;
    }
    const AdmTracks hoa = admTracksOf(adm.tracks, AdmKind::Hoa);
    const std::vector<AdmTracks> beds = bedsAmong(adm.tracks);
    const bool fits =
        std::ranges::max(adm.tracks, {}, &tags::AdmTrack::channel).channel < track.codedChannels;
    if (!fits || !admTracksOf(adm.tracks, AdmKind::Unknown).empty() ||
        (hoa.empty() && std::ssize(beds.front()) > kMaxSoundChannels)) {
        track.warnings.push_back(
            {"unfit-tag", "The ADM metadata of " + quotedName(track.path) +
                              " is incomplete or does not fit its channels, so it is passed over."});
        return;
    }
    if (hoa.empty()) {
        const AdmTracks pair = asPair(beds.front());
        appendChannels(pair.empty() ? beds.front() : pair,
                       track.unpacking.emplace(ChannelMix{track.codedChannels}));
        track.interpretation = ChannelInterpretation::ofSpeakers(layoutOfBed(beds.front()));
    } else {
        unpackHoa(hoa, track);
    }
    if (!track.unpacking || !track.interpretation) {
        return;
    }
    track.tag = "its ADM metadata";
    const AdmTracks pair = !hoa.empty() && beds.size() == 1 ? asPair(beds.front()) : AdmTracks();
    appendChannels(pair, *track.unpacking);
    track.interpretation->withPair = !pair.empty();
    if (const auto others = track.codedChannels - std::ssize(track.unpacking->routes);
        others > 0 || !pair.empty()) {
        track.warnings.push_back(
            {"extra-channels",
             quotedName(track.path) + " has " +
                 (others > 0 ? std::to_string(others) + " more channels beside its " +
                                   (hoa.empty() ? "widest bed" : "field") + "; they are not played."
                             : "a stereo pair beside its field; it is taken as head-locked.")});
    }
}

} // namespace periphon
