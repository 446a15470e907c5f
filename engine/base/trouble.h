// Errors and warnings. Both carry a message for the user.
#pragma once

#include <stdexcept>
#include <string>

namespace periphon {

/// Work that cannot finish because a file or a device is at fault.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Work that went ahead with a compromise. Scripts may rely on `code`, but not on `message`.
struct Warning {
    std::string code;
    std::string message;

    bool operator==(const Warning&) const = default;
};

} // namespace periphon
