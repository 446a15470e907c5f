#include "video/flat/frame_seeker.h"

#include "engine/base/file_name.h"
#include "engine/read/picture_reader.h"
#include "engine/read/seek_leads.h"

#include <algorithm>
#include <utility>

namespace periphon {

struct FrameSeeker::State {
    PictureInfo picture;
    PictureReader reader{picture};
    FrameHandle showing;
    FrameHandle next;
    std::optional<PlanarFrame> planes; // of `showing`
    double seconds = 0;

    void readNext() {
        const AVFrame* frame = reader.nextFrame();
        next.reset(frame != nullptr ? av_frame_clone(frame) : nullptr);
    }

    double timeOf(const AVFrame& frame) const {
        return frame.best_effort_timestamp != AV_NOPTS_VALUE ? reader.secondsOf(frame.best_effort_timestamp)
                                                             : 0;
    }

    void seek(double target) {
        showing.reset();
        const auto landsInTime = [&](double lead) {
            reader.seekBefore(std::max(0.0, target - lead));
            readNext();
            return next && timeOf(*next) <= target;
        };
        if (std::ranges::none_of(kSeekLeadsSeconds, landsInTime)) {
            landsInTime(target);
        }
    }
};

FrameSeeker::FrameSeeker(const PictureInfo& picture) : state_(std::make_unique<State>(State{picture})) {
    state_->readNext();
}

FrameSeeker::~FrameSeeker() = default;

PlanarFrame FrameSeeker::planesAt(double seconds) {
    constexpr double kWorthASeekSeconds = 3;
    State& state = *state_;
    const double ahead = seconds - std::exchange(state.seconds, seconds);
    if (!state.picture.isStill && (ahead < 0 || ahead > kWorthASeekSeconds)) {
        state.seek(std::min(seconds, state.picture.duration) + kTimestampRoundingSeconds);
    }
    while (state.next &&
           (!state.showing || state.timeOf(*state.next) <= seconds + kTimestampRoundingSeconds)) {
        state.showing = std::move(state.next);
        state.planes.reset();
        state.readNext();
    }
    if (!state.showing) {
        throw InputError("The picture in " + quotedName(state.picture.path) + " cannot be decoded.");
    }
    return state.planes ? *state.planes : state.planes.emplace(PlanarFrame::of(*state.showing));
}

std::optional<double> FrameSeeker::damagedAt() const {
    return state_->reader.damagedAt();
}

} // namespace periphon
