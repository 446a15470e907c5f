#pragma once

#include "app/session/playhead.h"
#include "app/session/settings.h"

namespace periphon {

/// Whether the playhead goes round and round. The demo does so by default, and leaves the setting alone.
class Looping : public QObject {
    Q_OBJECT

public:
    Looping(Playhead& playhead, Settings& settings) : playhead_(playhead), settings_(settings) {}

    bool isOn() const { return isAllowed_ && (isDemo_ ? loopsDemo_ : loopsFilms_); }
    /// For this run alone.
    void use(bool on);
    /// Remembered for later runs too.
    void set(bool on);
    /// A show forbids it, since it moves on by itself.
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
