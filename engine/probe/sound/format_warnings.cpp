#include "engine/probe/sound/format_warnings.h"

#include "engine/formats/info/describe.h"
#include "engine/probe/sound/channel_order.h"
#include "engine/probe/sound/format_detection.h"
#include "engine/probe/sound/raw_capsules.h"
#include "engine/probe/sound/signal_clues.h"

namespace periphon {
namespace {

using enum SoundFormat;

class FormatWarnings {
public:
    FormatWarnings(const SignalSurvey& survey, const FormatVerdict& verdict, const SoundChoice& choice,
                   MediaInfo& info)
        : survey_(survey), verdict_(verdict), choice_(choice), info_(info), sound_(info.sound.value()),
          format_(sound_.interpretation.format), channels_(sound_.tracks.mainChannels()) {}

    void addAll() {
        if (sound_.basis.isGuess() && verdict_.isRawArray) {
            info_.warn({"raw-capsules", "All " + std::to_string(channels_) +
                                            " channels are alike, which those of a sound field are not. " +
                                            rawArrayAdvice(channels_)});
        }
        warnOfSignalVerdict();
        warnOfFormat();
        warnOfSpeakerLabels();
        if (format_ == Speakers) {
            warnOfAmbiguousCount();
            return;
        }
        if (warnOfChannelOrder()) {
            return; // the levels of scrambled channels say nothing more
        }
        const bool destroyed = warnOfLfeLoss();
        const bool isLettered = sound_.tracks.main.front().isLettered;
        if (sound_.basis.kind != Basis::Kind::Tagged && !destroyed && !isLettered) {
            warnOfOutdatedChoice();
        }
        if (sound_.basis.isGuess() && !sound_.tracks.main.front().isInYoutubeOrder &&
            !(has("sounds-like-fuma") && hasSilentFumaHeight(survey_))) {
            warnOfDeadChannels(destroyed);
            warnOfAmbiguousCount();
        }
    }

private:
    bool has(const std::string& code) const {
        return std::ranges::count(info_.warnings, code, &Warning::code) > 0;
    }

    std::optional<Offer> offer(const ChannelInterpretation& wanted) const {
        const std::optional<ChannelInterpretation> interpretation = fitted(wanted, channels_);
        if (!interpretation || interpretation == sound_.interpretation) {
            return std::nullopt;
        }
        return Offer{"Play as " + describe(*interpretation, channels_),
                     {interpretation, choice_.tracks, choice_.channelOrder}};
    }

    /// The layout that the file tells; or else the likeliest, with an LFE if the fourth channel sounds like
    /// one.
    std::optional<Offer> offerOfSpeakers() const {
        const bool hasLfe = channels_ > 4 && (isDead(survey_, 3) || isLowPassed(survey_, 3));
        std::optional<Offer> found;
        for (const auto& [interpretation, choice] : interpretationOptionsOf(sound_.tracks)) {
            const SpeakerLayout layout = speakersOf(interpretation, channels_);
            if (!layout.empty() && (!found || (hasLfe && !layout[3]))) {
                found = {"Play as " + describe(interpretation, channels_),
                         {choice, choice_.tracks, choice_.channelOrder}};
                if (!hasLfe || !layout[3] || sound_.tracks.main.front().interpretation) {
                    break;
                }
            }
        }
        return found;
    }

    void warnOfSpeakerLabels() {
        const TrackInfo& track = sound_.tracks.main.front();
        const ChannelInterpretation labelled = track.interpretation.value_or(ChannelInterpretation());
        if (labelled.format != Speakers || track.isCinemaCoding() || track.iamf || channels_ < 4 ||
            choice_.interpretation) {
            return;
        }
        const std::optional<ChannelInterpretation> field = fitted({Ambix}, channels_);
        if (format_ != Speakers) {
            info_.warn(
                {"conflicting-tags", "The sound is " + describe(labelled, channels_) + " by " + track.tag +
                                         ", but has the levels of a sound field, and is played as one."},
                offerOfSpeakers());
        } else if (field && soundsLikeField(survey_, *field, channels_)) {
            info_.warn(
                {"sounds-like-ambix", "The sound is played as " + describe(sound_) + ", by " + track.tag +
                                          ", but has the levels of ambiX. If that is what it is, sounds now "
                                          "come from the wrong places."},
                offer(*field));
        }
    }

