#include "engine/playback/transport.h"

namespace periphon {

Transport::Transport(std::unique_ptr<FieldSource> source, double minimumSeconds, int sampleRate,
                     double startSeconds)
    : feeder_(std::move(source), minimumSeconds, sampleRate, startSeconds), sampleRate_(sampleRate),
      seekSeconds_(startSeconds), fade_(fadeFrames(sampleRate)) {}

void Transport::seek(double seconds) {
    seekSeconds_ = seconds;
    feeder_.seek(seconds);
}

PlayPosition Transport::position(Clock::time_point time, bool playing) {
    constexpr double kFurthestAheadSeconds = 0.1;
    const Progress& progress = published_.read();
    if (progress.generation != feeder_.generation()) {
        return {seekSeconds_};
    }
    if (progress.position.seconds == 0 && progress.position.lap == 0) {
        return {seekSeconds_, 0, progress.position.ended}; // the seek went to the very end
    }
    // Once all that was sent has been heard, as while the device is reopened, no sound is on its way.
    const bool isFlowing = playing && progress.continues && progress.heardAt > Clock::now();
    const double stillToHear = std::clamp(Seconds(progress.heardAt - time).count(),
                                          isFlowing ? -kFurthestAheadSeconds : 0, progress.runSeconds);
    PlayPosition position = progress.position;
    position.seconds =
        std::max(position.seconds - stillToHear, position.lap > 0 ? -progress.previousLapSeconds : 0);
    position.ended = position.ended && stillToHear == 0;
    if (position.seconds < 0) {
        position.seconds += progress.previousLapSeconds;
        --position.lap;
    }
    return position;
}

void Transport::catchUpWithSeek() {
    const int wanted = feeder_.generation();
    if (progress_.generation != wanted) {
        progress_ = {wanted};
        offset_ = 0;
        flowing_ = false;
    }
    for (const Feeder::Chunk* chunk = feeder_.front(); chunk != nullptr && chunk->generation < wanted;
         chunk = feeder_.front()) {
        feeder_.pop();
    }
}

// Hysteresis: stop while enough sound is left for a fade-out, and restart only with a safe reserve.
bool Transport::hasEnoughQueued() {
    const int queued = feeder_.queuedFrames() - offset_;
    const int lowWater = 2 * fadeFrames(sampleRate_) + kMaxBlockFrames;
    if (flowing_ && queued < lowWater) {
        flowing_ = false;
        starvations_ += fade_.isShut() ? 0 : 1;
    } else if (!flowing_ && queued >= lowWater + sampleRate_ / 5) {
        flowing_ = true;
    }
    return flowing_;
}

TimelinePlace Transport::pull(AudioView out, Switches switches, Clock::time_point heardAt) {
    if (fade_.isShut()) {
        catchUpWithSeek();
        stopsAtEnd_ = !switches.looping;
    }
    const bool ready = progress_.generation == feeder_.generation() && hasEnoughQueued();
    if (ready) {
        readyGeneration_ = progress_.generation;
    }
    const bool open = ready && switches.playing && !progress_.position.ended;
    if (open && fade_.isShut() && heardAt > after(progress_.heardAt, 0.001)) {
        progress_.runSeconds = 0;
    }
    const Feeder::Chunk* next = feeder_.front();
    const TimelinePlace place{next != nullptr ? next->position + offset_ : 0, fade_.isShut()};
    fade_.setOpen(open);

    int done = 0;
    while (done < out.frames() && !progress_.position.ended && (open || !fade_.isShut())) {
        const Feeder::Chunk* chunk = feeder_.front();
        if (chunk == nullptr || chunk->generation != progress_.generation) {
            fade_.shutAtOnce();
            break;
        }
        const int room = out.frames() - done;
        done += playFrom(*chunk, out.slice(done, open ? room : std::min(room, fade_.framesUntilShut())),
                         switches.looping);
        progress_.heardAt = after(heardAt, static_cast<double>(done) / sampleRate_);
        progress_.continues = open && !progress_.position.ended;
        published_.write(progress_);
    }
    silence(out.from(done));
    return place;
}

int Transport::playFrom(const Feeder::Chunk& chunk, AudioView out, bool looping) {
    if (chunk.lap != progress_.position.lap) {
        if (stopsAtEnd_) {
            progress_.position.ended = true;
            fade_.shutAtOnce();
            return 0;
        }
        progress_.previousLapSeconds = progress_.position.seconds;
        progress_.position.lap = chunk.lap;
    }
    const int count = std::min(out.frames(), chunk.frames - offset_);
    const AudioView sound = out.first(count);
    copy(chunk.sound.view().slice(offset_, count), sound);
    fade_.apply(sound);

    // Whether to loop is settled before the closing fade begins.
    const std::int64_t framesToEnd = chunk.framesToEnd - offset_;
    const int closingFrames = fadeFrames(sampleRate_);
    if (framesToEnd > closingFrames) {
        stopsAtEnd_ = !looping;
    }
    for (int frame = 0; stopsAtEnd_ && framesToEnd - count < closingFrames && frame < count; ++frame) {
        const float gain =
            smoothStep(std::min(1.0F, static_cast<float>(framesToEnd - frame - 1) / closingFrames));
        for (int channel = 0; channel < sound.channels(); ++channel) {
            sound.channel(channel)[frame] *= gain;
        }
    }

    offset_ += count;
    progress_.position.seconds = static_cast<double>(chunk.position + offset_) / sampleRate_;
    progress_.runSeconds += static_cast<double>(count) / sampleRate_;
    if (offset_ == chunk.frames) {
        feeder_.pop();
        offset_ = 0;
    }
    return count;
}

} // namespace periphon
