#pragma once

namespace periphon {

class SeekBar;
struct Session;

/// Shows the picture and the time above the pointer, while that is on the timeline.
void addTimelinePreview(SeekBar& timeline, Session& session);

} // namespace periphon
