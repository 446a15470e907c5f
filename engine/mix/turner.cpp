#include "engine/mix/turner.h"

#include "engine/sphere/harmonics.h"

namespace periphon {
namespace {

float signOf(int acn, const std::array<bool, 3>& mirrored) {
    const int m = indexOfChannel(acn);
    const bool oddInX = (std::abs(m) % 2 == 1) == (m >= 0);
    const bool oddInY = m < 0;
    const bool oddInZ = (orderOfChannel(acn) + m) % 2 == 1;
    return ((mirrored[0] && oddInX) != (mirrored[1] && oddInY)) != (mirrored[2] && oddInZ) ? -1 : 1;
}

} // namespace

Turner::Turner(int order, int sampleRate, const Turn& turn)
    : mirrored_(turn.mirrored), rotator_(order, sampleRate) {
    for (int acn = 0; acn < channelsOfOrder(order); ++acn) {
        signs_.emplace_back(sampleRate, signOf(acn, mirrored_));
    }
    rotator_.jumpTo(turn.pose.orientation());
}

void Turner::set(const Turn& turn) {
    mirrored_ = turn.mirrored;
    rotator_.glideTo(turn.pose.orientation());
}

void Turner::process(AudioView field, AudioView out) {
    for (int acn = 1; acn < std::ssize(signs_); ++acn) {
        signs_[acn].apply(field.channelRange(acn, 1), signOf(acn, mirrored_));
    }
    rotator_.process(field, out);
}

} // namespace periphon
