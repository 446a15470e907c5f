#pragma once

#include "app/features/review/reviewing.h"
#include "app/shell/shell.h"

namespace periphon {

/// Notes, in and out points, the recorded look, and their exports.
struct ReviewFeature {
    Document& document;
    Loader& loader;
    Playhead& playhead;
    Gaze& gaze;
    Bookmarking& bookmarking;
    Saving& saving;
    Notices& notices;
    Reviewing reviewing{document, loader, playhead, gaze, bookmarking, notices};

    void addTo(Shell& shell);
};

Panel* makeNotesPanel(ReviewFeature& feature);
/// These take the programme as it stands, and free themselves.
void showNotesDialog(QWidget& window, Notices& notices, const Programme& programme);
/// `view` serves if no look has been recorded, and `decoderChoice` for its head.
void showFlatDialog(QWidget& window, Notices& notices, const Programme& programme, const Viewpoint& view,
                    const DecoderChoice& decoderChoice);

} // namespace periphon
