#include "engine/probe/sound/format_detection.h"

#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/formats/channel_names.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/sound/channel_order.h"
#include "engine/probe/sound/excerpts.h"
#include "engine/probe/sound/format_warnings.h"
#include "engine/probe/sound/signal_clues.h"
#include "engine/probe/sound/signal_format.h"
#include "engine/probe/sound/track_choice.h"
#include "engine/probe/sound/youtube_order.h"

#include <utility>

namespace periphon {
namespace {

using Kind = Basis::Kind;
using Role = TrackInfo::Role;

constexpr double kFoldDownThreshold = 0.7;

/// What the names of the channels of several tracks or files say.
std::optional<ChannelInterpretation> namedInterpretation(const TrackSet& set) {
    std::vector<std::string> names;
    for (const TrackInfo& track : set.main) {
        const std::vector own = track.channelNames.empty() ? std::vector{track.name} : track.channelNames;
        names.insert(names.end(), own.begin(), own.end());
    }
    if (set.main[0].isLettered || std::ssize(names) != set.mainChannels()) {
        return std::nullopt;
    }
    if (const std::optional<tags::NamedField> field = tags::fieldFromNames(names);
        field && field->count() == set.mainChannels()) {
        return field->interpretation;
    }
    const SpeakerLabels speakers = tags::speakersFromNames(names);
    return speakers.empty() ? std::nullopt
                            : std::optional(ChannelInterpretation::ofSpeakers(layoutOf(speakers)));
}

/// What a tag of each of several tracks or files says of them all, such as a recorder's mode.
std::optional<ChannelInterpretation> sharedInterpretation(const TrackSet& set) {
    const std::optional<ChannelInterpretation>& shared = set.main[0].interpretationOfSet;
    const bool isShared =
        std::ranges::count(set.main, shared, &TrackInfo::interpretationOfSet) == std::ssize(set.main);
    return shared && isShared && !set.main[0].isLettered ? fitted(*shared, set.mainChannels()) : std::nullopt;
}

std::optional<ChannelInterpretation> taggedInterpretation(const TrackSet& set) {
    if (set.main.size() == 2 && set.main[0].role == Role::FirstHalfOfTbe &&
        set.main[1].role == Role::SecondHalfOfTbe) {
        return fitted({SoundFormat::Tbe}, set.mainChannels());
    }
    if (set.main.size() == 1) {
        return set.main[0].interpretation;
    }
    const std::optional<ChannelInterpretation> shared = sharedInterpretation(set);
    return shared ? shared : namedInterpretation(set);
}

std::optional<ChannelInterpretation> taggedSpeakers(const TrackSet& set) {
    const std::optional<ChannelInterpretation> tagged = taggedInterpretation(set);
    return tagged && tagged->format == SoundFormat::Speakers ? tagged : std::nullopt;
}

/// Newer versions of FFmpeg, and some editors, also put the masks of larger layouts on fields.
bool isFieldUnderSpeakerLabels(const TrackSet& set, const SignalSurvey& survey) {
    const std::optional<ChannelInterpretation> usual = usualInterpretationOf(set.mainChannels());
    return set.main.front().hasWeakLabels && set.mainChannels() > 3 && usual &&
           usual->format != SoundFormat::Speakers &&
           std::ranges::any_of(
               interpretationsOf(set.mainChannels()), [&](const ChannelInterpretation& interpretation) {
                   // The few channels of a small layout have the levels of FuMa or N3D all too easily.
                   const bool isTelling =
                       interpretation == usual
                           ? interpretation.format != SoundFormat::Fuma
                           : interpretation.format == SoundFormat::N3d && set.mainChannels() >= 9;
                   return isTelling && soundsLikeField(survey, interpretation, set.mainChannels());
               });
}

/// Lettered files are listed as FuMa has them. Returns whether another order is needed.
bool arrangeByLetters(const ChannelInterpretation& interpretation, TrackSet& set) {
    if (!set.main.front().isLettered ||
        (interpretation.format != SoundFormat::Ambix && interpretation.format != SoundFormat::N3d)) {
        return false;
    }
    std::ranges::stable_sort(set.main, {}, [](const TrackInfo& track) {
        return std::string_view("WYZXVTRSUQOMKLNP").find(track.name);
    });
    return true;
}

ChannelInterpretation chosenInterpretation(const ChannelInterpretation& wanted, const TrackSet& set) {
    const int channels = set.mainChannels();
    if (const std::optional<ChannelInterpretation> own = taggedSpeakers(set);
        own && wanted == ChannelInterpretation{SoundFormat::Speakers}) {
        return *own;
    }
    const std::optional<ChannelInterpretation> interpretation = fitted(wanted, channels);
    if (!interpretation || (wanted.withPair && !interpretation->withPair && !set.pair)) {
        std::vector<std::string> keys;
        std::ranges::transform(interpretationsOf(channels), std::back_inserter(keys), interpretationKey);
        throw UnfitChoice(quotedName(set.main[0].path) + " has " + std::to_string(channels) +
                          " channels, which cannot be " + interpretationKey(wanted) + ". What fits is " +
                          listed(keys) + ".");
    }
    return interpretation->layout.empty() ? *interpretation
                                          : ChannelInterpretation::ofSpeakers(interpretation->layout);
}

std::pair<ChannelInterpretation, std::string> guessInterpretation(const TrackSet& set,
                                                                  const SignalSurvey& survey) {
    const TrackInfo& first = set.main.front();
    const int channels = set.mainChannels();
    const auto fits = [&](SoundFormat format) { return orderOf({format}, channels).has_value(); };
    if (first.isInYoutubeOrder) {
        return {{SoundFormat::Ambix}, "its signal"};
    }
    if (fits(SoundFormat::Speakers) && first.isCinemaCoding()) {
        return {taggedSpeakers(set).value_or(ChannelInterpretation{SoundFormat::Speakers}), "its codec"};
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
        return {ChannelInterpretation::ofSpeakers(layoutOf(speakerLabelsOf("l r c lfe cs ls rs"))),
                "its signal"};
    }
    if (const std::optional<ChannelInterpretation> usual = usualInterpretationOf(channels);
        usual || fits(SoundFormat::Speakers)) {
        return {usual.value_or(ChannelInterpretation{SoundFormat::Speakers}),
                "its " + std::to_string(channels) + " channels"};
    }
    throw unfitCount(set);
}

/// By tags, and else by the rules that go by the count of channels, the codec and the name.
std::pair<ChannelInterpretation, Basis> unchosenInterpretation(const TrackSet& set,
                                                               const SignalSurvey& survey) {
    if (const std::optional<ChannelInterpretation> tagged = taggedInterpretation(set);
        tagged && !(tagged->format == SoundFormat::Speakers && set.main.front().isCinemaCoding()) &&
        !isFieldUnderSpeakerLabels(set, survey)) {
        const bool isByNames = set.main.size() > 1 && !sharedInterpretation(set) && namedInterpretation(set);
        return {*tagged, {Kind::Tagged, isByNames ? "the channels' names" : set.main.front().tag}};
    }
    if (set.mainChannels() <= 2) {
        return {{SoundFormat::Speakers}, {Kind::Tagged, "its channels"}};
    }
    const auto [interpretation, evidence] = guessInterpretation(set, survey);
    return {interpretation, {Kind::Guessed, evidence}};
}

/// With a head-locked pair, FuMa that has no height is like 5.1 with a silent LFE. But front speakers are
/// not of opposite sign.
bool mayBeLevelFumaWithAPair(const TrackSet& set, const SignalSurvey& survey) {
    return set.mainChannels() == 6 && isDead(survey, 3) && soundsLikeField(survey, {SoundFormat::Fuma}, 3) &&
           std::min({survey.correlation(0, 1), survey.correlation(0, 2), survey.correlation(1, 2)}) < -0.2;
}

/// The signal is analysed only for a guessed format, and only if the channels are intact and in order.
FormatVerdict verdictOn(const ChannelInterpretation& guess, const TrackSet& set, const SoundChoice& choice,
                        const SignalSurvey& survey) {
    const TrackInfo& first = set.main.front();
    const std::optional<ChannelInterpretation> usual = usualInterpretationOf(set.mainChannels());
    const bool isOpen =
        guess == usual || guess.format == SoundFormat::Fuma || mayBeLevelFumaWithAPair(set, survey);
    if (!usual || !isOpen || set.mainChannels() < 4 || first.isLettered || first.isCinemaCoding() ||
        first.isInYoutubeOrder || lostItsFourthChannel(survey, first) ||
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

/// Returns the signal's verdict on the interpretation that tags and the channel count alone would give.
FormatVerdict decideInterpretation(const SoundChoice& choice, const SignalSurvey& survey, SoundInfo& sound) {
    const TrackSet& set = sound.tracks;
    FormatVerdict verdict;
    if (!choice.interpretation || usualInterpretationOf(set.mainChannels())) {
        std::tie(sound.interpretation, sound.basis) = unchosenInterpretation(set, survey);
        verdict = sound.basis.isGuess() ? verdictOn(sound.interpretation, set, choice, survey) : verdict;
    }
    if (choice.interpretation) {
        const ChannelInterpretation unchosen =
            std::exchange(sound.interpretation, chosenInterpretation(*choice.interpretation, set));
        sound.basis = {Kind::Chosen};
        // The user has chosen something else, so the verdict now only prevents a suggestion of ambiX.
        if (sound.interpretation != unchosen && verdict.kind == FormatVerdict::Kind::Clear) {
            verdict.kind = FormatVerdict::Kind::Doubtful;
        }
    } else if (verdict.kind == FormatVerdict::Kind::Clear && choice.ignoresSignal) {
        sound.interpretationBySignal = verdict.other;
    } else if (verdict.kind == FormatVerdict::Kind::Clear) {
        sound.interpretationByCount = std::exchange(sound.interpretation, verdict.other.value());
        sound.basis.evidence = "its signal";
    }
    return verdict;
}

/// An interpretation that was chosen for an untagged file does not hold for the tagged file that has replaced
/// it.
SoundChoice withoutOverruledChoice(SoundChoice choice, const SoundInfo& sound, MediaInfo& info) {
    if (!choice.interpretation || !choice.yieldsToTag || !sound.isTagged) {
        return choice;
    }
    const int channels = sound.tracks.mainChannels();
    if (const std::optional<ChannelInterpretation> chosen = fitted(*choice.interpretation, channels);
        chosen && chosen != taggedInterpretation(sound.tracks)) {
        const std::string name = describe(*chosen, channels);
        info.warn({"format-gave-way", quotedName(sound.tracks.main.front().path) +
                                          " now has a tag, so the earlier choice of " + name +
                                          " no longer holds."},
                  Offer{"Play as " + name, {chosen, choice.tracks, choice.channelOrder}});
    }
    choice.interpretation.reset();
    return choice;
}

/// A stereo track that nothing marks as head-locked may be the same sound again, for players with no 360.
void classifyUnmarkedPair(const SignalSurvey& survey, SoundInfo& sound, MediaInfo& info) {
    const std::vector<int> both = sound.trackNumbers;
    const std::vector<int> alone(both.begin(), both.end() - 1);
    if (survey.shareOfPairInField() > kFoldDownThreshold) {
        sound.tracks.pair.reset();
        sound.trackNumbers = alone;
        info.warn({"fold-down", "The stereo track sounds like a fold-down of the field, so it is not added."},
                  Offer{"Add it as head-locked", {.tracks = both}});
    } else if (sound.tracks.main.size() == 1) {
        info.warn({"second-track", "The stereo track is taken as head-locked, and plays with the field."},
                  Offer{"Leave it out", {.tracks = alone}});
    }
}

/// A format for more channels than a take's field has is meant for all of its inputs.
std::vector<int> usualTracksOf(const std::vector<TrackOption>& options, const std::vector<TrackInfo>& tracks,
                               const std::optional<ChannelInterpretation>& chosen) {
    const auto fits = [&](const TrackOption& option) {
        int channels = 0;
        for (const int number : option.tracks) {
            channels += tracks.at(number - 1).channels();
        }
        return orderOf(chosen.value(), channels).has_value();
    };
    const bool hasSpots = std::ranges::count(tracks, Role::Spot, &TrackInfo::role) > 0;
    return options
        .at(chosen && hasSpots && !fits(options.at(0)) && fits(options.at(1)) &&
                    options.at(1).tracks.size() > 1
                ? 1
                : 0)
        .tracks;
}

/// A format that was chosen for all six channels does not hold for the four in YouTube's order.
SoundChoice withoutFormatForSix(SoundChoice choice, MediaInfo& info) {
    if (choice.channelOrder == ChannelOrder::Youtube && choice.interpretation &&
        !fitsYoutubeField(*choice.interpretation)) {
        info.warn(
            {"format-gave-way", "YouTube's channel order gives a first-order field, so the format " +
                                    interpretationKey(*choice.interpretation) + " does not hold."},
            Offer{"Use the standard order", {choice.interpretation, choice.tracks, ChannelOrder::Standard}});
        choice.interpretation.reset();
    }
    return choice;
}

/// Makes the tracks give the channels that the choice speaks of.
void unpackAsChosen(const SoundChoice& choice, TrackSet& set) {
    if (TrackInfo& first = set.main.front(); first.unpackingOfCapsules && choice.interpretation &&
                                             choice.interpretation->format == SoundFormat::AFormat) {
        first.unpacking = first.unpackingOfCapsules;
    }
    if (choice.channelOrder == ChannelOrder::Stored) {
        takeStoredOrder(set);
    } else if (choice.channelOrder == ChannelOrder::Youtube) {
        takeYoutubeOrder(set);
    }
}

/// Offers YouTube's order where the signal suggests it. Returns whether the order is to be taken unasked.
bool guessesYoutubeOrder(const TrackSet& set, const SignalSurvey& survey, const SoundChoice& choice,
                         MediaInfo& info) {
    if (choice.channelOrder || (choice.interpretation && !fitsYoutubeField(*choice.interpretation))) {
        return false;
    }
    const YoutubeVerdict verdict = judgeYoutubeOrder(set, survey);
    const bool isTaken = verdict == YoutubeVerdict::Clear && !choice.ignoresSignal;
    if (isTaken) {
        const ChannelInterpretation labelled =
            taggedInterpretation(set).value_or(ChannelInterpretation{SoundFormat::Speakers});
        info.warn(
            {"sounds-like-youtube", "The signal of these 6 channels shows first order as YouTube serves "
                                    "it, so they are read as that."},
            Offer{"Play as " + describe(labelled, 6), {labelled, choice.tracks, ChannelOrder::Standard}});
    } else if (verdict != YoutubeVerdict::Unlikely) {
        info.warn({"sounds-like-youtube",
                   "These 6 channels could be first order as YouTube serves it. If that "
                   "is what they are, sounds now come from the wrong places."},
                  Offer{"Play in YouTube's order", {std::nullopt, choice.tracks, ChannelOrder::Youtube}});
    }
    return isTaken;
}

void passOnWarnings(const SoundInfo& sound, const SoundChoice& choice, MediaInfo& info) {
    for (const TrackInfo& track : sound.tracks.all()) {
        for (const Warning& warning : track.warnings) {
            const auto offer = track.offers.find(warning.code);
            const bool isSettled =
                (warning.code == "conflicting-tags" && choice.interpretation) ||
                (warning.code == "mic-position" && sound.interpretation.format != SoundFormat::AFormat);
            if (!isSettled) {
                info.warn(warning, offer != track.offers.end() ? std::optional(offer->second) : std::nullopt);
            }
        }
    }
}

} // namespace

std::vector<InterpretationOption> interpretationOptionsOf(const TrackSet& set) {
    const int channels = set.mainChannels();
    const std::optional<ChannelInterpretation> own = taggedSpeakers(set);
    std::vector<InterpretationOption> options;
    if (own) {
        options.push_back({*own, {SoundFormat::Speakers}});
    }
    for (const ChannelInterpretation& interpretation : interpretationsOf(channels)) {
        if (interpretation != own &&
            (!set.main.front().isInYoutubeOrder || fitsYoutubeField(interpretation))) {
            const bool needsName = own && interpretation == ChannelInterpretation{SoundFormat::Speakers};
            options.push_back(
                {interpretation, needsName ? ChannelInterpretation{interpretation.format, false,
                                                                   speakersOf(interpretation, channels)}
                                           : interpretation});
        }
    }
    return options;
}

void readSound(const std::vector<TrackInfo>& tracks, const std::optional<TrackInfo>& separatePair,
               SoundChoice choice, MediaInfo& info) {
    SoundInfo sound;
    sound.trackOptions = trackOptionsOf(tracks);
    sound.trackNumbers = choice.tracks.empty()
                             ? usualTracksOf(sound.trackOptions, tracks, choice.interpretation)
                             : choice.tracks;
    sound.tracks = chooseTracks(tracks, sound.trackNumbers);
    sound.tracks.pair = separatePair ? separatePair : sound.tracks.pair;

    unpackAsChosen(choice, sound.tracks);
    choice = withoutFormatForSix(choice, info);

    std::vector<Warning> damage;
    SignalSurvey survey = surveyExcerpts(sound.tracks, damage);
    info.warnAll(damage);
    const bool isOrderChosen = choice.channelOrder == ChannelOrder::Youtube;
    if (guessesYoutubeOrder(sound.tracks, survey, choice, info)) {
        choice.channelOrder = ChannelOrder::Youtube;
        takeYoutubeOrder(sound.tracks);
        survey = surveyExcerpts(sound.tracks, damage);
    }
    if (choice.tracks.empty() && !separatePair && sound.tracks.pair &&
        sound.tracks.pair->role != Role::HeadLocked) {
        classifyUnmarkedPair(survey, sound, info);
    }
    sound.isTagged = taggedInterpretation(sound.tracks) && !sound.tracks.main.front().hasWeakLabels;
    choice = withoutOverruledChoice(choice, sound, info);
    const FormatVerdict verdict = decideInterpretation(choice, survey, sound);
    sound.basis = isOrderChosen ? Basis{Kind::Chosen} : sound.basis;
    if (arrangeByLetters(sound.interpretation, sound.tracks)) {
        survey = surveyExcerpts(sound.tracks, damage);
    }
    passOnWarnings(sound, choice, info);
    for (const TrackInfo& track : tracks) {
        if (!track.obstacle.empty()) {
            info.warn({"unplayable-track", track.obstacle + " Another track is played instead."});
        }
    }
    info.sound = sound;
    addFormatWarnings(survey, verdict, choice, info);
}

} // namespace periphon
