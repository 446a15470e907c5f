#pragma once

#include "engine/base/latest_value.h"
#include "engine/base/play_position.h"
#include "engine/dsp/fade.h"
#include "engine/playback/feeder.h"

namespace periphon {

/// Starts, stops and moves the sound, always behind a fade, and is the clock that the picture follows.
class Transport {
public:
    struct Switches {
        bool playing = false;
        bool looping = false;
    };

    Transport(std::unique_ptr<FieldSource> source, double minimumSeconds, int sampleRate,
              double startSeconds);

    /// One control thread at a time.
    void seek(double seconds);
    /// While the sound flows, it looks a little way into the future, for a picture that takes time to draw.
    PlayPosition position(Clock::time_point time, bool playing);
    /// Whether enough has been read, since the last seek, to play at once.
    bool isReady() const { return readyGeneration_.load() == feeder_.generation(); }
    double bufferedSeconds() const { return static_cast<double>(feeder_.queuedFrames()) / sampleRate_; }
    /// How often reading fell behind and the sound had to wait.
    int starvations() const { return starvations_.load(); }
    std::vector<Warning> warnings() const { return feeder_.warnings(); }

    /// Audio thread. The first frame of `out` reaches the ears at `heardAt`.
    TimelinePlace pull(AudioView out, Switches switches, Clock::time_point heardAt);

private:
    /// The end of the last sound sent out.
    struct Progress {
        int generation = 0;
        PlayPosition position;
        Clock::time_point heardAt;
        double runSeconds = 0; // of unbroken sound before it
        double previousLapSeconds = 0;
        bool continues = false;
    };

    void catchUpWithSeek();
    bool hasEnoughQueued();
    int playFrom(const Feeder::Chunk& chunk, AudioView out, bool looping);

    Feeder feeder_;
    int sampleRate_;
    double seekSeconds_; // the control thread's own
    LatestValue<Progress> published_;
    std::atomic<int> readyGeneration_ = 0;
    std::atomic<int> starvations_ = 0;

    // The audio thread's own.
    Fade fade_;
    Progress progress_;
    int offset_ = 0; // into the front chunk
    bool flowing_ = false;
    bool stopsAtEnd_ = true;
};

} // namespace periphon
