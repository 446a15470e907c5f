#pragma once

#include "app/project/document.h"
#include "engine/playback/player.h"

namespace periphon {

/// Which stems are soloed. Solo affects only the player, and is never stored in the project.
class Soloing : public QObject {
    Q_OBJECT

public:
    Soloing(const Document& document, Player& player);

    bool isAnySoloed() const { return !soloed_.empty(); }
    bool isSoloed(const Stem& stem) const { return soloed_.contains(stem.sound.id); }
    /// Whether mute and solo let the stem sound.
    bool isHeard(const Stem& stem) const { return !stem.isMuted && (soloed_.empty() || isSoloed(stem)); }
    void setSoloed(const Stem& stem, bool isSoloed);

signals:
    void changed();

private:
    void set(const SoloedStems& soloed);

    Player& player_;
    SoloedStems soloed_;
};

} // namespace periphon
