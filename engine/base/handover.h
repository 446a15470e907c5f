#pragma once

#include <atomic>
#include <memory>

namespace periphon {

/// Carries an object that was built elsewhere to the audio thread, and the one that it replaces back
/// again to be freed.
template <typename T>
class Handover {
public:
    Handover() = default;
    Handover(const Handover&) = delete;
    Handover& operator=(const Handover&) = delete;
    ~Handover() { offer(nullptr); }

    /// Control thread. An earlier offer that was not yet taken is dropped.
    void offer(std::unique_ptr<T> object) {
        collect();
        exchangeOffer(std::move(object));
    }
    /// Control thread. Frees the retired object; call it regularly.
    void collect() { takeRetired(); }
    /// Like `offer` and `collect`, for a caller that frees the returned object itself.
    std::unique_ptr<T> exchangeOffer(std::unique_ptr<T> object) {
        return std::unique_ptr<T>(offered_.exchange(object.release()));
    }
    std::unique_ptr<T> takeRetired() { return std::unique_ptr<T>(retired_.exchange(nullptr)); }

    /// Audio thread. An offer waits until the last retired object has been collected.
    bool hasOffer() const { return offered_.load() != nullptr && retired_.load() == nullptr; }
    /// Audio thread, after `hasOffer`. At most one `retire` follows each `take`.
    std::unique_ptr<T> take() { return std::unique_ptr<T>(offered_.exchange(nullptr)); }
    void retire(std::unique_ptr<T> object) { retired_.store(object.release()); }

private:
    std::atomic<T*> offered_ = nullptr;
    std::atomic<T*> retired_ = nullptr;
};

} // namespace periphon
