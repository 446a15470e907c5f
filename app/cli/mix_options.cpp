#include "app/cli/mix_options.h"

#include "hrir/youtube_head.h"

namespace periphon {
namespace {

constexpr const char* kMirrors = "any of front-back, left-right and up-down";

std::optional<Overhang> overhangFrom(const Arguments& arguments) {
    if (arguments.has("cut-to-picture") && arguments.has("keep-overhang")) {
        throw UsageError("--cut-to-picture and --keep-overhang exclude each other.");
    }
    return arguments.has("cut-to-picture")  ? std::optional(Overhang::CutAll)
           : arguments.has("keep-overhang") ? std::optional(Overhang::Keep)
                                            : std::nullopt;
}

std::optional<Turn> turnFrom(const Arguments& arguments) {
    const auto pose =
        arguments.choice("turn", fromText<poseFromText>, "YAW,PITCH,ROLL in degrees, such as 30,0,0");
    const auto mirrored = arguments.choice("mirror", fromText<mirrorsFromText>, kMirrors);
    return pose || mirrored ? std::optional(Turn{pose.value_or(Pose()), mirrored.value_or(Turn().mirrored)})
                            : std::nullopt;
}

std::optional<YoutubeEq> eqFrom(const Arguments& arguments) {
    if (!arguments.has("youtube-eq") && !arguments.has("youtube-eq-wide")) {
        return std::nullopt;
    }
    youtubeAmbinaural(1, kUploadSampleRate); // says what is missing, in a build without that head
    return arguments.has("youtube-eq-wide") ? YoutubeEq::To22Kilohertz : YoutubeEq::To16Kilohertz;
}

std::function<void(LimiterSettings&)> limiterEditFrom(const Arguments& arguments) {
    const auto threshold = arguments.number("threshold", LimiterSettings::kLowestDecibels,
                                            LimiterSettings::kHighestThresholdDecibels);
    const auto ceiling = arguments.number("ceiling", LimiterSettings::kLowestDecibels, 0);
    const bool isAutomatic = plainKey(arguments.text("release")) == "auto";
    const auto release = isAutomatic ? std::nullopt
                                     : arguments.number("release", LimiterSettings::kShortestRelease,
                                                        LimiterSettings::kLongestRelease);
    if (targetFrom(arguments) && threshold) {
        throw UsageError("--target sets the threshold itself, so it cannot go with --threshold.");
    }
    return [=](LimiterSettings& limiter) {
        limiter.isOn = limiter.isOn || threshold || ceiling || release || isAutomatic;
        if (threshold || ceiling) { // either alone only limits, and adds no gain
            limiter.thresholdDecibels = threshold ? *threshold : *ceiling;
            limiter.ceilingDecibels = ceiling ? *ceiling : std::min(0.0, *threshold);
        }
        limiter.releaseMilliseconds = release.value_or(limiter.releaseMilliseconds);
        limiter.releasesAutomatically = isAutomatic || (!release && limiter.releasesAutomatically);
    };
}

} // namespace

Options turnOptions() {
    return {{"turn", "YAW,PITCH,ROLL", "move the sound: 30,0,0 carries it 30 degrees to the left"},
            {"mirror", "AXES", QString("before that, mirror ") + kMirrors}};
}

Options mixOptions() {
    return turnOptions() + Options{{"youtube-eq", "", "undo the colour of YouTube's head, up to 16 kHz"},
                                   {"youtube-eq-wide", "", "the same, up to 21.8 kHz"},
                                   {"threshold", "DB", "the limiter lets nothing pass this level"},
                                   {"ceiling", "DB", "and then lifts that level to this one"},
                                   {"release", "MS|auto", "from 20 to 1000; auto unless given"}};
}

Options lengthOptions() {
    return {{"cut-to-picture", "", "end with the picture, even where the recording is longer"},
            {"keep-overhang", "", "keep stems that run past the picture, which are otherwise cut"}};
}

Options deliveredMixOptions() {
    return mixOptions() + lengthOptions();
}

std::optional<double> targetFrom(const Arguments& arguments) {
    return arguments.number("target", Deliverable::kLowestTarget, 0);
}

Option targetOption() {
    return {"target", "A-LUFS", "reach this loudness through the limiter; -20 is usual"};
}

Option damageOption() {
    return {"allow-damage", "", "deliver from a damaged picture or sound, which is otherwise refused"};
}

MixEdit mixEditFrom(const Arguments& arguments) {
    return [turn = turnFrom(arguments), eq = eqFrom(arguments), overhang = overhangFrom(arguments),
            editLimiter = limiterEditFrom(arguments)](MixSettings& mix) {
        mix.turn = turn.value_or(mix.turn);
        mix.youtubeEq = eq.value_or(mix.youtubeEq);
        mix.overhang = overhang.value_or(mix.overhang);
        editLimiter(mix.limiter);
    };
}

} // namespace periphon
