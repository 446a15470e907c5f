#include "app/demo/demo_picture.h"

#include "app/demo/landscape.h"
#include "app/demo/score.h"

namespace periphon::demo {
namespace {

using Sprites = std::vector<Sprite>;

constexpr double kFlashSeconds = 0.1;

long frameAt(const PlayPosition& position) {
    return static_cast<long>(position.seconds * DemoPicture::kFrameRate + 0.01);
}

Direction shifted(const Direction& direction, double left, double up) {
    return {direction.azimuth + Degrees(left), direction.elevation + Degrees(up)};
}

/// How strongly a struck object is ringing, from 0 to 1.
double ringing(Thing thing, double seconds) {
    double level = 0;
    for (const Note& note : notesOf(thing)) {
        level = std::max(level, note.strength * std::exp(-5 * ageOf(note, seconds) / note.length));
    }
    return level;
}

/// A glow, and its faint double in the lake.
void addLight(Sprites& sprites, const QImage& glow, const Direction& at, double size, double opacity) {
    sprites.push_back({glow, at, Degrees(size), opacity, true});
    if (0_deg < at.elevation && at.elevation < 40_deg) {
        const double mirrored = 0.4 * (1 - at.elevation.value() / 40);
        sprites.push_back({glow, {at.azimuth, -at.elevation}, Degrees(0.7 * size), mirrored * opacity, true});
    }
}

void addLighthouse(Sprites& sprites, const Props& props, double seconds) {
    const Direction lamp = directionOf(Thing::Lighthouse, seconds);
    addLight(sprites, props.warmGlow, lamp, 5, 0.6);
    if (std::ranges::any_of(notesOf(Thing::Lighthouse),
                            [&](const Note& note) { return ageOf(note, seconds) < kFlashSeconds; })) {
        addLight(sprites, props.whiteGlow, lamp, 30, 1);
        addLight(sprites, props.whiteGlow, lamp, 10, 1);
    }
}

void addLanternAndMoon(Sprites& sprites, const Props& props, double seconds) {
    const Direction lantern = directionOf(Thing::Lantern, seconds);
    const double plucked = ringing(Thing::Lantern, seconds);
    addLight(sprites, props.warmGlow, lantern, 18 + 6 * plucked, 0.4 + 0.6 * plucked);
    sprites.push_back({props.lantern, lantern, 6.5_deg});
    sprites.push_back({props.warmGlow, shifted(lantern, 0, -1), 8_deg, 0.7 * plucked, true});

    const Direction moon = directionOf(Thing::Moon, seconds);
    const double swell =
        0.5 - 0.5 * std::cos(2 * std::numbers::pi * seconds / notesOf(Thing::Moon).front().length);
    addLight(sprites, props.coolGlow, moon, 24, 0.65 + 0.35 * swell);
    sprites.push_back({props.moon, moon, 6_deg});
}

void addChimes(Sprites& sprites, const Props& props, double seconds) {
    constexpr std::size_t kRods = 4;
    const std::vector<Note>& notes = notesOf(Thing::Chimes);
    for (std::size_t rod = 0; rod < kRods; ++rod) {
        double level = 0;
        for (std::size_t index = rod; index < notes.size(); index += kRods) {
            level = std::max(level, std::exp(-1.8 * ageOf(notes[index], seconds)));
        }
        const auto place = static_cast<double>(rod);
        const Direction at = shifted(directionOf(Thing::Chimes, seconds), 3.6 - 2.4 * place,
                                     0.5 * std::sin(std::numbers::pi * seconds / 2 + 1.3 * place));
        sprites.push_back({props.chime, at, Degrees(5.5 + 1.3 * place), 0.7 + 0.3 * level});
        addLight(sprites, props.coolGlow, at, 14, 0.2 + 0.8 * level);
    }
}

void addRipples(Sprites& sprites, const Props& props, Thing thing, const Direction& at, double seconds) {
    constexpr double kSpreadSeconds = 3;
    for (const Note& note : notesOf(thing)) {
        if (const double spread = ageOf(note, seconds) / kSpreadSeconds; spread < 1) {
            sprites.push_back(
                {props.ripple, at, Degrees(0.3 + 6 * std::sqrt(spread)), (1 - spread) * (1 - spread), true});
        }
    }
}

void addBuoyAndDrops(Sprites& sprites, const Props& props, double seconds) {
    const Direction buoy = directionOf(Thing::Buoy, seconds);
    addRipples(sprites, props, Thing::Buoy, shifted(buoy, 0, -4.8), seconds);
    sprites.push_back({props.buoy, buoy, 11_deg});
    sprites.push_back({props.warmGlow, buoy, 18_deg, 0.15 + 0.85 * ringing(Thing::Buoy, seconds), true});

    constexpr double kFallSeconds = 0.9;
    const Direction splash = directionOf(Thing::Drops, seconds);
    addRipples(sprites, props, Thing::Drops, splash, seconds);
    sprites.push_back({props.coolGlow, splash, 9_deg, 0.15 + 0.85 * ringing(Thing::Drops, seconds), true});
    for (const Note& note : notesOf(Thing::Drops)) {
        if (const double fallen = 1 - (kLengthSeconds - ageOf(note, seconds)) / kFallSeconds; fallen > 0) {
            sprites.push_back({props.whiteGlow, shifted(splash, 0, 30 * (1 - fallen * fallen)), 3_deg,
                               std::min(1.0, 3 * fallen), true});
        }
    }
}

void addFirefly(Sprites& sprites, const Props& props, double seconds) {
    constexpr int kSparks = 22;
    for (int spark = 1; spark <= kSparks; ++spark) {
        const double left = 1 - static_cast<double>(spark) / (kSparks + 1);
        sprites.push_back({props.greenGlow, directionOf(Thing::Firefly, seconds - 0.035 * spark),
                           Degrees(1 + 3 * left), 0.8 * left, true});
    }
    const Direction at = directionOf(Thing::Firefly, seconds);
    addLight(sprites, props.greenGlow, at, 12, 0.6 + 0.4 * ringing(Thing::Firefly, seconds));
    sprites.push_back({props.whiteGlow, at, 4_deg, 1, true});
}

} // namespace

DemoPicture::DemoPicture() : still_{0, paintLandscape(), directionLabels(-17_deg)} {
    still_.sprites.push_back({labelImage("Put on headphones, and drag to look around", QColor(226, 220, 236)),
                              {0_deg, -21.5_deg},
                              2.2_deg,
                              0.85});
}

bool DemoPicture::hasChanged(const PlayPosition& position) {
    return frameAt(position) != shownFrame_;
}

Scene DemoPicture::sceneAt(const PlayPosition& position) {
    shownFrame_ = frameAt(position);
    const double seconds = static_cast<double>(shownFrame_) / kFrameRate;
    Scene scene = still_;
    for (const auto add : {addLighthouse, addLanternAndMoon, addChimes, addBuoyAndDrops, addFirefly}) {
        add(scene.sprites, props_, seconds);
    }
    return scene;
}

} // namespace periphon::demo
