#pragma once

#include <alsa/asoundlib.h>

namespace periphon {

/// Takes a device out of this process's copy of ALSA's configuration, for as long as it lives.
class HiddenAlsaDevice {
public:
    explicit HiddenAlsaDevice(const char* name) {
        if (snd_config_update_ref(&configuration_) < 0 ||
            snd_config_search(configuration_, "pcm", &devices_) < 0 ||
            snd_config_search(devices_, name, &hidden_) < 0 || snd_config_remove(hidden_) < 0) {
            hidden_ = nullptr;
        }
    }
    ~HiddenAlsaDevice() {
        if (hidden_ != nullptr && snd_config_add(devices_, hidden_) < 0) {
            snd_config_delete(hidden_);
        }
        if (configuration_ != nullptr) {
            snd_config_unref(configuration_);
        }
    }
    HiddenAlsaDevice(const HiddenAlsaDevice&) = delete;
    HiddenAlsaDevice& operator=(const HiddenAlsaDevice&) = delete;

private:
    snd_config_t* configuration_ = nullptr;
    snd_config_t* devices_ = nullptr;
    snd_config_t* hidden_ = nullptr;
};

} // namespace periphon
