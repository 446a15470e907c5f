#include "engine/probe/sound/youtube_order.h"

#include "engine/base/file_name.h"
#include "engine/probe/sound/cell_clues.h"
#include "engine/probe/sound/excerpts.h"

namespace periphon {
namespace {

/// The decoded channels that hold W, Y, Z and X.
const std::vector kYoutubePlaces{2, 1, 4, 0};
constexpr int kLfePlace = 3;
constexpr int kRightSurroundPlace = 5;
constexpr double kHighestUploadedLevel = 3.6; // people also upload FuMa

/// How the two surround channels compare. A 5.1 mix uses both or neither.
enum class Surrounds { Silent, LeftAlone, Both };

Surrounds surroundsOf(double centre, double left, double right) {
    if (std::max(left, right) <= 1e-4 * centre) {
        return Surrounds::Silent;
    }
    return right < 1e-3 * left ? Surrounds::LeftAlone : Surrounds::Both;
}

/// Dialogue that spills from the centre into left and right looks like a wave from 45 degrees. An upmix of
/// stereo, which fills the surrounds too, looks like waves round that direction.
bool isLikeSpill(const CellClue& clue, Surrounds surrounds) {
    const Vector3 spill = Vector3{1, 0, 1}.normalised(); // Y, Z, X
    return clue.isDirect() &&
           clue.axes().dot(spill) > std::cos((surrounds == Surrounds::Both ? 20_deg : 10_deg).radians());
}

/// Whether a cell is a plane wave that speaker feeds are unlikely to imitate. Mixers do raise W.
bool isTellingWave(const CellClue& clue, Surrounds surrounds) {
    if (!clue.isDirect() || isLikeSpill(clue, surrounds)) {
        return false;
    }
    const Vector3 axes = clue.axes();
    const bool opposesW = std::min({axes.x, axes.y, axes.z}) < -0.35;
    return clue.level < 0.5 && (opposesW || clue.level > -0.5);
}

/// Surveys W, Y, Z and X, then the LFE and the right surround.
SignalSurvey surveyAsYoutube(const TrackInfo& track) {
    std::vector<int> places = kYoutubePlaces;
    places.insert(places.end(), {kLfePlace, kRightSurroundPlace});
    TrackSet set{{track}};
    set.main.front().unpacking = ChannelMix::picking(track.codedChannels, places);
    std::vector<Warning> damage; // the first survey has reported it
    return surveyExcerpts(set, damage);
}

/// Spares most sounds that are not such a field a second survey. The channels are as they are decoded.
bool hasLevelsOfYoutube(const SignalSurvey& survey) {
    const double level = decibelsOver(survey.power(0, 100) + survey.power(1, 100) + survey.power(4, 100),
                                      survey.power(2, 100));
    return surroundsOf(survey.power(2), survey.power(4), survey.power(kRightSurroundPlace)) ==
               Surrounds::LeftAlone ||
           std::abs(level) < 7;
}

/// A sound effect may also lie in the left surround alone, but the centre then does not follow it.
YoutubeVerdict verdictWithLeftSurroundAlone(const SignalSurvey& field, const CellClues& clues) {
    const Quartiles level = quartilesOf(clues, &CellClue::level);
    const bool hasWaves = shareWhere(clues, std::mem_fn(&CellClue::isDirected)) > 0.05;
    const bool isDiffuse = level.median < kHighestUploadedLevel && level.spread < 8 &&
                           std::min(field.power(1), field.power(3)) > 0.1 * field.power(2);
    if (level.median > 2 * kHighestUploadedLevel) {
        return YoutubeVerdict::Unlikely;
    }
    return hasWaves || isDiffuse ? YoutubeVerdict::Clear : YoutubeVerdict::Possible;
}

YoutubeVerdict verdictOnField(const SignalSurvey& field, const CellClues& clues, Surrounds surrounds) {
    if (surrounds == Surrounds::LeftAlone) {
        return verdictWithLeftSurroundAlone(field, clues);
    }
    const Quartiles level = quartilesOf(clues, &CellClue::level);
    const double telling =
        shareWhere(clues, [&](const CellClue& clue) { return isTellingWave(clue, surrounds); });
    const bool isSpill = surrounds == Surrounds::Both && shareWhere(clues, [&](const CellClue& clue) {
                                                             return isLikeSpill(clue, surrounds);
                                                         }) > 0.35;
    // In a field the level holds in every band and at every moment. In a film's mix it swings with the
    // dialogue.
    const bool isSteady = !isSpill && std::abs(level.median) < 1.5 && level.spread < 3.3;
    const bool areSurroundsUnequal =
        surrounds == Surrounds::Both && std::abs(decibelsOver(field.power(2), field.power(5))) > 5;
    if ((level.median < 1.9 && telling > 0.25) ||
        (isSteady && areSurroundsUnequal && std::abs(level.median) < 0.6 && level.spread < 2.7)) {
        return YoutubeVerdict::Clear;
    }
    return isSteady || telling > 0.1 ? YoutubeVerdict::Possible : YoutubeVerdict::Unlikely;
}

} // namespace

bool fitsYoutubeOrder(const TrackSet& set) {
    return set.main.size() == 1 && set.main.front().codedChannels == 6 && !set.main.front().iamf;
}

bool fitsYoutubeField(const ChannelInterpretation& interpretation) {
    return !interpretation.isSpeakerFeeds() && orderOf(interpretation, 4).has_value();
}

void takeYoutubeOrder(TrackSet& set) {
    TrackInfo& track = set.main.front();
    if (!fitsYoutubeOrder(set)) {
        throw UnfitChoice("YouTube's channel order needs one track of 6 channels, which " +
                          quotedName(track.path) + " does not have. It has " +
                          std::to_string(set.mainChannels()) + " in " + std::to_string(set.main.size()) +
                          (set.main.size() == 1 ? " track." : " tracks."));
    }
    track.unpacking = ChannelMix::picking(track.codedChannels, kYoutubePlaces);
    track.isInYoutubeOrder = true;
    track.interpretation.reset();
    track.hasWeakLabels = false;
    track.tag.clear();
    std::erase_if(track.warnings, [](const Warning& warning) {
        return warning.code == "unfit-tag" || warning.code == "unusual-channel-map" ||
               warning.code == "extra-channels";
    });
}

YoutubeVerdict judgeYoutubeOrder(const TrackSet& set, const SignalSurvey& survey) {
    using enum YoutubeVerdict;
    const TrackInfo& track = set.main.front();
    // Downloads are also converted to other codings, which keeps their order and drops their tags.
    const bool isAsServed = track.codec == "aac" && track.codesAnLfe;
    const bool isTagged = track.interpretation && !track.hasWeakLabels;
    if (!fitsYoutubeOrder(set) || track.isCinemaCoding() || (isTagged && !isAsServed) || survey.isLineUp()) {
        return Unlikely;
    }
    const bool isBoxOfFour = isAsServed && track.channelsInSa3d == 4;
    if (!isBoxOfFour && !track.unpacking && !hasLevelsOfYoutube(survey)) {
        return Unlikely;
    }
    const SignalSurvey field = surveyAsYoutube(track);
    const CellClues clues = informativeCluesOf(audibleCluesIn(field));
    if (clues.empty()) {
        return isBoxOfFour ? Clear : Unlikely;
    }
    const Surrounds surrounds = surroundsOf(field.power(0), field.power(2), field.power(5));
    // Where the first channel is too weak to be W, the standard order holds no field.
    const bool excludesStandardField = field.power(0) + field.power(1) > 1.2 * field.power(3);
    const bool fitsBox = isBoxOfFour && quartilesOf(clues, &CellClue::level).median < kHighestUploadedLevel;
    const YoutubeVerdict verdict = fitsBox ? Clear : verdictOnField(field, clues, surrounds);
    if (!isAsServed) {
        const bool hasSilentLfe = field.power(4) < 1e-4 * field.power(0);
        return verdict == Clear && surrounds == Surrounds::LeftAlone && hasSilentLfe && excludesStandardField
                   ? Clear
                   : Unlikely;
    }
    // A tag for six channels gives way only to a signal that it cannot describe.
    return isTagged && !excludesStandardField ? std::min(verdict, Possible) : verdict;
}

} // namespace periphon
