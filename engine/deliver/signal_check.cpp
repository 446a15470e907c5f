#include "engine/deliver/damage.h"
#include "engine/deliver/delivery_check.h"
#include "engine/dsp/levels.h"
#include "engine/formats/info/describe.h"
#include "engine/measure/level_survey.h"
#include "engine/probe/sound/excerpts.h"
#include "engine/probe/sound/signal_clues.h"
#include "engine/read/track_set_reader.h"

#include <numeric>

namespace periphon {
namespace {

using Severity = Finding::Severity;

constexpr double kLoudnessTolerance = 2;
constexpr double kSafeTruePeak = -1 + 0.05; // with room for rounding

std::string numbered(const std::vector<std::string>& names) {
    return names.size() <= kMaxChannelsNamed
               ? listed(names)
               : listed({names.begin(), names.begin() + kMaxChannelsNamed}) + " (and more)";
}

/// Over the whole sound: each channel's energy, and how far each differs from each earlier one.
class ChannelTally {
public:
    explicit ChannelTally(int channels) : energies_(channels) {
        for (int later = 1; later < channels; ++later) {
            for (int earlier = 0; earlier < later; ++earlier) {
                twins_.push_back({earlier, later});
            }
        }
    }

    void add(ConstAudioView sound) {
        for (int channel = 0; channel < sound.channels(); ++channel) {
            energies_[channel] += energyOf(sound.channel(channel));
        }
        // Nearly all pairs drop out in the first block that sounds.
        std::erase_if(twins_, [&](Twins& twins) {
            twins.difference +=
                std::inner_product(sound.channel(twins.earlier).begin(), sound.channel(twins.earlier).end(),
                                   sound.channel(twins.later).begin(), 0.0, std::plus(),
                                   [](float a, float b) { return (a - b) * (a - b); });
            return twins.difference > 1e-3 * energies_[twins.earlier] + 1e-3;
        });
    }

    bool isDead(int channel) const { return energies_[channel] <= 1e-7 * std::ranges::max(energies_); }

    std::vector<std::string> dead() const {
        std::vector<std::string> numbers;
        for (int channel = 0; channel < std::ssize(energies_); ++channel) {
            if (isDead(channel)) {
                numbers.push_back(std::to_string(channel + 1));
            }
        }
        return numbers.size() < energies_.size() ? numbers : std::vector<std::string>();
    }

    std::vector<std::string> duplicated() const {
        std::vector<std::string> pairs;
        for (const Twins& twins : twins_) {
            if (!isDead(twins.earlier) && twins.difference < 1e-3 * energies_[twins.earlier]) {
                pairs.push_back(std::to_string(twins.earlier + 1) + " = " + std::to_string(twins.later + 1));
            }
        }
        return pairs;
    }

private:
    struct Twins {
        int earlier = 0;
        int later = 0;
        double difference = 0;
    };

