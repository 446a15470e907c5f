#include "tracker/protocols/protocol.h"

#include <algorithm>

namespace periphon {
namespace {

/// Feeds the bytes to every protocol, and passes on the samples of the one that has lately found the most. So
/// noise that looks like another protocol's packet is dropped.
class Recogniser final : public Protocol {
public:
    explicit Recogniser(const std::vector<std::unique_ptr<Protocol> (*)()>& makers) {
        for (const auto make : makers) {
            candidates_.push_back({make()});
        }
    }

    std::string name() const override { return leader_ != nullptr ? leader_->protocol->name() : ""; }

    void read(std::string_view bytes, Readings& readings) override {
        constexpr double kMemoryBytes = 500;
        for (Candidate& candidate : candidates_) {
            candidate.found.clear();
            candidate.protocol->read(bytes, candidate.found);
            candidate.score = candidate.score * std::exp(-static_cast<double>(bytes.size()) / kMemoryBytes) +
                              static_cast<double>(candidate.found.size());
        }
        const Candidate& best = *std::ranges::max_element(candidates_, {}, &Candidate::score);
        if (leader_ == nullptr ? best.score > 0 : best.score > 2 * leader_->score + 1) {
            leader_ = &best;
        }
        if (leader_ != nullptr) {
            readings.insert(readings.end(), leader_->found.begin(), leader_->found.end());
        }
    }

    Commands wake() const override {
        Commands all;
        for (const Candidate& candidate : candidates_) {
            std::ranges::copy(candidate.protocol->wake(), std::back_inserter(all));
        }
        return all;
    }
    Commands speedUp(int baud) const override {
        return leader_ != nullptr ? leader_->protocol->speedUp(baud) : Commands();
    }
    Commands askBattery() const override {
        return leader_ != nullptr ? leader_->protocol->askBattery() : Commands();
    }
    Commands askField() const override {
        return leader_ != nullptr ? leader_->protocol->askField() : Commands();
    }
    Commands calibrateCompass(CompassRoutine step) const override {
        return leader_ != nullptr ? leader_->protocol->calibrateCompass(step) : Commands();
    }

private:
    struct Candidate {
        std::unique_ptr<Protocol> protocol;
        Readings found;
        double score = 0;
    };

    std::vector<Candidate> candidates_;
    const Candidate* leader_ = nullptr;
};

} // namespace

std::unique_ptr<Protocol> makeStreamRecogniser() {
    return std::make_unique<Recogniser>(std::vector{makeWitMotion, makeWitMotionBle, makeTeapot,
                                                    makeTeapotText, makeNvsonic, makeRazor, makeRawLines});
}

std::unique_ptr<Protocol> makeMidiRecogniser() {
    return std::make_unique<Recogniser>(std::vector{makeSupperware, makeMrHeadTracker});
}

} // namespace periphon
