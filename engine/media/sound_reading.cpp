#include "engine/media/sound_reading.h"

#include "engine/media/describe.h"
#include "engine/media/excerpts.h"
#include "engine/media/file_name.h"
#include "engine/media/signal_clues.h"
#include "engine/media/sound_doubts.h"
#include "engine/media/tags/text.h"
#include "engine/media/track_choice.h"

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
    return set.main.size() == 1 ? set.main[0].reading : std::nullopt;
}

Reading chosenReading(const Reading& wanted, const TrackSet& set) {
    const int channels = set.mainChannels();
    const std::optional<Reading> reading = fitted(wanted, channels);
    if (!reading || (wanted.withPair && !reading->withPair && !set.pair)) {
        std::vector<std::string> keys;
        std::ranges::transform(readingsOf(channels), std::back_inserter(keys), readingKey);
        throw UnfitChoice(quotedName(set.main[0].path) + " has " + std::to_string(channels) +
                          " channels, which cannot be " + readingKey(wanted) + ". What fits is " +
                          listed(keys) + ".");
    }
    return *reading;
}

std::pair<Reading, std::string> guessReading(const TrackSet& set, const SignalSurvey& survey) {
    const TrackInfo& first = set.main.front();
    const int channels = set.mainChannels();
    const auto fits = [&](SoundFormat format) { return orderOf({format}, channels).has_value(); };
    if (fits(SoundFormat::Speakers) && first.isCinemaCoding()) {
        return {{SoundFormat::Speakers}, "its codec"};
    }
    if (fits(SoundFormat::Fuma) && tags::extensionOf(first.path) == ".amb" &&
        formatByLevels(survey) != SoundFormat::Ambix) {
        return {{SoundFormat::Fuma}, "its name"};
    }
    if ((channels == 6 || channels == 8) && !set.pair && soundsLikeSurround(survey, first.codesAnLfe)) {
        return {{SoundFormat::Speakers}, "its signal"};
    }
    if (const std::optional<Reading> usual = usualReadingOf(channels)) {
        return {*usual, "its " + std::to_string(channels) + " channels"};
    }
    throw unfitCount(set);
}

void settleReading(const SoundChoice& choice, const SignalSurvey& survey, SoundInfo& sound) {
    const TrackSet& set = sound.tracks;
    if (choice.reading) {
        sound.reading = chosenReading(*choice.reading, set);
        sound.basis = {Kind::Chosen};
    } else if (const std::optional<Reading> tagged = taggedReading(set)) {
        sound.reading = *tagged;
        sound.basis = {Kind::Tagged, set.main.front().tag};
    } else if (set.mainChannels() <= 2) {
        sound.reading = {SoundFormat::Speakers};
        sound.basis = {Kind::Tagged, "its channels"};
    } else {
        const auto [reading, evidence] = guessReading(set, survey);
        sound.reading = reading;
        sound.basis = {Kind::Guessed, evidence};
    }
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

} // namespace

void readSound(const std::vector<TrackInfo>& tracks, const std::optional<TrackInfo>& separatePair,
               const SoundChoice& choice, MediaInfo& info) {
    SoundInfo sound;
    sound.trackOptions = trackOptionsOf(tracks);
    sound.trackNumbers = choice.tracks.empty() ? sound.trackOptions.front().tracks : choice.tracks;
    sound.tracks = chooseTracks(tracks, sound.trackNumbers);
    sound.tracks.pair = separatePair ? separatePair : sound.tracks.pair;

    std::vector<Warning> damage;
    const SignalSurvey survey = surveyExcerpts(sound.tracks, damage);
    info.warnAll(damage);
    if (choice.tracks.empty() && !separatePair && sound.tracks.pair &&
        sound.tracks.pair->role != Role::HeadLocked) {
        settleUnmarkedPair(survey, sound, info);
    }
    settleReading(choice, survey, sound);
    for (const TrackInfo& track : sound.tracks.all()) {
        info.warnAll(track.warnings);
    }
    for (const TrackInfo& track : tracks) {
        if (!track.obstacle.empty()) {
            info.warn({"unplayable-track", track.obstacle + " Another track is played instead."});
        }
    }
    info.sound = sound;
    raiseDoubts(survey, choice, info);
}

} // namespace periphon
