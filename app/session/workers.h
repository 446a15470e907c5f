#pragma once

#include <QThreadPool>

namespace periphon {

/// The one thread on which sound is opened and filters are designed, in the order asked for. It starts at
/// once and stays, so that it and the reading threads that it starts keep the priority of that moment.
class Workers {
public:
    Workers() {
        pool_.setMaxThreadCount(1);
        pool_.setExpiryTimeout(-1);
        pool_.start([] {});
    }

    QThreadPool* sound() { return &pool_; }

private:
    QThreadPool pool_;
};

} // namespace periphon
