#include "app/cli/shared_options.h"

#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/paths.h"
#include "app/programme/findings.h"
#include "app/programme/resuming.h"
#include "app/project/choice_text.h"
#include "app/project/project_file.h"
#include "engine/base/file_name.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/picture/picture_warnings.h"

#include <QFileInfo>
#include <QRegularExpression>

namespace periphon {
namespace {

constexpr const char* kFormats =
    "ambix, n3d, fuma, tbe, tbe-legacy, a-format, mach1, speakers, or a layout such as 7.1.2";
constexpr const char* kProjections =
    "equirectangular, vr180, cubemap, eac, dual-fisheye, fisheye, mesh, gopro or flat";
constexpr const char* kRooms = "none, control-room, living-room, cinema";
constexpr const char* kStereos = "mono, top-bottom or left-right";

QString targetNames() {
    QStringList names{"binaural"};
    std::ranges::transform(builtInRigNames(), std::back_inserter(names), QString::fromStdString);
    return names.join(", ");
}

QString optionsFor(const Offer& offer) {
    if (offer.turn) {
        return "--turn " + poseText(*offer.turn);
    }
    if (offer.offset) {
        return "--offset " + offsetText(*offer.offset);
    }
    if (offer.picture && !offer.picture->stereo) {
        return "in the window, or with --fresh";
    }
    if (offer.picture) {
        return "--projection " + keyText(offer.picture->projection) + " --stereo " +
               keyText(offer.picture->stereo);
    }
    const SoundChoice& choice = offer.choice;
    const QString order = choice.channelOrder ? " --channel-order " + keyText(choice.channelOrder) : "";
    return ((choice.interpretation    ? "--format " + interpretationText(choice.interpretation)
             : !choice.tracks.empty() ? "--track " + tracksText(choice.tracks)
                                      : "") +
            order)
        .trimmed();
}

/// The project that was named, with the earlier work on its film applied.
Project withEarlierWork(const Project& asked, const Arguments& arguments) {
    const Settings settings;
    const Resumption resumption = resume(asked, settings.workFolder(), settings.fileMemory());
    if (!resumption.trouble.isEmpty()) {
        throw InputError(resumption.trouble.toStdString() + " --fresh leaves the film's project out.");
    }
    Project project = resumption.project;
    if (const Project::OtherRender* used = project.usedRender()) {
        for (const QString option : {"turn", "mirror", "format", "track", "channel-order", "head-locked"}) {
            if (arguments.has(option)) {
                throw InputError("The project uses the finished mix " + quotedName(used->file) +
                                 ", which --" + option.toStdString() +
                                 " does not change. Give the sound with --audio instead.");
            }
        }
    }
    if (project.origin.isResumed) {
        const QString holdings = describe(project);
        printMessage(
            QString("The film's project %1 is applied, which gives %2. --fresh leaves it out.")
                .arg(quotedName(project.origin.keptIn).c_str(), holdings.isEmpty() ? "no change" : holdings));
    }
    return project;
}

} // namespace

std::filesystem::path fileOf(const Arguments& arguments, const QString& option, const QString& names) {
    const QFileInfo file(arguments.text(option));
    if (!file.exists() && !file.filePath().contains(QRegularExpression(R"(/|\.[A-Za-z]+$)"))) {
        throw UsageError(QString("--%1 takes %2 or a file, not \"%3\".").arg(option, names, file.filePath()));
    }
    return toPath(file.absoluteFilePath());
}

Options mediaOptions() {
    return {{"audio", "FILE", "take the sound from this file instead"},
            {"head-locked", "FILE", "add this mono or stereo file, which does not turn"},
            {"format", "FORMAT", kFormats},
            {"track", "N[+N...]", "the sound tracks to use; \"info\" lists them"},
            {"channel-order", "ORDER",
             "standard; stored, if a writer of Vorbis or ALAC kept them as they came; or youtube, for first "
             "order in 5.1"},
            {"offset", "TIME", "play the sound later (40ms, 2f) or earlier (-40ms)"},
            {"fresh", "", "leave out the film's project, and all that was chosen for it in the window"},
            {"demo", "", "use the built-in demo as MEDIA"}};
}

Options pictureOptions() {
    return {{"projection", "NAME", kProjections},
            {"stereo", "LAYOUT", kStereos},
            {"eye", "left|right", "which eye of a 3D picture to show"},
            {"fisheye-field", "DEGREES", "the angle that each fisheye circle holds, from 100 to 280"},
            {"pose", "on|off", "whether a pose tag levels the picture; on unless given"},
            {"colour", "bt709|bt601", "the picture's colour matrix, in place of its tag or the guess"}};
}

std::optional<Project> optionalProjectFrom(const Arguments& arguments) {
    MediaRequest request{
        toPath(arguments.file()),
        toPath(arguments.text("audio")),
        toPath(arguments.text("head-locked")),
        {arguments.choice("format", interpretationFromKey, kFormats),
         arguments.choice("track", fromText<tracksFromText>, "numbers from 1, such as 2 or 1+3")
             .value_or(std::vector<int>()),
         arguments.choice("channel-order", channelOrderFromKey, "standard, stored or youtube")},
        {arguments.choice("projection", projectionFromKey, kProjections),
         arguments.choice("stereo", stereoFromKey, kStereos),
         arguments.choice("eye", eyeFromKey, "left or right"),
         arguments.choice("fisheye-field", fromText<fisheyeFieldFromText>, "an angle from 100 to 280"), false,
         arguments.choice("pose", poseUseFromKey, "on or off"),
         arguments.choice("colour", matrixFromKey, "bt709 or bt601")},
        arguments.choice("offset", fromText<offsetFromText>, "a time of up to a day, such as 40ms or -2f")};
    if (arguments.has("demo")) {
        if (request != MediaRequest()) {
            throw UsageError("--demo takes no file, and nothing that is said of one.");
        }
        return Project{.isDemo = true, .recalls = !arguments.has("fresh")};
    }
    if (isProjectFile(arguments.file())) {
        Project project = readProject(request.media);
        overrideWith(project, project.request, request);
        return project;
    }
    if (request.media.empty()) {
        request.media = std::exchange(request.audio, {});
    }
    return request.media.empty() ? std::nullopt
                                 : std::optional(Project{request, false, !arguments.has("fresh")});
}

Project namedProjectFrom(const Arguments& arguments) {
    const std::optional<Project> project = optionalProjectFrom(arguments);
    if (!project) {
        throw UsageError("Name a file.");
    }
    return *project;
}

Project projectFrom(const Arguments& arguments) {
    Project project = namedProjectFrom(arguments);
    const MixEdit adjust = mixEditFrom(arguments);
    if (project.origin.isNamed || (!project.isDemo && project.recalls)) {
        project = withEarlierWork(project, arguments);
    }
    adjust(project.mix);
    return project;
}

Programme programmeFrom(const Arguments& arguments, const Project& project) {
    // The options are applied again, since a remembered rotation replaces the project's.
    Programme programme(project, Settings().fileMemory(), {}, mixEditFrom(arguments));
    if (const std::optional<PictureInfo>& picture = programme.info().picture;
        project.request.picture.projection == Projection::Mesh && !project.holdsWork() && picture &&
        !picture->layout.mesh) {
        throw InputError(quotedName(project.request.media) +
                         " has no mesh to follow. Choose another projection.");
    }
    return programme;
}

std::vector<Warning> advisedWarnings(const MediaInfo& info) {
    std::vector<Warning> warnings = info.warnings;
    for (Warning& warning : warnings) {
        if (const auto offer = info.offers.find(warning.code);
            offer != info.offers.end() && !offer->second.bedId && !offer->second.isForRoom) {
            warning.message +=
                " (" + offer->second.label + ": " + optionsFor(offer->second).toStdString() + ")";
        }
    }
    return warnings;
}

void tellOfSound(const Programme& programme, const Project& asked) {
    std::vector<Warning> warnings = advisedWarnings(programme.info());
    std::erase_if(warnings, concernsPicture);
    printWarnings(warnings);
    if (programme.info().sound && programme.info().sound->basis.isGuess()) {
        printMessage("The sound is not tagged; it is taken as " +
                     QString::fromStdString(describe(*programme.info().sound)) + ". --format changes that.");
    }
    const bool isTurned = programme.project().mix.turn != asked.mix.turn;
    if (programme.request().sound != asked.request.sound ||
        programme.request().offset != asked.request.offset || isTurned) {
        printMessage("What was chosen in the window is used: " + soundFindings(programme).join("; ") +
                     (isTurned ? "; " + describe(MixSettings{programme.mix().turn}) : "") +
                     ". --fresh ignores that.");
    }
}

void tellOfPicture(const Programme& programme) {
    std::vector<Warning> warnings = advisedWarnings(programme.info());
    std::erase_if(warnings, std::not_fn(concernsPicture));
    printWarnings(warnings);
    const std::optional<PictureInfo>& picture = programme.info().picture;
    if (picture && picture->isStill && picture->hasPoseTag && !picture->ignoresPoseTag) {
        printMessage("The photograph is levelled by its pose tag. --pose off changes that.");
    }
    if (picture && picture->matrix && picture->matrixBasis.isGuess()) {
        printMessage("The picture's colour is not tagged; it is taken as " +
                     QString::fromStdString(describe(*picture->matrix)) + ". --colour changes that.");
    }
}

Programme openForMeasuring(const Arguments& arguments) {
    const Project project = projectFrom(arguments);
    Programme programme = programmeFrom(arguments, project);
    programme.requireMix();
    tellOfSound(programme, project);
    return programme;
}

std::optional<Platform> platformFrom(const Arguments& arguments) {
    return arguments.choice("for", platformFromKey, "youtube, fb360, vlc or eclipsa");
}

Option codecOption() {
    return {"codec", "opus|flac|pcm", "of IAMF; opus unless given"};
}

SoundCoding iamfCodingFrom(const Arguments& arguments, bool writesIamf) {
    if (arguments.has("codec") && !writesIamf) {
        throw UsageError("--codec is only for IAMF (--as iamf, or --for eclipsa).");
    }
    return arguments.choice("codec", iamfCodingFromKey, "opus, flac or pcm").value_or(SoundCoding::Opus);
}

Options headOptions() {
    return {{"head", "NAME|FILE", "auto (youtube at 1st order, else kemar), youtube, kemar, or a SOFA file"},
            {"method", "NAME", "how filters are made from it: magls, magls-plain or rings"},
            {"head-eq", "diffuse|none", "even in tone with full bass, or exactly as measured"},
            {"stream-cut", "", "cut the youtube head at 16.4 kHz, as its stream is"}};
}

Option sharpenOption() {
    return {"sharpen", "", "hear first or second order more sharply, by finding its plane waves"};
}

void tellIfNotSharpened(const DecoderChoice& decoderChoice, int fieldOrder) {
    if (decoderChoice.sharpens && !decoderChoice.sharpensAt(fieldOrder)) {
        printMessage("--sharpen is for first and second order, so this sound is left as it is.");
    }
}

Options listeningOptions() {
    return Options{{"to", "NAME|FILE", targetNames() + ", or a layout, preset or filter matrix"},
                   {"virtual-speakers", "", "hear the speakers of --to on headphones"}} +
           headOptions() +
           Options{{"headphone-eq", "FILE", "an AutoEQ text file or an impulse response"},
                   sharpenOption(),
                   {"listening-room", "NAME|FILE",
                    QString("on headphones: ") + kRooms + ", or an ambisonic or SOFA room response"},
                   {"room-amount", "PERCENT", "of the listening room; 100 unless given"},
                   {"crossover", "HZ", "to a layout's subwoofer; 80 unless given, and 0 for none"},
                   {"matrix-order", "N", "the order of a filter matrix, which is otherwise guessed"},
                   {"order", "N", "listen at a lower order"}} +
           lookOptions();
}

Options lookOptions() {
    return {{"yaw", "DEGREES", "look left (+) or right (-)"},
            {"pitch", "DEGREES", "look up (+) or down (-)"},
            {"roll", "DEGREES", "lower the right ear (+) or the left (-)"}};
}

DecoderChoice decoderChoiceFrom(const Arguments& arguments, DecoderChoice defaults) {
    const std::string room = plainKey(arguments.text("listening-room"));
    const bool isForHeadphones =
        arguments.has("head") || arguments.has("headphone-eq") || (!room.empty() && room != "none");
    if (arguments.has("virtual-speakers") || arguments.has("to")) {
        defaults.virtualSpeakers =
            arguments.has("virtual-speakers") ? DecoderChoice::Virtual::Chosen : DecoderChoice::Virtual::No;
    }
    if (isForHeadphones && !arguments.has("virtual-speakers")) {
        defaults.speakers.clear();
    }
    if (arguments.has("to")) {
        const std::string key = plainKey(arguments.text("to"));
        const std::vector<std::string> names = builtInRigNames();
        defaults.speakers = key == "binaural" ? ""
                            : std::ranges::find(names, key) != names.end()
                                ? key
                                : utf8Of(fileOf(arguments, "to", targetNames()));
        defaults.tuning.reset();
    }
    HeadChoice& head = defaults.head;
    if (arguments.has("head")) {
        head.head = headFromKey(plainKey(arguments.text("head"))).value_or(Head::File);
        head.file = head.head == Head::File ? fileOf(arguments, "head", "auto, youtube, kemar") : head.file;
    }
    head.method =
        arguments.choice("method", methodFromKey, "magls, magls-plain or rings").value_or(head.method);
    head.eq = arguments.choice("head-eq", headEqFromKey, "diffuse or none").value_or(head.eq);
    head.streamCut = head.streamCut || arguments.has("stream-cut");
    defaults.headphoneEq =
        arguments.has("headphone-eq") ? toPath(arguments.text("headphone-eq")) : defaults.headphoneEq;
    defaults.crossoverHertz = arguments.number("crossover", 0, RoomTuning::kHighestCrossoverHertz);
    defaults.matrixOrder = arguments.integer("matrix-order", 1, kMaxOrder);
    defaults.maxOrder = arguments.integer("order", 1, kMaxOrder).value_or(defaults.maxOrder);
    defaults.sharpens = defaults.sharpens || arguments.has("sharpen");
    if (!room.empty()) {
        const bool isBuiltIn = std::ranges::count(kListeningRooms, room, &BuiltInRoom::name) > 0;
        defaults.listeningRoom.room = room == "none" ? ""
                                      : isBuiltIn    ? room
                                                     : utf8Of(fileOf(arguments, "listening-room", kRooms));
    }
    defaults.listeningRoom.percent =
        arguments.integer("room-amount", 0, 100).value_or(defaults.listeningRoom.percent);
    if (arguments.has("virtual-speakers") &&
        (defaults.speakers.empty() || (!room.empty() && room != "none"))) {
        throw UsageError(
            "--virtual-speakers needs speakers, such as --to 5.1, and takes no --listening-room.");
    }
    if (!defaults.speakers.empty() && isForHeadphones && !defaults.hasVirtualSpeakers()) {
        throw UsageError("--head, --headphone-eq and --listening-room are for headphones, but --to names "
                         "speakers. --virtual-speakers plays speakers on headphones.");
    }
    return defaults;
}

std::optional<Pose> lookFrom(const Arguments& arguments) {
    if (!arguments.has("yaw") && !arguments.has("pitch") && !arguments.has("roll")) {
        return std::nullopt;
    }
    const auto angle = [&](const char* option) {
        return Degrees(arguments.number(option, -kMostDegrees, kMostDegrees).value_or(0));
    };
    return Pose{angle("yaw"), angle("pitch"), angle("roll")};
}

} // namespace periphon
