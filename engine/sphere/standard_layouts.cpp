#include "engine/sphere/standard_layouts.h"

namespace periphon {

std::vector<StandardLayout> standardLayouts() {
    using Places = std::vector<StandardLayout::Place>;
    const auto pair = [](const char* left, const char* right, Degrees azimuth, Degrees elevation = {}) {
        return Places{{left, Direction{azimuth, elevation}}, {right, Direction{-azimuth, elevation}}};
    };
    const auto join = [](const std::vector<Places>& groups) {
        Places places;
        for (const Places& group : groups) {
            places.insert(places.end(), group.begin(), group.end());
        }
        return places;
    };
    const Places front = join({pair("L", "R", 30_deg), {{"C", Direction()}}});
    const Places lfe{{"LFE", std::nullopt}};
    const Places surround = pair("Ls", "Rs", 110_deg);
    const Places back = pair("Lb", "Rb", 150_deg);
    const Places top = join({pair("Ltf", "Rtf", 45_deg, 45_deg), pair("Ltb", "Rtb", 135_deg, 45_deg)});
    return {{"quad", 0x33, join({pair("L", "R", 45_deg), pair("Lb", "Rb", 135_deg)})},
            {"5.0", 0x37, join({front, surround})},
            {"5.1", 0x3F, join({front, lfe, surround})},
            {"7.1", 0x63F, join({front, lfe, back, surround})},
            {"7.1.4", 0x2D63F, join({front, lfe, back, surround, top})}};
}

} // namespace periphon
