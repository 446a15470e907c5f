#include "app/project/stall_rescue.h"

#include "app/background.h"
#include "app/paths.h"

namespace periphon {
namespace {

constexpr int kOverdueMilliseconds = 700;
constexpr int kStalledMilliseconds = 3000;

QString stallKeyOf(const std::filesystem::path& copy) {
    return "stall/" + toText(copy);
}

} // namespace

StallRescue::StallRescue(Notices& notices, WorkFolder folder)
    : notices_(notices), folder_(std::move(folder)) {
    writer_.setMaxThreadCount(1);
    timer_.setInterval(100);
    timer_.callOnTimeout(this, &StallRescue::watch);
}

void StallRescue::await(const Document::Snapshot& snapshot) {
    const auto [entry, isNew] = waiting_.try_emplace(snapshot.store.get());
    Waiting& waiting = entry->second;
    waiting.snapshot = snapshot;
    if (isNew) {
        waiting.copy = folder_.nameForUnsavedWork();
        waiting.age.start();
    }
    if (!timer_.isActive()) {
        timer_.start();
    }
}

void StallRescue::release(const Document::Snapshot& snapshot) {
    const auto entry = waiting_.find(snapshot.store.get());
    if (entry == waiting_.end()) {
        return;
    }
    Waiting& waiting = entry->second;
    notices_.withdraw(stallKeyOf(waiting.copy));
    waiting.age.start();
    if (snapshot.revision >= waiting.snapshot.revision) {
        if (waiting.askedRevision) {
            runOn(writer_, [copy = waiting.copy] {
                std::error_code error;
                remove(copy, error);
            });
        }
        waiting_.erase(entry);
    }
}

bool StallRescue::holdsAllThatWaits() const {
    return !waiting_.empty() && std::ranges::all_of(waiting_, [](const auto& entry) {
        const Waiting& waiting = entry.second;
        return waiting.keptRevision == waiting.snapshot.revision &&
               waiting.age.hasExpired(kStalledMilliseconds);
    });
}

void StallRescue::keepAll() {
    for (auto& [store, waiting] : waiting_) {
        keep(waiting);
    }
    writer_.waitForDone();
}

void StallRescue::watch() {
    for (auto& [store, waiting] : waiting_) {
        if (waiting.age.hasExpired(kOverdueMilliseconds)) {
            keep(waiting);
        }
        if (waiting.keptRevision && waiting.age.hasExpired(kStalledMilliseconds)) {
            notices_.post({stallKeyOf(waiting.copy),
                           tr("The drive does not answer. Until it does, your changes are kept in %1.")
                               .arg(toText(waiting.copy))});
        }
    }
    if (waiting_.empty()) {
        timer_.stop();
    } else if (holdsAllThatWaits()) {
        emit kept();
    }
}

void StallRescue::keep(Waiting& waiting) {
    if (std::exchange(waiting.askedRevision, waiting.snapshot.revision) == waiting.snapshot.revision) {
        return;
    }
    const auto write = [folder = folder_, project = waiting.snapshot.project, copy = waiting.copy] {
        try {
            folder.writeCopy(project, project.origin.keptIn, copy);
            return true;
        } catch (const std::exception&) { // closing then goes on waiting for the drive
            return false;
        }
    };
    whenDone(inBackground(writer_, write), this,
             [this, store = waiting.snapshot.store, revision = waiting.snapshot.revision](bool isKept) {
                 if (isKept && waiting_.contains(store.get())) {
                     waiting_.at(store.get()).keptRevision = revision;
                 }
             });
}

} // namespace periphon