    std::vector<double> energies_;
    std::vector<Twins> twins_;
};

void checkFormat(const SoundInfo& sound, const SignalSurvey& survey, Findings& findings) {
    const SoundFormat format = sound.interpretation.format;
    const bool hasWxyz =
        format == SoundFormat::Ambix || format == SoundFormat::N3d ||
        (format == SoundFormat::Fuma &&
         fumaLetters(sound.interpretation.fieldChannels(survey.channels())).starts_with("WXYZ"));
    if (const std::optional<SoundFormat> heard = formatByLevels(survey);
        hasWxyz && heard && heard != format) {
        findings.push_back({"wrong-format", Severity::Warning,
                            "The sound will be played as " + formatName(format) + ", but has the levels of " +
                                formatName(*heard) +
                                ". If that is what it is, sounds come from the wrong places.",
                            "Open it as " + formatName(*heard) + " (--format " + interpretationKey({*heard}) +
                                "), listen, and export it again."});
    }
}

bool checkChannels(const SoundInfo& sound, const ProgressCallback& progress, Findings& findings) {
    std::vector<Warning> damage;
    const SignalSurvey survey = surveyExcerpts(sound.tracks, damage);
    checkFormat(sound, survey, findings);
    const int channels = sound.interpretation.fieldChannels(sound.tracks.mainChannels());
    ChannelTally tally(channels);
    TrackSetReader reader(sound.tracks);
    AudioBuffer block(sound.tracks.channels(), TrackSetReader::kBlockFrames);
    for (double frames = 0; const int count = reader.read(block.view()); frames += count) {
        tally.add(block.view().first(count).channelRange(0, channels));
        if (!progress(frames / sound.tracks.sampleRate())) {
            return false;
        }
    }
    // One source that stays put rightly leaves some channels silent, and makes others alike.
    const bool isOneSource =
        channels >= 4 && isOneSteadySource(survey, sound.interpretation, sound.tracks.mainChannels());
    const Severity severity = isOneSource ? Severity::Info : Severity::Warning;
    const std::string remedy =
        isOneSource ? "That fits one source that stays put; if there should be more, check the routing."
                    : "Check the routing of the bounce, and make it again.";
    // TBE always has eight channels, of which a first-order mix fills four.
    const bool isFirstOrderTbe = sound.interpretation.format == SoundFormat::Tbe &&
                                 tally.dead() == std::vector<std::string>{"5", "6", "7", "8"};
    if (isFirstOrderTbe) {
        findings.push_back({"dead-channel", Severity::Info,
                            "Channels 5 to 8 are silent throughout, so the mix is of first order."});
    } else if (const std::vector<std::string> dead = tally.dead(); !dead.empty()) {
        findings.push_back(
            {"dead-channel", severity,
             (dead.size() == 1 ? "Channel " + dead[0] + " is" : "Channels " + numbered(dead) + " are") +
                 " silent throughout.",
             remedy});
    }
    if (const std::vector<std::string> twins = tally.duplicated(); !twins.empty()) {
        findings.push_back({"duplicated-channel", severity,
                            "Channels are the same throughout: " + numbered(twins) + ".", remedy});
    }
    return true;
}

void checkLevels(const Levels& levels, double target, Findings& findings) {
    const Loudness& loudness = levels.loudness;
    const std::string peak = "The true peak is " + decimal(loudness.truePeak) + " dB";
    const std::string limit = "Take it through the limiter with a ceiling of -1 dB (periphon master).";
    if (loudness.truePeak > 0 || levels.samplePeak > -0.001) {
        const std::string when =
            levels.firstOverSeconds ? ", first at " + decimal(*levels.firstOverSeconds) + " s" : "";
        findings.push_back({"overs", levels.samplePeak > 0 ? Severity::Error : Severity::Warning,
                            peak + ", so the sound clips" + when + ".", limit});
    } else if (loudness.truePeak > kSafeTruePeak) {
        findings.push_back(
            {"little-headroom", Severity::Info, peak + ", so lossy coding may clip it.", limit});
    }
    if (levels.samplePeak < -90) {
        findings.push_back({"silent", Severity::Error, "The sound is silent.", "Bounce it again."});
    } else if (std::isfinite(loudness.integrated) &&
               std::abs(loudness.integrated - target) > kLoudnessTolerance) {
        findings.push_back(
            {"loudness", Severity::Warning,
             "The loudness is " + decimal(loudness.integrated) + " A-LUFS, against a target of " +
                 decimal(target) + ".",
             "Bring it to the target with the limiter (periphon master --target " + decimal(target) + ")."});
    }
}

bool checkPictureForDamage(const PictureInfo& picture, const ProgressCallback& progress, Findings& findings) {
    try {
        return requireIntactPicture(picture, progress);
    } catch (const InputError& error) {
        const auto* refusal = dynamic_cast<const Refusal*>(&error);
        findings.push_back({"damaged-picture", Severity::Error,
                            refusal != nullptr ? refusal->fault() : error.what(),
                            "Copy or render it again."});
        return true;
    }
}

} // namespace

std::optional<Findings> checkDelivery(const MediaInfo& info, FieldSource* sound, const Delivery& delivery,
                                      const ProgressCallback& progress) {
    MediaInfo whole = info;
    Findings findings;
    const double duration = info.duration();
    const double afterPicture = info.picture ? 0.2 : 0;
    if (info.picture &&
        !checkPictureForDamage(*info.picture, partOf(progress, duration, 0, afterPicture), findings)) {
        return std::nullopt;
    }
    const bool hasChannels = info.sound && info.sound->hasField() &&
                             !info.sound->interpretation.isSpeakerFeeds() &&
                             !info.sound->tracks.main.front().path.empty();
    if (hasChannels && !checkChannels(*info.sound, partOf(progress, duration, afterPicture, 0.5), findings)) {
        return std::nullopt;
    }
    if (const TrackInfo* track = info.sound ? &info.sound->tracks.main.front() : nullptr;
        track != nullptr && track->iamf &&
        !checkIamfLoudness(*track, partOf(progress, duration, 0.5, 0.5), findings)) {
        return std::nullopt;
    }
    if (sound != nullptr) {
        const std::optional<Levels> levels = surveyLevels(*sound, partOf(progress, duration, 0.5, 1));
        if (!levels) {
            return std::nullopt;
        }
        checkLevels(*levels, delivery.targetLoudness, findings);
        whole.warnAll(sound->warnings());
    }
    const Findings labels = checkLabels(whole, delivery);
    findings.insert(findings.begin(), labels.begin(), labels.end());
    std::ranges::stable_sort(findings, {}, &Finding::severity);
    return findings;
}

} // namespace periphon
