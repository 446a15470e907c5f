#include "app/cli/window/daw_and_show_options.h"

#include "app/cli/mix_options.h"
#include "app/features/show/playlist.h"
#include "app/features/show/show_file.h"
#include "app/paths.h"
#include "app/session/settings.h"

namespace periphon {
namespace {

void refuseUnless(bool holds, const Arguments& arguments, const QStringList& options, const QString& reason) {
    for (const QString& option : options) {
        if (!holds && arguments.has(option)) {
            throw UsageError("--" + option + " " + reason + ".");
        }
    }
}

} // namespace

Options dawAndShowOptions() {
    return {{"compare", "FILE", "another render, for the number keys; give it once for each"},
            {"match-loudness", "", "bring the renders down to the quietest"},
            {"input", "DEVICE", "live sound: jack, jack:CLIENT[:BUS], or an ALSA name such as hw:Loopback,1"},
            {"channels", "N", "of the input; 0 takes only its LTC"},
            {"chase", "SPEC", QString("follow a DAW: ") + ChaseSpec::kForms},
            {"chase-start", "TIMECODE", "the DAW's time at the first frame"},
            {"chase-offset", "TIME", "show the picture later (40ms, 2f) or earlier (-40ms)"},
            {"osc", "PORT", "take /periphon/play, pause, seek, look, recentre, volume and card"},
            {"kiosk", "", "run MEDIA, a folder, a playlist or a show unattended; Ctrl+Alt+Shift+Q leaves"},
            {"title", "TEXT", "for the kiosk's card"},
            {"card", "SECONDS|wait", "how long it shows with no tracker; 5, or with --osc, wait for a cue"},
            {"idle", "SECONDS", "of stillness after which the headset counts as put down; 8"},
            {"max-volume", "PERCENT", "the kiosk's cap; 100"},
            {"audience", "", "show the wearer's view and the radar on a second screen"}};
}

std::optional<Project> withRendersFrom(const Arguments& arguments, std::optional<Project> project) {
    refuseUnless(project && !project->isDemo && !arguments.has("input"), arguments, {"compare"},
                 "needs a file to compare with");
    for (const QString& file : arguments.texts("compare")) {
        project.value().addRender(absolute(toPath(file.isEmpty() ? arguments.required("compare") : file)));
        refuseUnless(std::ssize(project->renders) < Project::kMostRenders, arguments, {"compare"},
                     QString("takes up to %1 files").arg(Project::kMostRenders - 1));
    }
    return project;
}

DawChoice dawFrom(const Arguments& arguments, DawChoice defaults) {
    refuseUnless(arguments.has("input"), arguments, {"channels"}, "is for --input");
    refuseUnless(arguments.has("chase"), arguments, {"chase-start", "chase-offset"}, "is for --chase");
    if (const std::optional<ChaseSpec> chase = ChaseSpec::fromText(arguments.text("chase"));
        arguments.has("chase")) {
        refuseUnless(chase.has_value(), arguments, {"chase"},
                     QString("takes %1, not \"%2\"").arg(ChaseSpec::kForms, arguments.text("chase")));
        defaults.chase = chase.value();
    }
    const auto timecode = [](const std::string& text) {
        const std::optional<Timecode> code = Timecode::fromText(text);
        return code && code->fits(120) ? code : std::nullopt;
    };
    defaults.start = arguments.choice("chase-start", timecode, "a timecode such as 01:00:00:00");
    defaults.offset = arguments.choice("chase-offset", fromText<offsetFromText>, "a time such as 40ms or -2f")
                          .value_or(defaults.offset);
    if (arguments.has("input")) {
        const int channels = arguments.integer("channels", 0, kMaxSoundChannels).value_or(4);
        defaults.takesSound = channels > 0;
        defaults.input = {arguments.required("input").toStdString(), channels > 0 ? channels : 4,
                          interpretationFromKey(plainKey(arguments.text("format")))};
        refuseUnless(channels > 0 || defaults.chase.kind == ChaseSpec::Kind::Ltc, arguments, {"channels"},
                     "may be 0 only with --chase ltc");
        refuseUnless(defaults.input.fittingInterpretation().has_value(), arguments, {"input"},
                     QString("cannot take %1 channels as %2")
                         .arg(channels)
                         .arg(arguments.has("format")
                                  ? arguments.text("format")
                                  : "ambiX, which has 4, 9, 16 … 64, and two more with head-locked stereo"));
    }
    return defaults;
}

std::optional<ShowPlan> showFrom(const Arguments& arguments) {
    const bool isSaved = isShowFile(arguments.file());
    refuseUnless(isSaved || arguments.has("kiosk"), arguments,
                 {"title", "card", "idle", "max-volume", "audience"}, "is for --kiosk");
    if (!isSaved && !arguments.has("kiosk")) {
        return std::nullopt;
    }
    refuseUnless(
        false, arguments,
        {"audio", "head-locked", "format", "track", "offset", "projection", "stereo", "eye", "turn", "mirror",
         "compare", "input", "chase", "start"},
        "does not go with --kiosk. Set the film up in the window, save it as a project, and show that");
    if (arguments.file().isEmpty() != arguments.has("demo")) {
        throw UsageError("--kiosk needs a film, a folder or a playlist; or --demo.");
    }
    ShowPlan plan = isSaved ? readShow(toPath(arguments.file())) : ShowPlan();
    plan.title = arguments.has("title") ? arguments.text("title") : plan.title;
    plan.hasAudience = plan.hasAudience || arguments.has("audience");
    plan.followsHead = arguments.has("follow-head") ? std::optional(true) : plan.followsHead;
    plan.adjust = mixEditFrom(arguments);
    plan.loudestPercent =
        arguments.integer("max-volume", 1, kLoudestVolumePercent).value_or(plan.loudestPercent);
    plan.idleSeconds = arguments.number("idle", 1, 3600).value_or(plan.idleSeconds);
    const bool waits =
        arguments.has("card") ? plainKey(arguments.text("card")) == "wait" : arguments.has("osc");
    plan.cardSeconds = waits                   ? std::nullopt
                       : arguments.has("card") ? arguments.number("card", 0, 3600)
                                               : plan.cardSeconds;
    plan.files = isSaved || arguments.has("demo") ? plan.files : readPlaylist(toPath(arguments.file()));
    return plan;
}

} // namespace periphon
