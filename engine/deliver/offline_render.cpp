#include "engine/deliver/offline_render.h"

#include "engine/base/progress.h"
#include "engine/platform/realtime.h"
#include "engine/read/source_filter.h"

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

ChannelMix placesInFile(int outputs, const SpeakerRig* rig) {
    ChannelMix placing{outputs, rig != nullptr ? rig->fileChannels() : 2};
    for (int index = 0; index < outputs; ++index) {
        placing.routes.push_back({index, rig != nullptr ? rig->speakers[index].channel : index});
    }
    return placing;
}

class ChainStage final : public BlockFilter {
public:
    ChainStage(std::unique_ptr<FieldSource> input, std::unique_ptr<Chain> chain, const SpeakerRig* rig,
               bool removesDecoderDelay)
        : BlockFilter(std::move(input)), chain_(std::move(chain)),
          placing_(placesInFile(chain_->outputs(), rig)),
          early_(removesDecoderDelay ? chain_->delayFrames() : 0) {}

    FieldShape shape() const override { return {}; }
    int channels() const override { return placing_.outputs; }

private:
    ConstAudioView nextBlock() override {
        const ScopedNoDenormals noDenormals;
        if (!compensated_) {
            compensated_ = compensateAidsDelay(source(), 0, *chain_);
            padded_.emplace(*compensated_, early_);
        }
        for (;;) {
            const int count = padded_.value().read(field_.view());
            const int skipped = std::min(count, early_);
            early_ -= skipped;
            chain_->process(field_.view().first(count), outputs_.view().first(count));
            placing_.apply(outputs_.view().first(count), placed_.view().first(count));
            if (count == 0 || skipped < count) {
                return placed_.view().slice(skipped, count - skipped);
            }
        }
    }

    std::unique_ptr<Chain> chain_;
    ChannelMix placing_;
    int early_; // frames of the output that are still to be left out
    std::unique_ptr<FieldSource> compensated_;
    std::optional<WithSilenceAfter> padded_;
    AudioBuffer field_{source().channels(), kStreamingBlockFrames};
    AudioBuffer outputs_{placing_.inputs, kStreamingBlockFrames};
    AudioBuffer placed_{placing_.outputs, kStreamingBlockFrames};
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

std::unique_ptr<FieldSource> throughChain(std::unique_ptr<FieldSource> source, std::unique_ptr<Chain> chain,
                                          const SpeakerRig* rig, bool removesDecoderDelay) {
    return std::make_unique<ChainStage>(std::move(source), std::move(chain), rig, removesDecoderDelay);
}

} // namespace periphon
