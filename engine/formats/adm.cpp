// A track leads to its channel's definition through audioTrackFormat and audioStreamFormat. IDs whose last
// four digits are under 1000 are the common definitions of ITU-R BS.2094, which files leave out.
#include "engine/formats/adm.h"

#include "engine/base/bytes.h"
#include "engine/base/text.h"

#include <pugixml.hpp>

#include <charconv>
#include <map>

namespace periphon::tags {
namespace {

using AdmType = AdmTrack::Type;

/// IDs are kept in lower case.
struct ChnaEntry {
    int channel = 0;
    std::string uid;
    std::string format; ///< "at_00040001_01", or a channel's "ac_00040001_00"
    std::string pack;
};

/// Four hexadecimal digits of an ID: at 3 its type, and at 7 its number.
int digitsOf(const std::string& id, std::size_t at) {
    unsigned number = 0;
    if (id.size() >= at + 4) {
        std::from_chars(id.data() + at, id.data() + at + 4, number, 16);
    }
    return static_cast<int>(number);
}

AdmType admTypeOf(const std::string& id) {
    const int type = digitsOf(id, 3);
    return type <= static_cast<int>(AdmType::Binaural) ? static_cast<AdmType>(type) : AdmType::Unknown;
}

std::vector<ChnaEntry> entriesOf(std::string_view chna) {
    constexpr std::size_t kEntryBytes = 40;
    Cursor cursor(chna, Cursor::Order::Little);
    cursor.take(4); // the counts, which some writers get wrong
    const auto id = [&](int size) {
        const std::string_view text = cursor.take(size);
        return lowerCase(std::string(text.substr(0, text.find('\0'))));
    };
    std::vector<ChnaEntry> entries;
    while (cursor.rest().size() >= kEntryBytes && std::ssize(entries) < Adm::kMostTracks) {
        ChnaEntry entry{static_cast<int>(cursor.number(2)) - 1, id(12), id(14), id(11)};
        cursor.take(1);
        if (entry.channel >= 0) { // entries for track 0 are spare
            entries.push_back(std::move(entry));
        }
    }
    return entries;
}

/// Among the common definitions of Cartesian speakers, which are numbered from 0x801.
std::optional<SpeakerLabel> cartesianSpeakerOf(int number) {
    constexpr std::array kFromFirst{"l",   "r",   "c",   "lfe", "bl",  "br",  "lc",  "rc",  "cs",
                                    "sl",  "sr",  "vog", "tfl", "tfc", "tfr", "tbl", "tbc", "tbr",
                                    "tsl", "tsr", "bfc", "bfl", "bfr", "lw",  "rw",  "",    "",
                                    "",    "",    "",    "",    "lfe", "lfe2"};
    const int place = number - 0x801;
    return place >= 0 && place < std::ssize(kFromFirst) ? speakerLabelOf(kFromFirst.at(place)) : std::nullopt;
}

void applyCommonDefinition(int number, AdmTrack& track) {
    constexpr int kLfe = 999;
    constexpr std::array<std::array<int, 2>, 44> kSpeakers{
        {{30, 0},  {-30, 0},  {0, 0},    {kLfe},     {110, 0},   {-110, 0}, {22, 0},   {-22, 0},  {180, 0},
         {90, 0},  {-90, 0},  {0, 90},   {30, 30},   {0, 30},    {-30, 30}, {110, 30}, {180, 30}, {-110, 30},
         {90, 30}, {-90, 30}, {0, -30},  {45, -30},  {-45, -30}, {60, 0},   {-60, 0},  {135, 0},  {-135, 0},
         {135, 0}, {-135, 0}, {135, 30}, {-135, 30}, {kLfe},     {kLfe},    {45, 30},  {-45, 30}, {25, 0},
         {-25, 0}, {45, 0},   {-45, 0},  {180, 45},  {150, 0},   {-150, 0}, {30, -30}, {-30, -30}}};
    constexpr std::array kNormalisations{SoundFormat::Ambix, SoundFormat::N3d, SoundFormat::Fuma};
    if (track.type == AdmType::Hoa && number >> 8 < std::ssize(kNormalisations) && (number & 0xFF) > 0) {
        track.acn = (number & 0xFF) - 1;
        track.normalisation = kNormalisations.at(number >> 8);
    } else if (track.type == AdmType::Speaker && number >= 1 && number <= std::ssize(kSpeakers)) {
        const auto [azimuth, elevation] = kSpeakers.at(number - 1);
        track.label = azimuth == kLfe ? std::optional(SpeakerLabel::Lfe) : std::nullopt;
        track.direction =
            azimuth == kLfe ? std::nullopt : std::optional(Direction{Degrees(azimuth), Degrees(elevation)});
    } else if (track.type == AdmType::Speaker && cartesianSpeakerOf(number)) {
        track.label = cartesianSpeakerOf(number);
    } else if (track.type == AdmType::Binaural && (number == 1 || number == 2)) {
        track.label = number == 1 ? SpeakerLabel::Left : SpeakerLabel::Right;
    } else if (track.type != AdmType::Object && track.type != AdmType::Matrix) {
        track.type = AdmType::Unknown;
    }
}

std::string localNameOf(const pugi::xml_node& node) {
    const std::string name = node.name();
    return name.substr(name.find(':') + 1);
}

pugi::xml_node childNamed(const pugi::xml_node& node, const char* name) {
    return node.find_child([&](const pugi::xml_node& child) { return localNameOf(child) == name; });
}

std::string textIn(const pugi::xml_node& node, const char* name) {
    return lowerCase(trimmed(childNamed(node, name).child_value()));
}

std::optional<double> admNumber(const std::string& text) {
    double number = 0;
    const auto [end, error] =
        std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), text.data() + text.size(), number);
    return error == std::errc() && std::abs(number) <= 360 ? std::optional(number) : std::nullopt;
}

