#include "app/features/stems/puck_overlay.h"

#include "app/features/stems/stem_look.h"
#include "app/features/stems/stems_feature.h"
#include "app/widgets/theme.h"
#include "video/view/sphere_view.h"

#include <QPainter>

namespace periphon {
namespace {

constexpr double kRadius = 12;
constexpr QSize kPuckSize{170, 76};
constexpr double kPixelsBetweenDots = 11;
constexpr double kPathSeconds = 20; // to each side of the playhead
constexpr std::size_t kMostDots = 300;

QImage puckImage(const Stem& stem, bool isChosen, bool isSounding, bool isSoloed, double pixelRatio) {
    QImage image = blankMark(kPuckSize, pixelRatio);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.translate(kPuckSize.width() / 2.0, kPuckSize.height() / 2.0);
    const QColor colour = labelColour(stem.colour);
    painter.setPen(QPen(isChosen ? Qt::white : QColor(0, 0, 0, 170), 2));
    painter.setBrush(QColor(0, 0, 0, 110));
    painter.drawEllipse(QPointF(), kRadius + 2, kRadius + 2);
    painter.setPen(QPen(colour, 3));
    painter.setBrush(isSounding ? QBrush(colour) : Qt::NoBrush);
    painter.drawEllipse(QPointF(), kRadius - 1.5, kRadius - 1.5);

    QFont font;
    font.setPixelSize(12);
    painter.setFont(font);
    painter.setPen(isSounding ? colours::kBackground : colour);
    painter.drawText(QRectF(-kRadius, -kRadius, 2 * kRadius, 2 * kRadius), Qt::AlignCenter,
                     stem.isMuted              ? "M"
                     : isSoloed                ? "S"
                     : stem.sound.isHeadLocked ? "H"
                                               : "");
    const QString name = painter.fontMetrics().elidedText(QString::fromStdString(stem.name).simplified(),
                                                          Qt::ElideMiddle, kPuckSize.width() - 14);
    const double width = painter.fontMetrics().horizontalAdvance(name) + 12;
    const QRectF label(-width / 2, -kRadius - 24, width, 18);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(22, 24, 27, name.isEmpty() ? 0 : 200));
    painter.drawRoundedRect(label, 4, 4);
    painter.setPen(colours::kText);
    painter.drawText(label, Qt::AlignCenter, name);
    return image;
}

} // namespace

PuckOverlay::PuckOverlay(SphereView& view, StemsFeature& feature)
    : QObject(&view), view_(view), feature_(feature) {
    connect(&feature.loader, &Loader::mixChanged, this, [this] { view_.update(); });
    connect(&feature.soloing, &Soloing::changed, this, [this] { view_.update(); });
    connect(&feature.editor, &StemEditor::changed, this, [this] { view_.update(); });
    // Over a still picture, nothing else triggers a repaint as time passes.
    connect(&feature.playhead, &Playhead::ticked, this, [this] {
        if (!feature_.document.mix().stems.empty() &&
            std::abs(seconds() - paintedSeconds_) > (feature_.playhead.isPlaying() ? 0.045 : 0)) {
            paintedSeconds_ = seconds();
            view_.update();
        }
    });
    view.addOverlay(*this);
}

double PuckOverlay::seconds() const {
    return feature_.playhead.keySeconds();
}

std::optional<QPointF> PuckOverlay::pointOf(const View& view, const Stem& stem) const {
    return stem.isHidden || stem.sound.isBed ? std::nullopt : view.pointOf(stem.direction.at(seconds()));
}

const Stem* PuckOverlay::stemAt(const View& view, QPointF point) const {
    const Stem* found = nullptr;
    for (const Stem& stem : feature_.document.mix().stems) {
        const std::optional<QPointF> centre = pointOf(view, stem);
        if (centre && QLineF(*centre, point).length() < kRadius + 5 &&
            (found == nullptr || found != feature_.editor.chosen())) {
            found = &stem;
        }
    }
    return found;
}

std::optional<FaderCard> PuckOverlay::card(const View& view) const {
    const Stem* stem = feature_.editor.chosen();
    const std::optional<QPointF> centre =
        stem != nullptr && showsCard_ && !hasMoved_ ? pointOf(view, *stem) : std::nullopt;
    if (heldFader_ || !centre) {
        return heldFader_ ? std::optional(heldFader_->first) : std::nullopt;
    }
    return FaderCard(fadersOf(*stem, feature_.editor.channelsOf(*stem), feature_.document.mix()), *centre,
                     view.size);
}

QImage PuckOverlay::dot(const Stem& stem, double radius, bool isKey, double pixelRatio) {
    return cache_.image(QString("dot %1 %2").arg(stem.colour).arg(radius), [&] {
        const int size = static_cast<int>(2 * radius) + 3;
        const QPointF centre(size / 2.0, size / 2.0);
        QImage image = blankMark({size, size}, pixelRatio);
        QPainter painter(&image);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(QColor(0, 0, 0, 170));
        painter.setBrush(labelColour(stem.colour));
        isKey ? painter.drawPolygon(keyShape(centre, radius)) : painter.drawEllipse(centre, radius, radius);
        return image;
    });
}

