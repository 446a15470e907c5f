// Cutting a stream into packets or lines, and finding the way back into it after noise.
#pragma once

#include "engine/base/text.h"
#include "engine/base/text_file.h"
#include "tracker/protocols/protocol.h"

namespace periphon {

class PacketProtocol : public Protocol {
public:
    void read(std::string_view bytes, Readings& readings) final {
        pending_ += bytes;
        std::size_t at = 0;
        // A start byte also occurs within packets, so a false one costs one byte and never a packet's length.
        while (pending_.size() - at >= size_) {
            at += pending_[at] == start_ && readPacket(std::string_view(pending_).substr(at), readings)
                      ? size_
                      : 1;
        }
        pending_.erase(0, at);
    }

protected:
    PacketProtocol(char start, std::size_t size) : start_(start), size_(size) {}

    /// `bytes` holds a packet's length at least. Returns false if it starts with no packet.
    virtual bool readPacket(std::string_view bytes, Readings& readings) = 0;

    static int byteAt(std::string_view bytes, std::size_t at) {
        return static_cast<unsigned char>(bytes[at]);
    }
    static double signedWord(int high, int low) { return static_cast<std::int16_t>(high << 8 | low); }

private:
    char start_;
    std::size_t size_;
    std::string pending_;
};

class LineProtocol : public Protocol {
public:
    void read(std::string_view bytes, Readings& readings) final {
        constexpr std::size_t kLongestLine = 400;
        for (const char byte : bytes) {
            if (ends_.find(byte) != std::string::npos) {
                if (!line_.empty() && line_.size() < kLongestLine) {
                    readLine(line_, readings);
                }
                line_.clear();
            } else if (byte != '\t' && (byte < ' ' || byte > '~')) {
                line_.clear(); // noise
            } else if (line_.size() < kLongestLine) {
                line_ += byte;
            }
        }
    }

protected:
    explicit LineProtocol(std::string ends = "\r\n") : ends_(std::move(ends)) {}

    virtual void readLine(const std::string& line, Readings& readings) = 0;

    /// Those that follow the last `label`. Empty without it, or if anything else is among them.
    static std::vector<double> numbersAfter(const std::string& label, const std::string& line) {
        const std::size_t start = label.empty() ? 0 : line.rfind(label);
        std::vector<double> numbers;
        for (const std::string& word :
             tags::split(start == std::string::npos ? "" : line.substr(start + label.size()), " \t,;")) {
            const std::optional<double> number = parseNumber(word);
            if (!number || std::abs(*number) > 1e12) {
                return {};
            }
            numbers.push_back(*number);
        }
        return numbers;
    }

private:
    std::string ends_;
    std::string line_;
};

} // namespace periphon
