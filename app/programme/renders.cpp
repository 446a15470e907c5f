#include "app/programme/renders.h"

#include "engine/media/file_name.h"
#include "engine/media/probe.h"

namespace periphon {

std::vector<ComparedRender> probeRenders(const Project& project, const MediaInfo& own,
                                         const FileMemory& memory) {
    std::vector<ComparedRender> renders;
    if (own.sound && !project.renders.empty() && !project.isDemo) {
        renders.push_back({project.request.soundFile(), own.sound});
    }
    for (int place = 0; place < std::ssize(project.renders) && !project.isDemo; ++place) {
        const Project::OtherRender& other = project.renders[place];
        ComparedRender& render = renders.emplace_back(ComparedRender{.file = other.file, .place = place});
        try {
            const MediaRequest request{.media = other.file, .sound = other.choice};
            render.sound = probe(project.origin.isNamed ? request : memory.recall(request)).sound;
            if (!render.sound) {
                throw InputError(quotedName(other.file) + " holds no sound.");
            }
            render.sound->offset = project.request.offset.value_or(Offset()).seconds(own.frameRate());
        } catch (const InputError& error) {
            render.trouble = error.what();
        }
    }
    return renders;
}

FieldShape widestShapeOf(const std::vector<ComparedRender>& renders) {
    FieldShape widest;
    for (const ComparedRender& render : renders) {
        const FieldShape own = render.sound ? render.sound->shape() : FieldShape();
        widest = {std::max(widest.order, own.order), widest.headLocked || own.headLocked};
    }
    return widest;
}

} // namespace periphon
