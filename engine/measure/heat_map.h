#pragma once

#include "engine/measure/direction_finder.h"

#include <cstdint>

namespace periphon {

/// The radar at one moment. Heat runs from 0, at the foot of the range, to 1 for the loudest of late.
struct RadarPicture {
    static constexpr int kWidth = 256;
    static constexpr int kHeight = 128;

    struct Spot {
        Direction direction;
        double heat = 0;
    };

    std::vector<std::uint8_t> heat; ///< in 255ths; equirectangular, top row first. Empty if all is cold
    std::vector<Spot> spots;        ///< the few hottest
};

/// Accumulates arrivals as spots on the sphere, which fade over time.
class HeatMap {
public:
    HeatMap();

    void add(const DirectionEstimate& estimate);
    void clear();
    RadarPicture picture(double rangeDecibels) const;

private:
    void addSpot(const Arrival& arrival);
    std::vector<RadarPicture::Spot> hottest(const std::vector<std::uint8_t>& heat) const;

    std::vector<Vector3> directions_;
    std::vector<float> power_;
    double loudest_ = 0;
};

} // namespace periphon
