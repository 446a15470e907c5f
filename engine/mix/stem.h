// A sound that is laid over the recording.
#pragma once

#include "engine/formats/info/media_request.h"
#include "engine/mix/lane.h"
#include "engine/room/room_settings.h"

#include <array>

namespace periphon {

constexpr int kMostStems = 64;

enum class Fader { Gain, Distance, ReverbWidth, Blur, Width };

struct FaderRange {
    Fader fader;
    const char* key;
    double lowest;
    double highest;
    double usual;
};
inline constexpr std::array kFaders{
    FaderRange{Fader::Gain, "gain", -60, 24, 0},               // dB
    FaderRange{Fader::Distance, "distance", 0.25, 100, 1},     // metres
    FaderRange{Fader::ReverbWidth, "reverb_width", 0, 1, 0.7}, //
    FaderRange{Fader::Blur, "blur", 0, 1, 0},                  //
    FaderRange{Fader::Width, "width", 0, 180, 60}};            // degrees from the left channel to the right

constexpr const FaderRange& rangeOf(Fader fader) {
    return kFaders.at(static_cast<std::size_t>(fader));
}

/// Four channels start as a square.
constexpr double usualWidthOf(int channels) {
    return channels == 4 ? 90 : rangeOf(Fader::Width).usual;
}

struct Stem {
    /// The settings whose change means that the file must be reopened.
    struct Sound {
        int id = 0; ///< unique among the stems of one mix
        std::filesystem::path file;
        bool isBed = false; ///< an ambisonic recording, which has a gain but no place
        SoundChoice choice;
        double startSeconds = 0;
        bool isHeadLocked = false;

        bool operator==(const Sound&) const = default;
    };

    Sound sound;
    std::string name;
    int colour = 0;
    bool isMuted = false;
    bool isHidden = false;
    Lane<Direction> direction;
    std::array<Lane<double>, kFaders.size()> faders = usualFaders();

    Lane<double>& lane(Fader fader) { return faders.at(static_cast<std::size_t>(fader)); }
    const Lane<double>& lane(Fader fader) const { return faders.at(static_cast<std::size_t>(fader)); }

    /// Where one channel lies: left and right stand half the width to each side, and the rear pair of four
    /// three times as far round.
    Direction directionOf(int channel, int channels, double seconds) const;

    /// These three concern the keys of all its lanes.
    std::vector<double> keyTimes() const;
    void moveKeys(double from, double to);
    void eraseKeys(double from, double to);

    bool operator==(const Stem&) const = default;

private:
    static std::array<Lane<double>, kFaders.size()> usualFaders();
};

} // namespace periphon
