#include "app/features/stems/key_strip.h"

#include "app/features/stems/stem_look.h"
#include "app/features/stems/stems_feature.h"
#include "app/widgets/theme.h"

#include <QMouseEvent>
#include <QPainter>

namespace periphon {
namespace {

constexpr double kKeyRadius = 5.5;

} // namespace

KeyStrip::KeyStrip(StemsFeature& feature, const SeekBar& timeline) : feature_(feature), timeline_(timeline) {
    setFixedHeight(16);
    setMouseTracking(true);
    setAccessibleName(tr("Automation of the chosen stem"));
    setToolTip(tr("Automation: click a keyframe to go there, drag to move it, right-click to delete it."));
    const auto show = [this] {
        setVisible(feature_.editor.chosen() != nullptr);
        update();
    };
    connect(&feature.loader, &Loader::mixChanged, this, show);
    connect(&feature.editor, &StemEditor::changed, this, show);
    connect(&timeline, &SeekBar::axisChanged, this, show);
    hide();
}

std::optional<double> KeyStrip::keyAt(double x) const {
    const Stem* stem = feature_.editor.chosen();
    const std::vector<double> times = stem != nullptr ? stem->keyTimes() : std::vector<double>();
    const auto distance = [&](double time) {
        return axis().shows(time) ? std::abs(axis().xOf(time) - x) : INFINITY;
    };
    const auto nearest = std::ranges::min_element(times, {}, distance);
    return nearest != times.end() && distance(*nearest) < kKeyRadius + 2 ? std::optional(*nearest)
                                                                         : std::nullopt;
}

void KeyStrip::paintEvent(QPaintEvent* /*event*/) {
    const Stem* stem = feature_.editor.chosen();
    if (stem == nullptr) {
        return;
    }
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double middle = height() / 2.0 + 1;
    if (const Layer* layer = feature_.loader.programme().value().layerOf(stem->sound.id)) {
        painter.fillRect(QRectF(QPointF(axis().xOf(stem->sound.startSeconds), middle - 1.5),
                                QPointF(axis().xOf(layer->endSeconds()) + 1, middle + 1.5)),
                         labelColour(stem->colour).darker(160));
    }
    painter.setPen(colours::kBackground);
    for (const double time : stem->keyTimes()) {
        if (!axis().shows(time)) {
            continue;
        }
        painter.setBrush(time == held_ ? colours::kText : labelColour(stem->colour));
        painter.drawPolygon(
            keyShape({axis().xOf(time == held_ ? heldOver_.value_or(time) : time), middle}, kKeyRadius));
    }
}

void KeyStrip::mousePressEvent(QMouseEvent* event) {
    const std::optional<double> key = keyAt(event->position().x());
    if (key && event->button() == Qt::RightButton) {
        feature_.editor.edit(tr("deleting a key of %1"), [&](Stem& stem) { stem.eraseKeys(*key, *key); });
    } else if (event->button() == Qt::LeftButton) {
        held_ = key;
        update();
    }
}

void KeyStrip::mouseMoveEvent(QMouseEvent* event) {
    const double x = event->position().x();
    setCursor(held_ || keyAt(x) ? Qt::SizeHorCursor : Qt::ArrowCursor);
    if (held_ && (heldOver_ || std::abs(x - axis().xOf(*held_)) > kKeyRadius + 2)) {
        const double rate = feature_.loader.programme().value().frameRate();
        heldOver_ = std::round(axis().secondsAt(x) * rate) / rate;
        update();
    }
}

void KeyStrip::mouseReleaseEvent(QMouseEvent* /*event*/) {
    const std::optional<double> from = std::exchange(held_, std::nullopt);
    const std::optional<double> to = std::exchange(heldOver_, std::nullopt);
    if (from && to) {
        feature_.editor.edit(tr("moving a key of %1"), [&](Stem& stem) { stem.moveKeys(*from, *to); });
    } else if (from) {
        feature_.playhead.seek(*from);
    }
    update();
}

} // namespace periphon
