#pragma once

#include "app/programme/heard_mix.h"
#include "app/session/settings.h"
#include "engine/measure/level_survey.h"
#include "engine/measure/live_analysis.h"

#include <QFuture>
#include <QObject>
#include <QThreadPool>
#include <QTimer>

namespace periphon {

/// The radar, the meters and the whole programme's levels, as the window knows them.
class Metering : public QObject {
    Q_OBJECT

public:
    explicit Metering(Settings& settings);
    ~Metering() override;

    const MeterChoice& choice() const { return choice_; }
    /// Stores what the edit changes in the settings.
    void change(const std::function<void(MeterChoice&)>& edit);

    bool showsRadar() const { return showsRadar_; }
    void showRadar(bool on);
    const RadarPicture& radar() const { return *radar_; }

    /// The meters run only while somebody looks at them.
    void watchMeters(const QObject* watcher, bool watches);
    MeterReadings meters() const { return analysis_.meters(); }
    void clearMeters() { analysis_.clear(); }

    /// The levels of the whole programme; null until they have been measured.
    const std::shared_ptr<const Levels>& levels() const { return levels_; }
    /// Measuring the levels reads the whole file, so a show, which never displays them, turns it off.
    void setWantsLevels(bool wants);

    /// Follows a new deck. With a null tap, follows another mix on the same deck.
    void adopt(const HeardMix& heard, std::shared_ptr<Tap> tap);
    /// Measures again if its mix has changed.
    void follow(const HeardMix& heard);
    /// Gives the time at which playback is paused, or nothing while it plays.
    void standAt(std::optional<double> seconds);

signals:
    void changed();
    void radarChanged();
    void metersChanged();
    void levelsChanged();

private:
    void measure(const HeardMix& heard);
    void updateAnalysis();
    void poll();
    void planSurvey();
    void survey();

    Settings& settings_;
    MeterChoice choice_;
    bool showsRadar_ = false;
    bool wantsLevels_ = true;
    QSet<const QObject*> watchers_;
    std::optional<HeardMix> heard_;
    std::shared_ptr<Tap> tap_;
    std::optional<LiveAnalysis::Standstill> standstill_;
    LiveAnalysis analysis_;
    std::shared_ptr<const RadarPicture> radar_ = analysis_.radar();
    std::shared_ptr<const Levels> levels_;
    QTimer pollTimer_;
    QTimer surveyTimer_;
    std::atomic<int> surveyCount_ = 0; // a survey ends when a later one is wanted
    QThreadPool surveyThread_;
};

} // namespace periphon
