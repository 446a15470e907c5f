#pragma once

#include <QFutureWatcher>

namespace periphon {

/// Gives the result to `use` on this thread, unless `context` has gone by then. Qt 6.4's own `then` crashes
/// if the work ends just as it is called, or outlives its context.
template <typename Result, typename Use>
void whenDone(const QFuture<Result>& work, QObject* context, Use use) {
    auto* watcher = new QFutureWatcher<Result>(context);
    QObject::connect(watcher, &QFutureWatcherBase::finished, context, [watcher, use = std::move(use)] {
        watcher->deleteLater();
        if (!watcher->isCanceled()) {
            use(watcher->result());
        }
    });
    watcher->setFuture(work);
}

} // namespace periphon
