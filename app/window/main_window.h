#pragma once

#include "app/shell/shell.h"
#include "engine/sphere/direction.h"

#include <QElapsedTimer>
#include <QMainWindow>

namespace periphon {

struct Features;
struct Session;
struct ShowPlan;
class SphereView;
class PictureArea;
class TransportBar;
struct ViewActions;

/// Puts the menus, the picture, the bars and the features together, and takes dropped files.
class MainWindow : public QMainWindow {
    Q_OBJECT

public:
    static constexpr const char* kGeometryKey = "window/geometry";

    explicit MainWindow(Features& features);

    Shell& shell() { return shell_; }
    void present(bool fullScreen);

protected:
    void changeEvent(QEvent* event) override;
    void closeEvent(QCloseEvent* event) override;
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void runShow(const ShowPlan& plan);
    void keepPanelsInBookmark();
    void makeView(const ViewActions& actions);
    /// `point` is from the picture's top left corner.
    void takeDrop(QDropEvent& event, QPointF point);

    void showTitle();
    void showViewpoint();
    std::optional<Degrees> headOnCompass() const;
    void followClock();

    Features& features_;
    Session& session_;
    Shell shell_;
    QAction* fullScreen_ = nullptr;
    SphereView* view_ = nullptr; // null without OpenGL
    TransportBar* transport_ = nullptr;
    PictureArea* pictureArea_ = nullptr;
    QElapsedTimer sinceTimeShown_;
    std::optional<Degrees> headOnCompass_;
};

} // namespace periphon