/// Cartesian speakers stand on the walls of a room, from -1 to 1: X to the right, Y to the front.
std::optional<SpeakerLabel> labelInRoom(double x, double y, double z) {
    const auto third = [](double value) { return value < -0.4 ? 0 : value > 0.4 ? 2 : 1; };
    constexpr std::array kRound{"bl", "cs", "br", "sl", "", "sr", "l", "c", "r"};
    constexpr std::array kOverhead{"tbl", "tbc", "tbr", "tsl", "vog", "tsr", "tfl", "tfc", "tfr"};
    constexpr std::array kBelow{"", "", "", "", "", "", "bfl", "bfc", "bfr"};
    if (third(z) == 1 && third(x) != 1 && y > 0.2 && y < 0.85) {
        return x < 0 ? SpeakerLabel::WideLeft : SpeakerLabel::WideRight;
    }
    return speakerLabelOf(std::array{kBelow, kRound, kOverhead}.at(third(z)).at(3 * third(y) + third(x)));
}

/// Such as "urn:itu:bs:2051:0:speaker:u+045".
std::optional<Direction> directionInLabel(const std::string& label) {
    const std::string name = label.substr(label.rfind(':') + 1);
    const std::size_t sign = std::min(name.find_first_of("+-"), name.size());
    const std::map<std::string, int> layers{{"m", 0}, {"u", 30}, {"uh", 45}, {"t", 90}, {"b", -30}};
    const auto layer = layers.find(name.substr(0, sign));
    const std::optional<double> azimuth = admNumber(name.substr(sign));
    return layer != layers.end() && azimuth
               ? std::optional(Direction{Degrees(*azimuth), Degrees(layer->second)})
               : std::nullopt;
}

void readSpeaker(const pugi::xml_node& channel, AdmTrack& track) {
    const pugi::xml_node block = childNamed(channel, "audioBlockFormat");
    std::map<std::string, double> position;
    for (const pugi::xml_node& node : block.children()) {
        const std::optional<double> value = admNumber(trimmed(node.child_value()));
        if (localNameOf(node) == "position" && node.attribute("bound").empty() && value) {
            position[lowerCase(node.attribute("coordinate").value())] = *value;
        }
    }
    const std::string label = textIn(block, "speakerLabel");
    const pugi::xml_node frequency = childNamed(channel, "frequency");
    if (label.find("lfe") != std::string::npos ||
        (lowerCase(frequency.attribute("typeDefinition").value()) == "lowpass" &&
         admNumber(trimmed(frequency.child_value())).value_or(360) <= 200)) {
        track.label = SpeakerLabel::Lfe;
    } else if (position.contains("azimuth") && std::abs(position["elevation"]) <= 90) {
        track.direction = {Degrees(position["azimuth"]), Degrees(position["elevation"])};
    } else {
        track.direction = directionInLabel(label);
        track.label = speakerLabelOf(label.substr(label.starts_with("rc_") ? 3 : 0));
        if (!track.label && position.contains("x")) {
            track.label = labelInRoom(position["x"], position["y"], position["z"]);
        }
    }
    track.type = track.direction || track.label ? track.type : AdmType::Unknown;
}