    /// Some channel counts are common for both fields and speaker layouts.
    void warnOfAmbiguousCount() {
        const std::string count = std::to_string(channels_);
        // Many feeds of one level are also like diffuse N3D.
        const bool isOtherwiseOffered = std::ranges::any_of(info_.offers, [this](const auto& each) {
            return each.first != "unclear-format" &&
                   (each.first != "sounds-like-n3d" || !has("unclear-format"));
        });
        if (sound_.basis.evidence != "its " + count + " channels" || isOtherwiseOffered) {
            return;
        }
        const std::string taken =
            "Nothing but their number says that these " + count + " channels are " + describe(sound_);
        if (const std::optional<ChannelInterpretation> fuma = fitted({Fuma}, channels_);
            format_ == Speakers && fuma && soundsLikeField(survey_, *fuma, channels_)) {
            info_.warn({"sounds-like-fuma", taken + ", and they have the levels of FuMa."}, offer(*fuma));
        } else if (format_ == Speakers && channels_ == 12) {
            info_.warn({"uncertain-order",
                        taken + ". They are taken in WAV's order, with the back pair before the sides."},
                       offer(interpretationFromKey("7.1.4-sides-first").value()));
        } else if (const std::optional<Offer> speakers = offerOfSpeakers();
                   speakers && format_ != Speakers && !verdict_.isRawArray &&
                   (format_ == Fuma || outweighsW())) {
            info_.warn({"could-be-speakers",
                        taken + ". If they are speaker feeds, sounds now come from the wrong places."},
                       speakers);
        }
    }

    /// Whether channels 2 to 4 are too strong against the first for the usual field formats.
    bool outweighsW() const {
        return !survey_.isLineUp() &&
               survey_.power(1) + survey_.power(2) + survey_.power(3) > 1.55 * survey_.power(0);
    }

    void warnOfFormat() {
        if (!sound_.hasField()) {
            info_.warn({"not-spatial", "The sound is " + describe(sound_) +
                                           ", so it is head-locked and will not turn. Export it as ambiX, "
                                           "with 4 or more channels."});
        } else if (format_ == AFormat) {
            info_.warn({"a-format",
                        "This is raw A-format. It is played without the microphone's own correction, so tone "
                        "and direction are rough. For a final check, convert it with the maker's software."});
        } else if (format_ == TbeLegacy) {
            info_.warn({"legacy-tbe", "TBE from before version 2.2 mixes two channels into one, so the "
                                      "height of sounds is wrong."});
        } else if (format_ == Speakers && sound_.basis.evidence == "its signal") {
            info_.warn({"sounds-like-surround",
                        "The sound has the levels of " + describe(sound_) +
                            ", so it plays from virtual speakers." +
                            (sound_.tracks.main[0].codesAnLfe
                                 ? " If it is a field after all, its coding has destroyed " +
                                       directionOfFourth(usualInterpretationOf(channels_).value().format) +
                                       " in the LFE slot."
                                 : "")},
                       offer(usualInterpretationOf(channels_).value()));
        } else if (format_ == Fuma && sound_.basis.kind == Basis::Kind::Chosen &&
                   !sound_.interpretation.withPair && (channels_ == 6 || channels_ == 11)) {
            info_.warn({"mixed-order", std::to_string(channels_) + " channels of FuMa are read as " +
                                           fumaLetters(channels_) +
                                           ". The last two could also be head-locked stereo."},
                       offer({Fuma, true}));
        }
        if (sound_.tracks.pair && sound_.interpretation.withPair) {
            info_.warn({"pair-replaced",
                        "The separate head-locked sound replaces the pair that came with the field."});
        }
    }

    static std::string directionOfFourth(SoundFormat format) {
        return format == Ambix || format == N3d ? "front/back"
               : format == AFormat              ? "one capsule"
               : format == Mach1                ? "the back right channel"
                                                : "up/down";
    }

    /// Returns whether the channels seem to be scrambled.
    bool warnOfChannelOrder() {
        if (choice_.channelOrder || !isReordered(sound_.tracks)) {
            return false;
        }
        const TrackInfo& track = sound_.tracks.main.front();
        const std::string codec = track.codec == "alac" ? "ALAC" : "Vorbis";
        const auto [heard, isScrambled] =
            format_ == Mach1 ? StoredOrder() : judgeStoredOrder(sound_.tracks, survey_);
        const bool offersFormat = heard && heard != sound_.interpretation && sound_.basis.isGuess();
        const Offer stored{
            "Use the stored order" + (offersFormat ? ", as " + describe(*heard, channels_) : ""),
            {offersFormat ? heard : choice_.interpretation, choice_.tracks, ChannelOrder::Stored}};
        info_.warn(
            {"uncertain-order",
             "Encoders of " + codec + " differ in the order in which they store " +
                 std::to_string(track.codedChannels) + " channels. The standard one is assumed" +
                 (isScrambled
                      ? ", but the levels fit only the order as it is stored, so sounds now come from the "
                        "wrong places."
                  : track.isFromLibsndfile ? ", but this file is from libsndfile, which does not follow it."
                                           : "; check that sounds come from the right places.")},
            stored);
        if (isScrambled && sound_.basis.isGuess()) {
            markFormatUnsettled("The sound is not tagged, and its levels do not fit " + formatName(format_) +
                                    " in " + codec + "'s standard order of channels.",
                                stored);
        }
        return isScrambled;
    }

    bool warnOfLfeLoss() {
        // A speaker's feed may rightly be silent.
        const bool destroyed = lostItsFourthChannel(survey_, sound_.tracks.main.front()) &&
                               (format_ != Mach1 || isLowPassed(survey_, 3));
        if (destroyed) {
            info_.warn(
                {"lfe-slot",
                 "The sound was coded as surround, which keeps only the bass of channel 4, the LFE slot: " +
                     directionOfFourth(format_) +
                     " was destroyed. Export it again as PCM, or as Opus with mapping family 2."},
                sound_.basis.isGuess() ? offerOfSpeakers() : std::nullopt);
        }
        return destroyed;
    }

