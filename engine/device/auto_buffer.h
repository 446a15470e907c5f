#pragma once

namespace periphon {

/// Chooses the device's buffer size from how promptly its callback is served. It grows as soon as the
/// computer cannot keep up. It shrinks only when a long stretch of playback would have fitted a smaller size,
/// and then waits for a pause, so that no trial is ever heard.
class AutoBuffer {
public:
    static constexpr int kSmallestFrames = 128;
    static constexpr int kLargestFrames = 2048;

    /// What the stream did since the last observation.
    struct Observation {
        double seconds = 0;
        bool hadDropout = false;
        double lateSeconds = 0;   ///< the most by which a callback was late
        bool isPaused = false;    ///< nothing plays, and the last sound has died away
        double queuedSeconds = 0; ///< where a server's quantum has made that more than the size asks for
    };

    explicit AutoBuffer(int startFrames);

    /// The size that the stream should have now.
    int frames() const { return frames_; }
    /// The size to start from next time. It is smaller than `frames` while a change waits for a pause.
    int framesToRemember() const { return wanted_; }

    void observe(const Observation& seen);

private:
    void resize(int frames);

    int frames_;
    int wanted_;
    double strain_ = 0;        // dropouts and near misses, fading with time
    double sinceTrouble_ = 1;  // seconds; a burst of dropouts counts once
    double calmSeconds_ = 0;   // of playback that would have fitted half the size
    double calmNeededSeconds_; // longer each time that shrinking was a mistake
    bool hasShrunk_ = false;
};

} // namespace periphon
