#pragma once

#include "app/programme/decoder_choice.h"
#include "app/programme/file_memory.h"
#include "app/project/work_folder.h"
#include "app/session/daw_choice.h"
#include "app/session/workspace.h"
#include "engine/device/sound_output.h"
#include "engine/measure/direction_finder.h"
#include "engine/measure/loudness_meter.h"
#include "tracker/calibration_store.h"
#include "tracker/links/tracker_setup.h"

#include <QSettings>

namespace periphon {

constexpr int kLoudestVolumePercent = 150;
constexpr int kSmallestBuffer = 32;
constexpr int kLargestBuffer = 4096;

/// Whether a change is stored for later runs.
enum class Remember { No, Yes };

struct TrackerChoice {
    TrackerSetup setup;
    std::optional<PoseTarget> target;
    bool turnsPicture = false;
    bool turnsSpeakers = false;
};

struct MeterChoice {
    double radarOpacity = 0.75;
    double radarRangeDecibels = 24;
    FrequencyBand radarBand;
    double meterRangeDecibels = 60;
    double targetLoudness = kUsualLoudnessTarget;
};

/// How a show was set up before shows had files. It becomes the user's first show.
struct ShowChoice {
    QString files; ///< empty for whatever is open
    QString title;
    int loudestPercent = 100;
    bool hasAudience = false;
};

/// What is remembered between runs, in an INI file. A value that makes no sense reads as its default.
class Settings {
public:
    static constexpr int kFormatVersion = 1;

    Settings();
    explicit Settings(const QString& file);

    int volumePercent() const;
    void setVolumePercent(int percent) { store("sound/volume", percent); }
    DecoderChoice decoderChoice() const;
    /// Only what differs is stored, since the rest may hold for this run alone.
    void storeChanges(const DecoderChoice& before, const DecoderChoice& after);
    std::optional<RoomTuning> tuning(const std::string& speakers) const;
    DeviceChoice device() const;
    void setDeviceName(const std::string& name) { store("sound/device", QString::fromStdString(name)); }
    /// Nothing for an automatic buffer.
    void setBufferFrames(std::optional<int> frames) {
        store("sound/buffer", frames ? QVariant(*frames) : "auto");
    }
    /// The size that an automatic buffer last had on this device; empty names the default.
    int automaticBuffer(const std::string& device) const;
    void setAutomaticBuffer(const std::string& device, int frames);
    bool matchesLoudness() const { return file_.value("compare/match-loudness").toString() == "true"; }
    void setMatchesLoudness(bool matches) { store("compare/match-loudness", matches); }
    bool looping() const { return file_.value("playback/loop").toString() == "true"; }
    void setLooping(bool looping) { store("playback/loop", looping); }
    QByteArray windowGeometry() const { return file_.value("window/geometry").toByteArray(); }
    void setWindowGeometry(const QByteArray& geometry) { store("window/geometry", geometry); }

    ShowChoice showChoice() const;
    /// The show that the window last had open; empty for the one with no name.
    QString showFile() const { return file_.value("show/file").toString(); }
    void setShowFile(const QString& file) { store("show/file", file); }
    WorkspaceLayout layoutOf(Workspace workspace) const;
    void setLayout(Workspace workspace, const WorkspaceLayout& layout);
    /// The name that the user's notes and replies carry; empty until the user gives one.
    QString author() const { return file_.value("review/author").toStringList().join(", "); }
    /// Whether a name has been stored, even an empty one.
    bool hasAuthor() const { return file_.contains("review/author"); }
    void setAuthor(const QString& name) { store("review/author", name); }

    MeterChoice meterChoice() const;
    void storeChanges(const MeterChoice& before, const MeterChoice& after);

    /// With the input and the chase switched off, since a film that is opened should have its own sound.
    DawChoice dawChoice() const;
    void storeChanges(const DawChoice& before, const DawChoice& after);
    TrackerChoice trackerChoice() const;
    void storeChanges(const TrackerChoice& before, const TrackerChoice& after);
    void rememberTracker(const TrackerSetup& setup);

    /// These are kept beside the settings.
    FileMemory fileMemory() const { return FileMemory(besideThis("files.ini")); }
    CalibrationStore calibrations() const { return CalibrationStore(besideThis("trackers.ini")); }
    WorkFolder workFolder() const;
    QString unnamedShow() const { return besideThis("unnamed.periphon-show"); }
    QString showLog() const { return besideThis("show.log"); }
    /// Writes what has changed now, and not at the next idle moment.
    void flush() { file_.sync(); }
    /// Why what is changed will not be remembered; empty if all is well.
    QString trouble() const;

    struct Recent {
        QString media;
        QString audio;
        QString headLocked;
    };
    /// Newest first.
    QList<Recent> recentFiles() const;
    void addRecentFile(const Recent& file);
    void forgetRecentFile(const QString& media);
    void clearRecentFiles() { storeRecent({}); }

private:
    void store(const QString& key, const QVariant& value);
    void storeDiffering(const QString& group, const QVariantMap& before, const QVariantMap& after);
    QString besideThis(const char* name) const;
    void storeTuning(const std::string& speakers, const std::optional<RoomTuning>& tuning);
    std::string text(const QString& key) const { return file_.value(key).toString().toStdString(); }
    void storeRecent(const QList<Recent>& files);
    double number(const QString& key, double lowest, double highest, double usual) const;
    int integer(const QString& key, int lowest, int highest, int usual) const {
        return static_cast<int>(number(key, lowest, highest, usual));
    }

    QSettings file_;
};

} // namespace periphon
