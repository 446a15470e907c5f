// Vorbis and ALAC prescribe an order for 3 to 8 speakers, and FFmpeg's decoders undo it. That scrambles a
// field whose writer, such as libsndfile or SoX, stored the channels as they came.
#pragma once

#include "engine/formats/info/media_info.h"
#include "engine/probe/sound/signal_survey.h"

namespace periphon {

/// Whether decoding moves any channel of the main tracks.
bool isReordered(const TrackSet& set);
/// The orders that can be chosen for these tracks, the standard one first.
std::vector<ChannelOrder> channelOrdersOf(const TrackSet& set);
/// Makes the main tracks give their channels in the stored order.
void takeStoredOrder(TrackSet& set);
struct StoredOrder {
    std::optional<ChannelInterpretation> interpretation; ///< the one that the levels fit in the stored order
    bool isClearlyRight = false;                         ///< the levels fit none in the standard order
};
/// `survey` is of the standard order.
StoredOrder judgeStoredOrder(const TrackSet& set, const SignalSurvey& survey);

} // namespace periphon
