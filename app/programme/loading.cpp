#include "app/programme/loading.h"

#include "app/programme/deck_sound.h"
#include "app/programme/heard_mix.h"
#include "app/project/project_store.h"

#include <future>

namespace periphon {
namespace {

/// A head, an EQ, a room or a layout whose file has gone must not keep a film from playing, nor cost the
/// others.
Designed designWhatWorks(Loaded& loaded) {
    const LoadOrder& order = loaded.order;
    const DecoderChoice& asked = order.decoderChoice;
    const int fieldOrder = HeardMix(loaded.programme.value(), loaded.heardMix).order();
    const auto onHeadphones = [&](const HeadChoice& head, const std::filesystem::path& eq) {
        return DecoderChoice{
            .maxOrder = asked.maxOrder, .head = head, .headphoneEq = eq, .sharpens = asked.sharpens};
    };
    for (DecoderChoice attempt :
         {asked, onHeadphones(asked.head, asked.headphoneEq), onHeadphones(asked.head, {}),
          onHeadphones({}, asked.headphoneEq), onHeadphones({}, {})}) {
        for (const bool keepsTheRoom : {true, false}) {
            attempt.listeningRoom = keepsTheRoom ? asked.listeningRoom : DecoderChoice().listeningRoom;
            try {
                loaded.decoderChoice = attempt;
                return design(attempt, fieldOrder, order.sampleRate, order.blockFrames);
            } catch (const InputError& error) {
                loaded.decoderError = loaded.decoderError.isEmpty() ? error.what() : loaded.decoderError;
            }
        }
    }
    throw InputError(loaded.decoderError.toStdString());
}

/// A sound that a film's project names must not keep the film itself from opening.
void openProgramme(Loaded& loaded) {
    const LoadOrder& order = loaded.order;
    const Project asked = order.chooseProject();
    loaded.resumption = resume(asked, order.folder, order.memory);
    if (!loaded.resumption.trouble.isEmpty()) {
        loaded.resumption.trouble += QObject::tr(" The film is open without it.");
    }
    Project project = loaded.resumption.project;
    try {
        loaded.programme.emplace(project, order.memory, order.live);
    } catch (const InputError& error) {
        if (asked.origin.store || !project.origin.isResumed) {
            throw;
        }
        project.request = asked.request;
        loaded.programme.emplace(project, order.memory, order.live);
        project.origin.store->disregard(changedParts(loaded.resumption.project, project), project);
        loaded.resumption.trouble =
            error.what() +
            QObject::tr(" The film is open without the sound and the formats that you set for it.");
    }
    if (!asked.origin.store) {
        loaded.programme.value().markChoiceForUntaggedFile();
    }
    if (project.origin.isNamed && !asked.origin.store) { // the options of one run stay out of it
        project.origin.store->disregard(everyPart(), loaded.programme.value().project());
    }
}

/// A film that was watched to its end starts again.
double startSecondsOf(const Loaded& loaded) {
    const Programme& programme = loaded.programme.value();
    if (const std::optional<TypedTime>& typed = loaded.order.start.typed) {
        const double seconds = typed->position(programme.info().timebase()).value_or(-1);
        if (seconds < 0 || seconds > kLongestSeconds) {
            throw InputError("The time to start at is not one of this film's, which starts at " +
                             programme.info().timebase().at(0).text() + ".");
        }
        return seconds;
    }
    const double left = loaded.resumption.returnsToBookmark ? loaded.resumption.bookmark.value().seconds : 0;
    return loaded.order.start.seconds.value_or(
        left < programme.duration() - 2.5 / programme.frameRate() ? left : 0);
}

int heardMixOf(const Loaded& loaded) {
    const Resumption& resumption = loaded.resumption;
    const std::optional<int> left =
        resumption.returnsToBookmark ? resumption.bookmark.value().heardMix : std::nullopt;
    return loaded.programme.value().playableRender(loaded.order.heardMix ? loaded.order.heardMix : left);
}

std::shared_ptr<Loaded> load(const LoadOrder& order) {
    auto loaded = std::make_shared<Loaded>(Loaded{order});
    try {
        openProgramme(*loaded);
        loaded->resumption.returnsToBookmark &= !order.start.isAfresh;
        loaded->startSeconds = startSecondsOf(*loaded);
        loaded->heardMix = heardMixOf(*loaded);
        const Programme& programme = loaded->programme.value();
        const std::optional<PictureInfo>& film = programme.info().picture;
        auto designing = std::async(std::launch::async, designWhatWorks, std::ref(*loaded));
        DeckSound sound(programme, order.sampleRate);
        Designed designed = designing.get();
        loaded->decoderInfo = designed.decoderInfo;
        loaded->deck = std::move(sound).intoDeck(
            std::move(designed.decoder), {film ? film->duration : 0, loaded->startSeconds, order.sampleRate});
        designed.giveAidsTo(loaded->deck->chain);
    } catch (const std::exception& error) {
        loaded->error = error.what();
    }
    return loaded;
}

} // namespace

Loading beginLoading(Workers& workers, const LoadOrder& order) {
    return inBackground(workers.sound(), [order] { return load(order); });
}

} // namespace periphon
