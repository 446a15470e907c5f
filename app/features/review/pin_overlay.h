#pragma once

#include "app/widgets/mark_cache.h"
#include "video/view/overlay.h"

#include <QObject>
#include <functional>

namespace periphon {

struct ReviewFeature;
class SphereView;
struct Note;

/// Notes as numbered pins on the picture: with their text near their own time, and faint at other times. A
/// click goes to the note, and a drag moves it.
class PinOverlay final : public QObject, public Overlay {
public:
    /// `opened` is called when a pin has been clicked.
    PinOverlay(SphereView& view, ReviewFeature& feature, std::function<void()> opened);

    void addMarks(const View& view, std::vector<Mark>& marks) override;
    bool covers(const View& view, QPointF point) const override { return noteAt(view, point) != nullptr; }
    void press(const View& view, QPointF point) override;
    void drag(const View& view, QPointF point) override;
    void release() override;
    const Note* noteAt(const View& view, QPointF point) const;

private:
    /// The notes nearest to the playhead, sorted with the nearest last.
    std::vector<const Note*> shownNotes() const;

    ReviewFeature& feature_;
    std::function<void()> opened_;
    MarkCache cache_;
    qint64 paintedStep_ = 0;
    QPointF pressedAt_;
    QPointF grip_;
    bool hasMoved_ = false;
};

} // namespace periphon
