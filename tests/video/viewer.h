#pragma once

#include "engine/probe/picture/projection_detection.h"
#include "engine/probe/probe.h"
#include "tests/desk/daemon.h"
#include "tests/support/files.h"
#include "video/film/film.h"
#include "video/flat/flat_view.h"
#include "video/flat/frame_seeker.h"
#include "video/view/sphere_view.h"

#include <QTest>

namespace periphon::test {

class GrabbableView : public SphereView {
public:
    using SphereView::SphereView;

    QImage grab() {
        makeCurrent();
        paintGL();
        emit frameSwapped();
        return grabFramebuffer();
    }
};

/// A film in a real view, with real libmpv and OpenGL, and a clock that the test sets by hand.
class Viewer {
public:
    explicit Viewer(const QString& file, Conversion conversion = Conversion::InView,
                    const PictureChoice& choice = {})
        : film(std::make_shared<Film>(
              withChoice(probe({toPath(file)}).picture.value(), choice), 0, [this] { return now(); },
              conversion)) {
        view.resize(640, 320);
        view.setViewpoint({.flat = true});
        view.setPicture(film);
        view.show();
        if (!QTest::qWaitFor([this] { return view.isValid() && film->isReady(); }, 60'000)) {
            qFatal("The view does not appear");
        }
    }

    void runTo(const PlayPosition& position) {
        const std::lock_guard lock(mutex_);
        position_ = position;
    }
    void seek(double seconds) {
        runTo({seconds});
        film->seek({seconds});
    }

    QImage picture() {
        view.followClock(false);
        return view.grab();
    }
    QImage pictureFrom(const Viewpoint& viewpoint) {
        view.setViewpoint(viewpoint);
        return picture();
    }
    QColor colourTowards(const Direction& look) { return pictureFrom({look}).pixelColor(320, 160); }

private:
    PlayPosition now() {
        const std::lock_guard lock(mutex_);
        return position_;
    }

    std::mutex mutex_;
    PlayPosition position_;

public:
    std::shared_ptr<Film> film;
    GrabbableView view{[this](Clock::time_point /*time*/) { return now(); }};
};

/// As `flat` and the notes' pictures draw it.
struct ExportViewer {
    explicit ExportViewer(const QString& file) : picture(probe({toPath(file)}).picture.value()) {}
    QImage pictureFrom(const Viewpoint& viewpoint) {
        return flatView({.mapping = FrameMapping::of(picture), .planes = frames.planesAt(0)}, viewpoint,
                        {640, 320}, sampler);
    }

    PictureInfo picture;
    FrameSeeker frames{picture};
    ViewSampler sampler;
};

} // namespace periphon::test
