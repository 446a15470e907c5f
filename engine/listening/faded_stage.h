#pragma once

#include "engine/base/handover.h"
#include "engine/dsp/fade.h"

#include <utility>

namespace periphon {

/// A stage that adds something to the sound, and may be absent. The old one fades out before the next fades
/// in.
template <typename Stage>
class FadedStage {
public:
    struct Times {
        int settling = 0; ///< frames that it must run before it is heard
        int ringing = 0;  ///< and after it has faded
    };

    explicit FadedStage(int fadeFrames) : fade_(fadeFrames) {}

    /// Control thread. `stage` is null for none. Before any sound has passed, it takes effect at once.
    void change(std::unique_ptr<Stage> stage, Times times = {}) {
        offers_.offer(std::make_unique<Offer>(std::move(stage), times));
    }
    void collectGarbage() { offers_.collect(); }

    /// Audio thread, once a block. The stage to run, or null.
    Stage* advance(int frames) {
        const bool isWanted = !offers_.hasOffer();
        shutFrames_ = !isWanted && fade_.isShut() ? shutFrames_ + frames : 0;
        if (!isWanted && (!held_->stage || shutFrames_ > held_->times.ringing + frames)) {
            if (std::unique_ptr<Offer> next = offers_.take()) {
                offers_.retire(std::exchange(held_, std::move(next)));
                untilSettled_ = hasStarted_ ? held_->times.settling : 0;
                hasStarted_ || !held_->stage ? fade_.shutAtOnce() : fade_.openAtOnce();
            }
        }
        fade_.setOpen(untilSettled_ == 0 && !offers_.hasOffer());
        untilSettled_ = std::max(0, untilSettled_ - frames);
        hasStarted_ = true;
        return held_->stage.get();
    }
    /// To all that the stage gave in this block.
    void applyFade(AudioView sound) { fade_.apply(sound); }

private:
    struct Offer {
        Offer() = default;
        Offer(std::unique_ptr<Stage> own, Times its) : stage(std::move(own)), times(its) {}

        std::unique_ptr<Stage> stage;
        Times times;
    };

    Handover<Offer> offers_;
    std::unique_ptr<Offer> held_ = std::make_unique<Offer>();
    Fade fade_;
    int untilSettled_ = 0;
    int shutFrames_ = 0;
    bool hasStarted_ = false;
};

} // namespace periphon
