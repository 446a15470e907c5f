#pragma once

#include "app/features/show/idle_inhibitor.h"

#include <QTimer>
#include <optional>

namespace periphon {

/// Keeps the screen saver away, and the screen on, for as long as it lives.
class ScreenAwake : public QObject {
public:
    /// The window must be shown already, and stay so.
    explicit ScreenAwake(QWindow& window);
    ~ScreenAwake() override;

private:
    IdleInhibitor inhibitor_;
    std::optional<uint> cookie_;
    QTimer timer_;
};

} // namespace periphon
