#pragma once

#include "app/session/session.h"
#include "app/window/parts/key_relay.h"
#include "video/view/sphere_view.h"

namespace periphon {

/// A view of whatever the session has open, whose drags turn its gaze. Returns null and posts a notice if
/// there is no OpenGL.
inline SphereView* makeSessionView(Session& session) {
    if (!SphereView::isOpenGlUsable()) {
        session.notices.post(
            {"graphics", QObject::tr("There is no picture, because OpenGL 3.2 does not start. Check the "
                                     "graphics driver. The arrow keys still turn the sound.")});
        return nullptr;
    }
    auto* view =
        new SphereView([&session](Clock::time_point time) { return session.playhead.position(time); });
    new KeyRelay(*view);
    view->setPicture(session.loader.picture());
    QObject::connect(&session.loader, &Loader::opened, view,
                     [view, &session] { view->setPicture(session.loader.picture()); });
    QObject::connect(view, &SphereView::viewpointRequested, &session.gaze, &Gaze::show);
    return view;
}

} // namespace periphon
