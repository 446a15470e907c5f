#include "tests/fuzz/tag_invariants.h"

#include "engine/base/text.h"
#include "engine/formats/channel_names.h"
#include "engine/formats/file_tags.h"
#include "engine/formats/mesh_lookup.h"
#include "engine/formats/opus_header.h"
#include "engine/formats/xml_tags.h"
#include "engine/probe/containers/adm_labels.h"
#include "engine/probe/picture/name_clues.h"

#include <sstream>

namespace periphon::test {
namespace {

bool isSafe(const std::optional<ChannelMix>& mix) {
    return !mix || (mix->inputs <= 256 && mix->outputs <= 256 &&
                    std::ranges::all_of(mix->routes, [&](const ChannelMix::Route& route) {
                        return route.from >= 0 && route.from < mix->inputs && route.to >= 0 &&
                               route.to < mix->outputs && std::isfinite(route.gain);
                    }));
}

bool isSafe(const Pose& pose) {
    return std::abs(pose.yaw.value()) + std::abs(pose.pitch.value()) + std::abs(pose.roll.value()) <= 3 * 360;
}

bool isSafeMesh(std::string_view payload) {
    return std::ranges::all_of(tags::readMeshes(payload), [](const tags::Mesh& mesh) {
        const std::optional<MeshLookup> lookup = MeshLookup::of(mesh);
        return !lookup || std::ranges::all_of(std::vector<Vector3>{{1, 0, 0}, {-1, 1, 0}, {0.2, -0.3, 1}},
                                              [&](const Vector3& ray) {
                                                  const auto hit = lookup->find(ray);
                                                  return !hit || (std::abs(hit->u - 0.5) < 0.51 &&
                                                                  std::abs(hit->v - 0.5) < 0.51 &&
                                                                  hit->part < std::ssize(lookup->parts));
                                              });
    });
}

bool isSafe(const tags::PictureTags& picture) {
    return picture.crop.isSound() && picture.cubePadding >= 0 && isSafe(picture.pose) &&
           isSafe(picture.initialView) && std::abs(picture.field.value()) <= 360 && isSafeMesh(picture.mesh);
}

bool isSafe(const std::optional<ChannelInterpretation>& interpretation) {
    return !interpretation ||
           std::ranges::all_of(interpretation->layout, [](const std::optional<Direction>& place) {
               return !place || std::abs(place->unitVector().length() - 1) < 1e-6;
           });
}

bool isSafe(const std::optional<tags::CoreAudioLayout>& layout) {
    return !layout || isSafe(layout->interpretation);
}

bool isSafe(const std::optional<tags::Adm>& adm) {
    TrackInfo track{.codedChannels = 16};
    if (adm) {
        applyAdm(*adm, track);
    }
    return !track.obstacle.empty() ||
           (isSafe(track.unpacking) && isSafe(track.interpretation) &&
            (!track.interpretation || orderOf(*track.interpretation, track.channels())));
}

bool isSafe(const std::vector<std::string>& names) {
    tags::speakersFromNames(names);
    const auto field = tags::fieldFromNames(names);
    return !field ||
           (std::ranges::is_sorted(field->places) && field->places.front() >= 0 &&
            field->places.back() < std::ssize(names) && orderOf(field->interpretation, field->count()));
}

bool isSafe(const tags::FileSet& set) {
    return set.total >= 0 && set.total <= 256 && set.index >= 0 && set.index <= 256;
}

bool isSafe(const std::optional<tags::Mach1Tag>& tag) {
    return !tag || !tag->hasKnownPlaces || orderOf({SoundFormat::Mach1}, tag->channels);
}

bool isSafe(const tags::FileTags& file, std::size_t size) {
    return isSafe(file.fileSet) && isSafe(tags::mach1Tag(file.comment)) && isSafe(file.ambixMatrix) &&
           isSafe(file.channelNames) && isSafe(file.adm) &&
           std::ranges::all_of(file.patches, [&](const auto& patch) { return patch.first + 4 <= size; }) &&
           std::ranges::all_of(file.tracks, [](const auto& entry) {
               const tags::TrackTags& track = entry.second;
               return isSafe(track.version1) && isSafe(track.version2) && isSafe(track.apple) &&
                      isSafe(track.coreAudioLayout) && (!track.sa3d || track.sa3d->channelMap.size() <= 256);
           });
}

} // namespace

bool parsersKeepTheirPromises(const std::string& bytes) {
    std::istringstream stream(bytes);
    const auto opus = tags::readOpusHeader(bytes);
    tags::readFacebookLabel(bytes);
    tags::zoomMode(bytes);
    constexpr std::size_t kLongestPath = 4096;
    if (bytes.size() < kLongestPath) {
        cluesInName(bytes, 360);
        lensFileNamed(bytes);
    }
    tags::zoomMicPosition(bytes);
    return isSafe(tags::readFileTags(stream), bytes.size()) && isSafe(tags::readSphericalXml(bytes)) &&
           isSafe(tags::readIxmlNames(bytes)) && isSafe(tags::readIxmlFileSet(bytes)) &&
           isSafe(tags::mach1Tag(bytes)) && isSafe(tags::zoomNames(bytes)) && isSafeMesh(bytes) &&
           (!opus || (isSafe(opus->demixing) && opus->discreteHeader.size() <= bytes.size()));
}

} // namespace periphon::test
