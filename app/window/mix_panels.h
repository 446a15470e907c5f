#pragma once

#include "app/window/panels.h"

namespace periphon {

class Session;
class Settings;

/// How the radar is shown, and the turner.
Panel* makeRadarPanel(Session& session);
/// Peaks and loudness.
Panel* makeMeterPanel(Session& session);
/// The limiter, and YouTube's inverse EQ.
Panel* makeLimiterPanel(Session& session);
Panel* makeStemPanel(Session& session);
Panel* makeRoomPanel(Session& session);
/// What would go wrong with the open files as a delivery.
Panel* makeCheckPanel(Session& session, const Settings& settings);

Panel* makeNotesPanel(Session& session);
/// Renders to compare, the link to a DAW, and solo, dim and focus.
Panel* makeAuditionPanel(Session& session, Settings& settings);

} // namespace periphon
