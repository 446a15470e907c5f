#include "engine/probe/sound/track_choice.h"

#include "engine/base/file_name.h"
#include "engine/base/wording.h"
#include "engine/probe/sound/raw_capsules.h"

namespace periphon {
namespace {

using Role = TrackInfo::Role;
using Numbers = std::vector<int>;

class Options {
public:
    explicit Options(const std::vector<TrackInfo>& tracks) : tracks_(tracks) {}

    std::vector<TrackOption> list() {
        if (const Numbers mixes = where([](const TrackInfo& track) { return track.iamf != nullptr; });
            !mixes.empty()) {
            return listAlternatives(mixes);
        }
        addHalvesOfTbe();
        addSplitField();
        Numbers ranked = where([](const TrackInfo& /*track*/) { return true; });
        std::ranges::stable_sort(ranked, std::greater(), [this](int number) {
            const TrackInfo& track = at(number);
            return std::tuple(track.role != Role::FoldDown, track.interpretation.has_value(),
                              usualInterpretationOf(track.channels()).has_value(), track.channels());
        });
        for (const int number : ranked) {
            isInFiles() ? add({number}) : addWithAndWithoutPair({number});
        }
        return options_;
    }

private:
    const TrackInfo& at(int number) const { return tracks_.at(number - 1); }

    template <typename Condition>
    Numbers where(Condition holds) const {
        Numbers numbers;
        for (int number = 1; number <= std::ssize(tracks_); ++number) {
            if (at(number).obstacle.empty() && holds(at(number))) {
                numbers.push_back(number);
            }
        }
        return numbers;
    }

    /// IAMF lists its mixes in the author's order of preference. Other tracks are fallbacks for players
    /// without IAMF.
    std::vector<TrackOption> listAlternatives(Numbers numbers) {
        std::ranges::copy(where([](const TrackInfo& track) { return !track.iamf; }),
                          std::back_inserter(numbers));
        for (const int number : numbers) {
            add({number});
        }
        return options_;
    }

    void addHalvesOfTbe() {
        const Numbers first =
            where([](const TrackInfo& track) { return track.role == Role::FirstHalfOfTbe; });
        const Numbers second =
            where([](const TrackInfo& track) { return track.role == Role::SecondHalfOfTbe; });
        const Numbers fours =
            where([](const TrackInfo& track) { return track.channels() == 4 && !track.interpretation; });
        if (!first.empty() && !second.empty()) {
            addWithAndWithoutPair({first[0], second[0]});
        } else if (tracks_.size() == 3 && fours.size() == 2 && at(3).channels() == 2) {
            addWithAndWithoutPair(fours); // some of Facebook's files have lost their labels
        }
    }

    bool isInFiles() const { return tracks_.front().path != tracks_.back().path; }

    /// Editors export a mono track for each channel, and Pro Tools and recorders a file.
    void addSplitField() {
        if (isInFiles()) {
            const Numbers field = where([](const TrackInfo& track) {
                return track.role != Role::Spot && track.role != Role::FoldDown;
            });
            const Numbers inputs = where([](const TrackInfo& track) { return track.role != Role::FoldDown; });
            add(field.empty() ? Numbers{1} : field);
            if (!field.empty() && inputs != field && usualInterpretationOf(channelsOf(inputs))) {
                add(inputs);
            }
            return;
        }
        const Numbers parts = where(
            [](const TrackInfo& track) { return track.channels() == 1 && track.role != Role::HeadLocked; });
        const auto count = static_cast<int>(parts.size());
        if (count >= 4 && where([](const TrackInfo& track) { return track.channels() > 2; }).empty() &&
            (usualInterpretationOf(count) || at(parts[0]).interpretationOfSet)) {
            addWithAndWithoutPair(parts);
        }
    }

