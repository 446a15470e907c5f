#include "engine/sphere/standard_layouts.h"

#include "engine/sphere/speaker_layout.h"

namespace periphon {

std::vector<StandardLayout> standardLayouts() {
    const auto layout = [](const char* name, unsigned mask, const std::vector<const char*>& speakers) {
        StandardLayout standard{name, mask};
        for (const auto& direction : layoutOf(labelsOfMask(mask, static_cast<int>(speakers.size())))) {
            standard.places.push_back({speakers.at(standard.places.size()), direction});
        }
        return standard;
    };
    return {
        layout("quad", 0x33, {"L", "R", "Lb", "Rb"}), layout("5.0", 0x37, {"L", "R", "C", "Ls", "Rs"}),
        layout("5.1", 0x3F, {"L", "R", "C", "LFE", "Ls", "Rs"}),
        layout("7.1", 0x63F, {"L", "R", "C", "LFE", "Lb", "Rb", "Ls", "Rs"}),
        layout("7.1.4", 0x2D63F, {"L", "R", "C", "LFE", "Lb", "Rb", "Ls", "Rs", "Ltf", "Rtf", "Ltb", "Rtb"})};
}

} // namespace periphon
