// Numbers and lists as messages write them.
#pragma once

#include <array>
#include <charconv>
#include <string>
#include <vector>

namespace periphon {

inline std::string ordinal(int order) {
    constexpr std::array kEndings{"th", "st", "nd", "rd"};
    return std::to_string(order) + kEndings.at(order <= 3 ? order : 0);
}

/// With one decimal place, and a point whatever the locale.
inline std::string decimal(double number) {
    std::array<char, 64> text{};
    return {text.data(),
            std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::fixed, 1).ptr};
}

/// "a, b and c"
inline std::string listed(const std::vector<std::string>& items) {
    std::string text;
    for (std::size_t index = 0; index < items.size(); ++index) {
        text += (index == 0 ? "" : index + 1 == items.size() ? " and " : ", ") + items[index];
    }
    return text;
}

} // namespace periphon
