#pragma once

#include "app/features/monitor/output_control.h"
#include "app/programme/loading.h"

namespace periphon {

/// The decoder in use. A change is designed in the background and cross-faded in; if it fails, the old
/// one plays on.
class Decoding : public QObject {
    Q_OBJECT

public:
    using Virtual = DecoderChoice::Virtual;

    Decoding(Player& player, OutputControl& output, Workers& workers, Settings& settings, Notices& notices);

    /// The last choice that was asked for, unless it has failed.
    const DecoderChoice& decoderChoice() const { return wanted_; }
    /// The last choice for which a decoder could be designed.
    const DecoderChoice& working() const { return working_; }
    const std::optional<DecoderInfo>& decoderInfo() const { return decoderInfo_; }
    /// Sets the first choice, before anything is loaded, without storing it.
    void startWith(const DecoderChoice& decoderChoice);

    /// Stores what the edit changes, once the new decoder works.
    void change(const std::function<void(DecoderChoice&)>& edit);
    /// Switches to these speakers, with their stored tuning. An empty name means headphones.
    void listenOn(const std::string& speakers);
    void setVirtualSpeakers(Virtual mode);
    /// The tuning of the speakers in use, including any change that is still being designed.
    RoomTuning tuning() const;
    void tune(const std::function<void(RoomTuning&)>& edit);
    /// Loads an HRTF, a headphone EQ or a speaker layout. Returns false for a file with any other extension.
    bool takeFile(const QString& file);
    /// Makes sure that there is a decoder to show, even with nothing open.
    void prepare();
    void adopt(const Loaded& loaded);
    /// Call this when the user switches to another mix, which is decoded at its own order.
    void setFieldOrder(int order);
    /// Returns to the decoder that is playing, if a change was waiting for the deck that failed to load.
    void deckFailed();

    float takePeak(int output) { return player_.takePeak(output); }

signals:
    void changed();
    /// The new decoder has another number of outputs than the deck.
    void needsNewDeck();
    void fileTaken();

private:
    struct Attempt;

    /// Speakers that a stereo device cannot feed become virtual, until another device is chosen.
    void followDevice();
    void redesign();
    void finish(Attempt& attempt);
    void show(const DecoderInfo& decoderInfo);

    Player& player_;
    OutputControl& output_;
    Workers& workers_;
    Settings& settings_;
    Notices& notices_;
    std::string deviceName_;
    QString shortage_; // what the device said when the speakers became virtual
    DecoderChoice wanted_;
    DecoderChoice working_;
    DecoderChoice sounding_;
    DecoderChoice stored_; // only differences from this choice are stored
    std::optional<DecoderInfo> decoderInfo_;
    int fieldOrder_ = 3;
    int deckRate_ = 0; // 0 until there is a deck
    int deckOutputs_ = 0;
    int deckCount_ = 0;
    bool designing_ = false;
};

} // namespace periphon