void PuckOverlay::addPath(const View& view, const Stem& stem, std::vector<Mark>& marks) {
    const std::vector<Key<Direction>>& keys = stem.direction.keys;
    std::vector<Mark> diamonds;
    QPointF last(-100, -100);
    for (std::size_t index = 0, most = marks.size() + kMostDots; index < keys.size() && marks.size() < most;
         ++index) {
        const Key<Direction>& key = keys[index];
        const Key<Direction>& next = keys[std::min(index + 1, keys.size() - 1)];
        if (next.seconds < seconds() - kPathSeconds ||
            keys[index > 0 ? index - 1 : 0].seconds > seconds() + kPathSeconds) {
            continue;
        }
        if (const std::optional<QPointF> point = view.pointOf(key.value);
            point && diamonds.size() < kMostDots) {
            diamonds.push_back({dot(stem, 6, true, view.pixelRatio), last = *point});
        }
        const int steps = static_cast<int>(4 * angleBetween(key.value, next.value).value());
        for (int step = 1; step < steps; ++step) {
            const std::optional<QPointF> point =
                view.pointOf(blend(key.value, next.value, static_cast<double>(step) / steps));
            if (point && QLineF(last, *point).length() > kPixelsBetweenDots) {
                marks.push_back({dot(stem, 2.5, false, view.pixelRatio), last = *point});
            }
        }
    }
    marks.insert(marks.end(), diamonds.begin(), diamonds.end());
}

void PuckOverlay::addPuck(const View& view, const Stem& stem, std::vector<Mark>& marks) {
    const int channels = feature_.editor.channelsOf(stem);
    for (int channel = 0; channels > 1 && !stem.sound.isHeadLocked && channel < channels; ++channel) {
        if (const std::optional<QPointF> point =
                view.pointOf(stem.directionOf(channel, channels, seconds()))) {
            marks.push_back({dot(stem, 5, false, view.pixelRatio), *point});
        }
    }
    if (const std::optional<QPointF> centre = pointOf(view, stem)) {
        const Layer* layer = feature_.loader.programme().value().layerOf(stem.sound.id);
        const bool isChosen = &stem == feature_.editor.chosen();
        const bool isSounding = layer != nullptr && feature_.soloing.isHeard(stem) &&
                                seconds() > stem.sound.startSeconds - kKeyGrainSeconds &&
                                seconds() < layer->endSeconds();
        const bool isSoloed = feature_.soloing.isSoloed(stem);
        QString state = "puck";
        for (const int part : std::initializer_list<int>{stem.colour, isChosen, isSounding, stem.isMuted,
                                                         isSoloed, stem.sound.isHeadLocked}) {
            state += QString::number(part);
        }
        marks.push_back(
            {cache_.image(state + stem.name.c_str(),
                          [&] { return puckImage(stem, isChosen, isSounding, isSoloed, view.pixelRatio); }),
             *centre});
    }
}

void PuckOverlay::addMarks(const View& view, std::vector<Mark>& marks) {
    cache_.beginFrame(view.pixelRatio);
    paintedSeconds_ = seconds();
    const Stem* chosen = feature_.editor.chosen();
    const auto isShown = [](const Stem& stem) { return !stem.isHidden && !stem.sound.isBed; };
    for (const Stem& stem : feature_.document.mix().stems) {
        if (isShown(stem) && &stem != chosen) {
            addPuck(view, stem, marks);
        }
    }
    if (chosen != nullptr && isShown(*chosen)) {
        addPath(view, *chosen, marks);
        addPuck(view, *chosen, marks);
        if (const std::optional<FaderCard> faders = card(view); faders && view.isInWindow) {
            marks.push_back({cache_.image(faders->state(*chosen, seconds()),
                                          [&] { return faders->paint(*chosen, seconds(), view.pixelRatio); }),
                             faders->area().center()});
        }
    }
}

bool PuckOverlay::covers(const View& view, QPointF point) const {
    const std::optional<FaderCard> faders = card(view);
    return stemAt(view, point) != nullptr || (faders && faders->area().contains(point));
}

void PuckOverlay::press(const View& view, QPointF point) {
    StemEditor& editor = feature_.editor;
    editor.beginGesture();
    if (const std::optional<FaderCard> faders = card(view); faders && faders->area().contains(point)) {
        heldFader_.emplace(*faders, faders->faderAt(point));
        drag(view, point);
    } else if (const Stem* stem = stemAt(view, point)) {
        pressedAt_ = point;
        grip_ = pointOf(view, *stem).value_or(point) - point;
        wasChosen_ = stem == editor.chosen();
        editor.choose(stem->sound.id);
    }
}

void PuckOverlay::drag(const View& view, QPointF point) {
    if (heldFader_) {
        feature_.editor.set(heldFader_->second, heldFader_->first.valueAt(heldFader_->second, point));
    } else if (hasMoved_ || QLineF(pressedAt_, point).length() > 3) {
        hasMoved_ = true;
        feature_.editor.move(view.directionAt(point + grip_));
    }
}

void PuckOverlay::release() {
    feature_.editor.endGesture();
    if (!heldFader_ && !hasMoved_) { // a click opens or shuts the faders
        showsCard_ = !wasChosen_ || !showsCard_;
    }
    heldFader_.reset();
    hasMoved_ = false;
    view_.update();
}

} // namespace periphon
