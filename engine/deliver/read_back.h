// Verifies a delivery before it gets its final name. Everything here throws InputError on a mismatch.
#pragma once

#include "engine/deliver/export_plan.h"
#include "engine/write/sound_track.h"

namespace periphon {

class ReadBack {
public:
    /// Both arguments must outlive this object.
    ReadBack(const PendingFile& file, const WrittenSound& written);

    /// `evidence` is how the format must be known.
    void checkSoundTags(const char* evidence, FieldShape shape) const;
    void checkPictureTags(const PictureLayout& wanted) const;
    /// Checks the sound's length and each channel's level. Warns if lossy coding has lifted a peak past full
    /// scale. Returns false if it was cancelled.
    bool checkSound(SoundCoding coding, const ProgressCallback& progress,
                    std::vector<Warning>& warnings) const;
    /// For IAMF: measures the decoded loudness, and writes it into the file. Returns false if it was
    /// cancelled.
    bool stateLoudness(const ProgressCallback& progress) const;

private:
    void require(bool holds, const std::string& fault) const;

    const PendingFile& file_;
    const WrittenSound& written_;
    MediaInfo info_;
};

} // namespace periphon
