// What a project delivers: the rows of the Deliver panel.
#pragma once

#include "engine/deliver/platform.h"
#include "engine/write/converter.h"

namespace periphon {

constexpr const char* kUsualLayout = "5.1";

struct Deliverable {
    /// The first four are videos, and the rest are WAV files.
    enum class Kind { Youtube, Facebook, Vlc, Eclipsa, Master, Stems, Binaural, Speakers };
    static constexpr std::array kKindKeys{"youtube", "fb360", "vlc",      "eclipsa",
                                          "master",  "stems", "binaural", "speakers"};
    static constexpr int kMost = 64;
    static constexpr double kLowestTarget = -70;

    Kind kind = Kind::Youtube;
    bool isTicked = false;
    std::optional<int> order;     ///< as high as the mix and the format go, unless given
    std::optional<double> target; ///< in LUFS for ears and speakers, and otherwise in A-LUFS
    HeadLockedPlace headLocked = HeadLockedPlace::Inside;

    ContainerType wrapping = ContainerType::Mov; ///< for YouTube and VLC
    SoundCoding iamfCoding = SoundCoding::Opus;  ///< for Eclipsa
    WavDepth depth = WavDepth::Fixed24;
    OutputFormat format = OutputFormat::Ambix; ///< of a master and of stems
    std::string name;           ///< of a built-in HRTF or speaker layout; empty for the usual one
    std::filesystem::path file; ///< a SOFA file or a layout, in place of `name`

    /// Nothing unless it is a video.
    std::optional<Platform> platform() const { return platformFromKey(keyAmong(kKindKeys, kind)); }
    bool isField() const { return kind == Kind::Master || kind == Kind::Stems; }
    bool operator==(const Deliverable&) const = default;
};

struct DeliverySet {
    std::vector<Deliverable> changed; ///< the rows of each kind whose rows are not as they start
    std::filesystem::path folder;     ///< empty for the project's own

    /// At least one row of each kind, in the order of the kinds.
    std::vector<Deliverable> rows() const;
    void setRows(const std::vector<Deliverable>& rows);
    bool operator==(const DeliverySet&) const = default;
};

} // namespace periphon
