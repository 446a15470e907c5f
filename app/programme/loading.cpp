#include "app/programme/loading.h"

#include "app/project/project_store.h"

#include <QtConcurrentRun>

#include <future>

namespace periphon {
namespace {

/// A head, an EQ or a layout whose file has gone must not keep a film from playing, nor cost the others.
Designed designWhatWorks(Loaded& loaded) {
    const LoadOrder& order = loaded.order;
    const DecoderChoice& asked = order.decoderChoice;
    const std::array<DecoderChoice, 5> attempts{asked,
                                                {"", asked.maxOrder, asked.head, asked.headphoneEq},
                                                {"", asked.maxOrder, asked.head},
                                                {"", asked.maxOrder, {}, asked.headphoneEq},
                                                {"", asked.maxOrder}};
    for (const DecoderChoice& attempt : attempts) {
        try {
            loaded.decoderChoice = attempt;
            return design(attempt, loaded.programme.value().order(), order.sampleRate, order.blockFrames);
        } catch (const InputError& error) {
            loaded.decoderError = loaded.decoderError.isEmpty() ? error.what() : loaded.decoderError;
        }
    }
    throw InputError(loaded.decoderError.toStdString());
}

/// Sets up whatever puts the recording in on the audio thread.
void addRecording(Deck& deck, const Programme& programme) {
    if (const std::shared_ptr<const LiveInput>& live = programme.live()) {
        deck.live = std::make_unique<LiveReader>(
            std::shared_ptr<const InputRing>(live, &live->ring()),
            toAmbix(programme.info().sound.value().reading, live->spec().channels), deck.sampleRate);
    } else if (!programme.renders().empty()) {
        std::vector<std::optional<FieldShape>> shapes;
        for (const ComparedRender& render : programme.renders()) {
            shapes.push_back(render.sound ? std::optional(render.sound->shape()) : std::nullopt);
        }
        deck.picker.emplace(widestShapeOf(programme.renders()), shapes, deck.sampleRate);
    }
}

/// A sound that a film's project names must not keep the film itself from opening.
void openProgramme(Loaded& loaded) {
    const LoadOrder& order = loaded.order;
    const Source asked = order.chooseSource();
    loaded.resumption = resume(asked, order.folder, order.memory);
    Source source = loaded.resumption.source;
    try {
        loaded.programme.emplace(source, order.memory, order.live);
    } catch (const InputError& error) {
        if (asked.origin.store || !source.origin.isResumed) {
            throw;
        }
        source.request = asked.request;
        loaded.programme.emplace(source, order.memory, order.live);
        source.origin.store->disregard(changedParts(loaded.resumption.source, source), source);
        loaded.resumption.trouble =
            error.what() +
            QObject::tr(" The film is open without the sound and the formats that you set for it.");
    }
    if (source.origin.isProject && !asked.origin.store) { // the options of one run stay out of it
        source.origin.store->disregard(everyPart(), loaded.programme.value().source());
    }
}

/// A film that was watched to its end starts again.
double startSecondsOf(const Loaded& loaded) {
    const Programme& programme = loaded.programme.value();
    const double left = loaded.resumption.returnsToBookmark ? loaded.resumption.bookmark.value().seconds : 0;
    return loaded.order.start.seconds.value_or(
        left < programme.duration() - 2.5 / programme.frameRate() ? left : 0);
}

std::shared_ptr<Loaded> load(const LoadOrder& order) {
    auto loaded = std::make_shared<Loaded>(Loaded{order});
    try {
        openProgramme(*loaded);
        loaded->resumption.returnsToBookmark &= !order.start.isAfresh;
        loaded->startSeconds = startSecondsOf(*loaded);
        loaded->programme.value().chooseRender(order.render);
        const Programme programme = loaded->programme.value().withAllRenders(order.sampleRate);
        const std::optional<PictureInfo>& film = programme.info().picture;
        auto designing = std::async(std::launch::async, designWhatWorks, std::ref(*loaded));
        std::unique_ptr<FieldSource> sound = programme.openSound();
        Designed designed = designing.get();
        loaded->decoderInfo = designed.decoderInfo;
        loaded->deck = std::make_unique<Deck>(
            std::move(sound), std::move(designed.decoder),
            Deck::Setup{film ? film->duration : 0, loaded->startSeconds, order.sampleRate},
            programme.makeMixer(order.sampleRate, LongConvolver::Pace::Live));
        addRecording(*loaded->deck, programme);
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
