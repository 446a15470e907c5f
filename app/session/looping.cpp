#include "app/session/looping.h"

namespace periphon {

void Looping::use(bool on) {
    (isDemo_ ? loopsDemo_ : loopsFilms_) = on;
    apply();
}

void Looping::set(bool on) {
    if (!isDemo_) {
        settings_.setLooping(on);
    }
    use(on);
}

void Looping::setAllowed(bool isAllowed) {
    isAllowed_ = isAllowed;
    apply();
}

void Looping::setDemo(bool isDemo) {
    isDemo_ = isDemo;
    apply();
}

void Looping::apply() {
    playhead_.setLooping(isOn());
    emit changed();
}

} // namespace periphon
