#pragma once

#include "app/features/show/show_plan.h"
#include "app/features/show/wear_detector.h"
#include "app/notices.h"
#include "app/session/loader.h"
#include "app/session/looping.h"

#include <QDeadlineTimer>
#include <QElapsedTimer>
#include <QTimer>
#include <filesystem>

namespace periphon {

/// Runs a playlist unattended: a title card, then the films in turn, round and round.
class Show : public QObject {
    Q_OBJECT

public:
    /// Trouble is added to `logFile`.
    Show(Loader& loader, Playhead& playhead, Looping& looping, Gaze& gaze, Notices& notices, ShowPlan plan,
         QString logFile);
    ~Show() override;

    const ShowPlan& plan() const { return plan_; }
    bool showsCard() const { return showsCard_; }
    /// What a visitor should do, or the host.
    QString hint() const;

    /// Starts the first film, if the card is showing.
    void start();
    void returnToCard();

signals:
    void changed();

private:
    void open(int item);
    void playNext();
    void skip();
    void onItemOpened();
    void watch();
    void noteTrackerTrouble(const Notice& notice);
    void loseTracker();
    void restartCard();
    void log(const QString& text) const;

    Loader& loader_;
    Playhead& playhead_;
    Looping& looping_;
    Gaze& gaze_;
    ShowPlan plan_;
    QString logFile_;
    int item_ = 0;
    int failuresInARow_ = 0;
    bool isReady_ = false; // the item is open
    bool showsCard_ = true;
    bool wasTracking_ = false;
    bool isTrackerMissing_ = false;
    WearDetector wear_;
    QElapsedTimer clock_;
    QDeadlineTimer card_;
    QDeadlineTimer wait_{
        QDeadlineTimer::Forever}; // for the next item, after a photograph or when all have failed
    QTimer timer_;
};

} // namespace periphon
