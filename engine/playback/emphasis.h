#pragma once

#include "engine/base/handover.h"
#include "engine/dsp/smooth_gain.h"
#include "engine/sphere/field_source.h"

namespace periphon {

/// What a listener brings out of a mix, without changing it.
struct EmphasisSettings {
    static constexpr double kDeepestDecibels = 24;
    static constexpr Degrees kNarrowest = 40_deg;
    static constexpr Degrees kWidest = 120_deg;

    enum class Solo { None, Field, HeadLocked };

    Solo solo = Solo::None;
    bool isFocused = false;
    double depthDecibels = 12; ///< by which all outside the view is lowered
    Degrees width = 90_deg;
    int order = kMaxOrder; ///< that is heard

    bool operator==(const EmphasisSettings&) const = default;
};

/// Solo and focus, on a field that has been turned so that the view is its front.
class Emphasis {
public:
    Emphasis(FieldShape shape, int sampleRate);

    /// Control thread. The change is cross-faded in, unless no sound has passed yet.
    void change(const EmphasisSettings& settings);
    void collectGarbage() { changes_.collect(); }

    /// Audio thread.
    void process(AudioView sound);

private:
    /// A matrix on all channels; empty where it would change nothing.
    using Matrix = AudioBuffer;

    FieldShape shape_;
    int fadeFrames_;
    std::unique_ptr<Matrix> matrix_ = std::make_unique<Matrix>();
    std::unique_ptr<Matrix> incoming_;
    Handover<Matrix> changes_;
    int fadePosition_ = 0;
    bool started_ = false;
    AudioBuffer before_;
    AudioBuffer next_;
};

} // namespace periphon
