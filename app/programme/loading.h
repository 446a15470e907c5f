#pragma once

#include "app/programme/decoder_choice.h"
#include "app/programme/programme.h"
#include "app/programme/resuming.h"
#include "app/programme/workers.h"
#include "app/project/typed_time.h"
#include "engine/playback/player.h"

namespace periphon {

/// How playback starts once a project has loaded.
struct Start {
    std::optional<double> seconds; ///< or else where the user left off
    bool playing = true;
    bool keepsView = false;         ///< or else it goes to where the user, or the film, last looked
    bool inPlace = false;           ///< keep the present time, and go on playing or stay paused
    bool isEdit = false;            ///< the load follows an edit of the open document
    bool isAfresh = false;          ///< for a show: start at the beginning, and keep no bookmark
    std::optional<TypedTime> typed; ///< in place of `seconds`, since its value depends on the film
    MixEdit adjust;                 ///< the command line's options for the mix
};

/// All that a load needs, so that it touches nothing on the window's thread.
struct LoadOrder {
    std::function<ProjectWithStore()> chooseProject; ///< called in the background, so it may look into files
    FileMemory memory;
    WorkFolder folder;
    Start start;
    DecoderChoice decoderChoice;
    int sampleRate = 0;
    int blockFrames = 0;
    std::shared_ptr<const LiveInput> live;
    std::optional<int> heardMix; ///< or else the one that the user left off with, or that is in use
};

/// A programme that is ready to play, or the reason why there is none.
struct Loaded {
    LoadOrder order;
    Resumption resumption;
    double startSeconds = 0;
    std::optional<Programme> programme;
    int heardMix = 0; ///< the mix that the decoder was designed for
    std::unique_ptr<Deck> deck;
    DecoderInfo decoderInfo;
    QString error;
    DecoderChoice decoderChoice;
    QString decoderError; ///< why `decoderChoice` differs from the one that was asked for
};

using Loading = Pending<std::shared_ptr<Loaded>>;

/// Needs no QApplication, so the first file can load while the window is being made.
Loading beginLoading(Workers& workers, const LoadOrder& order);

} // namespace periphon
