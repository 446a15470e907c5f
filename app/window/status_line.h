#pragma once

#include <QWidget>

class QLabel;
class QMenu;
class QToolButton;

namespace periphon {

class Shell;
struct Session;

/// Says what is playing and through what. The details are in its tool tips, and a click on a format
/// offers the others.
class StatusLine : public QWidget {
    Q_OBJECT

public:
    StatusLine(Session& session, const Shell& shell);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QToolButton* formatButton(const QString& name, void (*fill)(QMenu&, Session&));
    void showState();
    QString route() const;

    Session& session_;
    const Shell& shell_;
    QToolButton* picture_;
    QToolButton* sound_;
    QLabel* link_; // the render, or the DAW
    QLabel* route_;
    QLabel* tracker_;
    QLabel* alert_;
};

} // namespace periphon
