#include "engine/playback/offline_render.h"

#include "engine/playback/chain.h"
#include "engine/system/realtime.h"

namespace periphon {

bool renderToFile(FieldSource& source, std::unique_ptr<Decoder> decoder, const SpeakerRig* rig,
                  const Orientation& head, PendingFile& output, const ProgressCallback& progress) {
    const ScopedNoDenormals noDenormals;
    Chain chain(source.shape(), source.sampleRate(), std::move(decoder));
    chain.look(head);
    ChannelMix placing{chain.outputs(), rig != nullptr ? rig->fileChannels() : 2};
    for (int index = 0; index < chain.outputs(); ++index) {
        placing.routes.push_back({index, rig != nullptr ? rig->speakers[index].channel : index});
    }
    AudioBuffer outputs(chain.outputs(), kStreamingBlockFrames);
    WavWriter writer(output, {.channels = placing.outputs,
                              .sampleRate = source.sampleRate(),
                              .speakerMask = rig != nullptr ? rig->channelMask : 0});
    const auto process = [&](ConstAudioView field, AudioView out) {
        chain.process(field, outputs.view().first(out.frames()));
        placing.apply(outputs.view().first(out.frames()), out);
    };
    return streamToFile(source, process, writer, progress);
}

} // namespace periphon
