#include "engine/write/facebook_tagging.h"

#include "engine/write/spatial_tagging.h"

extern "C" {
#include <libavutil/spherical.h>
}

namespace periphon {
namespace {

// Players may search this text and not parse it, so its lines break where the encoder's do.
constexpr const char* kFacebookSoundLabel = R"(<fb360>
  <audio>
    <AudioChannelConfiguration
      schemeIdUri="tag:facebook.com,2016-08-16:fb360:audio:channel_layout"
      value="tbe_8.2" />
  </audio>
</fb360>
)";

constexpr const char* kFacebookFileLabel = R"(<fb360>
  <audio>
    <encoder_metadata name="Periphon">
      <spatial sample_rate="48000" format="tbe_8" channel_map="0 1 2 3 4 5 6 7"/>
      <headlocked sample_rate="48000"/>
    </encoder_metadata>
  </audio>
</fb360>
)";

/// Matroska's own Projection element, for what the XML cannot say or players pass over.
void addProjection(Muxer& muxer, const PictureLayout& layout) {
    const auto fixedPoint = [](Degrees angle) {
        return static_cast<std::int32_t>(std::lround(angle.wrapped().value() * 0x1p16));
    };
    const auto bound = [](double share) { return static_cast<std::uint32_t>(std::llround(share * 0x1p32)); };
    AVSphericalMapping mapping{};
    mapping.projection = layout.projection == Projection::Cubemap ? AV_SPHERICAL_CUBEMAP
                         : layout.crop != Crop()                  ? AV_SPHERICAL_EQUIRECTANGULAR_TILE
                                                                  : AV_SPHERICAL_EQUIRECTANGULAR;
    mapping.yaw = fixedPoint(layout.pose.yaw);
    mapping.pitch = fixedPoint(layout.pose.pitch);
    mapping.roll = fixedPoint(layout.pose.roll);
    mapping.bound_left = bound(layout.crop.left);
    mapping.bound_top = bound(layout.crop.top);
    mapping.bound_right = bound(layout.crop.right);
    mapping.bound_bottom = bound(layout.crop.bottom);
    mapping.padding = layout.cubePadding;
    muxer.addSideData(0, AV_PKT_DATA_SPHERICAL,
                      {reinterpret_cast<const std::uint8_t*>(&mapping), sizeof mapping});
}

} // namespace

ChannelMix toTbeWithPair(FieldShape shape) {
    ChannelMix mix = fromAmbix(shape.order, SoundFormat::Tbe, kTbeChannels);
    mix.inputs = shape.channels();
    mix.outputs += 2;
    for (int side = 0; side < shape.headLockedChannels(); ++side) {
        mix.routes.push_back({shape.fieldChannels() + side, kTbeChannels + side});
    }
    return mix;
}

void addFacebookTags(Muxer& muxer, const PictureInfo& picture) {
    const PictureLayout& layout = picture.layout;
    const std::string xml = sphericalXmlOf(picture);
    muxer.setTags({{"FB360", kFacebookFileLabel}});
    muxer.setTagsOf(1, {{"FB360", kFacebookSoundLabel}});
    if (!xml.empty()) {
        muxer.setTagsOf(0, {{"SPHERICAL-VIDEO", xml}});
    }
    const bool needsProjection = xml.empty() || layout.pose != Pose() || layout.crop != Crop();
    if (needsProjection) {
        addProjection(muxer, layout);
    }
    if (layout.stereo != Stereo::Mono && (needsProjection || layout.rightEyeFirst)) {
        const char* sideBySide = layout.rightEyeFirst ? "right_left" : "left_right";
        muxer.setTagsOf(0, {{"stereo_mode", layout.stereo == Stereo::TopBottom ? "top_bottom" : sideBySide}});
    }
}

} // namespace periphon
