#include "engine/base/timecode.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <vector>

namespace periphon {
namespace {

constexpr double kRoundingSeconds = 0.0005;

/// How many frame numbers drop-frame skips at the start of each minute but every tenth.
int labelsDropped(int base, bool isDropFrame) {
    return isDropFrame && base % 30 == 0 ? base / 15 : 0;
}

} // namespace

std::optional<Timecode> Timecode::fromText(const std::string& text) {
    std::vector<std::string> numbers;
    for (std::size_t at = 0; (at = text.find_first_not_of(" \t:;.,", at)) != std::string::npos;
         at += numbers.back().size()) {
        numbers.push_back(text.substr(at, text.find_first_not_of("0123456789", at) - at));
        if (numbers.back().empty()) {
            return std::nullopt;
        }
    }
    while (!numbers.empty() && numbers.front().size() > 2 &&
           text.find_first_of(":;.,") == std::string::npos) {
        const std::string digits = numbers.front();
        numbers.front() = digits.substr(digits.size() - 2);
        numbers.insert(numbers.begin(), digits.substr(0, digits.size() - 2));
    }
    if (numbers.empty() || numbers.size() > 4 ||
        std::ranges::max(numbers, {}, &std::string::size).size() > 3) {
        return std::nullopt;
    }
    numbers.insert(numbers.begin(), 4 - numbers.size(), "0");
    return Timecode{std::stoi(numbers[0]), std::stoi(numbers[1]), std::stoi(numbers[2]),
                    std::stoi(numbers[3]), text.find(';') != std::string::npos};
}

Timecode Timecode::ofFrame(std::int64_t frame, int base, bool isDropFrame) {
    const int dropped = labelsDropped(base, isDropFrame);
    const std::int64_t tenMinutes = 600 * base - 9 * dropped;
    frame += dropped * (9 * (frame / tenMinutes) +
                        std::max<std::int64_t>(0, frame % tenMinutes - dropped) / (60 * base - dropped));
    const auto whole = static_cast<int>(frame / base % 86'400);
    return {whole / 3600, whole / 60 % 60, whole % 60, static_cast<int>(frame % base), dropped > 0};
}

std::int64_t Timecode::frame(int base) const {
    const int dropped = labelsDropped(base, isDropFrame);
    const std::int64_t allMinutes = 60 * hours + minutes;
    const int label = seconds == 0 && allMinutes % 10 != 0 ? std::max(frames, dropped) : frames;
    return base * (60 * allMinutes + seconds) + label - dropped * (allMinutes - allMinutes / 10);
}

std::string Timecode::text() const {
    std::array<char, 64> letters{};
    std::snprintf(letters.data(), letters.size(), "%02d:%02d:%02d%c%02d", hours, minutes, seconds,
                  isDropFrame ? ';' : ':', frames);
    return letters.data();
}

std::int64_t frameAt(double seconds, double frameRate) {
    return static_cast<std::int64_t>((std::max(seconds, 0.0) + kRoundingSeconds) * frameRate);
}

int Timebase::base() const {
    return std::max(1, static_cast<int>(std::lround(frameRate)));
}

Timecode Timebase::at(double seconds) const {
    return Timecode::ofFrame(start.value_or(Timecode()).frame(base()) + frameAt(seconds, frameRate), base(),
                             dropsFrames());
}

double Timebase::secondsOf(Timecode code) const {
    code.isDropFrame = dropsFrames();
    return static_cast<double>(code.frame(base()) - start.value_or(Timecode()).frame(base())) / frameRate;
}

} // namespace periphon
