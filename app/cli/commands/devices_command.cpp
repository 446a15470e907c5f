#include "app/cli/command.h"
#include "app/cli/console.h"
#include "engine/device/device_list.h"
#include "engine/live/capture.h"
#include "tracker/links/search.h"

#include <QJsonArray>
#include <QJsonObject>

namespace periphon {
namespace {

SearchResult findTrackers(bool scans) {
    const ConsoleApplication application;
    SearchResult last;
    const TrackerSearch search(scans, [&](const SearchResult& result) {
        last = result;
        if (result.isFinished) {
            QCoreApplication::exit(0);
        }
    });
    if (!last.isFinished) {
        printMessage("Searching for Bluetooth devices…");
        runUntilInterrupted();
    }
    return last;
}

int listDevices(const Arguments& arguments) {
    const DeviceList list;
    QJsonArray outputs;
    QStringList lines{list.devices().empty() ? "No sound device was found." : "Sound devices, for --device:"};
    for (const DeviceInfo& device : list.devices()) {
        outputs << QJsonObject{{"name", device.name.c_str()},
                               {"system", device.system.c_str()},
                               {"channels", device.channels},
                               {"default", device.isDefault}};
        lines << QString("  %1  (%2, up to %3 channels%4)")
                     .arg(device.name.c_str(), device.system.c_str(), QString::number(device.channels),
                          device.isDefault ? ", the default" : "");
    }
    QJsonArray inputs{"jack"};
    lines << "Inputs, for --input:"
          << "  jack  (ports for a DAW to connect to, with JACK or PipeWire)";
    for (const std::string& name : alsaInputNames()) {
        inputs << name.c_str();
        lines << QString("  %1  (ALSA)").arg(name.c_str());
    }

    const SearchResult found = findTrackers(arguments.has("scan"));
    QJsonArray trackers;
    lines << (found.trackers.isEmpty() ? "No tracker was found." : "What may be a tracker, for --tracker:");
    for (const FoundTracker& tracker : found.trackers) {
        trackers << QJsonObject{
            {"spec", tracker.spec.text()}, {"name", tracker.name}, {"likely", tracker.isLikely}};
        lines << QString("  %1  (%2)").arg(tracker.spec.text(), tracker.name);
    }
    if (!found.bluetoothTrouble.isEmpty() || !arguments.has("scan")) {
        lines << (found.bluetoothTrouble.isEmpty()
                      ? "--scan also looks for Bluetooth devices that are not paired yet."
                      : found.bluetoothTrouble);
    }
    printReport(arguments, {{"outputs", outputs}, {"inputs", inputs}, {"trackers", trackers}},
                lines.join('\n'));
    return 0;
}

} // namespace

Command devicesCommand() {
    return {"devices",
            "[--scan] [--json]",
            "Lists the sound devices and the trackers.",
            {{"scan", "", "search for Bluetooth devices first, for 12 to 26 seconds"}, jsonOption()},
            0,
            listDevices};
}

} // namespace periphon
