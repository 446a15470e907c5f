#pragma once

#include "engine/base/keys.h"
#include "engine/base/trouble.h"
#include "engine/base/wording.h"
#include "engine/dsp/levels.h"

#include <array>

namespace periphon {

/// A sample above this level is clipped in any coding but float. The margin is for rounding.
constexpr double kClippingDecibels = 1e-4;

/// A delivery is known to be wrong, and the user can mend that. `what` gives the remedy in a command's terms.
class Refusal : public InputError {
public:
    enum class Cause { Overs, Damage, NoProjection, NoFormat };

    Refusal(Cause cause, const std::string& fault)
        : InputError(fault + " " + keyAmong(kRemedies, cause)), cause_(cause), faultLength_(fault.size()) {}

    Cause cause() const { return cause_; }
    /// Without the remedy.
    std::string fault() const { return {what(), faultLength_}; }

private:
    static constexpr std::array kRemedies{
        "Limit its peaks with --ceiling -1, or set its loudness with --target.",
        "Copy or render the file again, or add --allow-damage to deliver it as it is.",
        "Name its projection: --projection equirectangular if it is a whole sphere. An ordinary film goes "
        "out with --for eclipsa.",
        "Say what it is, with --format or in the window. --format ambix takes it as it is."};

    Cause cause_;
    std::size_t faultLength_;
};

/// For a sound that was measured, and whose highest sample is above `kClippingDecibels`.
inline Refusal refusalOfPeak(double decibels) {
    return {Refusal::Cause::Overs,
            "The sound passes full scale by " + decimal(decibels) + " dB, and would be clipped."};
}

/// Throws a Refusal if this block, which starts at `seconds`, would be clipped.
inline void requireNoOvers(ConstAudioView sound, double seconds) {
    if (decibelsOf(peakOf(sound)) > kClippingDecibels) {
        throw Refusal(Refusal::Cause::Overs, "The sound passes full scale, first at " + decimal(seconds) +
                                                 " s, and would be clipped.");
    }
}

} // namespace periphon
