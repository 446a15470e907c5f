#include "tests/fuzz/tag_invariants.h"

#include "engine/media/tags/channel_names.h"
#include "engine/media/tags/file_tags.h"
#include "engine/media/tags/opus_header.h"
#include "engine/media/tags/text.h"
#include "engine/media/tags/xml_tags.h"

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

bool isSafe(const tags::PictureTags& picture) {
    return picture.crop.isSound() && picture.cubePadding >= 0 && isSafe(picture.pose) &&
           isSafe(picture.initialView);
}

bool isSafe(const std::vector<std::string>& names) {
    const auto field = tags::fieldFromNames(names);
    return !field || (field->first >= 0 && field->first + field->count <= std::ssize(names) &&
                      orderOf(field->reading, field->count));
}

bool isSafe(const tags::FileTags& file, std::size_t size) {
    return isSafe(file.ambixMatrix) && isSafe(file.channelNames) &&
           std::ranges::all_of(file.patches, [&](const auto& patch) { return patch.first + 4 <= size; }) &&
           std::ranges::all_of(file.tracks, [](const auto& entry) {
               const tags::TrackTags& track = entry.second;
               return isSafe(track.version1) && isSafe(track.version2) &&
                      (!track.sa3d || track.sa3d->channelMap.size() <= 256);
           });
}

} // namespace

bool parsersKeepTheirPromises(const std::string& bytes) {
    std::istringstream stream(bytes);
    const auto opus = tags::readOpusHeader(bytes);
    tags::readFacebookLabel(bytes);
    tags::zoomMode(bytes);
    return isSafe(tags::readFileTags(stream), bytes.size()) && isSafe(tags::readSphericalXml(bytes)) &&
           isSafe(tags::readIxmlNames(bytes)) && isSafe(tags::zoomNames(bytes)) &&
           (!opus || (isSafe(opus->demixing) && opus->discreteHeader.size() <= bytes.size()));
}

} // namespace periphon::test
