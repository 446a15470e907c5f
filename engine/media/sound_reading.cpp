#include "engine/media/sound_reading.h"

#include "engine/media/channel_order.h"
#include "engine/media/describe.h"
#include "engine/media/excerpts.h"
#include "engine/media/file_name.h"
#include "engine/media/signal_clues.h"
#include "engine/media/signal_format.h"
#include "engine/media/sound_doubts.h"
#include "engine/media/tags/channel_names.h"
#include "engine/media/tags/text.h"
#include "engine/media/track_choice.h"

#include <utility>

namespace periphon {
namespace {

using Kind = Basis::Kind;
using Role = TrackInfo::Role;

constexpr double kShareOfAFoldDown = 0.7;

std::optional<Reading> taggedReading(const TrackSet& set) {
    if (set.main.size() == 2 && set.main[0].role == Role::FirstHalfOfTbe &&
        set.main[1].role == Role::SecondHalfOfTbe) {
        return fitted({SoundFormat::Tbe}, set.mainChannels());
    }
    if (set.main.size() == 1) {
        return set.main[0].reading;
    }
    if (set.main[0].isLettered || std::ssize(set.main) != set.mainChannels()) {
        return std::nullopt;
    }
    std::vector<std::string> names;
    std::ranges::transform(set.main, std::back_inserter(names), &TrackInfo::name);
    if (const std::optional<tags::NamedField> field = tags::fieldFromNames(names);
        field && field->count == set.mainChannels()) {
        return field->reading;
    }
    const SpeakerLabels speakers = tags::speakersFromNames(names);
    return speakers.empty() ? std::nullopt : std::optional(Reading::ofSpeakers(layoutOf(speakers)));
}

std::optional<Reading> taggedSpeakers(const TrackSet& set) {
    const std::optional<Reading> tagged = taggedReading(set);
    return tagged && tagged->format == SoundFormat::Speakers ? tagged : std::nullopt;
}

/// Newer versions of FFmpeg, and some editors, also put the masks of larger layouts on fields.
bool isFieldUnderSpeakerLabels(const TrackSet& set, const SignalSurvey& survey) {
    const std::optional<Reading> usual = usualReadingOf(set.mainChannels());
    return set.main.front().hasWeakLabels && set.mainChannels() > 3 && usual &&
           usual->format != SoundFormat::Speakers &&
           std::ranges::any_of(readingsOf(set.mainChannels()), [&](const Reading& reading) {
               // The few channels of a small layout have the levels of FuMa or N3D all too easily.
               const bool isTelling = reading == usual
                                          ? reading.format != SoundFormat::Fuma
                                          : reading.format == SoundFormat::N3d && set.mainChannels() >= 9;
               return isTelling && soundsLikeField(survey, reading, set.mainChannels());
           });
}

/// Lettered files are listed as FuMa has them. Returns whether another order is needed.
bool arrangeByLetters(const Reading& reading, TrackSet& set) {
    if (!set.main.front().isLettered ||
        (reading.format != SoundFormat::Ambix && reading.format != SoundFormat::N3d)) {
        return false;
    }
    std::ranges::stable_sort(set.main, {}, [](const TrackInfo& track) {
        return std::string_view("WYZXVTRSUQOMKLNP").find(track.name);
    });
    return true;
}

Reading chosenReading(const Reading& wanted, const TrackSet& set) {
    const int channels = set.mainChannels();
    if (const std::optional<Reading> own = taggedSpeakers(set);
        own && wanted == Reading{SoundFormat::Speakers}) {
        return *own;
    }
    const std::optional<Reading> reading = fitted(wanted, channels);
    if (!reading || (wanted.withPair && !reading->withPair && !set.pair)) {
        std::vector<std::string> keys;
        std::ranges::transform(readingsOf(channels), std::back_inserter(keys), readingKey);
        throw UnfitChoice(quotedName(set.main[0].path) + " has " + std::to_string(channels) +
                          " channels, which cannot be " + readingKey(wanted) + ". What fits is " +
                          listed(keys) + ".");
    }
    return reading->layout.empty() ? *reading : Reading::ofSpeakers(reading->layout);
}

std::pair<Reading, std::string> guessReading(const TrackSet& set, const SignalSurvey& survey) {
    const TrackInfo& first = set.main.front();
    const int channels = set.mainChannels();
    const auto fits = [&](SoundFormat format) { return orderOf({format}, channels).has_value(); };
    if (fits(SoundFormat::Speakers) && first.isCinemaCoding()) {
        return {taggedSpeakers(set).value_or(Reading{SoundFormat::Speakers}), "its codec"};
    }
    if (first.isLettered && fits(SoundFormat::Fuma)) {
        const SoundFormat heard = normalisationByLevels(survey).value_or(SoundFormat::Fuma);
        return {{fits(heard) ? heard : SoundFormat::Fuma}, "the files' names and levels"};
    }
    if (fits(SoundFormat::Fuma) && tags::extensionOf(first.path) == ".amb" &&
        formatByLevels(survey) != SoundFormat::Ambix) {
        return {{SoundFormat::Fuma}, "its name"};
    }
    if ((channels == 6 || channels == 8) && !set.pair && soundsLikeSurround(survey, first.codesAnLfe)) {
        return {{SoundFormat::Speakers}, "its signal"};
    }
    if (channels == 7 && isLowPassed(survey, 3)) {
        return {Reading::ofSpeakers(layoutOf(speakerLabelsOf("l r c lfe cs ls rs"))), "its signal"};
    }
    if (const std::optional<Reading> usual = usualReadingOf(channels); usual || fits(SoundFormat::Speakers)) {
        return {usual.value_or(Reading{SoundFormat::Speakers}),
                "its " + std::to_string(channels) + " channels"};
    }
    throw unfitCount(set);
}

/// By tags, and else by the rules that go by the count of channels, the codec and the name.
std::pair<Reading, Basis> unchosenReading(const TrackSet& set, const SignalSurvey& survey) {
    if (const std::optional<Reading> tagged = taggedReading(set);
        tagged && !(tagged->format == SoundFormat::Speakers && set.main.front().isCinemaCoding()) &&
        !isFieldUnderSpeakerLabels(set, survey)) {
        const bool isByNames = set.main.size() > 1 && set.main.front().channels() == 1;
        return {*tagged, {Kind::Tagged, isByNames ? "the channels' names" : set.main.front().tag}};
    }
    if (set.mainChannels() <= 2) {
        return {{SoundFormat::Speakers}, {Kind::Tagged, "its channels"}};
    }
    const auto [reading, evidence] = guessReading(set, survey);
    return {reading, {Kind::Guessed, evidence}};
}

/// With a head-locked pair, FuMa that has no height is like 5.1 with a silent LFE. But front speakers are
/// not of opposite sign.
bool mayBeLevelFumaWithAPair(const TrackSet& set, const SignalSurvey& survey) {
    return set.mainChannels() == 6 && isDead(survey, 3) && soundsLikeField(survey, {SoundFormat::Fuma}, 3) &&
           std::min({survey.correlation(0, 1), survey.correlation(0, 2), survey.correlation(1, 2)}) < -0.2;
}

/// The signal is asked only about a guess, and only where its channels are whole and in their places.
FormatVerdict verdictOn(const Reading& guess, const TrackSet& set, const SoundChoice& choice,
                        const SignalSurvey& survey) {
    const TrackInfo& first = set.main.front();
    const std::optional<Reading> usual = usualReadingOf(set.mainChannels());
    const bool isOpen =
        guess == usual || guess.format == SoundFormat::Fuma || mayBeLevelFumaWithAPair(set, survey);
    if (!usual || !isOpen || set.mainChannels() < 4 || first.isLettered || first.isCinemaCoding() ||
        lostItsFourthChannel(survey, first) ||
        (!choice.channelOrder && isReordered(set) && judgeStoredOrder(set, survey).isClearlyRight)) {
        return {};
    }
    const FormatVerdict verdict = judgeFormat(survey, set.mainChannels());
    // A guess that rests on more than the count, such as on the ending .amb, gives way only to a clear
    // signal.
    return verdict.other != guess && (guess == usual || verdict.kind == FormatVerdict::Kind::Clear)
               ? verdict
               : FormatVerdict();
}

/// Returns what the signal says of the reading that the file would have without it.
FormatVerdict settleReading(const SoundChoice& choice, const SignalSurvey& survey, SoundInfo& sound) {
    const TrackSet& set = sound.tracks;
    FormatVerdict verdict;
    if (!choice.reading || usualReadingOf(set.mainChannels())) {
        std::tie(sound.reading, sound.basis) = unchosenReading(set, survey);
        verdict = sound.basis.isGuess() ? verdictOn(sound.reading, set, choice, survey) : verdict;
    }
    if (choice.reading) {
        const Reading unchosen = std::exchange(sound.reading, chosenReading(*choice.reading, set));
        sound.basis = {Kind::Chosen};
        // Any other choice answers the doubt, so the verdict is then only a reason not to suggest ambiX.
        if (sound.reading != unchosen && verdict.kind == FormatVerdict::Kind::Clear) {
            verdict.kind = FormatVerdict::Kind::Doubtful;
        }
    } else if (verdict.kind == FormatVerdict::Kind::Clear && choice.ignoresSignal) {
        sound.readingBySignal = verdict.other;
    } else if (verdict.kind == FormatVerdict::Kind::Clear) {
        sound.readingByCount = std::exchange(sound.reading, verdict.other.value());
        sound.basis.evidence = "its signal";
    }
    return verdict;
}

/// A reading that was chosen for an untagged file does not hold for the tagged file that has replaced it.
SoundChoice choiceThatHolds(SoundChoice choice, const SoundInfo& sound, MediaInfo& info) {
    if (!choice.reading || !choice.yieldsToTag || !sound.isTagged) {
        return choice;
    }
    const int channels = sound.tracks.mainChannels();
    if (const std::optional<Reading> chosen = fitted(*choice.reading, channels);
        chosen && chosen != taggedReading(sound.tracks)) {
        const std::string name = describe(*chosen, channels);
        info.warn({"format-gave-way", quotedName(sound.tracks.main.front().path) +
                                          " now has a tag, so the earlier choice of " + name +
                                          " no longer holds."},
                  Offer{"Play as " + name, {chosen, choice.tracks, choice.channelOrder}});
    }
    choice.reading.reset();
    return choice;
}

/// A stereo track that nothing marks as head-locked may be the same sound again, for players with no 360.
void settleUnmarkedPair(const SignalSurvey& survey, SoundInfo& sound, MediaInfo& info) {
    const std::vector<int> both = sound.trackNumbers;
    const std::vector<int> alone(both.begin(), both.end() - 1);
    if (survey.shareOfPairInField() > kShareOfAFoldDown) {
        sound.tracks.pair.reset();
        sound.trackNumbers = alone;
        info.warn({"fold-down", "The stereo track sounds like a fold-down of the field, so it is not added."},
                  Offer{"Add it as head-locked", {.tracks = both}});
    } else if (sound.tracks.main.size() == 1) {
        info.warn({"second-track", "The stereo track is taken as head-locked, and plays with the field."},
                  Offer{"Leave it out", {.tracks = alone}});
    }
}

void passOnWarnings(const SoundInfo& sound, const SoundChoice& choice, MediaInfo& info) {
    for (const TrackInfo& track : sound.tracks.all()) {
        for (const Warning& warning : track.warnings) {
            const auto offer = track.offers.find(warning.code);
            const bool isSettled =
                (warning.code == "conflicting-tags" && choice.reading) ||
                (warning.code == "mic-position" && sound.reading.format != SoundFormat::AFormat);
            if (!isSettled) {
                info.warn(warning, offer != track.offers.end() ? std::optional(offer->second) : std::nullopt);
            }
        }
    }
}

} // namespace

std::vector<ReadingOption> readingOptionsOf(const TrackSet& set) {
    const int channels = set.mainChannels();
    const std::optional<Reading> own = taggedSpeakers(set);
    std::vector<ReadingOption> options;
    if (own) {
        options.push_back({*own, {SoundFormat::Speakers}});
    }
    for (const Reading& reading : readingsOf(channels)) {
        if (reading != own) {
            const bool needsName = own && reading == Reading{SoundFormat::Speakers};
            options.push_back({reading, needsName
                                            ? Reading{reading.format, false, speakersOf(reading, channels)}
                                            : reading});
        }
    }
    return options;
}

void readSound(const std::vector<TrackInfo>& tracks, const std::optional<TrackInfo>& separatePair,
               SoundChoice choice, MediaInfo& info) {
    SoundInfo sound;
    sound.trackOptions = trackOptionsOf(tracks);
    sound.trackNumbers = choice.tracks.empty() ? sound.trackOptions.front().tracks : choice.tracks;
    sound.tracks = chooseTracks(tracks, sound.trackNumbers);
    sound.tracks.pair = separatePair ? separatePair : sound.tracks.pair;

    if (choice.channelOrder == ChannelOrder::Stored) {
        takeStoredOrder(sound.tracks);
    }

    std::vector<Warning> damage;
    SignalSurvey survey = surveyExcerpts(sound.tracks, damage);
    info.warnAll(damage);
    if (choice.tracks.empty() && !separatePair && sound.tracks.pair &&
        sound.tracks.pair->role != Role::HeadLocked) {
        settleUnmarkedPair(survey, sound, info);
    }
    sound.isTagged = taggedReading(sound.tracks) && !sound.tracks.main.front().hasWeakLabels;
    choice = choiceThatHolds(choice, sound, info);
    const FormatVerdict verdict = settleReading(choice, survey, sound);
    if (arrangeByLetters(sound.reading, sound.tracks)) {
        survey = surveyExcerpts(sound.tracks, damage);
    }
    passOnWarnings(sound, choice, info);
    for (const TrackInfo& track : tracks) {
        if (!track.obstacle.empty()) {
            info.warn({"unplayable-track", track.obstacle + " Another track is played instead."});
        }
    }
    info.sound = sound;
    raiseDoubts(survey, verdict, choice, info);
}

} // namespace periphon
