#pragma once

#include "engine/dsp/audio_buffer.h"

namespace periphon {

/// A matrix from some channels to others, held as its entries that are not zero.
struct ChannelMix {
    struct Route {
        int from = 0;
        int to = 0;
        double gain = 1;
    };

    int inputs = 0;
    int outputs = 0;
    std::vector<Route> routes;

    /// The channels from `first` on, as they are.
    static ChannelMix selecting(int inputs, int first, int count) {
        ChannelMix mix{inputs, count};
        for (int channel = 0; channel < count; ++channel) {
            mix.routes.push_back({first + channel, channel});
        }
        return mix;
    }

    /// These channels, in this order.
    static ChannelMix picking(int inputs, const std::vector<int>& channels) {
        ChannelMix mix{inputs};
        for (const int channel : channels) {
            mix.routes.push_back({channel, mix.outputs++});
        }
        return mix;
    }

    /// `in` and `out` do not overlap.
    void apply(ConstAudioView in, AudioView out) const {
        silence(out);
        for (const Route& route : routes) {
            addScaled(in.channel(route.from), static_cast<float>(route.gain), out.channel(route.to));
        }
    }
};

} // namespace periphon
