#pragma once

#include "engine/read/source_filter.h"

namespace periphon {

/// For sound that is written to a file or measured. Playback continues with silence when a file is
/// overwritten. That silence must not be delivered, so this `read` throws InputError instead.
class UnbrokenSource final : public SourceFilter {
public:
    using SourceFilter::SourceFilter;

    int read(AudioView out) override {
        const int count = source().read(out);
        for (const Warning& warning : warnings()) {
            if (warning.code == "being-replaced") {
                throw InputError(warning.message + " Try again then.");
            }
        }
        return count;
    }
};

} // namespace periphon
