#pragma once

#include "tracker/motion/reading.h"

namespace periphon {

/// Finds a sensor's pose from its gyro, its accelerometer and, if it has one, its compass.
///
/// The gyro alone carries a frame that nearly stands still. Acceleration averaged in that frame is gravity,
/// which levels it. The compass only turns it about the vertical, so a bad field can never tilt the result
/// (the division is that of Laidig and Seel, Information Fusion 91, 2023).
class Fusion {
public:
    static constexpr double kLongestStep = 0.25; ///< seconds; a longer gap counts as this

    explicit Fusion(const Vector3& gyroBias = {}) : bias_(gyroBias) {}

    /// `step` is the seconds since the last sample. Gives the sensor's pose in east, north and up.
    Orientation update(const RawSample& sample, const std::optional<Vector3>& field, double step);

    void setGyroBias(const Vector3& bias) { bias_ = bias; }
    bool isFieldDisturbed() const { return disturbed_; }

private:
    /// A second-order Butterworth low-pass, which starts as a plain mean.
    struct SlowVector {
        Vector3 value;
        Vector3 slope;
        double age = 0;

        void add(const Vector3& input, double step);
    };
    struct FieldShape {
        double strength = 0;
        double dip = 0; // radians

        bool isNear(const FieldShape& other) const;
        void approach(const FieldShape& other, double share);
    };

    void learnBiasAtRest(const RawSample& sample, const std::optional<Vector3>& field, double step);
    void level(const Vector3& acceleration, double step);
    void judgeField(const Vector3& field, double spin, double step);
    void findNorth(const Vector3& field, double step);

    Orientation carried_;   // by the gyro alone
    Orientation levelling_; // from that frame to a level one
    double heading_ = 0;    // from that to north
    Vector3 bias_;
    SlowVector gravity_;
    std::array<SlowVector, 3> axes_; // the sensor's, filtered as gravity is

    struct Rest {
        Vector3 spin; // means, since it began
        Vector3 acceleration;
        Vector3 field;
        double seconds = 0;
    } rest_;
    Vector3 smoothSpin_;
    Vector3 smoothAcceleration_;
    Vector3 smoothField_;
    double age_ = 0;
    bool hasRested_ = false;

    FieldShape shape_; // as it is now
    FieldShape trusted_;
    FieldShape candidate_;
    double candidateSeconds_ = 0;
    double calmSeconds_ = 0;
    double northSeconds_ = 0;
    bool disturbed_ = false;
};

} // namespace periphon
