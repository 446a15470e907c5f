#include "app/session/session.h"

#include "app/paths.h"

#include <QFileInfo>

namespace periphon {
namespace {

void addRecentFile(const Project& project, Settings& settings) {
    const auto whole = [](const std::filesystem::path& path) {
        return path.empty() ? QString() : QFileInfo(toText(path)).absoluteFilePath();
    };
    if (!project.origin.file.empty()) {
        settings.addRecentFile({whole(project.origin.file)});
    } else if (const MediaRequest& files = project.request; !files.media.empty()) {
        settings.addRecentFile({whole(files.media), whole(files.audio), whole(files.headLocked)});
    }
}

} // namespace

Session::Session(Player& soundPlayer, Workers& threads, Settings& stored)
    : player(soundPlayer), workers(threads), settings(stored) {
    notices.hold("settings", settings.trouble());
    QObject::connect(&gaze, &Gaze::changed, &loader,
                     [this](const Viewpoint& viewpoint) { player.look(viewpoint.head()); });
    QObject::connect(&loader, &Loader::deckLoaded, &looping,
                     [this] { looping.setDemo(document.project().isDemo); });

    QObject::connect(&saving, &Saving::recoveryWanted, &loader,
                     [this](const QString& file) { loader.openFile(toPath(file), {}); });
    QObject::connect(&saving, &Saving::openingWanted, &loader, [this](const ProjectWithStore& unsaved) {
        loader.open(unsaved.project, {.playing = false}, unsaved.store);
    });
    QObject::connect(&document, &Document::edited, &saving, [this](const Project& before) {
        if (const Project& after = document.project();
            before.request != after.request || before.mix.turn != after.mix.turn) {
            saving.writeInTurn(
                [memory = settings.fileMemory(), before, after] { memory.rememberChanges(before, after); });
        }
    });
    const auto listAsRecent = [this] { addRecentFile(document.project(), settings); };
    QObject::connect(&document, &Document::renamed, &loader, listAsRecent);
    QObject::connect(&loader, &Loader::opened, &loader, listAsRecent);
    QObject::connect(&saving, &Saving::saved, &bookmarking,
                     [this] { bookmarking.bookmark().lastProject = toText(saving.file()); });
    QObject::connect(&bookmarking, &Bookmarking::aboutToKeep, &loader, [this] {
        bookmarking.bookmark().heardMix =
            loader.isHearingAnotherMix() ? std::optional(loader.heard().value().index()) : std::nullopt;
    });

    QObject::connect(&loader, &Loader::aboutToPlay, &metering, [this](const std::shared_ptr<Tap>& tap) {
        metering.adopt(loader.heard().value(), tap);
    });
    QObject::connect(&loader, &Loader::heardMixChanged, &metering,
                     [this] { metering.adopt(loader.heard().value(), nullptr); });
    QObject::connect(&loader, &Loader::mixChanged, &metering,
                     [this] { metering.follow(loader.heard().value()); });
    QObject::connect(&playhead, &Playhead::ticked, &metering, [this] {
        const bool isMoving = playhead.isPlaying() || playhead.windingSpeed() != 0;
        metering.standAt(isMoving ? std::nullopt : std::optional(playhead.shownSeconds()));
    });
}

} // namespace periphon
