// The link to a DAW, as it is typed and stored.
#pragma once

#include "engine/base/timecode.h"
#include "engine/formats/info/media_request.h"
#include "engine/live/capture.h"

#include <QString>

namespace periphon {

struct ChaseSpec {
    enum class Kind { None, Mtc, Reaper, Ltc, Jack };

    static constexpr const char* kForms = "jack, mtc[:PORT NAME], reaper[:PORT] or ltc";
    static constexpr int kReaperPort = 9000;

    Kind kind = Kind::None;
    QString target; ///< a MIDI port's name or a UDP port; empty for the usual

    /// One of `kForms`, or "none".
    static std::optional<ChaseSpec> fromText(const QString& text);
    QString text() const;
    bool operator==(const ChaseSpec&) const = default;
};

struct DawChoice {
    bool takesSound = false;
    InputSpec input{"jack", 4};
    ChaseSpec chase;
    std::optional<Timecode> start;
    Offset offset; ///< how much later the picture is shown

    /// What must be captured for it, if anything.
    std::optional<InputSpec> capture() const;
    bool operator==(const DawChoice&) const = default;
};

} // namespace periphon
