// The kinds of delivery. Each maker throws InputError, or a Refusal, if the programme cannot be delivered so.
#pragma once

#include "app/delivery/delivery_job.h"
#include "app/programme/decoder_choice.h"
#include "engine/deliver/export_plan.h"

namespace periphon {

using JobHandle = std::unique_ptr<DeliveryJob>;

/// A tagged 360 video. Its container follows the name that it is prepared for.
JobHandle makeVideoJob(const Programme& programme, const ExportOptions& options,
                       std::optional<double> target = {});

/// IAMF with no picture.
JobHandle makeIamfJob(const Programme& programme, SoundCoding coding, std::optional<int> order,
                      std::optional<double> target = {});

struct FieldWavOptions {
    OutputFormat format = OutputFormat::Ambix;
    std::optional<int> order;
    WavDepth depth = WavDepth::Float32;
    HeadLockedPlace headLocked = HeadLockedPlace::Inside;
    std::optional<double> target;
    bool writesMix = true;
    bool writesStems = false; ///< the recording and each stem that is not muted, which add up to the mix
};
JobHandle makeFieldWavJob(const Programme& programme, const FieldWavOptions& options);

struct RenderOptions {
    DecoderChoice decoder;
    Orientation head;
    WavDepth depth = WavDepth::Float32;
    std::optional<double> target;
    bool removesDelay = false; ///< of the decoder's filters, such as the 21 ms of UHJ
};
/// A WAV file for headphones or for speakers.
JobHandle makeRenderJob(const Programme& programme, const RenderOptions& options);

} // namespace periphon
