// The words by which commands and stored files spell an enumeration, listed in its order.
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
