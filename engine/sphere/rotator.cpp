#include "engine/sphere/rotator.h"

#include "engine/dsp/kernels.h"
#include "engine/dsp/spline_weights.h"

namespace periphon {

Rotator::Rotator(int order, int sampleRate)
    : order_(order), weights_(splineWeights(sampleRate)), knots_{RotationMatrix(order), RotationMatrix(order),
                                                                 RotationMatrix(order)} {}

void Rotator::jumpTo(const Orientation& turn) {
    wanted_ = reached_ = turn;
    hopsToSettle_ = framesLeftInHop_ = 0;
    for (RotationMatrix& knot : knots_) {
        knot.set(turn);
    }
}

void Rotator::process(ConstAudioView in, AudioView out) {
    copy(in.channelRange(0, 1), out);
    for (int done = 0; done < in.frames();) {
        if (framesLeftInHop_ == 0) {
            if (hopsToSettle_ == 0 && wanted_ == reached_) {
                hold(in.from(done), out.from(done));
                return;
            }
            startHop();
        }
        const int count = std::min(framesLeftInHop_, in.frames() - done);
        glide(in.slice(done, count), out.slice(done, count));
        framesLeftInHop_ -= count;
        done += count;
    }
}

void Rotator::startHop() {
    // A knot enters the blend over two hops.
    hopsToSettle_ = wanted_ == reached_ ? hopsToSettle_ - 1 : 1;
    reached_ = wanted_;
    newest_ = (newest_ + 1) % 3;
    knots_[newest_].set(reached_);
    framesLeftInHop_ = weights_.frames();
}

void Rotator::glide(ConstAudioView in, AudioView out) const {
    const ConstAudioView weights = weights_.view().from(weights_.frames() - framesLeftInHop_);
    for (int order = 1; order <= order_; ++order) {
        const int first = order * order;
        const int count = 2 * order + 1;
        kernels::mixBlended({knots_[(newest_ + 1) % 3].block(order), knots_[(newest_ + 2) % 3].block(order),
                             knots_[newest_].block(order)},
                            weights, in.channelRange(first, count), out.channelRange(first, count));
    }
}

void Rotator::hold(ConstAudioView in, AudioView out) const {
    const bool unturned = reached_ == Orientation();
    for (int order = 1; order <= order_; ++order) {
        const ConstAudioView from = in.channelRange(order * order, 2 * order + 1);
        const AudioView to = out.channelRange(order * order, 2 * order + 1);
        if (unturned) {
            copy(from, to);
        } else {
            kernels::mix(knots_[newest_].block(order), from, to);
        }
    }
}

} // namespace periphon
