#pragma once

#include "app/project/saving.h"
#include "app/session/bookmarking.h"
#include "app/session/comparing.h"
#include "app/session/daw.h"
#include "app/session/disk_watch.h"
#include "app/session/gaze.h"
#include "app/session/metering.h"
#include "app/session/monitoring.h"
#include "app/session/playhead.h"
#include "app/session/reviewing.h"
#include "app/session/staging.h"
#include "app/session/tracking.h"
#include "video/picture.h"

namespace periphon {

/// What is open, and the parts that work on it. The window shows this state and sends its intents here.
class Session : public QObject {
    Q_OBJECT

public:
    enum class LoneSound { PlaysAlone, JoinsTheFilm };

    Session(Player& player, SoundOutput& output, DeviceChoice device, Workers& workers, Settings& settings);

    Notices& notices() { return notices_; }
    Gaze& gaze() { return gaze_; }
    Listening& listening() { return listening_; }
    Monitoring& monitoring() { return monitoring_; }
    Tracking& tracking() { return tracking_; }
    Metering& metering() { return metering_; }
    Document& document() { return document_; }
    Saving& saving() { return saving_; }
    Bookmarking& bookmarking() { return bookmarking_; }
    Staging& staging() { return staging_; }
    Playhead& playhead() { return playhead_; }
    Reviewing& reviewing() { return reviewing_; }
    Comparing& comparing() { return comparing_; }
    Daw& daw() { return daw_; }
    /// Brings the front of the film to where the head points.
    void recentre();
    /// Where the ears point: the drag, and any tracked head.
    Viewpoint viewOfListener() const;

    /// In the background. What is playing plays on until the new one is ready, or if it fails.
    void open(const Source& source, const Start& start);
    void open(const Loading& loading) { await(loading, false); }
    /// A project, or a film or a sound alone.
    void openFile(const std::filesystem::path& file, const Start& start,
                  const std::function<void(MixSettings&)>& adjust = {});
    /// A project; or a film, a sound and a head-locked sound, or any of them. Also a head, an EQ or a layout.
    void openFiles(const QStringList& files, LoneSound loneSound);
    /// Another cut of the film, with the notes, stems and mix carried over, all so much later.
    void openNewCut(const std::filesystem::path& film, double shiftSeconds);
    /// Files that were dropped on this place of the picture.
    void drop(const QStringList& files, const Direction& place, bool isLaidIn);
    bool isOpening() const { return opening_ || staging_.isBusy(); }
    const std::optional<Programme>& programme() const { return programme_; }
    const std::shared_ptr<Picture>& picture() const { return picture_; }

    /// As the user has left it. The programme may lag behind, while it is opened anew.
    const Source& source() const { return document_.source(); }
    const MixSettings& mix() const { return source().mix; }
    Offset offset() const { return source().request.offset.value_or(Offset()); }
    /// A name for its project, in the folder where the user's files for it are.
    QString projectName() const;

    /// These change the open programme where it stands, and can be undone under the name `what`. Unless a
    /// project was opened by name, choices are also remembered for the files, and the commands follow them.
    void change(const QString& what, const std::function<void(Source&)>& edit);
    void changeMix(const QString& what, const std::function<void(MixSettings&)>& edit);
    /// An empty name brings back the film's own.
    void replaceSound(const QString& file);
    /// An empty name takes it away again.
    void setHeadLocked(const QString& file);
    void chooseSound(const SoundChoice& choice);
    void choosePicture(const PictureChoice& choice);
    void setOffset(const Offset& offset);
    /// Counted from 0. It is no change of the document.
    void chooseRender(int index);

    bool isPlaying() const { return playhead_.isPlaying(); }
    void setPlaying(bool playing) { playhead_.setPlaying(playing); }
    /// The demo loops of its own accord, and leaves the setting alone.
    bool isLooping() const { return allowsLooping_ && (isDemo() ? demoLoops_ : looping_); }
    /// `use` holds for this run; `set` is also remembered.
    void useLooping(bool looping);
    void setLooping(bool looping);
    /// A show moves on by itself.
    void setAllowsLooping(bool allows);
    double duration() const { return programme_ ? programme_->duration() : 0; }
    PlayPosition position(Clock::time_point time = Clock::now()) const { return playhead_.position(time); }
    double shownSeconds() const { return playhead_.shownSeconds(); }
    double frameSeconds() const { return playhead_.frameSeconds(); }
    /// Where a stem's key would be set: at a standstill, on the frame.
    double keySeconds() const { return isPlaying() ? shownSeconds() : frameSeconds(); }
    void seek(double seconds) { playhead_.seek(seconds); }
    void stepFrames(int frames) { playhead_.stepFrames(frames); }

    /// With nothing open, it opens the demo, paused, so that there is a stream to play it in.
    void setTestNoise(bool on);

signals:
    void opened();
    void openingFailed();
    void changed();
    void mixChanged();
    /// The user wants to say where this missing file is.
    void fileWanted(const QString& missing);
    /// By remote control; for a show, if there is one.
    void cardWanted();
    /// Every few milliseconds while time moves.
    void ticked();

private:
    void load(const std::function<Source()>& chooseSource, const Start& start);
    void await(const Loading& loading, bool isEdit);
    void giveUp(const Loaded& loaded);
    void reopen();
    void connectParts();
    void follow(const Source& before);
    void takeDocumentFrom(const Loaded& loaded, const Source& basis, bool inPlace);
    void adopt(Loaded& loaded, const Source& basis);
    void returnToBookmark(const Loaded& loaded);

    bool isDemo() const { return programme_ && programme_->source().isDemo; }

    void tick();

    Player& player_;
    Workers& workers_;
    Settings& settings_;
    Notices notices_;
    Playhead playhead_;
    Gaze gaze_;
    Listening listening_;
    Monitoring monitoring_;
    Tracking tracking_;
    Metering metering_;
    Document document_;
    Saving saving_;
    Bookmarking bookmarking_;
    Staging staging_;
    Reviewing reviewing_;
    Comparing comparing_;
    Daw daw_;
    DiskWatch diskWatch_;
    std::optional<Programme> programme_;
    std::shared_ptr<Picture> picture_;
    Source wanted_; // what is open, or on its way

    int deckRate_ = 0;
    int loadCount_ = 0;

    bool opening_ = false;
    bool isOpeningAnEdit_ = false; // of the open document, and not something that the user asked for

    bool looping_ = false;
    bool demoLoops_ = true;
    bool allowsLooping_ = true;
};

} // namespace periphon