void readHarmonic(const pugi::xml_node& channel, const std::string& normalisationOfPack, AdmTrack& track) {
    const pugi::xml_node block = childNamed(channel, "audioBlockFormat");
    const auto order = static_cast<int>(admNumber(textIn(block, "order")).value_or(-1));
    const auto degree = static_cast<int>(admNumber(textIn(block, "degree")).value_or(360));
    const std::string own = textIn(block, "normalization");
    const std::map<std::string, SoundFormat> formats{{"", SoundFormat::Ambix},
                                                     {"sn3d", SoundFormat::Ambix},
                                                     {"n3d", SoundFormat::N3d},
                                                     {"fuma", SoundFormat::Fuma}};
    const auto format = formats.find(own.empty() ? normalisationOfPack : own);
    if (std::abs(degree) > order || format == formats.end()) {
        track.type = AdmType::Unknown;
        return;
    }
    track.acn = order * (order + 1) + degree;
    track.normalisation = format->second;
}

class AdmDefinitions {
public:
    explicit AdmDefinitions(std::string_view xml) {
        document_.load_buffer(xml.data(), xml.size());
        document_.find_node([this](const pugi::xml_node& node) {
            index(node);
            return false;
        });
    }

    AdmTrack trackOf(const ChnaEntry& entry) {
        const std::string pack = entry.pack.starts_with("ap_") ? entry.pack : packs_[entry.uid];
        std::string id = entry.format.starts_with('a') ? entry.format : links_[entry.uid];
        for (int step = 0; step < 2 && links_.contains(id); ++step) {
            id = links_[id];
        }
        // In the common definitions, a track's ID contains the number of its channel's ID.
        id = "ac_" + id.substr(std::min<std::size_t>(3, id.size()), 8);
        if (const auto known = tracks_.find({id, pack}); known != tracks_.end()) {
            AdmTrack again = known->second;
            again.channel = entry.channel;
            return again;
        }
        const bool isOfObjects = admTypeOf(pack) == AdmType::Object || admTypeOf(pack) == AdmType::Matrix;
        AdmTrack track{entry.channel, admTypeOf(isOfObjects ? pack : id), pack, id};
        if (!channels_.contains(id)) {
            applyCommonDefinition(digitsOf(id, 7), track);
        } else if (track.type == AdmType::Hoa) {
            readHarmonic(channels_[id], normalisations_[pack], track);
        } else if (track.type == AdmType::Speaker) {
            readSpeaker(channels_[id], track);
        } else if (track.type == AdmType::Binaural) {
            track.label =
                lowerCase(channels_[id].attribute("audioChannelFormatName").value()).starts_with("right")
                    ? SpeakerLabel::Right
                    : SpeakerLabel::Left;
        }
        return tracks_[{id, pack}] = track;
    }

private:
    void index(const pugi::xml_node& node) {
        const std::string name = localNameOf(node);
        const auto idOf = [&](const char* attribute) { return lowerCase(node.attribute(attribute).value()); };
        const auto link = [&](const std::string& from, const std::string& to) {
            if (!from.empty() && !to.empty()) {
                links_[from] = to;
            }
        };
        if (name == "audioChannelFormat") {
            channels_[idOf("audioChannelFormatID")] = node;
        } else if (name == "audioPackFormat") {
            normalisations_[idOf("audioPackFormatID")] = textIn(node, "normalization");
        } else if (name == "audioTrackFormat") {
            link(idOf("audioTrackFormatID"), textIn(node, "audioStreamFormatIDRef"));
        } else if (name == "audioStreamFormat") {
            link(idOf("audioStreamFormatID"), textIn(node, "audioChannelFormatIDRef"));
            link(textIn(node, "audioTrackFormatIDRef"), idOf("audioStreamFormatID"));
        } else if (name == "audioTrackUID") {
            link(idOf("UID"),
                 textIn(node, "audioTrackFormatIDRef") + textIn(node, "audioChannelFormatIDRef"));
            packs_[idOf("UID")] = textIn(node, "audioPackFormatIDRef");
        }
    }

    pugi::xml_document document_;
    std::map<std::string, pugi::xml_node> channels_;
    std::map<std::string, std::string> links_; // from an ID to the next on the way to a channel
    std::map<std::string, std::string> packs_; // by a track's UID
    std::map<std::string, std::string> normalisations_;
    std::map<std::pair<std::string, std::string>, AdmTrack> tracks_; // by channel and pack: each is read once
};

} // namespace

bool admNeedsNoXml(std::string_view chna) {
    return std::ranges::any_of(entriesOf(chna), [](const ChnaEntry& entry) {
        return admTypeOf(entry.pack) == AdmType::Object || admTypeOf(entry.pack) == AdmType::Matrix;
    });
}

std::optional<Adm> readAdm(std::string_view chna, std::string_view axml) {
    AdmDefinitions definitions(axml);
    Adm adm;
    for (const ChnaEntry& entry : entriesOf(chna)) {
        adm.tracks.push_back(definitions.trackOf(entry));
    }
    return adm.tracks.empty() ? std::nullopt : std::optional(adm);
}

} // namespace periphon::tags
