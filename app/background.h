// Work on other threads, and its result back on this one.
#pragma once

#include "engine/base/handover_marks.h"
#include "engine/platform/realtime.h"

#include <QFutureWatcher>
#include <QPromise>
#include <QThreadPool>

#include <functional>
#include <optional>

namespace periphon {

/// For work whose end nothing waits for. It must not throw.
inline void runOn(QThreadPool& pool, std::function<void()> work) {
    struct Job final : QRunnable {
        std::function<void()> work;

        void run() override {
            markReceived(this);
            std::exchange(work, {})();
        }
    };
    auto* job = new Job;
    job->work = std::move(work);
    markSent(job);
    pool.start(job); // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): the pool deletes it
}

template <typename Result>
struct Pending {
    QFuture<void> end;
    std::shared_ptr<std::optional<Result>> result; ///< valid after the end; empty if the work threw
};

template <typename Work>
auto inBackground(QThreadPool& pool, Work work) {
    using Result = std::invoke_result_t<Work>;
    const auto promise = std::make_shared<QPromise<void>>();
    const auto result = std::make_shared<std::optional<Result>>();
    promise->start();
    Pending<Result> pending{promise->future(), result};
    runOn(pool, [promise, result, work = std::move(work)] {
        try {
            result->emplace(work());
        } catch (const std::exception& error) {
            qWarning("%s", error.what());
        }
        markSent(result.get());
        promise->finish();
    });
    return pending;
}

template <typename Work>
auto inBackground(Work work) {
    return inBackground(*QThreadPool::globalInstance(), std::move(work));
}

/// For work that playback comes before. The pool's threads stay lowered, so it must serve nothing else.
template <typename Work>
auto inSpareTime(QThreadPool& pool, Work work) {
    return inBackground(pool, [work = std::move(work)] {
        yieldToPicture();
        return work();
    });
}

/// Gives the result to `use` on this thread, unless `context` has gone by then. Qt 6.4's own `then` crashes
/// if the work ends just as it is called, or outlives its context.
template <typename Result, typename Use>
void whenDone(const Pending<Result>& work, QObject* context, Use use) {
    auto* watcher = new QFutureWatcher<void>(context);
    QObject::connect(watcher, &QFutureWatcherBase::finished, context,
                     [watcher, result = work.result, use = std::move(use)] {
                         watcher->deleteLater();
                         markReceived(result.get());
                         if (const std::optional<Result>& value = *result) {
                             use(*value);
                         }
                     });
    watcher->setFuture(work.end);
}

} // namespace periphon
