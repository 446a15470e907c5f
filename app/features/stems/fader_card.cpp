#include "app/features/stems/fader_card.h"

#include "app/features/stems/stem_look.h"
#include "app/widgets/theme.h"

#include <QPainter>

namespace periphon {
namespace {

constexpr int kCardWidth = 150;
constexpr int kRowHeight = 26;
constexpr int kMargin = 8;
constexpr int kGap = 34;

/// The distance fader is logarithmic; the others are linear.
double shareOf(Fader fader, double value) {
    const FaderRange& range = rangeOf(fader);
    return fader == Fader::Distance ? std::log(value / range.lowest) / std::log(range.highest / range.lowest)
                                    : (value - range.lowest) / (range.highest - range.lowest);
}

QString textOf(Fader fader, double value) {
    const FaderLook look = lookOf(fader);
    return QString::number(look.factor * value, 'f', std::min(1, look.decimals)).replace('-', "−") +
           look.unit;
}

} // namespace

FaderCard::FaderCard(std::vector<Fader> faders, QPointF puck, QSizeF view) : faders_(std::move(faders)) {
    const double height = static_cast<double>(kRowHeight * faders_.size()) + kMargin;
    const double left =
        puck.x() + kGap + kCardWidth < view.width() ? puck.x() + kGap : puck.x() - kGap - kCardWidth;
    area_ = {left, std::max(0.0, std::min(puck.y() + 16, view.height() - height)), kCardWidth, height};
}

Fader FaderCard::faderAt(QPointF point) const {
    const auto row = static_cast<int>((point.y() - area_.top() - kMargin / 2.0) / kRowHeight);
    return faders_.at(std::clamp(row, 0, static_cast<int>(faders_.size()) - 1));
}

double FaderCard::valueAt(Fader fader, QPointF point) const {
    const FaderRange& range = rangeOf(fader);
    const double share =
        std::clamp((point.x() - area_.left() - kMargin) / (kCardWidth - 2 * kMargin), 0.0, 1.0);
    const double value = fader == Fader::Distance
                             ? range.lowest * std::pow(range.highest / range.lowest, share)
                             : std::lerp(range.lowest, range.highest, share);
    const bool isAtUsual = std::abs(share - shareOf(fader, range.usual)) < 0.01;
    return isAtUsual ? range.usual : std::round(100 * value) / 100;
}

QString FaderCard::state(const Stem& stem, double seconds) const {
    QString state = QString::number(stem.colour);
    for (const Fader fader : faders_) {
        state += textOf(fader, stem.lane(fader).at(seconds)) + (stem.lane(fader).keys.empty() ? " " : "~");
    }
    return state;
}

QImage FaderCard::paint(const Stem& stem, double seconds, double pixelRatio) const {
    QImage image = blankMark(area_.size().toSize(), pixelRatio);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(22, 24, 27, 225));
    painter.drawRoundedRect(QRectF({}, area_.size()), 6, 6);
    QFont font;
    font.setPixelSize(11);
    painter.setFont(font);
    QRectF row(kMargin, kMargin / 2.0, kCardWidth - 2 * kMargin, kRowHeight);
    for (const Fader fader : faders_) {
        const double value = stem.lane(fader).at(seconds);
        painter.setPen(colours::kQuietText);
        painter.drawText(row, Qt::AlignLeft,
                         lookOf(fader).name + (stem.lane(fader).keys.empty() ? "" : " ◆"));
        painter.setPen(colours::kText);
        painter.drawText(row, Qt::AlignRight, textOf(fader, value));
        QRectF groove(row.left(), row.top() + 17, row.width(), 3);
        painter.fillRect(groove, colours::kGroove);
        groove.setWidth(groove.width() * shareOf(fader, value));
        painter.fillRect(groove, labelColour(stem.colour));
        painter.setPen(Qt::NoPen);
        painter.setBrush(colours::kText);
        painter.drawEllipse(QPointF(groove.right(), groove.center().y()), 4, 4);
        row.translate(0, kRowHeight);
    }
    return image;
}

} // namespace periphon
