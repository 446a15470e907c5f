#pragma once

#include <QObject>

class QWindow;

namespace periphon {

/// Keeps the screen saver away, and the screen on, for as long as it lives.
class ScreenAwake : public QObject {
public:
    /// The window must be shown already, and stay so: Qt gives it a new surface each time that it is shown.
    explicit ScreenAwake(QWindow& window);
};

} // namespace periphon
