#include "app/session/disk_watch.h"

#include "app/background.h"
#include "engine/read/inventory.h"

#include <QElapsedTimer>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr int kQuietMilliseconds = 500;
constexpr int kPatienceWithAnOpenFile = 10'000; // a DAW may keep it open, to play it

bool looksWhole(const std::filesystem::path& file) {
    try {
        const Inventory inventory = takeInventory(file);
        return std::ranges::count(inventory.warnings, "cut-off", &Warning::code) == 0 &&
               (inventory.picture || std::ranges::any_of(inventory.tracks, [](const TrackInfo& track) {
                    return track.duration > 0;
                }));
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

struct DiskWatch::State {
    FileStamps opened;
    FileStamps seen = opened;
    QElapsedTimer sinceChange;
    bool isBroken = false; // as it was last seen

    bool findsAllReplaced() {
        for (auto& [file, stamp] : seen) {
            if (const FileStamp now = FileStamp::of(file); std::exchange(stamp, now) != now) {
                sinceChange.start();
                isBroken = false;
            }
        }
        if (seen == opened || isBroken || !sinceChange.hasExpired(kQuietMilliseconds)) {
            return false;
        }
        for (const auto& [file, stamp] : seen) {
            if (stamp != opened.at(file)) {
                if (!sinceChange.hasExpired(kPatienceWithAnOpenFile) && isOpenForWriting(file)) {
                    return false;
                }
                isBroken = isBroken || !looksWhole(file);
            }
        }
        opened = isBroken ? opened : seen;
        return !isBroken;
    }
};

DiskWatch::DiskWatch() {
    timer_.callOnTimeout(this, &DiskWatch::poll);
}

void DiskWatch::watch(const FileStamps& files) {
    state_ = std::make_shared<State>(State{files});
    timer_.start(150ms);
}

void DiskWatch::poll() {
    if (std::exchange(lookingAt_, state_) != state_) {
        whenDone(inBackground(thread_, [state = state_] { return state->findsAllReplaced(); }), this,
                 [this, state = state_](bool isReplaced) {
                     lookingAt_ = lookingAt_ == state ? nullptr : lookingAt_;
                     if (isReplaced && state == state_) {
                         emit replaced();
                     }
                 });
    }
}

} // namespace periphon
