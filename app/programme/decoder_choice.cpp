#include "app/programme/decoder_choice.h"

#include "engine/base/text.h"
#include "engine/decode/binaural_decoder.h"
#include "engine/decode/speaker_decoder.h"
#include "engine/decode/virtual_speakers.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/probe.h"
#include "hrir/sofa_room.h"

namespace periphon {
namespace {

Designed forHeadphones(const DecoderChoice& decoderChoice, int order, int sampleRate, int blockFrames) {
    const HeadphoneEq eq =
        decoderChoice.headphoneEq.empty() ? HeadphoneEq() : readHeadphoneEq(decoderChoice.headphoneEq);
    // Sound with no field needs no HRTF, but a bad HRTF file should be reported when it is chosen.
    DecoderInfo decoderInfo{.head = designFor(decoderChoice.head, std::max(order, 1), sampleRate)};
    decoderInfo.order = std::min(order, decoderInfo.head->filters.order);
    decoderInfo.warnings = decoderInfo.head->warnings;
    decoderInfo.files = eq.includedFiles;
    decoderInfo.files.insert(decoderInfo.files.end(), {decoderChoice.headphoneEq, decoderChoice.head.file});
    decoderInfo.name =
        "headphones" + (order > 0 ? ", " + decoderChoice.head.nameFor(order) : "") +
        (decoderChoice.headphoneEq.empty() ? "" : ", EQ " + utf8Of(decoderChoice.headphoneEq.stem()));
    return {decoderInfo,
            std::make_unique<BinauralDecoder>(
                order > 0 ? decoderInfo.head->filters : Ambinaural::silent(sampleRate), blockFrames, eq)};
}

Designed forSpeakers(const DecoderChoice& decoderChoice, int order, int sampleRate, int blockFrames) {
    const auto rig = std::make_shared<const SpeakerRig>(findRig(decoderChoice.speakers));
    const SpeakerFeeds feeds = designFeeds(*rig, order, sampleRate, decoderChoice.matrixOrder);
    const RoomTuning own = RoomTuning::of(*rig);
    const bool fits = decoderChoice.tuning && decoderChoice.tuning->layout == own.layout &&
                      decoderChoice.tuning->speakers.size() == own.speakers.size();
    RoomTuning tuning = fits ? *decoderChoice.tuning : own;
    tuning.crossoverHertz = decoderChoice.crossoverHertz.value_or(tuning.crossoverHertz);
    DecoderInfo decoderInfo{feeds.order,
                            "speakers, " + rig->name + (decoderChoice.testNoise ? ", test noise" : ""),
                            Routing::of(*rig, tuning),
                            nullptr,
                            rig,
                            tuning,
                            rig->warnings};
    decoderInfo.warnings.insert(decoderInfo.warnings.end(), feeds.warnings.begin(), feeds.warnings.end());
    decoderInfo.files = rig->namedFiles;
    decoderInfo.files.push_back(pathOfUtf8(decoderChoice.speakers));
    if (decoderChoice.tuning && !fits) {
        decoderInfo.warnings.push_back(
            {"stale-tuning", "\"" + rig->name +
                                 "\" has changed, so the trims, distances and "
                                 "channels that were set for it are passed over."});
    }
    // Virtual speakers all stand equally far away.
    tuning.alignsDistances = tuning.alignsDistances && !decoderChoice.hasVirtualSpeakers();
    return {decoderInfo, std::make_unique<SpeakerDecoder>(
                             *rig, feeds, tuning,
                             SpeakerDecoder::Setup{sampleRate, blockFrames, decoderChoice.testNoise})};
}

Designed forVirtualSpeakers(const DecoderChoice& decoderChoice, int order, int sampleRate, int blockFrames) {
    Designed designed = forSpeakers(decoderChoice, order, sampleRate, blockFrames);
    Designed ears = forHeadphones(decoderChoice, kMaxOrder, sampleRate, blockFrames);
    DecoderInfo& info = designed.decoderInfo;
    info.name = "virtual " + info.name + ", on " + ears.decoderInfo.name;
    info.routing = {};
    info.head = ears.decoderInfo.head;
    std::ranges::copy(ears.decoderInfo.warnings, std::back_inserter(info.warnings));
    std::ranges::copy(ears.decoderInfo.files, std::back_inserter(info.files));
    designed.decoder = std::make_unique<VirtualSpeakers>(*info.rig, std::move(designed.decoder),
                                                         ears.decoderInfo.order, std::move(ears.decoder));
    return designed;
}

Designed designLinear(const DecoderChoice& decoderChoice, int order, int sampleRate, int blockFrames) {
    const auto designer = decoderChoice.speakers.empty()       ? forHeadphones
                          : decoderChoice.hasVirtualSpeakers() ? forVirtualSpeakers
                                                               : forSpeakers;
    return designer(decoderChoice, order, sampleRate, blockFrames);
}

void addSharpening(const DecoderChoice& decoderChoice, int sampleRate, int blockFrames, Designed& designed) {
    constexpr int kOrderForSpeakers = 5; // few layouts can use more
    DecoderInfo& decoderInfo = designed.decoderInfo;
    Designed sharp =
        designLinear(decoderChoice, decoderInfo.rig ? kOrderForSpeakers : kMaxOrder, sampleRate, blockFrames);
    if (sharp.decoderInfo.order <= decoderInfo.order) {
        decoderInfo.warnings.push_back(
            {"not-sharpened", "Sharpening does nothing here, since this decoder can use no higher order."});
        return;
    }
    designed.sharpening = std::make_unique<Sharpening>(
        decoderInfo.order, sharp.decoderInfo.order, sampleRate,
        designLinear(decoderChoice, decoderInfo.order, sampleRate, blockFrames).decoder,
        std::move(sharp.decoder));
    decoderInfo.isSharpened = true;
}

Room listeningRoomNamed(const std::string& name, int sampleRate, DecoderInfo& decoderInfo) {
    if (const auto* builtIn = std::ranges::find(kListeningRooms, name, &BuiltInRoom::name);
        builtIn != kListeningRooms.end()) {
        return synthesiseRoom(*builtIn, sampleRate);
    }
    const std::filesystem::path file = pathOfUtf8(name);
    if (tags::extensionOf(file) == ".sofa") {
        decoderInfo.files.push_back(file);
        return readSofaRoom(file, sampleRate);
    }
    // A listening room has no choice of format, so where the signal is unclear the likeliest one is taken.
    const MediaInfo info = probe({file});
    const auto offer = info.offers.find("unclear-format");
    const SoundInfo response = probeRoom(
        {.file = file,
         .interpretation = offer != info.offers.end() ? offer->second.choice.interpretation : std::nullopt});
    std::ranges::transform(response.tracks.all(), std::back_inserter(decoderInfo.files), &TrackInfo::path);
    if (info.sound.value().basis.isGuess()) {
        decoderInfo.warnings.push_back(
            {"guessed-room", "The listening room is not tagged; it is taken as " + describe(response) + "."});
    }
    return readRoom(response, sampleRate);
}

void addRoom(const ListeningRoomChoice& choice, int sampleRate, LongConvolver::Pace pace,
             Designed& designed) {
    DecoderInfo& decoderInfo = designed.decoderInfo;
    const Room room = listeningRoomNamed(choice.room, sampleRate, decoderInfo);
    if (decoderInfo.order > 0) { // head-locked sound is left alone
        designed.room = std::make_unique<ListeningRoom>(room, choice.percent / 100.0, decoderInfo.order,
                                                        sampleRate, pace);
        decoderInfo.roomName = utf8Of(pathOfUtf8(choice.room).stem()) +
                               (choice.percent < 100 ? ", " + std::to_string(choice.percent) + " %" : "");
    }
}

} // namespace

bool DecoderChoice::sharpensAt(int fieldOrder) const {
    const int order = std::min(fieldOrder, maxOrder);
    return sharpens && order >= 1 && order <= kHighestSharpenedOrder;
}

void Designed::giveAidsTo(Chain& chain) {
    if (sharpening) {
        chain.aids().sharpen(std::move(sharpening));
    }
    if (room) {
        chain.aids().setRoom(std::move(room));
    }
}

Designed design(const DecoderChoice& decoderChoice, int fieldOrder, int sampleRate, int usualBlockFrames,
                LongConvolver::Pace pace) {
    const int order = std::min(fieldOrder, decoderChoice.maxOrder);
    const bool sharpens = decoderChoice.sharpensAt(fieldOrder) && !decoderChoice.testNoise;
    DecoderChoice settled = decoderChoice;
    if (sharpens && settled.head.head == Head::Auto) { // a sharpened YouTube head is not what YouTube plays
        settled.head.head = Head::Kemar;
    }
    Designed designed = designLinear(settled, order, sampleRate, usualBlockFrames);
    if (sharpens) {
        addSharpening(settled, sampleRate, usualBlockFrames, designed);
    }
    if (settled.speakers.empty() && !settled.listeningRoom.room.empty()) {
        addRoom(settled.listeningRoom, sampleRate, pace, designed);
    }
    return designed;
}

} // namespace periphon
