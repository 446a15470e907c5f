#pragma once

#include <QWidget>

#include <functional>

class QLabel;
class QToolButton;

namespace periphon {

class Shell;
struct Session;

/// Says what is playing and through what. The details are in its tool tips, and a click on a format or on the
/// output offers the others. Where room is short, the longest texts are cut; none is left out.
class StatusLine : public QWidget {
    Q_OBJECT

public:
    StatusLine(Session& session, const Shell& shell);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void showState();
    QString processing() const;

    Session& session_;
    const Shell& shell_;
    QLabel* link_; // the render, or the DAW
    QToolButton* picture_;
    QToolButton* sound_;
    QLabel* processing_;
    QToolButton* route_;
    QLabel* tracker_;
    QLabel* alert_;
};

} // namespace periphon
