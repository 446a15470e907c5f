#pragma once

#include "engine/measure/heat_map.h"
#include "engine/measure/loudness_meter.h"
#include "engine/measure/tap.h"
#include "engine/mix/mixed_source.h"

#include <condition_variable>
#include <thread>

namespace periphon {

struct PeakLevel {
    float now = 0;  ///< falls by 20 dB in 1.7 s
    float held = 0; ///< until it is cleared

    /// 16-bit sound that was clipped stops just short of 1.
    bool hasClipped() const { return held > 0.9999F; }
};

struct MeterReadings {
    FieldShape shape;
    std::vector<PeakLevel> channels;
    std::vector<PeakLevel> outputs;
    PeakLevel beforeLimiter;
    PeakLevel afterLimiter;
    PeakLevel reduction; ///< as a divisor
    Loudness loudness;
};

/// The meters and the radar, worked out on a thread of their own from what a tap brings, as it comes to be
/// heard. Any thread but the audio thread may call it.
class LiveAnalysis {
public:
    struct Options {
        bool meters = false;
        bool radar = false;
        FrequencyBand band;
        double rangeDecibels = 24;

        bool operator==(const Options&) const = default;
    };
    /// While playback stands still, the radar shows the sound round this time.
    struct Standstill {
        double seconds = 0;
        MixSettings settings;

        bool operator==(const Standstill&) const = default;
    };
    using Opener = std::function<std::unique_ptr<MixedSource>()>;

    LiveAnalysis();
    ~LiveAnalysis();

    /// `open` gives the same sound as the tap, if there is a file behind it.
    void listenTo(std::shared_ptr<Tap> tap, Opener open);
    void setOptions(const Options& options);
    void standAt(const std::optional<Standstill>& standstill);
    /// Starts the held peaks and the loudness anew.
    void clear();

    MeterReadings meters() const;
    /// The same object for as long as nothing changes.
    std::shared_ptr<const RadarPicture> radar() const;

private:
    struct Request {
        std::shared_ptr<Tap> tap;
        Opener open;
        Options options;
        std::optional<Standstill> standstill;
        int clearCount = 0;
        int soundCount = 0;
    };
    class Worker;

    void changeRequest(const std::function<void(Request&)>& change);
    void run();

    mutable std::mutex mutex_;
    std::condition_variable wake_;
    Request request_;
    bool hasNewRequest_ = false;
    bool stopping_ = false;
    MeterReadings meters_;
    std::shared_ptr<const RadarPicture> radar_ = std::make_shared<RadarPicture>();
    std::thread thread_;
};

} // namespace periphon
