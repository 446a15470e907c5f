#pragma once

#include "app/window/menus/menus.h"

#include <QWidget>

class QBoxLayout;
class QLabel;

namespace periphon {

class Shell;

/// The timeline, and under it a row of buttons, times and the status line. In a narrow window the status line
/// has a row of its own.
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
    QWidget* status_;
    QBoxLayout* statusInRow_;
    QBoxLayout* statusBelow_;
};

} // namespace periphon
