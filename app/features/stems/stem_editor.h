#pragma once

#include "app/session/loader.h"
#include "engine/mix/mix_settings.h"

#include <QObject>
#include <QStringList>

#include <functional>

namespace periphon {

/// The stems and the room, as the user works on them: which is chosen, and what a move of it means.
class StemEditor : public QObject {
    Q_OBJECT

public:
    enum class Role {
        Stem,
        Bed,
        ByItsSound,   ///< a bed if it is ambisonic
        DroppedOnMix, ///< the same, but a picture is opened
        Dropped       ///< a stem if it plainly is one; else it is opened
    };
    /// When a move sets keys. At other times it moves the lane as a whole.
    enum class Keying {
        WhereKeyed, ///< while paused, in a lane that already has keys
        Always,     ///< the user is writing automation
        Never
    };

    StemEditor(Document& document, Loader& loader, Playhead& playhead, Notices& notices, Workers& workers);

    /// They start at their time stamps, or else at the playhead. The files are looked into in the background
    /// first.
    void add(const QStringList& files, Role role, const Direction& place);
    void chooseRoom(const RoomSettings::Choice& choice);
    /// Refreshes the widgets, after a choice that the user may yet cancel.
    void showAgain() { emit changed(); }
    bool isBusy() const { return lookingInto_ > 0; }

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
    /// Its keys move with it.
    void setStart(double seconds);
    void remove();
    /// To the key before the playhead, or after it.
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
    void offerToLayIn(const Found& found, const QString& file, const Direction& place);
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
    int lookingInto_ = 0;
    bool inGesture_ = false;
    // A start that is moved before zero cuts keys off. They return if it is moved back straight away.
    Stem beforeStartMoved_;
    Stem afterStartMoved_;
    std::function<void(bool isOver)> record_; // notes the held value, or ends the take
};

} // namespace periphon