    void addWithAndWithoutPair(const Numbers& field) {
        const int channels = channelsOf(field);
        const TrackInfo& first = at(field.front());
        const ChannelInterpretation likeliest =
            first.interpretation.value_or(usualInterpretationOf(channels).value_or(ChannelInterpretation()));
        const Numbers marked = where(
            [](const TrackInfo& track) { return track.role == Role::HeadLocked && track.channels() <= 2; });
        const Numbers stereo = where(
            [](const TrackInfo& track) { return track.channels() == 2 && track.role == Role::Unknown; });
        // Among several stereo tracks, such as languages, none is likelier than the others.
        const bool unmarkedFits = !likeliest.withPair && likeliest.format != SoundFormat::Speakers;
        const Numbers& pairs = !marked.empty() || !unmarkedFits ? marked : stereo;
        const bool pairIsPlain = !marked.empty() || pairs.size() == 1;
        if (!pairIsPlain) {
            add(field);
        }
        for (const int pair : channels > 2 ? pairs : Numbers()) {
            Numbers both = field;
            both.push_back(pair);
            add(both);
        }
        if (pairIsPlain) {
            add(field);
        }
    }

    int channelsOf(const Numbers& numbers) const {
        int channels = 0;
        for (const int number : numbers) {
            channels += at(number).channels();
        }
        return channels;
    }

    void add(const Numbers& numbers) {
        const TrackInfo& first = at(numbers.front());
        const int channels = channelsOf(numbers);
        std::string label = channels == 1   ? "mono"
                            : channels == 2 ? "stereo"
                                            : std::to_string(channels) + " channels";
        if (isInFiles()) {
            const std::string all = std::to_string(tracks_.size()) + " files";
            label = (numbers.size() == 1                ? utf8Of(first.path.filename())
                     : numbers.size() == tracks_.size() ? "All " + all
                                                        : std::to_string(numbers.size()) + " of the " + all) +
                    ": " + label;
        } else {
            std::vector<std::string> names;
            std::ranges::transform(numbers, std::back_inserter(names),
                                   [](int number) { return std::to_string(number); });
            label = (numbers.size() > 1 ? "Tracks " : "Track ") + listed(names) + ": " + label +
                    (first.name.empty() ? "" : ", " + first.name);
        }
        options_.push_back({numbers, label});
    }

    const std::vector<TrackInfo>& tracks_;
    std::vector<TrackOption> options_;
};

} // namespace

std::vector<TrackOption> trackOptionsOf(const std::vector<TrackInfo>& tracks) {
    std::vector<TrackOption> options = Options(tracks).list();
    if (options.empty()) {
        throw InputError(tracks.front().obstacle);
    }
    return options;
}

TrackSet chooseTracks(const std::vector<TrackInfo>& tracks, const std::vector<int>& numbers) {
    TrackSet set;
    for (const int number : numbers) {
        if (number < 1 || number > std::ssize(tracks)) {
            throw UnfitChoice(quotedName(tracks.front().path) + " has no sound track " +
                              std::to_string(number) + "; it has " + std::to_string(tracks.size()) + ".");
        }
        if (!set.main.emplace_back(tracks[number - 1]).obstacle.empty()) {
            throw UnfitChoice(set.main.back().obstacle);
        }
    }
    const TrackInfo last = set.main.back();
    const bool inOneFile = last.path == set.main.front().path;
    if (set.main.size() > 1 && inOneFile && last.channels() <= 2 &&
        (last.role == Role::HeadLocked || last.channels() != set.main.front().channels())) {
        set.pair = last;
        set.main.pop_back();
    }
    const bool isLabelled =
        set.main.size() == 1 ? set.main[0].interpretation.has_value() : !set.main[0].name.empty();
    if (interpretationsOf(set.mainChannels()).empty() &&
        (!isLabelled || set.mainChannels() > kMaxSoundChannels)) {
        throw unfitCount(set);
    }
    return set;
}

UnfitChoice unfitCount(const TrackSet& set) {
    const int channels = set.mainChannels();
    return UnfitChoice(quotedName(set.main.front().path) + " has " + std::to_string(channels) +
                       " channels, which fits no usual format. " +
                       (channels == 19 || channels == 32 ? rawArrayAdvice(channels) + " " : "") +
                       "ambiX has 4, 9, 16, 25, 36, 49 or 64, and two "
                       "more with head-locked stereo, " +
                       std::to_string(kMaxSoundChannels) + " at most.");
}

} // namespace periphon
