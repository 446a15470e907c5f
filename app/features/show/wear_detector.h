#pragma once

#include "app/features/show/stillness.h"

#include <algorithm>

namespace periphon {

/// Tells from a tracker's pose whether the headset is lying, being put on, or worn. In doubt, the headset
/// counts as still worn.
class WearDetector {
public:
    enum class State { Lying, PickedUp, Worn };

    /// After `idleSeconds` with no movement, it counts as put down.
    explicit WearDetector(double idleSeconds)
        : idleSeconds_(idleSeconds), stillness_(std::min(idleSeconds, 8.0)) {}

    State state() const { return state_; }
    /// Call this when the tracker reconnects, so that the jump to its next pose does not count as movement.
    void restart(State state) {
        state_ = state;
        anchor_.reset();
        stillness_.restart();
    }

    /// If a VR headset reports whether it is worn, that report overrides the movement.
    State add(const Orientation& pose, double seconds, std::optional<bool> isWorn = {}) {
        constexpr double kSettlingSeconds = 0.8;
        constexpr double kLongestSettlingSeconds = 6;
        constexpr double kDriftDegreesASecond = 0.12;
        const double still = anchor_ ? seconds - anchoredAt_ : 0;
        const double moved =
            anchor_ ? Degrees::fromRadians((anchor_->inverse() * pose).turn().length()).value() : 0;
        const bool hasMoved = moved > (state_ == State::Lying      ? 12
                                       : state_ == State::PickedUp ? 5
                                                                   : 0.6 + kDriftDegreesASecond * still);
        const State before = state_;
        if (hasMoved) {
            stillness_.restart();
        }
        stillness_.add(pose, seconds, state_ == State::Lying);
        const bool hasLain =
            state_ == State::Worn && still > idleSeconds_ && stillness_.stillSeconds() > idleSeconds_;
        if (!isWorn.value_or(!hasLain)) {
            state_ = State::Lying;
        } else if (state_ == State::Lying && (hasMoved || isWorn == true)) {
            state_ = State::PickedUp;
            pickedUpAt_ = seconds;
        } else if (state_ == State::PickedUp && ((!hasMoved && still > kSettlingSeconds) ||
                                                 seconds - pickedUpAt_ > kLongestSettlingSeconds)) {
            state_ = State::Worn;
        }
        // A headset at rest takes a new anchor now and then, so that drift never adds up to a movement.
        if (!anchor_ || hasMoved || state_ != before || (state_ == State::Lying && still > 3)) {
            anchor_ = pose;
            anchoredAt_ = seconds;
        }
        return state_;
    }

private:
    double idleSeconds_;
    Stillness stillness_;
    State state_ = State::Lying;
    std::optional<Orientation> anchor_;
    double anchoredAt_ = 0;
    double pickedUpAt_ = 0;
};

} // namespace periphon
