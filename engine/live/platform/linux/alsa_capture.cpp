#include "engine/base/c_handle.h"
#include "engine/base/trouble.h"
#include "engine/live/capture.h"
#include "engine/platform/realtime.h"

#include <alsa/asoundlib.h>
#include <cstring>

namespace periphon {
namespace {

constexpr snd_pcm_uframes_t kPeriodFrames = 256;

class AlsaInput {
public:
    AlsaInput(std::string name, InputRing& ring)
        : name_(std::move(name)), ring_(ring), channels_(ring.channels()) {
        snd_pcm_t* pcm = nullptr;
        const int error = snd_pcm_open(&pcm, name_.c_str(), SND_PCM_STREAM_CAPTURE, SND_PCM_NONBLOCK);
        check(error,
              error == -ENOENT ? "is not there. \"periphon devices\" lists the inputs" : "cannot be opened");
        pcm_.reset(pcm);
        configure();
        bytes_.resize(4 * kPeriodFrames * channels_);
        check(snd_pcm_start(pcm), "does not start");
    }

    /// Waits a moment at most. Returns whether anything came.
    bool pass() {
        snd_pcm_wait(pcm_.get(), 20);
        const auto count = static_cast<int>(snd_pcm_readi(pcm_.get(), bytes_.data(), kPeriodFrames));
        if (count > 0) {
            ring_.write(count,
                        [this](int frame, int channel) { return sample(frame * channels_ + channel); });
        } else if (count < 0 && count != -EAGAIN) {
            check(snd_pcm_recover(pcm_.get(), count, 1), "has gone");
            snd_pcm_start(pcm_.get());
        }
        return count > 0;
    }

    void check(int error, const std::string& fault) const {
        if (error < 0) {
            throw InputError(
                "The input \"" + name_ + "\" " + fault +
                (error == -ENOENT || error == -EINVAL ? "" : std::string(": ") + snd_strerror(error)) + ".");
        }
    }

private:
    void configure() {
        snd_pcm_t* pcm = pcm_.get();
        snd_pcm_hw_params_t* setup = nullptr;
        check(snd_pcm_hw_params_malloc(&setup), "cannot be set up");
        const CHandle<snd_pcm_hw_params_t, snd_pcm_hw_params_free> owner(setup);
        check(snd_pcm_hw_params_any(pcm, setup), "cannot be set up");
        check(snd_pcm_hw_params_set_access(pcm, setup, SND_PCM_ACCESS_RW_INTERLEAVED),
              "cannot be read; try it as plughw");
        for (const snd_pcm_format_t format : {SND_PCM_FORMAT_S16, SND_PCM_FORMAT_S32, SND_PCM_FORMAT_FLOAT}) {
            format_ = snd_pcm_hw_params_test_format(pcm, setup, format) == 0 ? format : format_;
        }
        check(snd_pcm_hw_params_set_format(pcm, setup, format_),
              "has no usual sample format; try it as plughw");
        // A card may open only with all of its channels; the first are then taken.
        check(snd_pcm_hw_params_set_channels_min(pcm, setup, &channels_),
              "has fewer than " + std::to_string(ring_.channels()) + " channels");
        snd_pcm_hw_params_set_channels_first(pcm, setup, &channels_);
        unsigned rate = 48000;
        snd_pcm_uframes_t period = kPeriodFrames;
        snd_pcm_uframes_t buffer = 32 * kPeriodFrames;
        snd_pcm_hw_params_set_rate_resample(pcm, setup, 0);
        snd_pcm_hw_params_set_rate_near(pcm, setup, &rate, nullptr);
        snd_pcm_hw_params_set_period_size_near(pcm, setup, &period, nullptr);
        snd_pcm_hw_params_set_buffer_size_near(pcm, setup, &buffer);
        check(snd_pcm_hw_params(pcm, setup), "cannot be set up");
        ring_.setSampleRate(static_cast<int>(rate));
    }

    template <typename Stored>
    float stored(std::size_t index) const {
        Stored value;
        std::memcpy(&value, &bytes_[index * sizeof value], sizeof value);
        return static_cast<float>(value);
    }

    float sample(std::size_t index) const {
        return format_ == SND_PCM_FORMAT_FLOAT ? stored<float>(index)
               : format_ == SND_PCM_FORMAT_S32 ? stored<std::int32_t>(index) / 0x1p31F
                                               : stored<std::int16_t>(index) / 0x1p15F;
    }

    std::string name_;
    InputRing& ring_;
    unsigned channels_;
    snd_pcm_format_t format_ = SND_PCM_FORMAT_S16;
    std::vector<char> bytes_;
    CHandle<snd_pcm_t, snd_pcm_close> pcm_;
};

} // namespace

void captureFromAlsa(const InputSpec& spec, InputRing& ring, const CaptureWatch& watch) {
    const ScopedRealtimePriority priority;
    AlsaInput input(spec.device, ring);
    for (Clock::time_point heardAt = Clock::now(); watch(ring.channels());) {
        heardAt = input.pass() ? Clock::now() : heardAt;
        if (Clock::now() > after(heardAt, 3)) {
            input.check(-ETIMEDOUT, "has stopped responding");
        }
    }
}

std::vector<std::string> alsaInputNames() {
    std::vector<std::string> names;
    void** hints = nullptr;
    if (snd_device_name_hint(-1, "pcm", &hints) < 0) {
        return names;
    }
    for (void** hint = hints; *hint != nullptr; ++hint) {
        const CHandle<char, std::free> name(snd_device_name_get_hint(*hint, "NAME"));
        const CHandle<char, std::free> way(snd_device_name_get_hint(*hint, "IOID"));
        const std::string text = name ? name.get() : "";
        // The rest are converters, or layouts for speakers.
        if ((!way || std::string_view(way.get()) == "Input") &&
            (text.starts_with("hw:") || text == "pulse" || text == "pipewire")) {
            names.push_back(text);
        }
    }
    snd_device_name_free_hint(hints);
    return names;
}

} // namespace periphon
