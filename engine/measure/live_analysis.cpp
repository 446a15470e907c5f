#include "engine/measure/live_analysis.h"

#include "engine/dsp/levels.h"
#include "engine/platform/realtime.h"

namespace periphon {
namespace {

using namespace std::chrono_literals;

// An estimate looks this far back on average, and the screen takes a moment too.
constexpr auto kLead = 50ms;
constexpr double kFallDecibelsASecond = 20 / 1.7;
constexpr double kStandstillSeconds = 0.3;
constexpr double kSettlingSeconds = 0.1; // in which a changed mix glides to rest

} // namespace

class LiveAnalysis::Worker {
public:
    MeterReadings meters;
    std::shared_ptr<const RadarPicture> radar = std::make_shared<RadarPicture>();

    void apply(const Request& request) {
        const Request before = std::exchange(request_, request);
        if (!request.tap) {
            return;
        }
        const Tap& tap = *request.tap;
        const bool isNew = request.soundCount != before.soundCount;
        request.tap->setOpen(request.options.meters || request.options.radar);
        if (isNew) {
            file_.reset();
        }
        if (isNew || request.clearCount != before.clearCount ||
            request.options.meters != before.options.meters) {
            meters = {tap.shape, std::vector<PeakLevel>(tap.shape.channels()),
                      std::vector<PeakLevel>(tap.outputs)};
            loudness_.reset();
        }
        if (isNew || request.options != before.options || request.standstill != before.standstill) {
            restartRadar();
        }
    }

    void drainTap() {
        const Tap::Block* block = nullptr;
        const Clock::time_point start =
            Clock::now(); // a fixed limit, or a slow computer would never leave the loop
        for (bool hasNewEstimate = false; request_.tap; request_.tap->pop()) {
            block = request_.tap->front();
            if (block == nullptr || block->heardAt > start + kLead) {
                radar = hasNewEstimate ? picture() : radar;
                break;
            }
            if (block->heardAt < Clock::now() - 1s) {
                continue; // left from when it was last open
            }
            if (request_.options.meters) {
                measure(*block);
            }
            if (finder_ && !request_.standstill) {
                finder_->add(block->sound.view().first(block->frames),
                             [&](const DirectionEstimate& estimate) {
                                 map_.add(estimate);
                                 hasNewEstimate = true;
                             });
            }
        }
    }

private:
    std::shared_ptr<const RadarPicture> picture() const {
        RadarPicture next = map_.picture(request_.options.rangeDecibels);
        return next.heat == radar->heat ? radar : std::make_shared<const RadarPicture>(std::move(next));
    }

    void restartRadar() {
        const Tap& tap = *request_.tap;
        map_.clear();
        finder_.reset();
        if (request_.options.radar && tap.shape.order > 0) {
            finder_ =
                std::make_unique<DirectionFinder>(tap.shape.order, tap.sampleRate, request_.options.band);
        }
        try {
            if (finder_ && request_.standstill && request_.open) {
                examine(*request_.standstill);
            }
        } catch (const InputError&) { // playback reports a file that has gone
            file_.reset();
        }
        radar = picture();
    }

    void examine(const Standstill& standstill) {
        file_ = file_ ? std::move(file_) : request_.open();
        if (file_->shape().order == 0) {
            return;
        }
        DirectionFinder finder(file_->shape().order, file_->sampleRate(),
                               request_.options.band); // a render may be of lower order than the tap
        const auto framesOf = [&](double seconds) { return std::llround(seconds * file_->sampleRate()); };
        AudioBuffer sound(file_->shape().channels(), static_cast<int>(framesOf(kStandstillSeconds)));
        const double start = std::max(0.0, standstill.seconds - kStandstillSeconds * 2 / 3);
        file_->change(standstill.settings);
        file_->seek(framesOf(std::max(0.0, start - kSettlingSeconds)));
        file_->read(sound.view().first(static_cast<int>(framesOf(kSettlingSeconds))));
        if (start < kSettlingSeconds) {
            file_->seek(framesOf(start));
        }
        finder.add(sound.view().first(file_->read(sound.view())),
                   [&](const DirectionEstimate& estimate) { map_.add(estimate); });
    }

    void measure(const Tap::Block& block) {
        const ConstAudioView sound = block.sound.view().first(block.frames);
        const auto kept =
            static_cast<float>(gainOf(-kFallDecibelsASecond * block.frames / request_.tap->sampleRate));
        const auto show = [kept](PeakLevel& level, float peak) {
            level = {std::max(level.now * kept, peak), std::max(level.held, peak)};
        };
        for (int channel = 0; channel < sound.channels(); ++channel) {
            show(meters.channels[channel], peakOf(sound.channel(channel)));
        }
        for (std::size_t output = 0; output < meters.outputs.size(); ++output) {
            show(meters.outputs[output], block.outputPeaks.at(output));
        }
        show(meters.beforeLimiter, block.limiting.inputPeak);
        show(meters.afterLimiter, peakOf(sound));
        show(meters.reduction, 1 / block.limiting.lowestGain);
        if (!block.isPlaying) {
            return;
        }
        if (!loudness_) {
            loudness_.emplace(meters.shape, request_.tap->sampleRate, LoudnessMeter::Span::Endless);
        }
        const double before = loudness_->momentary();
        loudness_->add(sound);
        meters.loudness = loudness_->momentary() != before ? loudness_->reading() : meters.loudness;
    }

    Request request_;
    std::optional<LoudnessMeter> loudness_;
    std::unique_ptr<DirectionFinder> finder_;
    HeatMap map_;
    std::unique_ptr<MixedSource> file_;
};

LiveAnalysis::LiveAnalysis() : thread_([this] { run(); }) {}

LiveAnalysis::~LiveAnalysis() {
    changeRequest([this](Request& /*request*/) { stopping_ = true; });
    thread_.join();
}

void LiveAnalysis::changeRequest(const std::function<void(Request&)>& change) {
    const std::lock_guard lock(mutex_);
    change(request_);
    hasNewRequest_ = true;
    wake_.notify_one();
}

void LiveAnalysis::listenTo(std::shared_ptr<Tap> tap, Opener open) {
    changeRequest([&](Request& request) {
        request.tap = std::move(tap);
        request.open = std::move(open);
        ++request.soundCount;
    });
}

void LiveAnalysis::setOptions(const Options& options) {
    changeRequest([&](Request& request) { request.options = options; });
}

void LiveAnalysis::standAt(const std::optional<Standstill>& standstill) {
    changeRequest([&](Request& request) { request.standstill = standstill; });
}

void LiveAnalysis::clear() {
    changeRequest([](Request& request) { ++request.clearCount; });
}

MeterReadings LiveAnalysis::meters() const {
    const std::lock_guard lock(mutex_);
    return meters_;
}

std::shared_ptr<const RadarPicture> LiveAnalysis::radar() const {
    const std::lock_guard lock(mutex_);
    return radar_;
}

void LiveAnalysis::run() {
    nameThisThread("analysis");
    const ScopedNoDenormals noDenormals;
    Worker worker;
    std::unique_lock lock(mutex_);
    while (!stopping_) {
        const std::optional<Request> request =
            std::exchange(hasNewRequest_, false) ? std::optional(request_) : std::nullopt;
        lock.unlock();
        if (request) {
            worker.apply(*request);
        }
        worker.drainTap();
        lock.lock();
        meters_ = worker.meters;
        radar_ = worker.radar;
        // The audio thread may not signal, so this polls.
        wake_.wait_for(lock, request_.options.meters || request_.options.radar ? 10ms : 1h,
                       [this] { return hasNewRequest_; });
    }
}

} // namespace periphon
