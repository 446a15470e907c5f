#pragma once

#include "app/programme/programme.h"
#include "engine/playback/player.h"

namespace periphon {

/// All of a programme's sound, opened for playing: mix 1 with its stems or its live input, and any compared
/// mixes.
class DeckSound {
public:
    /// Throws InputError.
    DeckSound(const Programme& programme, int rate);

    std::unique_ptr<Deck> intoDeck(std::unique_ptr<Decoder> decoder, const Deck::Setup& setup) &&;

private:
    std::unique_ptr<FieldSource> source_;
    std::unique_ptr<Mixer> mixer_;
    std::unique_ptr<MixSwitch> mixSwitch_;
    StemSolo solo_;
    std::unique_ptr<LiveReader> live_;
};

} // namespace periphon
