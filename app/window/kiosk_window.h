#pragma once

#include "app/features/show/show.h"
#include "app/platform/screen_awake.h"

#include <QWidget>

namespace periphon {

struct Features;
struct Session;

/// Fills the screen with a show, and has no controls. Only Ctrl+Alt+Shift+Q leaves it.
class KioskWindow : public QWidget {
    Q_OBJECT

public:
    /// The window appears as it is constructed.
    KioskWindow(Features& features, const ShowPlan& plan);
    ~KioskWindow() override;

signals:
    void left();

protected:
    void closeEvent(QCloseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void placeAudience();

    Features& features_;
    Session& session_;
    Show show_;
    bool headTurnedPicture_; // before the show
    std::optional<ScreenAwake> awake_;
    std::unique_ptr<QWidget> audience_;
};

} // namespace periphon
