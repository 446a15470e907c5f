#pragma once

#include "app/notices.h"
#include "app/programme/heard_mix.h"
#include "app/project/document.h"
#include "app/session/disk_watch.h"
#include "app/session/settings.h"
#include "app/session/stage.h"

namespace periphon {

/// Opens files, and keeps what plays in step with the document, the device and the disk. All loading is in
/// the background: what is playing plays on until the new programme is ready, or if it fails.
class Loader : public QObject {
    Q_OBJECT

public:
    enum class LoneSound { PlaysAlone, JoinsTheFilm };

    Loader(Workers& workers, Settings& settings, Notices& notices, Document& document, Stage& stage);

    /// With a `store`, the project is opened as it is, and no earlier work is looked for.
    void open(const Project& project, const Start& start, const std::shared_ptr<ProjectStore>& store = {});
    void open(const Loading& loading) { await(loading, false); }
    /// A project, or a film or a sound alone.
    void openFile(const std::filesystem::path& file, const Start& start);
    /// A project; or a film, a sound and a head-locked sound, or any of them.
    void openFiles(const QStringList& files, LoneSound loneSound);
    /// Another cut of the film, with the notes, stems and mix carried over, all so much later.
    void openNewCut(const std::filesystem::path& film, double shiftSeconds,
                    EarlierWork earlier = EarlierWork::Stays);
    /// An empty name restores the film's own sound.
    void replaceSound(const QString& file);
    bool isOpening() const { return pending_.has_value(); }

    /// The programme lags behind the document while an edit is loading.
    const std::optional<Programme>& programme() const { return programme_; }
    /// The mix that is being listened to, which need not be the one in use. There is one with each programme.
    const std::optional<HeardMix>& heard() const { return heard_; }
    const std::shared_ptr<SharedPicture>& picture() const { return stage_.picture(); }
    /// A name for the project, in the folder where the user's files for it are.
    QString projectName() const;

    /// The index counts from 0. This is listening, so it does not edit the document.
    void hearMix(int index);
    bool isHearingAnotherMix() const { return heard_ && heard_->index() != programme_.value().usedRender(); }
    /// Stores in the project that the mix which is heard is the one to deliver.
    void useHeardMix();
    /// Edits the format and tracks of the mix that is heard.
    void chooseSound(SoundChoice choice);
    /// The offset of the mix that is heard, whether the user or a time stamp has set it.
    Offset offset() const;
    void setOffset(const Offset& offset);
    /// Stores the film's present frame rate and timecode as those of the notes.
    void acceptFilmTiming();
    void choosePicture(const PictureChoice& choice);
    void accept(const Offer& offer);

    /// The decoder and the device that the next deck is made for.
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

private:
    struct PendingLoad {
        ProjectWithStore basis; ///< the document when the load began
        bool isEdit = false;    ///< the load follows an edit, and the user did not ask for it
    };

    const Project& project() const { return document_.project(); }
    bool needsReload() const { return programme_ && !project().needsNoReload(programme_->project()); }
    void load(const std::function<ProjectWithStore()>& chooseProject, const Start& start);
    void await(const Loading& loading, bool isEdit);
    void endLoad(Loaded& loaded);
    void adopt(Loaded& loaded, const ProjectWithStore& basis);
    void reopen();
    void followLiveInput();
    void follow(const Project& before);
    void updateProgramme();
    void tick();

    Workers& workers_;
    Settings& settings_;
    Notices& notices_;
    Document& document_;
    Stage& stage_;
    DiskWatch diskWatch_;
    Destination destination_;
    std::shared_ptr<const LiveInput> liveInput_;
    std::optional<Programme> programme_;
    std::optional<HeardMix> heard_;
    std::optional<PendingLoad> pending_;
    int deckRate_ = 0;
    int loadCount_ = 0;
};

} // namespace periphon
