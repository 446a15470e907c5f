#include "app/cli/command.h"
#include "app/cli/console.h"
#include "engine/playback/device_stream.h"

#include <QJsonArray>
#include <QJsonObject>

namespace periphon {
namespace {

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
    if (arguments.has("json")) {
        printJson({{"outputs", outputs}});
    } else {
        printResult(lines.join('\n'));
    }
    return 0;
}

} // namespace

Command devicesCommand() {
    return {"devices", "[--json]", "Lists the sound devices.", {{"json", "", "print JSON"}}, 0, listDevices};
}

} // namespace periphon
