#pragma once

#include "engine/base/wait_free_queue.h"
#include "engine/dsp/resampler.h"
#include "engine/playback/looping_source.h"

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

namespace periphon {

/// Reads and resamples a second or so ahead on its own thread, and queues the sound for the audio thread.
/// It always runs on into the next lap, so looping can be switched at any moment.
class Feeder {
public:
    /// A stretch of one lap. Positions are frames at the output rate.
    struct Chunk {
        AudioBuffer sound;
        int frames = 0;
        int generation = 0; ///< counts seeks
        int lap = 0;        ///< counts from the last seek
        std::int64_t position = 0;
        std::int64_t framesToEnd = 0; ///< from its start; exact when the end is within two chunks
    };

    Feeder(std::unique_ptr<FieldSource> source, double minimumSeconds, int sampleRate, double startSeconds);
    ~Feeder();

    /// Control thread.
    void seek(double seconds);
    std::vector<Warning> warnings() const;

    /// Any thread.
    int generation() const { return generation_.load(); }
    int queuedFrames() const { return queuedFrames_.load(); }

    /// Audio thread. The oldest chunk, or null.
    const Chunk* front();
    void pop();

private:
    void run();
    void restart(double seconds);
    void stageAhead();
    void fill(Chunk& chunk);

    int channels_;
    int sourceRate_;
    int sampleRate_;
    int chunkFrames_;
    std::vector<Chunk> chunks_;
    WaitFreeQueue<Chunk*> filled_;
    WaitFreeQueue<Chunk*> free_;
    std::atomic<int> generation_ = 1;
    std::atomic<int> queuedFrames_ = 0;

    mutable std::mutex mutex_; // never taken by the audio thread
    std::condition_variable wake_;
    double seekSeconds_;
    bool stopping_ = false;
    std::vector<Warning> warnings_;

    // The reading thread's own. Counts are of frames since the last seek.
    LoopingSource source_;
    std::optional<Resampler> resampler_;
    ConstAudioView unread_;
    std::int64_t framesRead_ = 0;
    AudioBuffer staged_;
    int stagedFrames_ = 0;
    std::int64_t framesSent_ = 0;
    std::deque<std::int64_t> lapEnds_;
    std::int64_t lapStart_ = 0;
    int lap_ = 0;

    std::thread thread_;
};

} // namespace periphon
