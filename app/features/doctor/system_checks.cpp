#include "app/features/doctor/checks.h"

#include "engine/base/trouble.h"
#include "engine/device/library_versions.h"
#include "engine/write/h264_encoder.h"
#include "tracker/links/search.h"
#include "tracker/platform/bluetooth.h"

#include <QFileInfo>
#include <QSysInfo>
#include <QThread>

namespace periphon {

Diagnoses checkVersions() {
    Diagnoses found{
        {"versions", Diagnosis::Status::Ok,
         QObject::tr("Periphon %1, Qt %2, %3.").arg(PERIPHON_VERSION, qVersion(), libraryVersions().c_str())},
        {"system", Diagnosis::Status::Ok,
         QObject::tr("%1, Linux %2, %3, %4 cores.")
             .arg(QSysInfo::prettyProductName(), QSysInfo::kernelVersion().section('-', 0, 0),
                  QSysInfo::currentCpuArchitecture(), QString::number(QThread::idealThreadCount()))}};
    try {
        found << Diagnosis{"h264-encoder", Diagnosis::Status::Ok,
                           QObject::tr("Exports encode H.264 with %1.").arg(findH264Encoder())};
    } catch (const InputError& error) {
        found << Diagnosis{"h264-encoder", Diagnosis::Status::Warning, error.what()};
    }
    return found;
}

Diagnoses checkBluetooth() {
    const std::optional<Warning> trouble = bluetooth::readAdapter().trouble;
    return {{"bluetooth", trouble ? Diagnosis::Status::Warning : Diagnosis::Status::Ok,
             trouble ? QObject::tr("Only a Bluetooth head tracker needs it. %1").arg(trouble->message.c_str())
                     : QObject::tr("A Bluetooth adapter is switched on.")}};
}

Diagnoses checkSerialPorts() {
    const QList<FoundTracker> ports = serialPorts();
    for (const FoundTracker& port : ports) {
        if (const QFileInfo file(port.spec.target); !file.isReadable() || !file.isWritable()) {
            return {
                {"serial-ports", Diagnosis::Status::Warning,
                 QObject::tr(
                     "You may not use a serial port, which a wired head tracker needs. Join the group %1, "
                     "and log in again.")
                     .arg(file.group() == "uucp" ? "uucp" : "dialout")}};
        }
    }
    return {{"serial-ports", Diagnosis::Status::Ok,
             ports.isEmpty() ? QObject::tr("No serial device is plugged in.")
                             : QObject::tr("You may use all serial ports (%1).").arg(ports.size())}};
}

} // namespace periphon
