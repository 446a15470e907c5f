#pragma once

#include "tests/desk/daemon.h"

namespace periphon::test {

/// The real Ardour, with no window, playing one file through its master bus. Its JACK client is "ardour".
class Ardour {
public:
    /// Its Lua interpreter; empty if it is not installed.
    static QString program();

    /// `launcher` is put before the program, such as pw-jack.
    Ardour(QStringList launcher, const QString& mix, int channels, int frames);
    ~Ardour();

    /// Calls a function of ardour_remote.lua. It ends the program if Ardour does not answer.
    void call(const QString& line);

private:
    Daemon process_;
};

} // namespace periphon::test
