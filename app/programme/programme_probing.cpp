// How a Programme probes its files.
#include "app/programme/programme.h"

#include "app/demo/demo_sound.h"
#include "app/demo/instruments.h"
#include "app/programme/project_warnings.h"
#include "engine/base/file_name.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/picture/picture_warnings.h"
#include "engine/probe/probe.h"

namespace periphon {
namespace {

/// For a bed or a room. `offer` says which; it gets the other likely interpretation, if there is one.
void addGuessWarning(const std::string& code, const std::string& name, const SoundInfo& sound, Offer offer,
                     MediaInfo& info) {
    const int channels = sound.tracks.mainChannels();
    const std::optional<ChannelInterpretation> other =
        sound.interpretationBySignal    ? sound.interpretationBySignal
        : sound.unsettledFormat.empty() ? sound.interpretationByCount
                                        : sound.interpretation;
    offer.label = "Take it as " + describe(other.value_or(sound.interpretation), channels);
    offer.choice.interpretation = other;
    info.warn({code, name + " is not tagged; it is taken as " + describe(sound) +
                         (sound.interpretationByCount ? ", by its signal."
                          : sound.interpretationBySignal
                              ? ", though it has the levels of " +
                                    describe(*sound.interpretationBySignal, channels) + "."
                          : sound.unsettledFormat.empty() ? "."
                                                          : ". " + sound.unsettledFormat)},
              other ? std::optional(offer) : std::nullopt);
}

} // namespace

Programme::Programme(Project project, const FileMemory& memory, std::shared_ptr<const LiveInput> live,
                     const MixEdit& adjust)
    : project_(std::move(project)), live_(std::move(live)) {
    if (project_.recalls && !project_.isDemo) {
        project_.mix.turn = memory.recallTurn(request());
    }
    if (adjust) {
        adjust(project_.mix);
    }
    if (live_) {
        takeLiveSound();
    } else if (project_.isDemo) {
        info_.sound = madeSound({demo::kOrder}, demo::kSampleRate, demo::kLengthSeconds, "synthesised");
    } else {
        probeRecording(memory);
        placeRecording(project_, info_);
    }
    probeLayers();
    std::erase_if(info_.warnings, [this](const Warning& warning) {
        return info_.offers.contains(warning.code) && info_.offers[warning.code].turn == mix().turn.pose;
    });
    if (!live_ && !project_.isDemo && !project_.renders.empty()) {
        probeRenders(memory);
    }
    info_.warnAll(projectWarnings(*this));
    pictureAsFound_ = info_.picture;
    follow(project_);
    for (const std::filesystem::path& file : files()) {
        if (!file.empty() && file != project_.origin.file && file != project_.origin.keptIn) {
            stamps_[file] = FileStamp::of(file);
        }
    }
}

void Programme::takeLiveSound() {
    const InputSpec& spec = live_->spec();
    if (!request().media.empty()) {
        info_.picture = probe({request().media}).picture;
    }
    info_.sound = {{{{{}, 0, spec.channels, live_->ring().sampleRate(), "live"}}},
                   spec.fittingInterpretation().value(),
                   spec.interpretation
                       ? Basis{Basis::Kind::Chosen}
                       : Basis{Basis::Kind::Guessed, "its " + std::to_string(spec.channels) + " channels"}};
}

void Programme::probeRecording(const FileMemory& memory) {
    const SoundChoice asked = request().sound;
    if (std::exchange(project_.recalls, false)) {
        project_.request = memory.recall(request());
    }
    try {
        info_ = project_.holdsWork() ? probeExistingFiles() : probe(request());
    } catch (const UnfitChoice&) {
        if (request().sound == asked) {
            throw;
        }
        project_.request.sound = asked; // the file has been replaced since the choice was made
        info_ = probe(request());
    }
}

MediaInfo Programme::probeExistingFiles() {
    MediaRequest there = request();
    const auto dropIfMissing = [&](std::filesystem::path& file) {
        std::error_code error;
        const bool isMissing = !file.empty() && !exists(file, error);
        if (isMissing) {
            missing_.push_back({file, quotedName(file) + " does not exist."});
            file.clear();
        }
        return isMissing;
    };
    dropIfMissing(there.media);
    dropIfMissing(there.headLocked);
    const bool lacksSound = dropIfMissing(there.audio);
    if (there.media.empty()) {
        there.media = std::exchange(there.audio, {});
    }
    if (there.media.empty() || lacksSound) {
        return {.picture = there.media.empty() ? std::nullopt : probe({there.media}).picture};
    }
    return probe(there);
}

void Programme::probeRenders(const FileMemory& memory) {
    if (!info_.sound && request().audio.empty() && !project_.renders.front().staysApart) {
        const ComparedRender& recording = renders_.emplace_back(probeRender(project_, 0, info_, memory));
        info_.sound = recording.found.sound;
        info_.warnAll(recording.found.warnings);
        info_.offers.insert(recording.found.offers.begin(), recording.found.offers.end());
        placeRecording(project_, info_);
        if (!recording.isPlayable()) {
            missing_.push_back({recording.file, recording.trouble});
        }
    } else {
        renders_.push_back({info_.sound || !request().audio.empty() ? request().soundFile() : ""});
    }
    std::erase_if(info_.warnings, [](const Warning& warning) { return warning.code == "no-sound"; });
    ComparedRender& first = renders_.front();
    first.found = {.sound = info_.sound};
    first.trouble = info_.sound || !layers_.empty() ? ""
                    : !first.trouble.empty()        ? first.trouble
                                                    : "It has no sound.";
    for (const Warning& warning : info_.warnings) {
        if (const auto offer = info_.offers.find(warning.code); !concernsPicture(warning)) {
            first.found.warn(warning,
                             offer != info_.offers.end() ? std::optional(offer->second) : std::nullopt);
        }
    }

    int used = 0;
    for (int place = first.place + 1; place < std::ssize(project_.renders); ++place) {
        const ComparedRender& render = renders_.emplace_back(probeRender(project_, place, info_, memory));
        const bool isUsed = project_.renders[place].isUsed;
        used = isUsed ? static_cast<int>(renders_.size()) - 1 : used;
        if (!render.isPlayable() && isUsed) {
            missing_.push_back({render.file, render.trouble});
        } else if (!render.isPlayable()) {
            info_.warn({"missing-render", render.trouble});
        }
    }
    use(used);
}

void Programme::probeLayers() {
    for (const Stem& stem : mix().stems) {
        try {
            const Layer& layer = layers_.emplace_back(probeLayer(stem.sound));
            if (stem.sound.isBed && layer.sound.basis.isGuess()) {
                addGuessWarning("guessed-bed", quotedName(stem.sound.file), layer.sound,
                                {.choice = {.tracks = stem.sound.choice.tracks,
                                            .channelOrder = stem.sound.choice.channelOrder},
                                 .bedId = stem.sound.id},
                                info_);
            }
        } catch (const InputError& error) {
            missing_.push_back({stem.sound.file, error.what()});
        }
    }
    if (!layers_.empty() || info_.sound) {
        std::erase_if(info_.warnings, [](const Warning& warning) { return warning.code == "no-sound"; });
    }
    const RoomSettings::Choice& choice = mix().room.choice;
    try {
        if (const std::shared_ptr<const Room> room = roomFor(choice, sampleRate())) {
            roomSeconds_ = static_cast<double>(room->beams().frames()) / sampleRate();
            roomResponse_ = choice.file.empty() ? std::nullopt : std::optional(probeRoom(choice));
        }
    } catch (const InputError& error) {
        missing_.push_back({choice.file, error.what()});
    }
    if (roomResponse_ && roomResponse_->basis.isGuess()) {
        addGuessWarning("guessed-room", "The room " + quotedName(choice.file), *roomResponse_,
                        {.isForRoom = true}, info_);
    }
}

} // namespace periphon
