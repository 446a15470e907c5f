#pragma once

#include <memory>
#include <optional>

namespace periphon {

/// When a client is opened after the server has died, JACK's library frees all the other clients of the
/// process behind their owners' backs. So whatever may open one (an output, RtMidi, the live input) holds a
/// ticket for longer than its client, and gives both up once the ticket is void. Any thread but the audio
/// thread.
class JackTicket {
public:
    /// Nothing while a void ticket is still held.
    static std::optional<JackTicket> take();
    static bool aServerAnswers();
    JackTicket(JackTicket&&) = default;
    ~JackTicket();

    bool hasServer() const { return watch_ != nullptr; }
    bool isVoid() const;
    bool isTheLast() const { return watch_.use_count() == 1; }

private:
    struct Watch;
    explicit JackTicket(std::shared_ptr<Watch> watch) : watch_(std::move(watch)) {}

    std::shared_ptr<Watch> watch_;
};

} // namespace periphon
