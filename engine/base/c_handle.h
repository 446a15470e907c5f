#pragma once

#include <memory>
#include <type_traits>

namespace periphon {

/// Calls a C library's release function, whether it takes the handle or the handle's address.
template <auto Release>
struct CRelease {
    template <typename T>
    void operator()(T* handle) const {
        if constexpr (std::is_invocable_v<decltype(Release), T*>) {
            Release(handle);
        } else {
            Release(&handle);
        }
    }
};

template <typename T, auto Release>
using CHandle = std::unique_ptr<T, CRelease<Release>>;

} // namespace periphon
