#include "engine/deliver/offline_render.h"

#include "engine/platform/realtime.h"

namespace periphon {

namespace {

class WithSilenceAfter final : public FieldSource {
public:
    WithSilenceAfter(FieldSource& source, int frames) : source_(source), owed_(frames) {}

    FieldShape shape() const override { return source_.shape(); }
    int sampleRate() const override { return source_.sampleRate(); }
    void seek(std::int64_t frame) override { source_.seek(frame); }
    int read(AudioView out) override {
        const int count = source_.read(out);
        const int silent = std::min(owed_, out.frames() - count);
        silence(out.slice(count, silent));
        owed_ -= silent;
        return count + silent;
    }

private:
    FieldSource& source_;
    int owed_;
};

} // namespace

std::unique_ptr<FieldSource> compensateAidsDelay(FieldSource& source, std::int64_t position, Chain& chain) {
    const int frames = chain.aids().isAskedToSharpen() ? Sharpener::delayFramesAt(source.sampleRate()) : 0;
    AudioBuffer start(source.channels(), frames);
    const int count = frames > 0 ? source.read(start.view()) : 0;
    if (frames > 0) {
        chain.aids().setPosition(position);
        chain.process(start.view(), AudioBuffer(chain.outputs(), frames).view());
    }
    return std::make_unique<WithSilenceAfter>(source, count);
}

bool renderToFile(FieldSource& source, Chain& chain, const SpeakerRig* rig, PendingFile& output,
                  const ProgressCallback& progress, const DeliveryLabels& labels) {
    const ScopedNoDenormals noDenormals;
    ChannelMix placing{chain.outputs(), rig != nullptr ? rig->fileChannels() : 2};
    for (int index = 0; index < chain.outputs(); ++index) {
        placing.routes.push_back({index, rig != nullptr ? rig->speakers[index].channel : index});
    }
    AudioBuffer outputs(chain.outputs(), kStreamingBlockFrames);
    WavWriter writer(output, {.channels = placing.outputs,
                              .sampleRate = source.sampleRate(),
                              .speakerMask = rig != nullptr ? rig->channelMask : 0,
                              .labels = labels});
    const auto process = [&](ConstAudioView field, AudioView out) {
        chain.process(field, outputs.view().first(out.frames()));
        placing.apply(outputs.view().first(out.frames()), out);
    };
    return streamToFile(*compensateAidsDelay(source, 0, chain), process, writer, progress);
}

} // namespace periphon
