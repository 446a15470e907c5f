#include "app/session/bookmarking.h"

#include "app/background.h"
#include "app/session/gaze.h"
#include "app/session/playhead.h"

#include <QCoreApplication>

namespace periphon {

Bookmarking::Bookmarking(const Playhead& playhead, const Gaze& gaze, WorkFolder folder)
    : playhead_(playhead), gaze_(gaze), folder_(std::move(folder)) {
    writer_.setMaxThreadCount(1);
    timer_.callOnTimeout(this, [this] {
        if (writer_.activeThreadCount() == 0) { // or a slow disk would fall ever further behind
            keep();
        }
    });
    timer_.start(std::chrono::milliseconds(900));
    connect(QCoreApplication::instance(), &QCoreApplication::aboutToQuit, this, &Bookmarking::keep);
}

Bookmarking::~Bookmarking() {
    writer_.waitForDone();
}

void Bookmarking::follow(const std::filesystem::path& film, const std::optional<Bookmark>& last) {
    film_ = film;
    written_ = last;
    bookmark_ = last.value_or(Bookmark());
}

void Bookmarking::keep() {
    if (film_.empty()) {
        return;
    }
    emit aboutToKeep();
    bookmark_.seconds = playhead_.frameSeconds();
    bookmark_.view = gaze_.viewpoint();
    if (std::exchange(written_, bookmark_) != bookmark_) {
        runOn(writer_,
              [folder = folder_, film = film_, bookmark = bookmark_] { folder.keep(film, bookmark); });
    }
}

} // namespace periphon
