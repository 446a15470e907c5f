#pragma once

#include <QTimer>
#include <optional>

namespace periphon {

/// Keeps the screen saver away, and the screen on, for as long as it lives.
class ScreenAwake : public QObject {
public:
    ScreenAwake();
    ~ScreenAwake() override;

private:
    std::optional<uint> cookie_;
    QTimer timer_;
};

} // namespace periphon
