#include "engine/formats/iamf/parameters.h"

#include "engine/dsp/levels.h"

#include <utility>

namespace periphon::iamf {
namespace {

/// Leaves `fields` at the first value of a block that has one subblock.
void skipTiming(const Parameter& parameter, Fields& fields) {
    if (!parameter.timing && readTiming(fields, false).subblockDuration == 0) {
        fields.leb128();
    }
}

} // namespace

Parameters::Parameters(const MixPlan& plan) : plan_(&plan) {
    for (const MixPlan::Part& part : plan.parts) {
        OfLayers& state =
            layers_.emplace_back(OfLayers{{part.element.demixingMode, part.element.weightIndex}});
        state.reconGains.fill(1);
        needsHistory_ = needsHistory_ || part.element.layers.size() > 1;
    }
}

void Parameters::beginUnit(std::int64_t start) {
    unitStart_ = start;
    for (OfLayers& state : layers_) {
        state.lastReconGains = state.reconGains;
    }
}

bool Parameters::takeBlock(std::string_view payload) try {
    Fields fields(payload);
    const std::uint32_t id = fields.leb128();
    const Parameter* gain = plan_->gain.parameter.id == id ? &plan_->gain.parameter : nullptr;
    for (std::size_t index = 0; index < layers_.size(); ++index) {
        const MixPlan::Part& part = plan_->parts[index];
        gain = part.gain.parameter.id == id ? &part.gain.parameter : gain;
        if (part.element.demixing && part.element.demixing->id == id) {
            takeDemixing(*part.element.demixing, fields, layers_[index]);
        } else if (part.element.reconGain && part.element.reconGain->id == id) {
            takeReconGains(part.element, fields, layers_[index]);
        }
    }
    if (gain != nullptr) {
        takeGains(*gain, fields);
    }
    return !fields.isBroken();
} catch (const Fault&) {
    return false;
}

void Parameters::takeGains(const Parameter& parameter, Fields& fields) {
    enum Animation { Step, Linear, Bezier };
    const CodecConfig& config = plan_->parts.front().config;
    const double samplesPerTick = parameter.rate > 0 ? 1.0 * config.sampleRate / parameter.rate : 1;
    const Timing timing = parameter.timing ? *parameter.timing : readTiming(fields, false);
    Curve& curve = curves_[parameter.id];
    if (std::exchange(curve.unitStart, unitStart_) != unitStart_) {
        curve.stretches.clear();
    }
    double start = curve.stretches.empty() ? static_cast<double>(unitStart_)
                                           : curve.stretches.back().start + curve.stretches.back().length;
    std::uint32_t left = timing.duration;
    for (std::size_t index = 0; timing.subblockDuration > 0 ? left > 0 : index < timing.durations.size();
         ++index) {
        const std::uint32_t ticks = timing.subblockDuration > 0 ? std::min(timing.subblockDuration, left)
                                    : parameter.timing          ? timing.durations[index]
                                                                : fields.leb128();
        left -= std::min(ticks, left);
        const std::uint32_t animation = fields.leb128();
        const double from = fields.decibels();
        const double to = animation == Step ? from : fields.decibels();
        const double control = animation == Bezier ? fields.decibels() : (from + to) / 2;
        const Stretch stretch{start,
                              ticks * samplesPerTick,
                              {from, control, to},
                              animation == Bezier ? fields.byte() / 256.0 : 0.5};
        if (fields.isBroken() || animation > Bezier || curve.stretches.size() == kMostSubblocks) {
            throw Fault("has a damaged gain");
        }
        start += curve.stretches.emplace_back(stretch).length;
    }
    needsHistory_ = needsHistory_ || start > static_cast<double>(unitStart_ + config.frameSamples + 1);
}

void Parameters::takeDemixing(const Parameter& parameter, Fields fields, OfLayers& state) {
    skipTiming(parameter, fields);
    const int mode = fields.byte() >> 5;
    const int last = std::exchange(state.hasHadDemixing, true) ? state.demixing.weightIndex : 0;
    state.demixing = {mode, std::clamp(last + (mode < 4 ? -1 : 1), 0, 10)};
}

void Parameters::takeReconGains(const Element& element, Fields fields, OfLayers& state) {
    constexpr float kShareOfNew = 2.0F / (7 + 1); // a moving average over seven frames
    skipTiming(element.reconGain.value(), fields);
    ReconGains gains{};
    gains.fill(1);
    for (const Layer& layer : element.layers) {
        const std::uint32_t flags = layer.hasReconGain ? fields.leb128() : 0;
        for (std::size_t place = 0; place < gains.size(); ++place) {
            gains.at(place) = (flags >> place & 1) != 0 ? static_cast<float>(fields.byte()) / 255 : 1;
        }
    }
    for (std::size_t place = 0; place < gains.size() && !fields.isBroken(); ++place) {
        state.reconGains.at(place) = std::lerp(state.lastReconGains.at(place), gains.at(place), kShareOfNew);
    }
}

double Parameters::Stretch::at(double sample) const {
    // The curve's own parameter follows from the time by a quadratic, in the form that also holds for a line.
    const double time = std::clamp((sample - start) / length, 0.0, 1.0);
    const double root = controlTime + std::sqrt(controlTime * controlTime + (1 - 2 * controlTime) * time);
    const double along = root > 0 ? time / root : 0;
    return std::lerp(std::lerp(decibels[0], decibels[1], along), std::lerp(decibels[1], decibels[2], along),
                     along);
}

std::optional<float> Parameters::gainOf(const Gain& gain, std::span<float> gains) const {
    const auto curve = curves_.find(gain.parameter.id);
    const auto usual = static_cast<float>(periphon::gainOf(gain.decibels));
    if (curve == curves_.end()) {
        return usual;
    }
    const std::vector<Stretch>& stretches = curve->second.stretches;
    auto stretch = stretches.begin();
    double lastDecibels = NAN;
    float last = 0;
    for (auto sample = static_cast<double>(unitStart_); float& each : gains) {
        stretch = std::find_if(stretch, stretches.end(), [&](const Stretch& next) {
            return next.length > 0 && sample + 1e-6 < next.start + next.length;
        });
        const double decibels = stretch != stretches.end() ? stretch->at(sample++) : gain.decibels;
        each = last = std::exchange(lastDecibels, decibels) == decibels
                          ? last
                          : static_cast<float>(periphon::gainOf(decibels));
    }
    return std::ranges::count(gains, last) == std::ssize(gains) ? std::optional(last) : std::nullopt;
}

} // namespace periphon::iamf
