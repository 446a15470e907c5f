#pragma once

#include "app/window/menus.h"

#include <QWidget>

class QLabel;
class QSlider;

namespace periphon {

class SeekBar;

/// The timeline, and under it one row of buttons, times and the status line.
class TransportBar : public QWidget {
    Q_OBJECT

public:
    TransportBar(Session& session, const PlaybackActions& playback, const ViewActions& view,
                 const SoundActions& sound);

    void showTime();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void showVolume();

    Session& session_;
    SeekBar* seekBar_;
    QLabel* timecode_;
    QLabel* time_;
    QSlider* volume_;
};

} // namespace periphon
