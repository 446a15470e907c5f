// The state of one mix's parameters after the blocks so far. Times are in samples, including trimmed ones.
#pragma once

#include "engine/formats/iamf/layers.h"
#include "engine/formats/iamf/mix_plan.h"

#include <array>

namespace periphon::iamf {

class Parameters {
public:
    using ReconGains = std::array<float, 12>;
    struct OfLayers {
        Demixing demixing;
        bool hasHadDemixing = false;
        ReconGains reconGains{}; ///< smoothed
        ReconGains lastReconGains{};
    };

    /// `plan` outlives it.
    explicit Parameters(const MixPlan& plan);

    /// Call this for each temporal unit, and then `takeBlock` for each of the unit's blocks.
    void beginUnit(std::int64_t start);
    /// Returns false if it is damaged. A block for another mix is passed over.
    bool takeBlock(std::string_view payload);

    /// The gain over this unit, if it is steady; else it fills `gains`.
    std::optional<float> gainOf(const Gain& gain, std::span<float> gains) const;
    const OfLayers& ofLayers(std::size_t part) const { return layers_[part]; }
    /// Whether a unit's sound may depend on the blocks of much earlier ones.
    bool needsHistory() const { return needsHistory_; }

private:
    /// A quadratic Bezier curve in dB, of which a step and a line are special cases.
    struct Stretch {
        double start = 0;
        double length = 0;
        std::array<double, 3> decibels{};
        double controlTime = 0.5; ///< as a share of its length

        double at(double sample) const;
    };
    struct Curve {
        std::int64_t unitStart = -1; ///< of its last block
        std::vector<Stretch> stretches;
    };

    void takeGains(const Parameter& parameter, Fields& fields);
    void takeDemixing(const Parameter& parameter, Fields fields, OfLayers& state);
    void takeReconGains(const Element& element, Fields fields, OfLayers& state);

    const MixPlan* plan_;
    std::int64_t unitStart_ = 0;
    std::map<std::uint32_t, Curve> curves_;
    std::vector<OfLayers> layers_;
    bool needsHistory_ = false;
};

} // namespace periphon::iamf
