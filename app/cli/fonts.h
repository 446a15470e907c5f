#pragma once

#include <QGuiApplication>
#include <array>
#include <string>

namespace periphon {

/// Lets a command draw the demo or the grid, whose labels need Qt's fonts, with no display.
class Fonts {
    std::array<std::string, 3> words_{"periphon", "-platform", "offscreen"};
    std::array<char*, 4> argv_{words_[0].data(), words_[1].data(), words_[2].data(), nullptr};
    int argc_ = 3;
    QGuiApplication application_{argc_, argv_.data()};
};

} // namespace periphon
