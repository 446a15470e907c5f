#pragma once

class QWidget;

namespace periphon {

class Notices;

/// Shows the notices over the top of the picture, without stopping playback.
QWidget* makeNoticeBar(Notices& notices);

} // namespace periphon
