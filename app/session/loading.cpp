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
        auto designing = std::async(std::launch::async, [&] {
            try {
                return design(order.rendering, programme.order(), order.sampleRate, order.blockFrames);
            } catch (const InputError& error) {
                loaded->renderingError = error.what();
                return design({}, programme.order(), order.sampleRate, order.blockFrames);
            }
        });
        std::unique_ptr<FieldSource> sound = programme.openSound();
        Designed designed = designing.get();
        loaded->renderer = designed.renderer;
        loaded->deck = std::make_unique<Deck>(
            std::move(sound), std::move(designed.decoder),
            Deck::Setup{film ? film->duration : 0, order.start.seconds, order.sampleRate});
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
