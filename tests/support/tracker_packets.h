// What each kind of tracker would send for a pose, written from its protocol and with no code of the
// product's.
#pragma once

#include <QByteArrayList>

#include <array>

namespace periphon::test {

using Triple = std::array<double, 3>;

/// Hamilton's, from the head's axes (X forward, Y left, Z up) to the world's.
struct Quat {
    double w = 1;
    double x = 0;
    double y = 0;
    double z = 0;

    /// Degrees: to the left, up, and right ear down.
    static Quat ofHead(double yaw, double pitch, double roll);
    Quat operator*(const Quat& other) const;
    Quat conjugate() const { return {w, -x, -y, -z}; }
    Triple apply(const Triple& vector) const;
    /// Right-handed about Z, Y and X, in degrees.
    Triple zyx() const;
};

double degreesBetween(const Quat& a, const Quat& b);

QByteArray witPacket(int type, double a, double b, double c, double d);
/// Acceleration, spin, angles and, unless `field` is zero, the field.
QByteArray witCycle(const Quat& pose, const Triple& field = {}, double volts = 0);
QByteArray witBlePacket(const Quat& pose);
/// `type` is f, d or i.
QByteArray oscMessage(const QByteArray& address, const std::vector<double>& numbers, char type = 'f');
QByteArray oscBundle(const QByteArrayList& elements);

struct TrackerKind {
    enum class Link { Stream, Osc, Opentrack, Midi };

    const char* name;
    const char* recognisedAs;
    Link link;
    QByteArrayList (*packets)(const Quat& pose);
};

const std::vector<TrackerKind>& trackerKinds();

} // namespace periphon::test
