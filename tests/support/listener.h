// A chain with its listening aids, run over a whole sound.
#pragma once

#include "engine/decode/binaural_decoder.h"
#include "engine/deliver/offline_render.h"
#include "engine/dsp/levels.h"
#include "engine/measure/loudness_meter.h"
#include "hrir/heads.h"
#include "tests/support/oracles.h"
#include "tests/support/signals.h"

#include <numeric>

namespace periphon::test {

/// It falls from 800 Hz on, as most real sound does.
inline Samples dullNoise(int frames, unsigned seed = 1) {
    Samples sound = noise(frames, seed);
    std::partial_sum(sound.begin(), sound.end(), sound.begin(),
                     [](float last, float next) { return 0.9F * last + 0.1F * next; });
    return sound;
}

inline std::unique_ptr<Decoder> kemarAt(int order) {
    return std::make_unique<BinauralDecoder>(designFor({Head::Kemar}, order, kRate)->filters, 128);
}

inline std::unique_ptr<Sharpening> kemarSharpening(int order) {
    return std::make_unique<Sharpening>(order, kMaxOrder, kRate, kemarAt(order), kemarAt(kMaxOrder));
}

/// From `start` on, with the delay of any sharpening taken out.
inline AudioBuffer heardThrough(Chain& chain, const AudioBuffer& sound, FieldShape shape,
                                int blockFrames = 128, int start = 0) {
    MemorySource source(sound, shape);
    source.seek(start);
    const AudioBuffer ahead = readAll(*compensateAidsDelay(source, start, chain), sound.frames());
    AudioBuffer out(chain.outputs(), ahead.frames());
    for (int done = 0; done < out.frames(); done += blockFrames) {
        const int count = std::min(blockFrames, out.frames() - done);
        chain.process(ahead.view().slice(done, count), out.view().slice(done, count));
    }
    return out;
}

/// Sharpened sound keeps the linear decoder's loudness, which is not the truth's.
inline double errorAtEqualLevel(ConstAudioView ears, ConstAudioView truth) {
    const auto energyOfBoth = [](ConstAudioView some) {
        return energyOf(some.channel(0)) + energyOf(some.channel(1));
    };
    AudioBuffer levelled(2, ears.frames());
    for (int ear = 0; ear < 2; ++ear) {
        addScaled(ears.channel(ear), static_cast<float>(std::sqrt(energyOfBoth(truth) / energyOfBoth(ears))),
                  levelled.channel(ear));
    }
    return errorDecibels(levelled.view(), truth);
}

inline double lufsAtTheEars(const AudioBuffer& ears) {
    AudioBuffer sound(3, ears.frames());
    copy(ears.view(), sound.view().channelRange(1, 2));
    LoudnessMeter meter({0, true}, kRate, LoudnessMeter::Span::File);
    meter.add(sound.view());
    return meter.reading().integrated;
}

} // namespace periphon::test
