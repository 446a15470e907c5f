// The link to a DAW, as it is typed and stored.
#pragma once

#include "app/session/settings.h"
#include "engine/base/timecode.h"
#include "engine/formats/info/media_request.h"
#include "engine/live/capture.h"

namespace periphon {

struct ChaseSpec {
    enum class Kind { None, Mtc, Reaper, Ltc, Jack };

    static constexpr const char* kForms = "jack, mtc[:PORT NAME], reaper[:PORT] or ltc";
    static constexpr int kReaperPort = 9000;

    Kind kind = Kind::None;
    QString target; ///< a MIDI port's name or a UDP port; empty for the default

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

    /// The input to capture for the sound or for LTC, if either is used.
    std::optional<InputSpec> capture() const;
    bool operator==(const DawChoice&) const = default;
};

/// The live input and the chase always start switched off, so that a film opens with its own sound.
DawChoice storedDawChoice(const Settings& settings);
void storeChanges(Settings& settings, const DawChoice& before, const DawChoice& after);

} // namespace periphon
