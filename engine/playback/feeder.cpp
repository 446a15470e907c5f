#include "engine/playback/feeder.h"

#include "engine/dsp/fade.h"
#include "engine/platform/memory.h"
#include "engine/platform/realtime.h"

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr int kChunkCount = 64; // of 20 ms each

} // namespace

Feeder::Feeder(std::unique_ptr<FieldSource> source, double minimumSeconds, int sampleRate,
               double startSeconds)
    : channels_(source->channels()), sourceRate_(source->sampleRate()), sampleRate_(sampleRate),
      chunkFrames_(2 * fadeFrames(sampleRate)), chunks_(kChunkCount, {AudioBuffer(channels_, chunkFrames_)}),
      filled_(kChunkCount), free_(kChunkCount), seekSeconds_(startSeconds),
      source_(std::move(source), minimumSeconds), staged_(channels_, 2 * chunkFrames_) {
    for (Chunk& chunk : chunks_) {
        free_.enqueue(&chunk);
    }
    thread_ = std::thread([this] { run(); });
}

Feeder::~Feeder() {
    {
        const std::lock_guard lock(mutex_);
        stopping_ = true;
    }
    wake_.notify_one();
    thread_.join();
}

void Feeder::seek(double seconds) {
    {
        const std::lock_guard lock(mutex_);
        seekSeconds_ = seconds;
        ++generation_;
    }
    wake_.notify_one();
}

std::vector<Warning> Feeder::warnings() const {
    const std::lock_guard lock(mutex_);
    return warnings_;
}

const Feeder::Chunk* Feeder::front() {
    Chunk** chunk = filled_.peek();
    return chunk != nullptr ? *chunk : nullptr;
}

void Feeder::pop() {
    Chunk* chunk = nullptr;
    if (filled_.try_dequeue(chunk)) {
        queuedFrames_ -= chunk->frames;
        free_.try_enqueue(chunk);
    }
}

void Feeder::run() {
    nameThisThread("sound reader");
    const ScopedNoDenormals noDenormals;
    int generation = 0;
    std::unique_lock lock(mutex_);
    while (!stopping_) {
        Chunk* chunk = nullptr;
        if (generation != generation_) {
            generation = generation_;
            const double seconds = seekSeconds_;
            lock.unlock();
            restart(seconds);
            lock.lock();
        } else if (free_.try_dequeue(chunk)) {
            lock.unlock();
            fill(*chunk);
            chunk->generation = generation;
            queuedFrames_ += chunk->frames;
            filled_.try_enqueue(chunk);
            lock.lock();
            warnings_ = source_.warnings();
        } else {
            // The audio thread may not signal, so this polls: briskly while a seek waits for room.
            wake_.wait_for(lock, framesSent_ < sampleRate_ / 2 ? 2ms : 50ms);
        }
    }
    lock.unlock();
    returnFreedMemory(); // of the sounds before this one, whose threads have left it in their arenas
}

void Feeder::restart(double seconds) {
    source_.seek(std::llround(seconds * sourceRate_));
    resampler_.emplace(channels_, sourceRate_, sampleRate_);
    unread_ = {};
    framesRead_ = framesSent_ = stagedFrames_ = lap_ = 0;
    lapEnds_.clear();
    lapStart_ = -std::llround(seconds * sampleRate_);
}

void Feeder::stageAhead() {
    while (stagedFrames_ < staged_.frames()) {
        if (unread_.frames() == 0) {
            const LoopingSource::Block block = source_.next();
            if (block.startsLap) {
                lapEnds_.push_back((framesRead_ * sampleRate_ + sourceRate_ / 2) / sourceRate_);
            }
            unread_ = block.sound;
            framesRead_ += unread_.frames();
        }
        const Resampler::Progress progress = resampler_->process(unread_, staged_.view().from(stagedFrames_));
        unread_ = unread_.from(progress.read);
        stagedFrames_ += progress.written;
    }
}

void Feeder::fill(Chunk& chunk) {
    stageAhead();
    while (!lapEnds_.empty() && lapEnds_.front() <= framesSent_) {
        lapStart_ = lapEnds_.front();
        lapEnds_.pop_front();
        ++lap_;
    }
    chunk.lap = lap_;
    chunk.position = framesSent_ - lapStart_;
    chunk.framesToEnd = lapEnds_.empty() ? INT64_MAX : lapEnds_.front() - framesSent_;
    chunk.frames = static_cast<int>(std::min<std::int64_t>(chunkFrames_, chunk.framesToEnd));
    copy(staged_.view().first(chunk.frames), chunk.sound.view());
    copy(staged_.view().from(chunk.frames), staged_.view());
    stagedFrames_ -= chunk.frames;
    framesSent_ += chunk.frames;
}

} // namespace periphon
