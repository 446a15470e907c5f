#include "app/session/looping.h"

namespace periphon {

void Looping::set(bool on, Remember remember) {
    if (remember == Remember::Yes && !isDemo_) {
        settings_.setLooping(on);
    }
    (isDemo_ ? loopsDemo_ : loopsFilms_) = on;
    apply();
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
