#pragma once

#include "engine/mix/mix_settings.h"

#include <QString>

#include <functional>

namespace periphon {

struct ShowPlan {
    // These are stored in a show's file.
    std::vector<std::filesystem::path> files; ///< with none, the demo
    QString title;
    std::filesystem::path cardImage; ///< empty for Periphon's logo
    int loudestPercent = 100;
    std::optional<bool> followsHead; ///< for the picture; no value keeps the user's setting
    bool hasAudience = false;

    // These come from the command line alone.
    /// How long the card stays while no tracker works. With no value, the card waits for a cue.
    std::optional<double> cardSeconds = 5;
    double idleSeconds = 8;
    std::function<void(MixSettings&)> adjust; ///< the mix of each file
};

} // namespace periphon
