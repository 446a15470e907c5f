#pragma once

#include "app/programme/programme.h"
#include "engine/playback/player.h"

namespace periphon {

/// What a deck plays as the programme's main sound, beneath any stems: a file, a live input, or one of
/// several renders. The last two reach the mixer in the audio callback, so that they can change with no
/// delay.
class Recording {
public:
    virtual ~Recording() = default;

    /// Of the channels that the mixer gets from it.
    virtual FieldShape shape() const = 0;
    /// What the reading thread reads: those channels, then the stems', then any of the recording's own.
    virtual std::unique_ptr<FieldSource> openWithStems() const = 0;
    /// Sets up its part in the audio callback.
    virtual void attachTo(Deck& /*deck*/) const {}
};

/// The programme must outlive it.
std::unique_ptr<Recording> recordingOf(const Programme& programme, int deckRate);

} // namespace periphon
