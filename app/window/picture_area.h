#pragma once

#include <QTimer>
#include <QWidget>

namespace periphon {

class SphereView;

/// Lays out the picture and what floats over it. In full screen the picture takes all, and the controls
/// show only while the mouse moves.
class PictureArea : public QWidget {
    Q_OBJECT

public:
    struct Parts {
        SphereView* picture; ///< null without OpenGL
        QWidget* emptyState;
        QWidget* notices;
        QWidget* controls;
    };

    explicit PictureArea(const Parts& parts);

    void setFullScreen(bool fullScreen);
    void setEmpty(bool empty);

protected:
    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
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
