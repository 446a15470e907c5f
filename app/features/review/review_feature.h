#pragma once

#include "app/features/review/reviewing.h"
#include "app/project/saving.h"
#include "app/session/thumbnails.h"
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
    Settings& settings;
    Thumbnails& thumbnails;
    Reviewing reviewing{document, loader, playhead, gaze, bookmarking, notices, settings};

    void addTo(Shell& shell);
};

Panel* makeNotesPanel(const Shell& shell, ReviewFeature& feature);
/// Selects the note, and fills a context menu for it.
void fillNoteMenu(QMenu& menu, ReviewFeature& feature, const QString& id);
/// These dialogs copy the programme and delete themselves.
void showNotesDialog(QWidget& window, Notices& notices, const Programme& programme);
/// `view` is used if no look has been recorded. The HRTF of `listening` is offered as a choice; none of the
/// listening settings is applied by default.
void showFlatDialog(QWidget& window, Document& document, Notices& notices, const Programme& programme,
                    const Viewpoint& view, const DecoderChoice& listening);

} // namespace periphon
