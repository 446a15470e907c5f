#include "app/cli/shared_options.h"

#include "app/paths.h"

namespace periphon {

Options sourceOptions() {
    return {{"audio", "FILE", "take the sound from this file instead"},
            {"demo", "", "use the built-in demo as MEDIA"}};
}

std::optional<Source> optionalSourceFrom(const Arguments& arguments) {
    const QString media = arguments.file();
    const QString audio = arguments.text("audio");
    if (arguments.has("demo")) {
        if (!media.isEmpty() || !audio.isEmpty()) {
            throw UsageError("Name a file or --demo, not both.");
        }
        return Source::demo();
    }
    if (media.isEmpty()) {
        return audio.isEmpty() ? std::nullopt : std::optional(Source{{toPath(audio)}});
    }
    return Source{{toPath(media), toPath(audio)}};
}

Source sourceFrom(const Arguments& arguments) {
    const std::optional<Source> source = optionalSourceFrom(arguments);
    if (!source) {
        throw UsageError("Name a file.");
    }
    return *source;
}

Options outputOptions() {
    return {{"output", "FILE", "the file to write", "o"}, {"force", "", "replace it if it exists"}};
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
    if (arguments.has("head")) {
        const std::optional<Head> head = headFromKey(arguments.text("head").toLower().toStdString());
        if (!head) {
            throw UsageError(
                QString("--head takes auto, youtube or kemar, not \"%1\".").arg(arguments.text("head")));
        }
        defaults.head = *head;
    }
    defaults.maxOrder = arguments.integer("order", 1, kMaxOrder).value_or(defaults.maxOrder);
    return defaults;
}

LookAngles lookFrom(const Arguments& arguments) {
    const auto angle = [&](const char* option) {
        return Degrees(arguments.number(option, -3600, 3600).value_or(0));
    };
    return {angle("yaw"), angle("pitch"), angle("roll")};
}

} // namespace periphon
