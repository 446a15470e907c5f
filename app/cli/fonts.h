#pragma once

#include <QGuiApplication>
#include <array>
#include <string>

namespace periphon {

/// Lets a command draw the demo or the grid, whose labels need Qt's fonts, with no display.
class Fonts {
    std::string words_{"periphon\0-platform\0offscreen", 29};
    std::array<char*, 4> argv_{words_.data(), words_.data() + 9, words_.data() + 19, nullptr};
    int argc_ = 3;
    QGuiApplication application_{argc_, argv_.data()};
};

} // namespace periphon