    void markFormatUnsettled(const std::string& reason, const std::optional<Offer>& likeliest) {
        sound_.unsettledFormat = choice_.ignoresSignal ? "" : reason;
        info_.warn({"unclear-format",
                    reason + (choice_.ignoresSignal
                                  ? ""
                                  : " It plays, but is not delivered until you choose what it is.")},
                   likeliest.value_or(Offer{"Keep it as " + describe(sound_),
                                            {sound_.interpretation, choice_.tracks, choice_.channelOrder}}));
    }

    void warnOfSignalVerdict() {
        using enum FormatVerdict::Kind;
        const std::string played = formatName(format_);
        if (verdict_.kind == Unclear && sound_.basis.isGuess()) {
            markFormatUnsettled("The sound is not tagged, and its signal does not fit " + played +
                                    ", but does not show for certain what it is.",
                                verdict_.other ? offer(*verdict_.other) : offerOfSpeakers());
        }
        if (!verdict_.other || verdict_.other->format == Speakers ||
            (!sound_.basis.isGuess() && verdict_.kind != Clear)) {
            return;
        }
        const std::string code = "sounds-like-" + interpretationKey({verdict_.other->format});
        const std::string heard = formatName(verdict_.other->format);
        if (sound_.interpretationByCount) {
            info_.warn(
                {code, "The sound is not tagged. Its signal shows " + heard + ", so it is read as that."},
                offer(*sound_.interpretationByCount));
        } else {
            info_.warn({code, "The sound is read as " + played + ", but its signal " +
                                  (verdict_.kind == Clear ? "shows " : "could also be ") + heard +
                                  ". If that is what it is, sounds now come from the wrong places."},
                       offer(*verdict_.other));
        }
    }

    /// The file may have been replaced by plain ambiX since its format was chosen.
    void warnOfOutdatedChoice() {
        const bool hasWxyz =
            format_ == N3d ||
            (format_ == Fuma &&
             fumaLetters(sound_.interpretation.fieldChannels(channels_)).starts_with("WXYZ"));
        if (!choice_.interpretation || !hasWxyz || verdict_.kind != FormatVerdict::Kind::Fits ||
            formatByLevels(survey_) != Ambix) {
            return;
        }
        if (const std::optional<Offer> ambix = offer({Ambix, sound_.interpretation.withPair})) {
            info_.warn({"sounds-like-ambix", "The sound is played as " + formatName(format_) +
                                                 ", but has the levels of ambiX. If that is what it is, "
                                                 "sounds now come from the wrong places."},
                       ambix);
        }
    }

    void warnOfDeadChannels(bool fourthIsExplained) {
        std::vector<std::string> dead;
        std::vector<std::string> dull;
        const int count = sound_.interpretation.fieldChannels(channels_);
        if (count >= 4 && isOneSteadySource(survey_, sound_.interpretation, channels_)) {
            return;
        }
        for (int channel = 0; channel < count; ++channel) {
            if ((channel != 3 || !fourthIsExplained) &&
                (isDead(survey_, channel) || isLowPassed(survey_, channel))) {
                (isDead(survey_, channel) ? dead : dull).push_back(std::to_string(channel + 1));
            }
        }
        const auto subject = [](const std::vector<std::string>& numbers, const char* one,
                                const char* several) {
            return numbers.size() == 1
                       ? "Channel " + numbers[0] + one
                       : (numbers.size() > kMaxChannelsNamed ? std::to_string(numbers.size()) + " channels"
                                                             : "Channels " + listed(numbers)) +
                             several;
        };
        const std::optional<Offer> speakers =
            isDead(survey_, std::min(3, count - 1)) || !dull.empty() ? offerOfSpeakers() : std::nullopt;
        if (std::ssize(dead) == count) {
            info_.warn({"dead-channel",
                        "The field is silent wherever it was checked; only the head-locked pair sounds."},
                       speakers);
        } else if (!dead.empty()) {
            info_.warn(
                {"dead-channel", subject(dead, " is", " are") +
                                     " silent wherever the file was checked. Unless the mix has no sound in "
                                     "that direction, part of the field was lost in an export."},
                speakers);
        }
        if (!dull.empty()) {
            info_.warn({"low-passed-channel", subject(dull, " holds", " hold") +
                                                  " only bass. This may be surround with an LFE, or "
                                                  "a field that was once coded as surround."},
                       speakers);
        }
    }

    const SignalSurvey& survey_;
    const FormatVerdict& verdict_;
    const SoundChoice& choice_;
    MediaInfo& info_;
    SoundInfo& sound_;
    SoundFormat format_;
    int channels_;
};

} // namespace

void addFormatWarnings(const SignalSurvey& survey, const FormatVerdict& verdict, const SoundChoice& choice,
                       MediaInfo& info) {
    FormatWarnings(survey, verdict, choice, info).addAll();
}

} // namespace periphon
