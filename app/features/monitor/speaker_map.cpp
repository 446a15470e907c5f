#include "app/features/monitor/speaker_map.h"

#include "app/features/monitor/decoding.h"
#include "app/text_start.h"
#include "app/widgets/theme.h"

#include <QPainter>

namespace periphon {
namespace {

using namespace std::chrono_literals;

constexpr double kRangeDecibels = 54;
constexpr float kDecayPerPoll = 0.75;
constexpr double kSpeakerRadius = 13;

/// A speaker's position relative to the centre, in units of the room's radius.
QPointF placeOf(const Direction& direction) {
    const double azimuth = direction.azimuth.radians();
    const double up = direction.elevation.value() / 90;
    return QPointF(-std::sin(azimuth), -std::cos(azimuth)) * (up >= 0 ? 1 - up : 1 + 0.65 * up);
}

} // namespace

SpeakerMap::SpeakerMap(Decoding& decoding) : decoding_(decoding), levels_(Decoder::kMaxOutputs) {
    setMinimumSize(240, 230);
    setAccessibleName(tr("The speakers from above, with their levels"));
    connect(&timer_, &QTimer::timeout, this, &SpeakerMap::readLevels);
    timer_.start(40ms);
}

void SpeakerMap::readLevels() {
    if (!isVisible()) {
        return;
    }
    const bool outputsAreEars = decoding_.working().hasVirtualSpeakers();
    for (int output = 0; output < std::ssize(levels_); ++output) {
        levels_[output] =
            std::max(outputsAreEars ? 0 : decoding_.takePeak(output), kDecayPerPoll * levels_[output]);
    }
    update();
}

void SpeakerMap::paintEvent(QPaintEvent* /*event*/) {
    const std::optional<DecoderInfo>& decoderInfo = decoding_.decoderInfo();
    if (!decoderInfo || !decoderInfo->rig) {
        return;
    }
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double room = std::min(width(), height() - 40) / 2.0 - 2 * kSpeakerRadius;
    painter.translate(width() / 2.0, (height() - 30) / 2.0);
    painter.setPen(colours::kGroove);
    painter.drawEllipse(QPointF(), room, room);
    painter.setBrush(colours::kGroove);
    painter.drawPolygon(QPolygonF({{0, -12}, {7, 7}, {0, 3}, {-7, 7}}));
    QFont small = font();
    small.setPointSizeF(small.pointSizeF() * 0.85);
    painter.setFont(small);

    const std::vector<Speaker>& speakers = decoderInfo->rig->speakers;
    const auto unplaced =
        std::ranges::count_if(speakers, [](const Speaker& speaker) { return !speaker.direction; });
    double column = -static_cast<double>(unplaced - 1) / 2;
    for (std::size_t index = 0; index < speakers.size(); ++index) {
        const std::optional<Direction>& direction = speakers[index].direction;
        const QPointF centre =
            direction ? placeOf(*direction) * room
                      : QPointF(column++ * std::min(3 * kSpeakerRadius, width() / (unplaced + 1.0)),
                                room + 2.6 * kSpeakerRadius);
        const double glow = std::clamp(1 + 20 * std::log10(levels_[index] + 1e-9) / kRangeDecibels, 0.0, 1.0);
        QColor halo = levels_[index] > 0.99F ? QColor(255, 190, 88) : colours::kAccent;
        halo.setAlphaF(static_cast<float>(glow * glow));
        painter.setPen(Qt::NoPen);
        painter.setBrush(halo);
        painter.drawEllipse(centre, kSpeakerRadius * (1 + glow), kSpeakerRadius * (1 + glow));
        painter.setPen(QPen(QColor(110, 118, 128), 1,
                            direction && direction->elevation < -1_deg ? Qt::DotLine : Qt::SolidLine));
        painter.setBrush(QColor(34, 38, 43));
        painter.drawEllipse(centre, kSpeakerRadius, kSpeakerRadius);
        painter.setPen(colours::kText);
        painter.drawText(QRectF(centre - QPointF(20, 10), QSizeF(40, 20)), Qt::AlignCenter,
                         startOf(QString::fromStdString(speakers[index].name), 3));
    }
}

} // namespace periphon
