// The single checks. Each may wait for a server that never answers.
#pragma once

#include "app/features/doctor/diagnosis.h"
#include "engine/device/sound_output.h"

namespace periphon {

Diagnoses checkVersions();
/// The display, OpenGL and hardware decoding; of `film`, unless that is empty. It needs a QGuiApplication.
Diagnoses checkGraphics(const QString& film);
Diagnoses checkSoundServer();
Diagnoses checkJack();
/// Plays silence on the device for a moment.
Diagnoses checkSoundDevice(const DeviceChoice& choice);
/// Checks a stream that is playing already. `grantedBy` names the service that raised its priority, if known.
Diagnoses checkSoundStream(const OutputStatus& status, const QString& grantedBy = {});
Diagnoses checkHeadset();
Diagnoses checkBluetooth();
Diagnoses checkSerialPorts();

} // namespace periphon
