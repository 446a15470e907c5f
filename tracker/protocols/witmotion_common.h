// What WitMotion's serial and BLE modules share.
#pragma once

#include "tracker/protocols/conventions.h"
#include "tracker/protocols/framing.h"

namespace periphon::witmotion {

enum Register : std::uint8_t {
    Save = 0x00,
    Calibrate = 0x01,
    Rate = 0x03,
    Baud = 0x04,
    Read = 0x27,
    Key = 0x69
};

inline std::string write(Register address, int value) {
    return {'\xFF', '\xAA', static_cast<char>(address), static_cast<char>(value & 0xFF),
            static_cast<char>(value >> 8)};
}

inline std::string unlock() {
    return write(Key, 0xB588);
}

inline Commands setHundredHertz() {
    return {unlock(), write(Rate, 0x09), write(Save, 0)};
}

/// Older firmware starts on 2 and newer on 7, so both are sent.
inline Commands calibrateCompass(CompassRoutine step) {
    if (step == CompassRoutine::Start) {
        return {unlock(), write(Calibrate, 2), unlock(), write(Calibrate, 7)};
    }
    return step == CompassRoutine::Keep ? Commands{unlock(), write(Calibrate, 0), write(Save, 0)}
                                        : Commands{unlock(), write(Calibrate, 0)};
}

inline bool isBattery(double volts) {
    return volts > 2.5 && volts < 4.5;
}

class Packets : public PacketProtocol {
protected:
    explicit Packets(std::size_t size) : PacketProtocol(0x55, size) {}

    /// The words that follow the two bytes of the header.
    static double word(std::string_view packet, std::size_t index) {
        return signedWord(byteAt(packet, 3 + 2 * index), byteAt(packet, 2 + 2 * index));
    }
    static Vector3 words(std::string_view packet, std::size_t first) {
        return {word(packet, first), word(packet, first + 1), word(packet, first + 2)};
    }
    static Vector3 acceleration(const Vector3& counts) { return counts * (16 * kGravity / 32768); }
    static Vector3 spin(const Vector3& counts) { return counts * ((2000_deg).radians() / 32768); }
    static Orientation pose(const Vector3& counts) {
        const Vector3 angles = counts * (180.0 / 32768);
        return fromZyx(angles.z, angles.y, angles.x);
    }
};

} // namespace periphon::witmotion
