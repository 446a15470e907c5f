// Tells the format of an untagged sound from its signal.
#pragma once

#include "engine/probe/sound/signal_survey.h"
#include "engine/sphere/channel_format.h"

namespace periphon {

/// What the signal says of the interpretation that is usual for the count of channels.
struct FormatVerdict {
    enum class Kind {
        Fits,     ///< nothing speaks against the usual interpretation
        Doubtful, ///< `other` is possible, but an ordinary mix in the usual interpretation may have such a
                  ///< signal too
        Unclear,  ///< the signal speaks against the usual interpretation, and `other` is only the likeliest
        Clear     ///< the sound is `other`
    };

    Kind kind = Kind::Fits;
    std::optional<ChannelInterpretation> other;
    bool isRawArray = false; ///< the channels seem to be the capsules of a large microphone
};

/// `channels` are the first of the survey; any after them are a separate head-locked pair. They must
/// be four or more, and have a usual interpretation.
FormatVerdict judgeFormat(const SignalSurvey& survey, int channels);

} // namespace periphon
