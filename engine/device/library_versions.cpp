#include "engine/device/library_versions.h"

#include "engine/device/platform/sound_server.h"

#include <portaudio.h>

extern "C" {
#include <libavutil/avutil.h>
#include <libavutil/hwcontext.h>
}

namespace periphon {

std::string libraryVersions() {
    const PaVersionInfo& portAudio = *Pa_GetVersionInfo();
    return std::string("FFmpeg ") + av_version_info() + ", PortAudio " +
           std::to_string(portAudio.versionMajor) + "." + std::to_string(portAudio.versionMinor) + ", " +
           soundLibraryVersion();
}

std::string workingHardwareDecoder() {
    for (const AVHWDeviceType type : {AV_HWDEVICE_TYPE_VAAPI, AV_HWDEVICE_TYPE_CUDA}) {
        if (AVBufferRef* device = nullptr; av_hwdevice_ctx_create(&device, type, nullptr, nullptr, 0) == 0) {
            av_buffer_unref(&device);
            return av_hwdevice_get_type_name(type);
        }
    }
    return {};
}

} // namespace periphon
