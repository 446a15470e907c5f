#pragma once

#include "app/session/loader.h"
#include "engine/mix/mix_settings.h"

#include <QObject>
#include <QStringList>

#include <functional>

namespace periphon {

/// Edits the stems and the reverb. It knows which stem is chosen, and whether a move writes keyframes.
class StemEditor : public QObject {
    Q_OBJECT

public:
    enum class Role {
        Stem,
        Bed,
        BedIfAmbisonic, ///< a bed if the file is ambisonic, otherwise a stem
        DroppedOnMix,   ///< the same, but a file with a picture is opened instead
        Dropped         ///< a stem if the file clearly is one; otherwise the file is opened
    };
    /// When a move sets keys. At other times it moves the lane as a whole.
    enum class Keying {
        WhereKeyed, ///< while paused, in a lane that already has keys
        Always,     ///< the user is writing automation
        Never
    };

    StemEditor(Document& document, Loader& loader, Playhead& playhead, Notices& notices, Workers& workers);

    /// Probes the files in the background, then adds them at their time stamps, or else at the playhead.
    void add(const QStringList& files, Role role, const Direction& place);
    void chooseRoom(const RoomSettings::Choice& choice);
    /// Refreshes the widgets, after a choice that the user may yet cancel.
    void refreshWidgets() { emit changed(); }
    bool isBusy() const { return pendingJobs_ > 0; }

    /// Null if there is no stem. Valid until the next change.
    const Stem* chosen() const;
    void choose(int id);
    void chooseNext();
    /// 0 for a bed, and 1 while its file is missing.
    int channelsOf(const Stem& stem) const;

    Keying keying() const { return keying_; }
    void setKeying(Keying keying);

    /// These act on the chosen stem. %1 in `what` is its name.
    void edit(const QString& what, const std::function<void(Stem&)>& change);
    void move(const Direction& direction);
    void set(Fader fader, double value);
    /// The stem's keyframes move with its start.
    void setStart(double seconds);
    void remove();
    /// Seeks to the keyframe before or after the playhead.
    void seekToKey(bool forwards);

    /// A gesture lasts from a press to its release. It is one undo step, and one take of automation.
    void beginGesture();
    void endGesture();

signals:
    void changed();

private:
    struct Found;

    void place(const Found& found, const QStringList& dropped, const Direction& place, double seconds);
    void offerToIgnoreStamps(const QString& text, const std::vector<int>& ids, double seconds);
    void offerAsBedOrStem(const Found& found, const QString& file, const Direction& place);
    template <typename Value>
    void moveLane(const QString& what, const std::function<Lane<Value>&(Stem&)>& laneOf, const Value& value,
                  double tolerance, const std::function<Value(const Value& key, const Value& from)>& shifted);

    Document& document_;
    Loader& loader_;
    Playhead& playhead_;
    Notices& notices_;
    Workers& workers_;
    int chosenId_ = 0;
    Keying keying_ = Keying::WhereKeyed;
    int pendingJobs_ = 0;
    bool inGesture_ = false;
    // A start that is moved before zero cuts keys off. They return if it is moved back straight away.
    Stem beforeStartMoved_;
    Stem afterStartMoved_;
    std::function<void(bool isOver)> record_; // records the held value, or ends the take
};

} // namespace periphon
