#include "app/session/metering.h"
#include "app/background.h"

namespace periphon {

using namespace std::chrono_literals;

Metering::Metering(Settings& settings) : settings_(settings), choice_(settings.meterChoice()) {
    surveyThread_.setMaxThreadCount(1);
    pollTimer_.setInterval(33ms);
    pollTimer_.callOnTimeout(this, &Metering::poll);
    surveyTimer_.setSingleShot(true);
    surveyTimer_.setInterval(700ms); // after the start of a film, and the end of a drag
    surveyTimer_.callOnTimeout(this, &Metering::survey);
}

Metering::~Metering() {
    ++surveyCount_;
}

void Metering::change(const std::function<void(MeterChoice&)>& edit) {
    const MeterChoice before = choice_;
    edit(choice_);
    settings_.storeChanges(before, choice_);
    updateAnalysis();
}

void Metering::showRadar(bool on) {
    showsRadar_ = on;
    updateAnalysis();
}

void Metering::watchMeters(const QObject* watcher, bool watches) {
    if (watches) {
        watchers_.insert(watcher);
    } else {
        watchers_.remove(watcher);
    }
    updateAnalysis();
}

void Metering::setWantsLevels(bool wants) {
    wantsLevels_ = wants;
    planSurvey();
}

void Metering::planSurvey() {
    ++surveyCount_;
    if (wantsLevels_ && heard_) {
        surveyTimer_.start();
    } else {
        surveyTimer_.stop();
    }
}

void Metering::updateAnalysis() {
    analysis_.setOptions({!watchers_.isEmpty(), showsRadar_, choice_.radarBand, choice_.radarRangeDecibels});
    if (showsRadar_ || !watchers_.isEmpty()) {
        pollTimer_.start();
    } else {
        pollTimer_.stop();
    }
    emit changed();
}

void Metering::poll() {
    if (const std::shared_ptr<const RadarPicture> radar = analysis_.radar();
        std::exchange(radar_, radar) != radar) {
        emit radarChanged();
    }
    if (!watchers_.isEmpty()) {
        emit metersChanged();
    }
}

void Metering::adopt(const HeardMix& heard, std::shared_ptr<Tap> tap) {
    tap_ = tap ? std::move(tap) : tap_;
    const int rate = tap_->sampleRate;
    analysis_.listenTo(tap_, [heard, rate] { return heard.openThroughMixer(rate); });
    levels_.reset();
    emit levelsChanged();
    measure(heard);
}

void Metering::follow(const HeardMix& heard) {
    if (heard_ && heard_->mix() != heard.mix()) {
        measure(heard);
    }
}

void Metering::measure(const HeardMix& heard) {
    heard_ = heard;
    planSurvey();
    standAt(standstill_ ? std::optional(standstill_->seconds) : std::nullopt);
}

void Metering::standAt(std::optional<double> seconds) {
    const auto wanted = seconds && heard_ && !heard_->live()
                            ? std::optional(LiveAnalysis::Standstill{*seconds, heard_->mix()})
                            : std::nullopt;
    if (std::exchange(standstill_, wanted) != wanted) {
        analysis_.standAt(wanted);
    }
}

void Metering::survey() {
    using Result = std::shared_ptr<const Levels>;
    const int count = surveyCount_;
    const auto work = [this, count, heard = heard_.value()]() -> Result {
        try {
            const auto levels = heard.measure([&](double /*seconds*/) { return count == surveyCount_; });
            return levels ? std::make_shared<Levels>(*levels) : nullptr;
        } catch (const InputError&) { // playback reports a file that has gone
            return nullptr;
        }
    };
    whenDone(inSpareTime(surveyThread_, work), this, [this, count](const Result& levels) {
        if (count == surveyCount_) {
            levels_ = levels;
            emit levelsChanged();
        }
    });
}

} // namespace periphon
