#pragma once

#include <QTimer>
#include <QWidget>

namespace periphon {

class Panels;
class SphereView;

/// Lays out the picture, what floats over it, the panels beside it and the controls below them all. In full
/// screen with no panel, the picture takes all, and the controls show only while the mouse moves.
class PictureArea : public QWidget {
    Q_OBJECT

public:
    struct Parts {
        SphereView* picture; ///< null without OpenGL
        QWidget* emptyState;
        QWidget* notices;
        QWidget* controls;
        Panels* panels;
    };

    explicit PictureArea(const Parts& parts);

    void setFullScreen(bool fullScreen);
    void setEmpty(bool empty);

signals:
    /// `point` is in the picture.
    void menuWanted(QPointF point, QPoint onScreen);

protected:
    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool controlsFloat() const;
    void arrange();
    void uncoverBars();
    void showControls();
    void hideControls();

    Parts parts_;
    QWidget* picture_;
    bool fullScreen_ = false;
    QTimer idle_;
};

} // namespace periphon
