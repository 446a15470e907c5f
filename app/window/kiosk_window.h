#pragma once

#include "app/kiosk/screen_awake.h"
#include "app/kiosk/show.h"

#include <QWidget>

namespace periphon {

class Settings;

/// Fills the screen with a show, and has no controls. Only Ctrl+Alt+Shift+Q leaves it.
class KioskWindow : public QWidget {
    Q_OBJECT

public:
    /// It appears at once.
    KioskWindow(Session& session, const Settings& settings, const ShowPlan& plan);

signals:
    void left();

protected:
    void closeEvent(QCloseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void placeAudience();

    Session& session_;
    Show show_;
    std::optional<ScreenAwake> awake_;
    std::unique_ptr<QWidget> audience_;
};

} // namespace periphon
