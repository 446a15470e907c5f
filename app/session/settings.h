#pragma once

#include "app/programme/file_memory.h"
#include "app/project/work_folder.h"
#include "engine/measure/direction_finder.h"
#include "engine/measure/loudness_meter.h"

#include <QSettings>

namespace periphon {

/// The top of the volume control, and so of a show's volume cap.
constexpr int kLoudestVolumePercent = 150;

/// Whether a change is stored for later runs.
enum class Remember { No, Yes };

struct MeterChoice {
    double radarOpacity = 0.75;
    double radarRangeDecibels = 24;
    FrequencyBand radarBand;
    double meterRangeDecibels = 60;
    double targetLoudness = kUsualLoudnessTarget;
};

/// settings.ini, which is kept between runs. Each feature names its own keys and defaults, in its own folder.
/// Only the session's keys are here: looping, the meters and the recent files.
class Settings {
public:
    static constexpr int kFormatVersion = 1;

    Settings();
    explicit Settings(const QString& file);

    bool contains(const QString& key) const { return file_.contains(key); }
    QVariant value(const QString& key) const { return file_.value(key); }
    QString text(const QString& key) const { return value(key).toString(); }
    /// For text that may have been typed into the file with unquoted commas, which QSettings reads as a list.
    QString textWithCommas(const QString& key) const { return value(key).toStringList().join(", "); }
    bool flag(const QString& key) const { return text(key) == "true"; }
    /// Returns `fallback` if the value is missing, is not a number or is out of range.
    double number(const QString& key, double lowest, double highest, double fallback) const;
    int integer(const QString& key, int lowest, int highest, int fallback) const {
        return static_cast<int>(number(key, lowest, highest, fallback));
    }

    void store(const QString& key, const QVariant& value);
    /// Stores only the values that changed. The others may come from the command line, for this run alone.
    void storeDiffering(const QString& group, const QVariantMap& before, const QVariantMap& after);
    void remove(const QString& keyOrGroup) { file_.remove(keyOrGroup); }
    /// Writes the changes now, and not at the next idle moment.
    void flush() { file_.sync(); }
    /// A message if the file is damaged or cannot be written; otherwise empty.
    QString trouble() const;

    /// The path of another file in the folder of settings.ini.
    QString fileBeside(const char* name) const;
    FileMemory fileMemory() const { return FileMemory(fileBeside("files.ini")); }
    WorkFolder workFolder() const;

    bool looping() const { return flag("playback/loop"); }
    void setLooping(bool looping) { store("playback/loop", looping); }
    MeterChoice meterChoice() const;
    void storeChanges(const MeterChoice& before, const MeterChoice& after);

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
    void storeRecent(const QList<Recent>& files);

    QSettings file_;
};

} // namespace periphon
