#include "app/session/session.h"

namespace periphon {

Session::Session(Player& soundPlayer, Workers& threads, Settings& stored)
    : player(soundPlayer), workers(threads), settings(stored) {
    notices.hold("settings", settings.trouble());
    QObject::connect(&gaze, &Gaze::changed, &loader,
                     [this](const Viewpoint& viewpoint) { player.look(viewpoint.head()); });
    QObject::connect(&loader, &Loader::deckLoaded, &looping,
                     [this] { looping.setDemo(document.project().isDemo); });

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
