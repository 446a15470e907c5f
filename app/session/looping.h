#pragma once

#include "app/session/playhead.h"
#include "app/session/settings.h"

namespace periphon {

/// Whether playback loops. The demo loops by default, and does not change the stored setting.
class Looping : public QObject {
    Q_OBJECT

public:
    Looping(Playhead& playhead, Settings& settings) : playhead_(playhead), settings_(settings) {}

    bool isOn() const { return isAllowed_ && (isDemo_ ? loopsDemo_ : loopsFilms_); }
    void set(bool on, Remember remember);
    /// A show turns looping off, so that its playlist can advance.
    void setAllowed(bool isAllowed);
    void setDemo(bool isDemo);

signals:
    void changed();

private:
    void apply();

    Playhead& playhead_;
    Settings& settings_;
    bool loopsFilms_ = false;
    bool loopsDemo_ = true;
    bool isAllowed_ = true;
    bool isDemo_ = false;
};

} // namespace periphon
