#include "app/session/settings.h"

#include <QDir>
#include <QStandardPaths>

namespace periphon {
namespace {

constexpr int kRecentCount = 10;

QString recentKey(int index, const char* part) {
    return QString("recent/%1/%2").arg(index + 1).arg(part);
}

} // namespace

Settings::Settings()
    : Settings(QStandardPaths::writableLocation(QStandardPaths::GenericConfigLocation) +
               "/periphon/settings.ini") {}

Settings::Settings(const QString& file) : file_(file, QSettings::IniFormat) {}

void Settings::store(const QString& key, const QVariant& value) {
    if (!file_.contains("version")) {
        file_.setValue("version", kFormatVersion);
    }
    file_.setValue(key, value);
}

int Settings::integer(const QString& key, int lowest, int highest, int usual) const {
    bool valid = false;
    const int value = file_.value(key).toInt(&valid);
    return valid && value >= lowest && value <= highest ? value : usual;
}

int Settings::volumePercent() const {
    return integer("sound/volume", 0, 150, 100);
}

Head Settings::head() const {
    return headFromKey(file_.value("sound/head").toString().toStdString()).value_or(Head::Auto);
}

DeviceChoice Settings::device() const {
    return {file_.value("sound/device").toString().toStdString(),
            integer("sound/buffer", kSmallestBuffer, kLargestBuffer, DeviceChoice().bufferFrames)};
}

FileMemory Settings::fileMemory() const {
    return FileMemory(QFileInfo(file_.fileName()).dir().filePath("files.ini"));
}

QList<Settings::Recent> Settings::recentFiles() const {
    QList<Recent> files;
    for (int index = 0; index < kRecentCount && file_.contains(recentKey(index, "media")); ++index) {
        files << Recent{file_.value(recentKey(index, "media")).toString(),
                        file_.value(recentKey(index, "audio")).toString(),
                        file_.value(recentKey(index, "head-locked")).toString()};
    }
    return files;
}

void Settings::addRecentFile(const Recent& file) {
    QList<Recent> files = recentFiles();
    files.removeIf([&](const Recent& other) { return other.media == file.media; });
    files.prepend(file);
    storeRecent(files.mid(0, kRecentCount));
}

void Settings::storeRecent(const QList<Recent>& files) {
    file_.remove("recent");
    for (int index = 0; index < files.size(); ++index) {
        store(recentKey(index, "media"), files[index].media);
        store(recentKey(index, "audio"), files[index].audio);
        store(recentKey(index, "head-locked"), files[index].headLocked);
    }
}

} // namespace periphon
