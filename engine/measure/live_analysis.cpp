#include "engine/measure/live_analysis.h"

#include "engine/dsp/levels.h"
#include "engine/platform/realtime.h"

namespace periphon {
namespace {

using namespace std::chrono_literals;

// A glimpse looks this far back on average, and the screen takes a moment too.
constexpr auto kLead = 50ms;
constexpr double kFallDecibelsASecond = 20 / 1.7;
constexpr double kStandstillSeconds = 0.3;
constexpr double kSettlingSeconds = 0.1; // in which a changed mix glides to rest

} // namespace

class LiveAnalysis::Worker {
public:
    MeterReadings meters;
    std::shared_ptr<const RadarPicture> radar = std::make_shared<RadarPicture>();

    void obey(const Orders& orders) {
        const Orders before = std::exchange(orders_, orders);
        if (!orders.tap) {
            return;
        }
        const Tap& tap = *orders.tap;
        const bool isNew = orders.soundCount != before.soundCount;
        orders.tap->setOpen(orders.wishes.meters || orders.wishes.radar);
        if (isNew) {
            file_.reset();
        }
        if (isNew || orders.clearings != before.clearings || orders.wishes.meters != before.wishes.meters) {
            meters = {tap.shape, std::vector<PeakLevel>(tap.shape.channels()),
                      std::vector<PeakLevel>(tap.outputs)};
            loudness_.reset();
        }
        if (isNew || orders.wishes != before.wishes || orders.standstill != before.standstill) {
            restartRadar();
        }
    }

    void drainTap() {
        const Tap::Block* block = nullptr;
        const Clock::time_point start =
            Clock::now(); // not what comes meanwhile, or a slow computer would never show any
        for (bool glimpsed = false; orders_.tap; orders_.tap->pop()) {
            block = orders_.tap->front();
            if (block == nullptr || block->heardAt > start + kLead) {
                radar = glimpsed ? picture() : radar;
                break;
            }
            if (block->heardAt < Clock::now() - 1s) {
                continue; // left from when it was last open
            }
            if (orders_.wishes.meters) {
                measure(*block);
            }
            if (finder_ && !orders_.standstill) {
                finder_->add(block->sound.view().first(block->frames), [&](const Glimpse& glimpse) {
                    map_.add(glimpse);
                    glimpsed = true;
                });
            }
        }
    }

private:
    std::shared_ptr<const RadarPicture> picture() const {
        RadarPicture next = map_.picture(orders_.wishes.rangeDecibels);
        return next.heat == radar->heat ? radar : std::make_shared<const RadarPicture>(std::move(next));
    }

    void restartRadar() {
        const Tap& tap = *orders_.tap;
        map_.clear();
        finder_.reset();
        if (orders_.wishes.radar && tap.shape.order > 0) {
            finder_.emplace(tap.shape.order, tap.sampleRate, orders_.wishes.band);
        }
        try {
            if (finder_ && orders_.standstill && orders_.open) {
                examine(*orders_.standstill);
            }
        } catch (const InputError&) { // playback reports a file that has gone
            file_.reset();
        }
        radar = picture();
    }

    void examine(const Standstill& standstill) {
        file_ = file_ ? std::move(file_) : orders_.open();
        if (file_->shape().order == 0) {
            return;
        }
        DirectionFinder finder(file_->shape().order, file_->sampleRate(),
                               orders_.wishes.band); // a render may be of lower order than the tap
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
                   [&](const Glimpse& glimpse) { map_.add(glimpse); });
    }

    void measure(const Tap::Block& block) {
        const ConstAudioView sound = block.sound.view().first(block.frames);
        const auto kept =
            static_cast<float>(gainOf(-kFallDecibelsASecond * block.frames / orders_.tap->sampleRate));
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
            loudness_.emplace(meters.shape, orders_.tap->sampleRate, LoudnessMeter::Span::Endless);
        }
        const double before = loudness_->momentary();
        loudness_->add(sound);
        meters.loudness = loudness_->momentary() != before ? loudness_->reading() : meters.loudness;
    }

    Orders orders_;
    std::optional<LoudnessMeter> loudness_;
    std::optional<DirectionFinder> finder_;
    HeatMap map_;
    std::unique_ptr<MixedSource> file_;
};

LiveAnalysis::LiveAnalysis() : thread_([this] { run(); }) {}

LiveAnalysis::~LiveAnalysis() {
    order([this](Orders& /*orders*/) { stopping_ = true; });
    thread_.join();
}

void LiveAnalysis::order(const std::function<void(Orders&)>& change) {
    const std::lock_guard lock(mutex_);
    change(orders_);
    hasNewOrders_ = true;
    wake_.notify_one();
}

void LiveAnalysis::listenTo(std::shared_ptr<Tap> tap, Opener open) {
    order([&](Orders& orders) {
        orders.tap = std::move(tap);
        orders.open = std::move(open);
        ++orders.soundCount;
    });
}

void LiveAnalysis::wish(const Wishes& wishes) {
    order([&](Orders& orders) { orders.wishes = wishes; });
}

void LiveAnalysis::standAt(const std::optional<Standstill>& standstill) {
    order([&](Orders& orders) { orders.standstill = standstill; });
}

void LiveAnalysis::clear() {
    order([](Orders& orders) { ++orders.clearings; });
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
        const std::optional<Orders> orders =
            std::exchange(hasNewOrders_, false) ? std::optional(orders_) : std::nullopt;
        lock.unlock();
        if (orders) {
            worker.obey(*orders);
        }
        worker.drainTap();
        lock.lock();
        meters_ = worker.meters;
        radar_ = worker.radar;
        // The audio thread may not signal, so this polls.
        wake_.wait_for(lock, orders_.wishes.meters || orders_.wishes.radar ? 10ms : 1h,
                       [this] { return hasNewOrders_; });
    }
}

} // namespace periphon
