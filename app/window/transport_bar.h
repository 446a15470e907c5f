#pragma once

#include "app/window/menus.h"

#include <QWidget>

class QLabel;

namespace periphon {

class Shell;

/// The timeline, and under it one row of buttons, times and the status line.
class TransportBar : public QWidget {
    Q_OBJECT

public:
    TransportBar(Session& session, Shell& shell, const PlaybackActions& playback, const ViewActions& view);

    void showTime();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    Session& session_;
    Shell& shell_;
    QLabel* timecode_;
    QLabel* time_;
};

} // namespace periphon
