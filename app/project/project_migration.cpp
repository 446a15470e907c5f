// Version 0.1 wrote formats 1 and 2. It followed no time stamp, no EXIF orientation and no format that only
// the signal shows, and its users may have corrected those by hand. So their projects go on ignoring them.
// Nor did formats up to 3 level a photograph by its pose, and their notes and stems lie on the tilted
// picture.
#include "app/project/project_file.h"
#include "app/project/project_json.h"
#include "engine/base/text.h"

#include <set>

namespace periphon {

void migrate(Project& project, const JsonReader& json) {
    constexpr int kLastFormatOfFirstRelease = 2;
    constexpr int kLastFormatWithoutPose = 3;
    const double format = json.number("periphon_project", 1, INT_MAX, kProjectVersion);
    MediaRequest& request = project.request;
    const std::set<std::string> endingsWithExif{".jpg", ".jpeg", ".png", ".tif", ".tiff", ".webp", ".insp"};
    const bool isPhotograph = endingsWithExif.contains(tags::extensionOf(request.media));
    if (format <= kLastFormatWithoutPose && isPhotograph && !request.picture.pose) {
        request.picture.pose = PoseUse::Off;
    }
    if (format > kLastFormatOfFirstRelease) {
        return;
    }
    request.picture.ignoresExif = isPhotograph;
    request.sound.ignoresSignal = !request.media.empty() && !request.sound.interpretation;
    project.ignoresStamps = !request.audio.empty() || !request.headLocked.empty() || !project.renders.empty();
    for (Project::OtherRender& render : project.renders) {
        render.choice.ignoresSignal = !render.choice.interpretation;
    }
    RoomSettings::Choice& room = project.mix.room.choice;
    room.ignoresSignal = !room.file.empty() && !room.interpretation;

    Project::Upgrade& upgrade = project.origin.upgrade.emplace(Project::Upgrade());
    for (int index = 0; const JsonReader& stored : json.list("stems", kMostStems)) {
        Stem& stem = project.mix.stems.at(index++);
        stem.sound.choice.ignoresSignal = stem.sound.isBed && !stem.sound.choice.interpretation;
        if (stored.flag("solo")) {
            upgrade.soloedStems << QString::fromStdString(stem.name);
        }
    }
}

} // namespace periphon
