#include "engine/probe/recorded_take.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/base/wording.h"
#include "engine/formats/channel_names.h"
#include "engine/probe/take_files.h"

namespace periphon {
namespace {

bool isSpotMicrophone(const TakeFile* file) {
    return std::ranges::all_of(file->track.channelNames, [](const std::string& name) {
        return nameHasWord(name, {"lav", "lavalier", "lavaliere", "lapel", "boom", "shotgun", "radio",
                                  "wireless", "plant", "spot", "slate", "tc", "ltc", "timecode"});
    });
}

/// The name of its first channel, less any number.
std::string kindOfInput(const TakeFile& file) {
    std::string kind = tags::lowerCase(file.track.channelNames.front());
    std::erase_if(kind, [](char letter) { return letter >= '0' && letter <= '9'; });
    return kind;
}

/// Tells which files of a take hold its field.
class FieldOfTake {
public:
    explicit FieldOfTake(TakeFiles take)
        : files_(std::move(take.files)), total_(take.total), isOfRecorder_(take.isOfRecorder) {
        for (TakeFile& file : files_) {
            file.track.role = file.isInput ? TrackInfo::Role::Spot : TrackInfo::Role::FoldDown;
            if (file.isInput) {
                inputs_.push_back(&file);
            }
        }
    }

    std::optional<RecordedTake> find() {
        // Whoever opens the recorder's mix, a safety copy or a lavalier means that file.
        if (std::ranges::any_of(files_, [](const TakeFile& file) {
                return file.isOpened && (!file.isInput || isSpotMicrophone(&file));
            })) {
            return RecordedTake();
        }
        if (takeNamedField() || takeBed() || (isOfRecorder_ && takeUnnamedField())) {
            return RecordedTake{joined()};
        }
        // A wide take may be a bed, which the rules for numbered files find.
        if (!isOfRecorder_ || (channelsOf(inputsButSpots()) > 8 && !lacksFiles())) {
            return std::nullopt;
        }
        const bool hasGap = runOfInputs(areAny, inputs_) != inputs_ && channelsOf(inputs_) >= 3;
        return RecordedTake{.lacksFiles = total_ > 0 ? total_ >= 3 && lacksFiles() : hasGap};
    }

private:
    using Files = std::vector<TakeFile*>;
    using Names = std::vector<std::string>;

    static bool areAny(const TakeFile& /*one*/, const TakeFile& /*next*/) { return true; }
    static bool areCalledAlike(const TakeFile& one, const TakeFile& next) {
        return kindOfInput(one) == kindOfInput(next);
    }

    bool lacksFiles() const { return std::ssize(files_) < total_; }
    bool isKnownWhole() const { return total_ > 0 && !lacksFiles(); }

    static int channelsOf(const Files& files) {
        int channels = 0;
        for (const TakeFile* file : files) {
            channels += file->track.channels();
        }
        return channels;
    }

    static std::vector<std::string> namesOf(const Files& files) {
        std::vector<std::string> names;
        for (const TakeFile* file : files) {
            names.insert(names.end(), file->track.channelNames.begin(), file->track.channelNames.end());
        }
        return names;
    }

    bool takeNamedField() {
        std::optional<tags::NamedField> field = tags::fieldFromNames(namesOf(inputs_));
        // W, X and Y alone may be first order that has lost its Z.
        if (!field ||
            (field->count() == 3 && (lacksFiles() || (!isKnownWhole() && channelsOf(inputs_) > 3)))) {
            return false;
        }
        // A recorder's L and R are its own mix of the inputs.
        if (isOfRecorder_ && field->interpretation.withPair &&
            !nameHasWord(namesOf(inputs_).at(field->places.back()), {"locked", "headlocked", "hl"})) {
            field->places.resize(field->count() - 2);
        }
        // The recorder's mode describes only one of the two formats that lie side by side.
        const bool hasBothFormats =
            field->interpretation.format != SoundFormat::AFormat && tags::capsulesFromNames(namesOf(inputs_));
        int first = 0;
        for (TakeFile* file : inputs_) {
            if (hasBothFormats) {
                file->track.interpretationOfSet.reset();
            }
            std::vector<int> channels;
            Names names;
            for (const int place : field->places) {
                if (place >= first && place < first + file->track.channels()) {
                    channels.push_back(place - first);
                    names.push_back(file->track.channelNames.at(channels.back()));
                }
            }
            first += file->track.channels();
            if (!channels.empty()) {
                field_.push_back(file);
            }
            if (!channels.empty() && std::ssize(channels) < file->track.channels()) {
                file->track.unpacking = ChannelMix::picking(file->track.codedChannels, channels);
                file->nameChannels(names);
                hasChannelsLeftOut_ = true;
            }
        }
        return true;
    }

