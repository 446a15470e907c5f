#include "app/features/show/show_file.h"

#include "app/features/show/playlist.h"
#include "app/paths.h"
#include "app/project/project_json.h"
#include "app/session/settings.h"
#include "engine/base/file_name.h"

#include <QImageReader>
#include <QJsonArray>
#include <QLockFile>

namespace periphon {

ShowPlan readShow(const std::filesystem::path& file) {
    const JsonReader json = JsonReader::ofFile(file, "show");
    if (!json.has("periphon_show")) {
        throw InputError(quotedName(file) + " is not a show: it lacks \"periphon_show\", with its version.");
    }
    if (json.number("periphon_show", 1, INT_MAX) > kShowVersion) {
        throw InputError(quotedName(file) + " is from a newer version of Periphon.");
    }
    ShowPlan plan{
        .title = json.text("title"),
        .cardImage = json.path("card_image"),
        .loudestPercent =
            static_cast<int>(json.number("max_volume", 1, kLoudestVolumePercent, ShowPlan().loudestPercent)),
        .followsHead = json.has("follow_head") ? std::optional(json.flag("follow_head")) : std::nullopt,
        .hasAudience = json.flag("audience")};
    for (const JsonReader& item : json.list("playlist", kLongestPlaylist)) {
        if (plan.files.emplace_back(item.path("file")).empty()) {
            item.fail("file", "is missing");
        }
    }
    return plan;
}

void writeShow(const ShowPlan& plan, const std::filesystem::path& file) {
    const std::filesystem::path folder = absolute(file).parent_path();
    QJsonArray playlist;
    for (const std::filesystem::path& item : plan.files) {
        playlist << QJsonObject{{"file", pathAsStored(item, folder)}};
    }
    replaceFile(file, {{"periphon_show", kShowVersion},
                       {"title", plan.title},
                       {"card_image", pathAsStored(plan.cardImage, folder)},
                       {"max_volume", plan.loudestPercent},
                       {"follow_head", plan.followsHead ? QJsonValue(*plan.followsHead) : QJsonValue()},
                       {"audience", plan.hasAudience},
                       {"playlist", playlist}});
}

ShowPlan changeShow(const std::filesystem::path& file, const std::vector<ShowChange>& changes) {
    constexpr int kLockPatienceMilliseconds = 2000;
    QLockFile lock(toText(file) + ".lock");
    if (!lock.tryLock(kLockPatienceMilliseconds)) {
        throw InputError(quotedName(file) + (lock.error() == QLockFile::LockFailedError
                                                 ? " is locked by another program."
                                                 : " cannot be written."));
    }
    ShowPlan plan = changes.back().after;
    if (exists(file)) {
        plan = readShow(file);
        for (const ShowChange& change : changes) {
            applyChange(plan, change);
        }
    }
    if (plan.files.size() > kLongestPlaylist) {
        throw InputError(
            "With what another window has added, the playlist is too long to save. Remove some films.");
    }
    writeShow(plan, file);
    return readShow(file); // with the paths spelt as the next change will find them
}

QImage readCardImage(const std::filesystem::path& file, QSize room) {
    QImageReader reader(toText(file));
    reader.setAutoTransform(true);
    reader.setDecideFormatFromContent(true);
    const QImage image = reader.read();
    return image.width() > room.width() || image.height() > room.height()
               ? image.scaled(room, Qt::KeepAspectRatio, Qt::SmoothTransformation)
               : image;
}

} // namespace periphon
