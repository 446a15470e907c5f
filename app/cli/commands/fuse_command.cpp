#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/paths.h"
#include "tracker/motion/fusion.h"
#include "tracker/motion/sensor_log.h"

namespace periphon {
namespace {

void requireUnits(const std::vector<LoggedSample>& samples) {
    double gravity = 0;
    for (const LoggedSample& sample : samples) {
        gravity += sample.raw.acceleration.length() / static_cast<double>(samples.size());
    }
    if (gravity < 5 || gravity > 50) {
        throw InputError(
            QString("The mean acceleration is %1, so the log is not in m/s2 and rad/s. State its "
                    "units in the heading, as in \"gx (deg/s)\" and \"ax (g)\".")
                .arg(gravity, 0, 'g', 3)
                .toStdString());
    }
    const double span = samples.back().raw.seconds.value() - samples.front().raw.seconds.value();
    if (samples.size() > 1 &&
        !(span > 0 && span / static_cast<double>(samples.size() - 1) <= Fusion::kLongestStep)) {
        throw InputError("The rows have to be at most a quarter of a second apart, with t in seconds.");
    }
}

int fuse(const Arguments& arguments) {
    if (arguments.file().isEmpty()) {
        throw UsageError("Name a sensor log.");
    }
    const std::vector<LoggedSample> samples = readSensorLog(toPath(arguments.file()));
    requireUnits(samples);
    Fusion fusion;
    QString table = "t,qw,qx,qy,qz";
    for (std::size_t row = 0; row < samples.size(); ++row) {
        const std::size_t later =
            // The first row uses the second row's step.
            std::min(std::max<std::size_t>(row, 1), samples.size() - 1);
        const double step =
            later > 0 ? samples[later].raw.seconds.value() - samples[later - 1].raw.seconds.value() : 0;
        table += "\n" + QString::fromStdString(samples[row].time);
        for (const double part : fusion.update(samples[row].raw, samples[row].field, step).quaternion()) {
            table += "," + QString::number(part, 'f', 7);
        }
    }
    printResult(table);
    return 0;
}

} // namespace

Command fuseCommand() {
    return {"fuse",
            "LOG.csv",
            "Turns a raw sensor log into orientations.\nIt reads t,gx,gy,gz,ax,ay,az and any mx,my,mz "
            "(seconds, rad/s and m/s2,\nunless the heading says ms, deg/s or g), "
            "and prints t,qw,qx,qy,qz,\nfrom the sensor to east-north-up.",
            {},
            1,
            fuse};
}

} // namespace periphon
