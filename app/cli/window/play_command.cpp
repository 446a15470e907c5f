#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/time_option.h"
#include "app/cli/tracker_options.h"
#include "app/cli/window/daw_and_show_options.h"
#include "app/platform/display.h"
#include "app/widgets/theme.h"
#include "app/window/features.h"
#include "app/window/kiosk_window.h"
#include "app/window/main_window.h"
#include "engine/platform/memory.h"
#include "engine/platform/realtime.h"
#include "video/view/sphere_view.h"

#include <QApplication>

#include <clocale>

namespace periphon {
namespace {

DeviceChoice withBufferFrom(const Arguments& arguments, const DeviceChoice& stored,
                            const Settings& settings) {
    if (arguments.has("buffer") ? plainKey(arguments.text("buffer")) == "auto"
                                : stored.automaticFrom.has_value()) {
        return {.name = stored.name, .automaticFrom = storedAutomaticBuffer(settings, stored.name)};
    }
    try {
        return {stored.name,
                arguments.integer("buffer", kSmallestBuffer, kLargestBuffer).value_or(stored.bufferFrames)};
    } catch (const UsageError& error) {
        throw UsageError(QString(error.what()) + " It also takes auto.");
    }
}

/// Runs until the user quits, and then saves. A thread that waits for a stalled drive cannot be ended, so the
/// process does not wait long for those that remain.
int runSession(Session& session) {
    static constexpr std::chrono::seconds kPatienceWithThreads{10};
    const int status = runUntilInterrupted();
    session.player.setPlaying(false);
    session.saving.finish();
    session.settings.flush();
    std::thread([status] {
        std::this_thread::sleep_for(kPatienceWithThreads);
        std::_Exit(status);
    }).detach();
    return status;
}

int play(const Arguments& arguments) {
    Settings settings;
    const std::optional<ShowPlan> show = showFrom(arguments);
    const DawChoice daw = dawFrom(arguments, storedDawChoice(settings));
    const std::optional<int> remotePort = arguments.integer("osc", 1, UINT16_MAX);
    const std::optional<Project> project =
        show ? std::nullopt : withRendersFrom(arguments, optionalProjectFrom(arguments));
    const auto adjust = mixEditFrom(arguments);
    DecoderChoice decoderChoice = decoderChoiceFrom(arguments, storedDecoderChoice(settings));
    decoderChoice.tuning = storedTuning(settings, decoderChoice.speakers);
    const std::optional<Pose> look = lookFrom(arguments);
    const Start start{.playing = !arguments.has("paused"),
                      .keepsView = look.has_value(),
                      .typed = TimeOption(arguments, "start").typed(),
                      .adjust = adjust};
    DeviceChoice device = storedDevice(settings);
    device.name = arguments.has("device") ? arguments.text("device").toStdString() : device.name;
    device = withBufferFrom(arguments, device, settings);
    TrackerChoice tracker = storedTrackerChoice(settings);
    tracker.setup = trackerSetupFrom(
        arguments, arguments.has("tracker") ? arguments.required("tracker") : QString(), tracker.setup);
    tracker.turnsPicture = tracker.turnsPicture || arguments.has("follow-head");
    if (arguments.has("send")) {
        tracker.target = arguments.choice("send", fromText<PoseTarget::fromText>, PoseTarget::kForms);
    }
    const auto inverted = invertedAxesFrom(arguments);
    if (!hasDisplay()) {
        throw InputError(noDisplayMessage().toStdString());
    }

    returnLargeBlocksWhenFreed();
    SphereView::prepareOpenGl();

    // Start the audio threads first. The device then opens while Qt starts, and these threads keep their
    // priority when yieldToSound lowers the threads that start later.
    Player player;
    SoundOutput output(player, device);
    std::string name = "periphon";
    std::array argv{name.data(), static_cast<char*>(nullptr)};
    int argc = 1;
    QApplication::setApplicationName("Periphon");
    Workers workers;
    std::optional<Loading> loading;
    if (project && !daw.takesSound) {
        loading = beginLoading(workers, {[project] { return ProjectWithStore{*project}; },
                                         settings.fileMemory(), settings.workFolder(), start, decoderChoice,
                                         output.status().sampleRate, device.bufferFrames});
    }
    yieldToSound();
    const QApplication application(argc, argv.data());
    std::setlocale(LC_NUMERIC, "C"); // Qt has just set the user's, and libmpv refuses to start with it
    applyTheme();

    Session session(player, workers, settings);
    Features features(session, output, device);
    const auto print = [](const Notice& notice) { printMessage(notice.text); };
    std::ranges::for_each(session.notices.all(), print);
    QObject::connect(&session.notices, &Notices::posted, print);
    features.monitor.decoding.startWith(decoderChoice);
    features.tracker.tracking.startWith(tracker, inverted);
    features.headset.viewing.setWanted(arguments.has("headset"));
    session.metering.showRadar(arguments.has("radar"));
    session.looping.set(arguments.has("loop") || settings.looping(), Remember::No);
    if (look) {
        session.gaze.set(Viewpoint{{}, look->roll}.facing({look->yaw, look->pitch.wrapped()}));
    }
    features.audition.comparing.setMatchesLoudness(arguments.has("match-loudness"));
    if (remotePort) {
        features.listenForOsc(*remotePort, tracker.setup.allowsNetwork);
    }
    features.audition.daw.use(daw);
    if (show) {
        KioskWindow kiosk(features, *show);
        QObject::connect(&kiosk, &KioskWindow::left, &application, [] { QCoreApplication::exit(0); });
        return runSession(session);
    }
    MainWindow window(features);
    if (loading) {
        session.loader.open(*loading);
    } else if (project) {
        session.loader.open(*project, start);
    } else if (daw.takesSound) {
        session.loader.open(Project(), {.playing = false, .adjust = adjust});
    }
    session.saving.offerRecovery();
    window.present(arguments.has("fullscreen"));
    return runSession(session);
}

} // namespace

Command playCommand() {
    const Options own{{"paused", "", "open without playing"},
                      {"loop", "", "play round and round"},
                      {"fullscreen", "", "fill the screen"},
                      {"radar", "", "show where the sound is"},
                      {"headset", "", "show the picture in a VR headset too, through OpenXR"},
                      {"start", "TIME", "begin at this time"},
                      {"device", "NAME", "the sound device, or part of its name"},
                      {"buffer", "auto|FRAMES",
                       "the sound buffer; auto, which grows if it must, unless changed in the window"},
                      {"tracker", "SPEC", QString(TrackerSpec::kForms) + "; or none"},
                      {"follow-head", "", "turn the picture with the tracker too"},
                      {"send", "TARGET", QString("send the orientation by OSC: ") + PoseTarget::kForms}};
    return {"",
            "[MEDIA] [options]",
            "Plays 360 video with ambisonic sound. Drag to look around, and the sound turns with you.",
            mediaOptions() + pictureOptions() + own + mixOptions() + trackerOptions() + dawAndShowOptions() +
                listeningOptions(),
            1,
            play};
}

} // namespace periphon
