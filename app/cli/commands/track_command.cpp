#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/tracker_options.h"
#include "app/features/tracking/tracker_settings.h"
#include "engine/base/timecode.h"
#include "tracker/connection.h"

#include <QCoreApplication>

namespace periphon {
namespace {

QString lineFor(const Orientation& pose) {
    const auto text = [](Degrees angle) {
        return QString::number(std::round(1000 * angle.value()) / 1000 + 0.0, 'f', 3);
    }; // never -0
    const Pose angles = pose.angles();
    return text(angles.yaw) + " " + text(angles.pitch) + " " + text(angles.roll);
}

int track(const Arguments& arguments) {
    const Settings settings;
    const TrackerSetup setup =
        trackerSetupFrom(arguments, arguments.file(), {.pin = storedTrackerChoice(settings).setup.pin});
    if (setup.spec.kind == TrackerSpec::Kind::None) {
        throw UsageError(QString("Name a tracker: %1.").arg(TrackerSpec::kForms));
    }
    const qint64 wanted = arguments.integer("count", 1, 1'000'000'000).value_or(0);
    const std::optional<double> seconds = arguments.number("duration", 0, kLongestSeconds);
    const auto inverted = invertedAxesFrom(arguments);
    const ConsoleApplication application;

    qint64 count = 0;
    TrackerStatus last;
    const auto print = [&](const Orientation& pose) {
        if (wanted == 0 || count < wanted) {
            printResult(lineFor(pose));
            if (++count == wanted) {
                QCoreApplication::exit(0);
            }
        }
    };
    const auto report = [&](const TrackerStatus& status) {
        for (const Warning& trouble : status.troubles) {
            if (std::ranges::count(last.troubles, trouble) == 0) {
                printMessage(QString::fromStdString(trouble.message));
            }
        }
        if (!status.protocol.isEmpty() && status.protocol != last.protocol) {
            printMessage("Reading " + status.name + ": " + status.protocol + ".");
        }
        // Wait for a tracker that has worked before. A tracker that was never reached is an error.
        if (count == 0 && status.state == TrackerStatus::State::Connecting && !status.troubles.empty()) {
            QCoreApplication::exit(1);
        }
        last = status;
    };
    const Connection connection(setup, storedCalibrations(settings),
                                {[](const HeadMotion& /*motion*/) {}, report, print}, inverted);
    if (seconds) {
        QTimer::singleShot(static_cast<int>(1000 * *seconds), [&] {
            if (count == 0) {
                printMessage("No reading came.");
            }
            QCoreApplication::exit(count == 0 ? 1 : 0);
        });
    }
    return runUntilInterrupted();
}

} // namespace

Command trackCommand() {
    const Options own{{"count", "N", "stop after this many readings"},
                      {"duration", "SECONDS", "stop after this long"}};
    return {"track",
            "SPEC [options]",
            QString("Prints a head tracker's yaw, pitch and roll, a line a reading.\nThey are in degrees, "
                    "and not re-centred. "
                    "SPEC is\n%1.")
                .arg(TrackerSpec::kForms),
            own + trackerOptions(),
            1,
            track};
}

} // namespace periphon
