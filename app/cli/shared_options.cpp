#include "app/cli/shared_options.h"

#include "app/paths.h"
#include "app/session/choice_text.h"

namespace periphon {
namespace {

constexpr const char* kFormats = "ambix, n3d, fuma, tbe, tbe-legacy, a-format or speakers";
constexpr const char* kProjections = "equirectangular, vr180, cubemap, eac or flat";
constexpr const char* kStereos = "mono, top-bottom or left-right";

template <auto Parse>
auto fromText(const std::string& text) {
    return Parse(QString::fromStdString(text));
}

} // namespace

Options sourceOptions() {
    return {{"audio", "FILE", "take the sound from this file instead"},
            {"head-locked", "FILE", "add this mono or stereo file, which does not turn"},
            {"format", "FORMAT", kFormats},
            {"track", "N[+N...]", "the sound tracks to use; \"info\" lists them"},
            {"offset", "TIME", "play the sound later (40ms, 2f) or earlier (-40ms)"},
            {"fresh", "", "ignore what was chosen for the file in the window"},
            {"demo", "", "use the built-in demo as MEDIA"}};
}

Options pictureOptions() {
    return {{"projection", "NAME", kProjections},
            {"stereo", "LAYOUT", kStereos},
            {"eye", "left|right", "which eye of a 3D picture to show"}};
}

std::optional<Source> optionalSourceFrom(const Arguments& arguments) {
    MediaRequest request{
        toPath(arguments.file()),
        toPath(arguments.text("audio")),
        toPath(arguments.text("head-locked")),
        {arguments.choice("format", readingFromKey, kFormats),
         arguments.choice("track", fromText<tracksFromText>, "numbers from 1, such as 2 or 1+3")
             .value_or(std::vector<int>())},
        {arguments.choice("projection", projectionFromKey, kProjections),
         arguments.choice("stereo", stereoFromKey, kStereos),
         arguments.choice("eye", eyeFromKey, "left or right")},
        arguments.choice("offset", fromText<offsetFromText>, "a time of up to a day, such as 40ms or -2f")};
    if (arguments.has("demo")) {
        if (request != MediaRequest()) {
            throw UsageError("--demo takes no file, and nothing that is said of one.");
        }
        return Source::demo();
    }
    if (request.media.empty()) {
        request.media = std::exchange(request.audio, {});
    }
    return request.media.empty() ? std::nullopt
                                 : std::optional(Source{request, false, !arguments.has("fresh")});
}

Source sourceFrom(const Arguments& arguments) {
    const std::optional<Source> source = optionalSourceFrom(arguments);
    if (!source) {
        throw UsageError("Name a file.");
    }
    return *source;
}

std::vector<Warning> advisedWarnings(const MediaInfo& info) {
    std::vector<Warning> warnings = info.warnings;
    for (Warning& warning : warnings) {
        if (const auto offer = info.offers.find(warning.code); offer != info.offers.end()) {
            const SoundChoice& choice = offer->second.choice;
            warning.message += " (" + offer->second.label + ": " +
                               (choice.reading ? "--format " + readingKey(*choice.reading)
                                               : "--track " + tracksText(choice.tracks).toStdString()) +
                               ")";
        }
    }
    return warnings;
}

Options listeningOptions() {
    return {{"to", "binaural", "what you listen on; headphones are the only choice"},
            {"head", "NAME", "auto (youtube at 1st order, else kemar), youtube or kemar"},
            {"order", "N", "listen at a lower order"},
            {"yaw", "DEGREES", "look left (+) or right (-)"},
            {"pitch", "DEGREES", "look up (+) or down (-)"},
            {"roll", "DEGREES", "lower the right ear (+) or the left (-)"}};
}

Rendering renderingFrom(const Arguments& arguments, Rendering defaults) {
    if (arguments.has("to") && arguments.text("to") != "binaural") {
        throw UsageError(QString("--to takes binaural, not \"%1\".").arg(arguments.text("to")));
    }
    defaults.head = arguments.choice("head", headFromKey, "auto, youtube or kemar").value_or(defaults.head);
    defaults.maxOrder = arguments.integer("order", 1, kMaxOrder).value_or(defaults.maxOrder);
    return defaults;
}

std::optional<Pose> lookFrom(const Arguments& arguments) {
    if (!arguments.has("yaw") && !arguments.has("pitch") && !arguments.has("roll")) {
        return std::nullopt;
    }
    const auto angle = [&](const char* option) {
        return Degrees(arguments.number(option, -3600, 3600).value_or(0));
    };
    return Pose{angle("yaw"), angle("pitch"), angle("roll")};
}

} // namespace periphon
