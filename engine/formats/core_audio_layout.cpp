#include "engine/formats/core_audio_layout.h"

#include "engine/base/bytes.h"
#include "engine/formats/channel_names.h"

#include <bit>
#include <map>

namespace periphon::tags {
namespace {

enum LayoutTag : std::uint32_t {
    Described = 0,
    Bitmap = 1,
    BFormat = 107,
    Discrete = 147,
    AcnSn3d = 190,
    AcnN3d = 191,
    Unknown = 0xFFFF
};

constexpr std::uint32_t kMostDescriptions = 256;

SpeakerLayout ringOf(std::initializer_list<double> azimuths) {
    SpeakerLayout layout;
    for (const double azimuth : azimuths) {
        layout.emplace_back(Direction{Degrees(azimuth)});
    }
    return layout;
}

/// Empty for an unknown layout tag.
SpeakerLayout speakersOfTag(std::uint32_t tag) {
    static const std::map<std::uint32_t, SpeakerLayout> rings{
        {109, ringOf({72, -72, 144, -144, 0})},
        {110, ringOf({60, -60, 120, -120, 0, 180})},
        {111, ringOf({45, -45, 135, -135, 0, 180, 90, -90})}};
    static const std::map<std::uint32_t, const char*> names{
        {108, "l r ls rs"},
        {112, "l r bl br tfl tfr tbl tbr"},
        {113, "l r c"},
        {114, "c l r"},
        {115, "l r c cs"},
        {116, "c l r cs"},
        {117, "l r c ls rs"},
        {118, "l r ls rs c"},
        {119, "l c r ls rs"},
        {120, "c l r ls rs"},
        {121, "l r c lfe ls rs"},
        {122, "l r ls rs c lfe"},
        {123, "l c r ls rs lfe"},
        {124, "c l r ls rs lfe"},
        {125, "l r c lfe ls rs cs"},
        {126, "l r c lfe ls rs lc rc"},
        {127, "c lc rc l r ls rs lfe"},
        {128, "l r c lfe ls rs bl br"},
        {129, "l r ls rs c lfe lc rc"},
        {131, "l r cs"},
        {132, "l r ls rs"},
        {133, "l r lfe"},
        {134, "l r lfe cs"},
        {135, "l r lfe ls rs"},
        {136, "l r c lfe"},
        {137, "l r c lfe cs"},
        {138, "l r ls rs lfe"},
        {139, "l r ls rs c cs"},
        {140, "l r ls rs c bl br"},
        {141, "c l r ls rs cs"},
        {142, "c l r ls rs cs lfe"},
        {143, "c l r ls rs bl br"},
        {144, "c l r ls rs bl br cs"},
        {148, "l r ls rs c lc rc"},
        {150, "l c r"},
        {151, "l c r cs"},
        {155, "l c r ls rs cs"},
        {156, "l c r ls rs bl br"},
        {157, "l c r ls rs lfe cs"},
        {160, "l c r ls rs lfe bl br"},
        {183, "c l r ls rs bl br lfe"},
        {184, "c l r ls rs lfe tfl tfr"},
        {185, "l r bl br"},
        {186, "l r c bl br"},
        {187, "l r c lfe bl br"},
        {188, "l r c lfe cs ls rs"},
        {189, "l r c lfe bl br ls rs"},
        {192, "l r c lfe ls rs bl br tfl tfr tbl tbr"},
        {193, "l r c lfe ls rs bl br lw rw tfl tfr tsl tsr tbl tbr"},
        {194, "l r c lfe ls rs tsl tsr"},
        {195, "l r c lfe ls rs tfl tfr tbl tbr"},
        {196, "l r c lfe ls rs bl br tsl tsr"},
        {197, "l r cs c"},
        {198, "l r ls rs cs c"},
        {199, "l r ls rs cs c lfe"},
        {200, "l c r ls cs rs lfe"},
        {201, "l r ls rs bl br c lfe"},
        {202, "l r bl br ls rs c lfe tfl tfr tbl tbr"},
        {203, "l r bl br ls rs c lfe tfl tfr tsl tsr tbl tbr"},
        {205, "l r c lfe ls rs tfl tfr"}};
    return rings.contains(tag)   ? rings.at(tag)
           : names.contains(tag) ? layoutOf(speakerLabelsOf(names.at(tag)))
                                 : SpeakerLayout();
}

/// The name that `fieldFromNames` or `speakerLabelOf` knows for a label; empty for an unknown label.
std::string nameOfCoreAudioLabel(std::uint32_t label) {
    static const std::map<std::uint32_t, const char*> names{
        {1, "l"},    {2, "r"},     {3, "c"},    {4, "lfe"},  {5, "ls"},   {6, "rs"},    {7, "lc"},
        {8, "rc"},   {9, "cs"},    {10, "sl"},  {11, "sr"},  {12, "vog"}, {13, "tfl"},  {14, "tfc"},
        {15, "tfr"}, {16, "tbl"},  {17, "tbc"}, {18, "tbr"}, {33, "bl"},  {34, "br"},   {35, "lw"},
        {36, "rw"},  {37, "lfe2"}, {49, "tsl"}, {51, "tsr"}, {52, "tbl"}, {53, "tbc"},  {54, "tbr"},
        {55, "sl"},  {56, "sr"},   {57, "bfl"}, {58, "bfr"}, {59, "bfc"}, {62, "lfe2"}, {200, "w"},
        {201, "x"},  {202, "y"},   {203, "z"}};
    if (label >> 16 == 2 || label >> 16 == 3) {
        return "acn" + std::to_string(label & 0xFFFF) + (label >> 16 == 3 ? " n3d" : "");
    }
    return names.contains(label) ? names.at(label) : "";
}

/// Both kinds of coordinates grow to the right.
std::optional<Direction> directionInDescription(Cursor& cursor) {
    const std::uint32_t flags = cursor.u32();
    std::array<double, 3> values{};
    for (double& value : values) {
        value = std::bit_cast<float>(cursor.u32());
    }
    const auto [first, second, third] = values;
    if ((flags & 2) != 0 && std::abs(first) <= 360 && std::abs(second) <= 90) {
        return Direction{Degrees(-first), Degrees(second)};
    }
    const Vector3 place{second, -first, third};
    return (flags & 1) != 0 && place.length() > 0 && place.length() < 1e6
               ? std::optional(Direction::of(place))
               : std::nullopt;
}

std::optional<ChannelInterpretation> readDescriptions(Cursor& cursor, std::uint32_t count) {
    constexpr std::uint32_t kByCoordinates = 100;
    std::vector<std::string> names;
    SpeakerLabels labels;
    std::map<std::size_t, Direction> directions;
    for (std::uint32_t channel = 0; channel < count; ++channel) {
        const std::uint32_t label = cursor.u32();
        const std::optional<Direction> direction = directionInDescription(cursor);
        if (const auto speaker = speakerLabelOf(names.emplace_back(nameOfCoreAudioLabel(label)))) {
            labels.push_back(*speaker);
        } else if (label == kByCoordinates && direction) {
            directions[labels.size()] = *direction;
            labels.push_back(SpeakerLabel::Centre);
        }
    }
    if (labels.size() == count && count > 2) {
        SpeakerLayout layout = layoutOf(labels);
        for (const auto& [channel, direction] : directions) {
            layout[channel] = direction;
        }
        return ChannelInterpretation{SoundFormat::Speakers, false, layout};
    }
    const std::optional<NamedField> field = fieldFromNames(names);
    return field && field->count() == std::ssize(names) ? std::optional(field->interpretation) : std::nullopt;
}

} // namespace

std::optional<CoreAudioLayout> readCoreAudioLayout(std::string_view payload) {
    Cursor cursor(payload);
    const auto tag = static_cast<std::uint32_t>(cursor.number(2));
    const std::uint64_t channels = cursor.number(2);
    const std::uint32_t bitmap = cursor.u32();
    const std::uint32_t count = cursor.u32();
    CoreAudioLayout layout{.mask = tag == Bitmap ? bitmap : 0,
                           .isDefaultForWidth = tag == 108 || tag == 115 || tag == 121 || tag == 132};
    if (tag == Described && count <= kMostDescriptions) {
        layout.interpretation = readDescriptions(cursor, count);
    } else if (tag == BFormat || tag == AcnSn3d || tag == AcnN3d) {
        layout.interpretation = {tag == BFormat  ? SoundFormat::Fuma
                                 : tag == AcnN3d ? SoundFormat::N3d
                                                 : SoundFormat::Ambix};
    } else if (const SpeakerLayout speakers = speakersOfTag(tag); !speakers.empty()) {
        layout.interpretation = {SoundFormat::Speakers, false, speakers};
    } else if (tag > Bitmap && tag != Discrete && tag != Unknown && channels > 2) {
        return std::nullopt; // a speaker order that is not known here
    }
    return cursor.overran() || (tag == Described && count > kMostDescriptions) ? std::nullopt
                                                                               : std::optional(layout);
}

} // namespace periphon::tags
