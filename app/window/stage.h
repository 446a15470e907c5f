#pragma once

#include <QTimer>
#include <QWidget>

namespace periphon {

/// Lays out the picture and what floats over it. In full screen the picture takes all, and the controls
/// show only while the mouse moves. Nothing is ever re-parented, which would cost the view its GL context.
class Stage : public QWidget {
    Q_OBJECT

public:
    struct Parts {
        QWidget* picture;
        QWidget* emptyState;
        QWidget* compass;
        QWidget* notices;
        QWidget* controls;
    };

    explicit Stage(const Parts& parts);

    void setFullScreen(bool fullScreen);

protected:
    bool event(QEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void arrange();
    void showControls();
    void hideControls();

    Parts parts_;
    bool fullScreen_ = false;
    QTimer idle_;
};

} // namespace periphon
