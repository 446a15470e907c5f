#pragma once

#include "engine/decode/decoder.h"
#include "engine/device/routing.h"
#include "engine/playback/chain.h"
#include "engine/sphere/harmonics.h"
#include "hrir/heads.h"

namespace periphon {

struct ListeningRoomChoice {
    std::string room; ///< a built-in one or a file; empty for none
    int percent = 100;

    bool operator==(const ListeningRoomChoice&) const = default;
};

/// What the user listens on, and how the field gets there.
struct DecoderChoice {
    std::string speakers; ///< a built-in layout or a file; empty for headphones
    int maxOrder = kMaxOrder;

    HeadChoice head;
    std::filesystem::path headphoneEq;

    std::optional<RoomTuning> tuning; ///< ignored if the layout has changed since
    std::optional<double> crossoverHertz;
    std::optional<int> matrixOrder;
    bool testNoise = false;
    bool sharpens = false;
    ListeningRoomChoice listeningRoom; ///< for headphones
    /// The speakers are heard on headphones, through `head` and `headphoneEq`.
    enum class Virtual { No, Chosen, ForStereoDevice };
    Virtual virtualSpeakers = Virtual::No;

    bool hasVirtualSpeakers() const { return !speakers.empty() && virtualSpeakers != Virtual::No; }
    /// Whether sharpening is on, and applies to a field of this order.
    bool sharpensAt(int fieldOrder) const;
    bool operator==(const DecoderChoice&) const = default;
};

/// Describes the decoder that was designed for one choice and one field.
struct DecoderInfo {
    int order = 0;    ///< the order that is heard
    std::string name; ///< such as "headphones, KEMAR"
    Routing routing;
    std::shared_ptr<const HeadDesign> head; ///< one of these two is set, or both for virtual speakers
    std::shared_ptr<const SpeakerRig> rig;
    RoomTuning tuning;
    std::vector<Warning> warnings;
    bool isSharpened = false;
    std::string roomName; ///< such as "cinema, 50 %"; empty for none
    /// The files that were chosen, and all that they include or name. No output may replace one.
    std::vector<std::filesystem::path> files;

    bool isOnHeadphones() const { return head != nullptr; }
};

struct Designed {
    DecoderInfo decoderInfo;
    std::unique_ptr<Decoder> decoder;
    std::unique_ptr<Sharpening> sharpening; ///< either may be null
    std::unique_ptr<ListeningRoom> room;

    /// Moves the sharpening and the room into a chain that has not run yet.
    void giveAidsTo(Chain& chain);
};

/// It reads files and can take a second. Throws InputError.
Designed design(const DecoderChoice& decoderChoice, int fieldOrder, int sampleRate, int usualBlockFrames,
                LongConvolver::Pace pace = LongConvolver::Pace::Live);

} // namespace periphon
