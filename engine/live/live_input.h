#pragma once

#include "engine/live/capture.h"
#include "engine/live/daw_codes.h"

#include <condition_variable>
#include <mutex>
#include <thread>

namespace periphon {

/// Keeps an input open on a thread of its own, and tries again for as long as it is gone.
class LiveInput {
public:
    struct Status {
        bool isOpen = false;
        bool isConnected = false;
        std::string problem;
        int connectedChannels = 0; ///< with that of any timecode
        bool operator==(const Status&) const = default;
    };

    /// `hear` gets any timecode, on the input's thread.
    LiveInput(InputSpec spec, DawListener hear);

    const InputSpec& spec() const { return spec_; }
    const InputRing& ring() const { return ring_; }
    Status status() const;
    /// Gives the device back. The ring stays, for whoever still reads it.
    void close() { thread_ = {}; }

private:
    void run(const std::stop_token& stop);
    void show(const Status& status);

    const InputSpec spec_;
    const DawListener hear_;
    InputRing ring_;
    mutable std::mutex mutex_;
    std::condition_variable_any never_;
    Status status_;
    std::jthread thread_;
};

} // namespace periphon