    Files inputsButSpots() const {
        Files files = inputs_;
        std::erase_if(files, isSpotMicrophone);
        return files;
    }

    bool takeBed() {
        const Files files = inputsButSpots();
        field_ = tags::speakersFromNames(namesOf(files)).empty() || lacksFiles() ? Files() : files;
        return !field_.empty();
    }

    /// The widest run of neighbouring inputs that belong together.
    template <typename Condition>
    static Files runOfInputs(Condition belongTogether, const Files& files) {
        Files best;
        Files run;
        for (TakeFile* file : files) {
            const int step = run.empty() ? 0 : file->input - run.back()->input;
            if (!run.empty() &&
                (step > run.back()->track.channels() || !belongTogether(*run.back(), *file))) {
                run.clear();
            }
            run.push_back(file);
            best = channelsOf(run) > channelsOf(best) ? run : best;
        }
        return best;
    }

    /// With no telling names, the field is on neighbouring inputs, which are called alike if at all.
    bool takeUnnamedField() {
        const Files files = inputsButSpots();
        // Stereo files that are numbered 1, 2 and 3 are versions, and not inputs.
        const auto overlap = [](const TakeFile* one, const TakeFile* next) {
            return one->track.channels() == 2 && next->input - one->input < 2;
        };
        if (!isKnownWhole() && std::ranges::adjacent_find(files, overlap) != files.end()) {
            return false;
        }
        for (Files run : {runOfInputs(areCalledAlike, files), runOfInputs(areAny, files),
                          isKnownWhole() ? files : Files()}) {
            // Of a wide take with a gap, a run may be any part.
            if (run.size() < files.size() && !isKnownWhole() && channelsOf(files) >= 8) {
                continue;
            }
            const std::optional<ChannelInterpretation> usual = usualInterpretationOf(channelsOf(run));
            const bool isField = usual && !usual->isSpeakerFeeds() && usual->format != SoundFormat::Fuma;
            while (!isField && channelsOf(run) > 4 && channelsOf(run) < 8) {
                run.pop_back();
            }
            if (isField || channelsOf(run) == 4) {
                field_ = run;
                return true;
            }
        }
        return false;
    }

    Inventory joined() {
        Inventory inventory;
        for (TakeFile* file : field_) {
            file->track.role = TrackInfo::Role::Unknown;
            inventory.warnings.insert(inventory.warnings.end(), file->warnings.begin(), file->warnings.end());
        }
        std::vector<std::string> others;
        std::optional<Offer> alone;
        for (int number = 1; const TakeFile& file : files_) {
            const bool isBeside = file.track.role != TrackInfo::Role::Unknown;
            if (file.track.role == TrackInfo::Role::Spot || (isBeside && file.isOpened)) {
                others.push_back(quotedName(file.track.path));
            }
            if (isBeside && file.isOpened) {
                alone = {"Play " + quotedName(file.track.path) + " alone", {.tracks = {number}}};
            }
            ++number;
        }
        if (!others.empty() || hasChannelsLeftOut_) {
            TrackInfo& first = field_.front()->track;
            const std::string what = others.empty()      ? "other channels"
                                     : others.size() > 3 ? std::to_string(others.size()) + " other files"
                                                         : listed(others);
            first.warnings.push_back({"extra-channels", "Beside its field, the take has " + what + "."});
            if (alone) {
                first.offers["extra-channels"] = *alone;
            }
        }
        std::ranges::transform(files_, std::back_inserter(inventory.tracks), &TakeFile::track);
        return inventory;
    }

    std::vector<TakeFile> files_;
    int total_;
    bool isOfRecorder_;
    Files inputs_; // neither the mix nor safety copies
    Files field_;
    bool hasChannelsLeftOut_ = false;
};

} // namespace

std::optional<RecordedTake> recordedTakeOf(const TrackInfo& own) {
    return FieldOfTake(takeFilesOf(own)).find();
}

} // namespace periphon
