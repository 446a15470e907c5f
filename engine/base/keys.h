// Converts an enumeration to and from the keys that commands and stored files use. Keys are in enum order.
#pragma once

#include <algorithm>
#include <optional>
#include <string>

namespace periphon {

template <typename Enum, typename Keys>
std::string keyAmong(const Keys& keys, Enum value) {
    return keys.at(static_cast<std::size_t>(value));
}

template <typename Enum, typename Keys>
std::optional<Enum> fromKey(const Keys& keys, const std::string& key) {
    const auto found = std::ranges::find(keys, key);
    return found == keys.end() ? std::nullopt : std::optional(static_cast<Enum>(found - keys.begin()));
}

} // namespace periphon
