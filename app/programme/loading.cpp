#include "app/programme/loading.h"

#include "app/programme/heard_mix.h"
#include "engine/read/rate_converter.h"

#include <future>

namespace periphon {
namespace {

/// If the file of a head, an EQ, a room or a layout is unusable, plays without it and keeps the other
/// choices.
Designed designWithFallbacks(Loaded& loaded) {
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
    const ProjectWithStore asked = order.chooseProject();
    loaded.resumption = resume(asked.project, order.folder, order.memory, asked.store);
    if (!loaded.resumption.trouble.isEmpty()) {
        loaded.resumption.trouble += QObject::tr(" The film is open without it.");
    }
    Project project = loaded.resumption.project;
    try {
        loaded.programme.emplace(project, order.memory, order.live, order.start.adjust);
    } catch (const InputError& error) {
        if (asked.store || !project.origin.isResumed) {
            throw;
        }
        project.request = asked.project.request;
        loaded.programme.emplace(project, order.memory, order.live, order.start.adjust);
        loaded.resumption.store->disregard(changedParts(loaded.resumption.project, project), project);
        loaded.resumption.trouble =
            error.what() +
            QObject::tr(" The film is open without the sound and the formats that you set for it.");
    }
    if (!asked.store) {
        loaded.programme.value().markChoiceForUntaggedFile();
    }
    if (project.origin.isNamed &&
        !asked.store) { // the command line's options are not saved in a named project
        loaded.resumption.store->disregard(everyPart(), loaded.programme.value().project());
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

/// Joins the compared mixes to mix 1's `source`, and returns the switch between them; null if there are none.
std::unique_ptr<MixSwitch> addComparedMixes(const Programme& programme, double seconds, FieldShape shape,
                                            int rate, std::unique_ptr<FieldSource>& source) {
    if (programme.renders().size() < 2) {
        return nullptr;
    }
    std::vector<std::unique_ptr<FieldSource>> sounds;
    std::vector<std::unique_ptr<Mixer>> mixers(programme.renders().size() - 1);
    for (int index = 1; index < std::ssize(programme.renders()); ++index) {
        if (programme.renders()[index].isPlayable()) {
            const HeardMix finished(programme, index);
            sounds.push_back(finished.openUnmixed());
            mixers[index - 1] = finished.makeMixer(rate, LongConvolver::Pace::Live);
            seconds = std::max(seconds, finished.soundDuration());
        }
    }
    source = withAlternatives(atRate(std::move(source), rate), std::move(sounds), seconds);
    return std::make_unique<MixSwitch>(shape, std::move(mixers), rate);
}

/// Opens all of the programme's sound, while another thread designs the decoder.
void makeDeck(Loaded& loaded) {
    auto designing = std::async(std::launch::async, designWithFallbacks, std::ref(loaded));
    const Programme& programme = loaded.programme.value();
    const int rate = loaded.order.sampleRate;
    const HeardMix first(programme, 0);
    std::unique_ptr<FieldSource> source = first.openUnmixed();
    std::unique_ptr<Mixer> mixer = first.makeMixer(rate, LongConvolver::Pace::Live);
    std::unique_ptr<MixSwitch> mixSwitch =
        addComparedMixes(programme, first.soundDuration(), mixer->shape(), rate, source);
    Designed designed = designing.get();
    loaded.decoderInfo = designed.decoderInfo;

    const std::optional<PictureInfo>& film = programme.info().picture;
    loaded.deck = std::make_unique<Deck>(std::move(source), std::move(designed.decoder),
                                         Deck::Setup{film ? film->duration : 0, loaded.startSeconds, rate},
                                         std::move(mixer), std::move(mixSwitch));
    designed.giveAidsTo(loaded.deck->chain);
    loaded.deck->solo.addInput(StemSolo::kRecording, first.recordingShape().channels(), rate);
    for (const Layer& layer : first.layers()) {
        loaded.deck->solo.addInput(layer.stem.id, layer.channels(), rate);
    }
    if (const std::shared_ptr<const LiveInput>& live = programme.live()) {
        loaded.deck->live = std::make_unique<LiveReader>(
            std::shared_ptr<const InputRing>(live, &live->ring()),
            toAmbix(first.info().sound.value().interpretation, live->spec().channels), rate);
    }
}

std::shared_ptr<Loaded> load(const LoadOrder& order) {
    auto loaded = std::make_shared<Loaded>(Loaded{order});
    try {
        openProgramme(*loaded);
        loaded->resumption.returnsToBookmark &= !order.start.isAfresh;
        loaded->startSeconds = startSecondsOf(*loaded);
        loaded->heardMix = heardMixOf(*loaded);
        makeDeck(*loaded);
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
