#pragma once

#include "app/programme/decoder_choice.h"
#include "app/programme/programme.h"
#include "engine/base/pending_file.h"
#include "engine/base/progress.h"
#include "engine/deliver/export_plan.h"
#include "video/flat/frame_seeker.h"
#include "video/flat/view_sampler.h"
#include "video/picture/picture.h"

namespace periphon {

/// The demo's scene, or the grid for a sound with no picture. It may be made on any thread, and needs Qt's
/// fonts.
std::shared_ptr<Picture> drawnPicture(bool isDemo);

/// A programme's picture from any viewpoint at any time, on any thread. Throws InputError.
class Views {
public:
    explicit Views(const Programme& programme);

    QImage at(double seconds, const Viewpoint& viewpoint, QSize size);
    /// The time of the latest damage that decoding has passed over, if any.
    std::optional<double> damagedAt() const { return frames_ ? frames_->damagedAt() : std::nullopt; }

private:
    std::optional<FrameSeeker> frames_;
    FrameMapping mapping_;
    std::shared_ptr<Picture> drawn_;
    ViewSampler sampler_;
};

/// As PNG or JPEG, by the ending of its name. Throws InputError.
void writePicture(const QImage& picture, PendingFile& output);

struct FlatExportOptions {
    QSize size{1280, 720};
    std::optional<Viewpoint> fixedView; ///< in place of any that was recorded
    DecoderChoice decoderChoice;        ///< only its head is used
    bool sharpens = false;
    bool allowsDamage = false;
};

/// In and out points go first, then the stretch whose look was recorded, then the whole film.
std::pair<double, double> flatStretchOf(const Programme& programme, const FlatExportOptions& options);

/// Its HRTF, and whether it is sharpened. Nothing else of the user's listening goes into a flat video.
std::string describeFlatSound(const Programme& programme, const FlatExportOptions& options);
/// What a flat video keeps of the film besides picture and sound. It reads the film, and throws InputError.
Extras flatExtrasOf(const Programme& programme, const FlatExportOptions& options, ContainerType wrapping);

/// One view, as a picture. Returns what the user should know. Throws InputError, or a Refusal for damage.
std::vector<Warning> exportFlatPicture(const Programme& programme, const FlatExportOptions& options,
                                       double seconds, PendingFile& output);

/// What the reviewer saw and heard, as an ordinary video. Returns what the user should know, or nothing if it
/// was cancelled. Throws InputError, or a Refusal for damage.
std::optional<std::vector<Warning>> exportFlat(const Programme& programme, const FlatExportOptions& options,
                                               PendingFile& output, const ProgressCallback& progress);

} // namespace periphon
