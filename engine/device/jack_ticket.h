#pragma once

#include <memory>
#include <optional>
#include <string>

namespace periphon {

/// If a client is opened after the server has died, libjack frees all other clients of the process without
/// telling their owners. So each owner of a client (an output, RtMidi, the live input) holds a ticket for
/// longer than its client, and releases both once the server has died. For any thread but the audio thread.
class JackTicket {
public:
    /// Returns nothing while a ticket for a dead server is still held.
    static std::optional<JackTicket> take();
    static bool aServerAnswers();
    JackTicket(JackTicket&&) = default;
    ~JackTicket();

    bool hasServer() const { return watch_ != nullptr; }
    bool hasServerDied() const;
    bool isTheLast() const { return watch_.use_count() == 1; }

private:
    struct Watch;
    explicit JackTicket(std::shared_ptr<Watch> watch) : watch_(std::move(watch)) {}

    std::shared_ptr<Watch> watch_;
};

/// Whether an attempt to join jackd has not returned. No client can be opened until it does.
bool isJackStuck();
std::string whyJackIsStuck();

} // namespace periphon
