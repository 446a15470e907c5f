#include "app/session/loading.h"

#include <QtConcurrentRun>

#include <future>

namespace periphon {
namespace {

std::shared_ptr<Loaded> load(const LoadOrder& order) {
    auto loaded = std::make_shared<Loaded>(Loaded{order});
    try {
        const Programme& programme = loaded->programme.emplace(order.chooseSource(), order.memory);
        const std::optional<PictureInfo>& film = programme.info().picture;
        auto filters = std::async(std::launch::async, [&] {
            return order.rendering.filtersFor(programme.order(), order.sampleRate);
        });
        std::unique_ptr<FieldSource> sound = programme.openSound();
        loaded->deck = std::make_unique<Deck>(
            std::move(sound), filters.get(),
            Deck::Setup{film ? film->duration : 0, order.start.seconds, order.blockFrames});
    } catch (const std::exception& error) {
        loaded->error = error.what();
    }
    return loaded;
}

} // namespace

Loading beginLoading(Workers& workers, const LoadOrder& order) {
    return QtConcurrent::run(workers.sound(), load, order);
}

} // namespace periphon
