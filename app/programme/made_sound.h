#pragma once

#include "engine/formats/info/media_info.h"

namespace periphon {

/// Sound that lies in no file.
inline SoundInfo madeSound(FieldShape shape, int sampleRate, double seconds, const char* how) {
    return {{{{{}, 0, shape.channels(), sampleRate, how, 0, seconds}}},
            {SoundFormat::Ambix, shape.headLocked},
            {Basis::Kind::Tagged, "its making"}};
}

} // namespace periphon
