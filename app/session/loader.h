#pragma once

#include "app/programme/heard_mix.h"
#include "app/programme/loading.h"
#include "app/project/saving.h"
#include "app/session/bookmarking.h"
#include "app/session/disk_watch.h"
#include "app/session/film_keeper.h"
#include "app/session/gaze.h"
#include "app/session/playhead.h"
#include "app/session/settings.h"
#include "video/film/shared_picture.h"
#include "video/picture/picture.h"

namespace periphon {

/// Opens files, and keeps what plays in step with the document, the device and the disk. All loading is in
/// the background: what is playing plays on until the new programme is ready, or if it fails.
class Loader : public QObject {
    Q_OBJECT

public:
    enum class LoneSound { PlaysAlone, JoinsTheFilm };

    Loader(Player& player, Workers& workers, Settings& settings, Notices& notices, Document& document,
           Saving& saving, Bookmarking& bookmarking, Playhead& playhead, Gaze& gaze);

    void open(const Project& project, const Start& start);
    void open(const Loading& loading) { await(loading, false); }
    /// A project, or a film or a sound alone.
    void openFile(const std::filesystem::path& file, const Start& start,
                  const std::function<void(MixSettings&)>& adjust = {});
    /// A project; or a film, a sound and a head-locked sound, or any of them.
    void openFiles(const QStringList& files, LoneSound loneSound);
    /// Another cut of the film, with the notes, stems and mix carried over, all so much later.
    void openNewCut(const std::filesystem::path& film, double shiftSeconds,
                    EarlierWork earlier = EarlierWork::Stays);
    /// An empty name brings back the film's own.
    void replaceSound(const QString& file);
    bool isOpening() const { return opening_; }

    /// The programme lags behind the document while an edit is loading.
    const std::optional<Programme>& programme() const { return programme_; }
    /// The mix that is being listened to, which need not be the one in use. There is one with each programme.
    const std::optional<HeardMix>& heard() const { return heard_; }
    const std::shared_ptr<SharedPicture>& picture() const { return picture_; }
    /// A name for the project, in the folder where the user's files for it are.
    QString projectName() const;

    /// The index counts from 0. This is listening, so it does not edit the document.
    void hearMix(int index);
    bool isHearingAnotherMix() const { return heard_ && heard_->index() != programme_.value().usedRender(); }
    /// Stores in the project that the mix which is heard is the one to deliver.
    void useHeardMix();
    /// Edits the format and tracks of the mix that is heard.
    void chooseSound(SoundChoice choice);
    /// Of the mix that is heard, whether the user or a time stamp has set it.
    Offset offset() const;
    void setOffset(const Offset& offset);
    /// The notes belong to the film as it is now.
    void acceptFilmTiming();
    void choosePicture(const PictureChoice& choice);
    void accept(const Offer& offer);
    /// Has the window ask where a missing file is.
    void askForFile(const QString& missing) { emit fileWanted(missing); }

    /// What the next deck is made for.
    struct Destination {
        DecoderChoice decoder;
        int sampleRate = 0;
        int blockFrames = 0;
    };
    const Destination& destination() const { return destination_; }
    void setDestination(const Destination& destination) { destination_ = destination; }
    /// The input plays in place of the recording. Null restores the recording.
    void setLiveInput(std::shared_ptr<const LiveInput> input);
    /// Makes a new deck for what is open, unless something is being opened already.
    void refresh();

signals:
    /// A load has begun or ended, another mix is heard, or the picture has another format.
    void changed();
    /// The programme is the new one, and its deck is about to be heard.
    void aboutToPlay(const std::shared_ptr<periphon::Tap>& tap);
    void deckLoaded(const periphon::Loaded& loaded);
    void opened();
    /// After `opened`, unless the same document goes on, or a show has opened it.
    void resumed(const periphon::Resumption& resumption);
    void openingFailed();
    void heardMixChanged();
    /// The programme has followed an edit, or has been opened.
    void mixChanged();
    void fileWanted(const QString& missing);

private:
    const Project& project() const { return document_.project(); }
    void load(const std::function<Project()>& chooseProject, const Start& start);
    void await(const Loading& loading, bool isEdit);
    void giveUp(const Loaded& loaded);
    void reopen();
    void followLiveInput();
    void follow(const Project& before);
    void updateProgramme();
    void takeDocumentFrom(const Loaded& loaded, const Project& basis, bool inPlace);
    void adopt(Loaded& loaded, const Project& basis);
    void returnToBookmark(const Loaded& loaded);
    std::shared_ptr<Picture> pictureFor(const Programme& programme, double startSeconds);
    void tick();

    Player& player_;
    Workers& workers_;
    Settings& settings_;
    Notices& notices_;
    Document& document_;
    Saving& saving_;
    Bookmarking& bookmarking_;
    Playhead& playhead_;
    Gaze& gaze_;
    DiskWatch diskWatch_;
    FilmKeeper films_;
    Destination destination_;
    std::shared_ptr<const LiveInput> liveInput_;
    std::optional<Programme> programme_;
    std::optional<HeardMix> heard_;
    std::shared_ptr<SharedPicture> picture_;
    Project wanted_; // what is open, or on its way
    int deckRate_ = 0;
    int loadCount_ = 0;
    bool opening_ = false;
    bool isOpeningAnEdit_ = false; // of the open document, and not something that the user asked for
};

} // namespace periphon
