// The volume, the decoder and the sound device in settings.ini.
#pragma once

#include "app/programme/decoder_choice.h"
#include "app/session/settings.h"
#include "engine/device/sound_output.h"

namespace periphon {

constexpr int kSmallestBuffer = 32;
constexpr int kLargestBuffer = 4096;

int storedVolumePercent(const Settings& settings);
void storeVolumePercent(Settings& settings, int percent);

DecoderChoice storedDecoderChoice(const Settings& settings);
void storeChanges(Settings& settings, const DecoderChoice& before, const DecoderChoice& after);
std::optional<RoomTuning> storedTuning(const Settings& settings, const std::string& speakers);

DeviceChoice storedDevice(const Settings& settings);
void storeDeviceName(Settings& settings, const std::string& name);
/// No value means an automatic buffer.
void storeBufferFrames(Settings& settings, std::optional<int> frames);
/// The size that the automatic buffer last had on this device. An empty name means the default device.
int storedAutomaticBuffer(const Settings& settings, const std::string& device);
void storeAutomaticBuffer(Settings& settings, const std::string& device, int frames);

} // namespace periphon
