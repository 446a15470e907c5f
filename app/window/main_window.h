#pragma once

#include "engine/sphere/direction.h"

#include <QElapsedTimer>
#include <QMainWindow>

namespace periphon {

class Session;
class Settings;
class SphereView;
class Stage;
class TransportBar;
struct ViewActions;

/// Puts the menus, the picture and the bars together, and takes dropped files.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    MainWindow(Session& session, Settings& settings);

    void present(bool fullScreen);

protected:
    void changeEvent(QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void makeView(const ViewActions& actions);
    /// `point` is from the picture's top left corner.
    void takeDrop(QDropEvent& event, QPointF point);

    void showTitle();
    void showViewpoint();
    std::optional<Degrees> headOnCompass() const;
    void followClock();

    Session& session_;
    Settings& settings_;
    QAction* fullScreen_ = nullptr;
    SphereView* view_ = nullptr; // null without OpenGL
    TransportBar* transport_ = nullptr;
    Stage* stage_ = nullptr;
    QElapsedTimer sinceTimeShown_;
    std::optional<Degrees> headOnCompass_;
};

} // namespace periphon
