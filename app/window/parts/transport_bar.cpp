#include "app/window/parts/transport_bar.h"

#include "app/session/clock_text.h"
#include "app/session/session.h"
#include "app/shell/shell.h"
#include "app/widgets/controls.h"
#include "app/window/parts/parts.h"
#include "app/window/parts/status_line.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>

namespace periphon {
namespace {

/// A fixed size spares the row a new layout for every frame.
void showFixed(QLabel& label, const QString& text) {
    if (text.size() != label.text().size()) {
        QString widest = text;
        std::ranges::replace_if(
            widest, [](QChar letter) { return letter.isDigit(); }, QChar('0'));
        label.setFixedSize(label.fontMetrics().size(0, widest) + QSize(4, 0));
    }
    label.setText(text);
}

} // namespace

TransportBar::TransportBar(Session& session, Shell& shell, const PlaybackActions& playback,
                           const ViewActions& view)
    : session_(session), shell_(shell), timecode_(new QLabel), time_(new QLabel),
      status_(new StatusLine(session, shell)), statusInRow_(new QHBoxLayout), statusBelow_(new QHBoxLayout) {
    setObjectName("controls");
    setAutoFillBackground(true);
    timecode_->setToolTip(tr("Timecode: hours, minutes, seconds and frames"));
    time_->setObjectName("quiet");

    auto* row = new QHBoxLayout;
    row->setContentsMargins(8, 2, 8, 6);
    row->setSpacing(2);
    for (QAction* action : {playback.play, playback.stepBack, playback.stepForward, playback.loop}) {
        row->addWidget(toolButtonFor(action));
    }
    for (QLabel* label : {timecode_, time_}) {
        row->addSpacing(8);
        row->addWidget(label);
    }
    statusInRow_->addWidget(status_, 1);
    statusInRow_->addStretch();
    row->addLayout(statusInRow_, 1);
    for (QWidget* control : shell.controls()) {
        row->addWidget(control);
    }
    row->addSpacing(10);
    row->addWidget(toolButtonFor(view.flat));
    row->addWidget(toolButtonFor(view.fullScreen));
    QVBoxLayout* column = bareColumnIn(*this);
    for (QWidget* strip : shell.strips()) {
        column->addWidget(strip);
    }
    column->addWidget(&shell.timeline());
    column->addLayout(row);
    column->addLayout(statusBelow_);

    connect(&shell.timeline(), &SeekBar::seekRequested, &session.playhead, &Playhead::seek);
    connect(&session.metering, &Metering::levelsChanged, this,
            [this] { shell_.timeline().showLevels(session_.metering.levels()); });
    connect(&shell.timeline(), &SeekBar::menuWanted, this,
            [&shell](QPoint onScreen) { shell.showContextMenu(Shell::Place::Timeline, {}, onScreen); });
    addTimelinePreview(shell.timeline(), session);
    showTime();
}

void TransportBar::showTime() {
    const double seconds = session_.playhead.shownSeconds();
    shell_.timeline().showTime(seconds, session_.playhead.duration());
    showFixed(*timecode_, QString::fromStdString(session_.playhead.timebase().at(seconds).text()));
    showFixed(*time_, clockText(seconds) + " / " + clockText(session_.playhead.duration()));
}

void TransportBar::resizeEvent(QResizeEvent* /*event*/) {
    constexpr int kWidthForOneRow = 1180;
    const bool isWide = width() >= kWidthForOneRow;
    QBoxLayout* place = isWide ? statusInRow_ : statusBelow_;
    if (place->indexOf(status_) < 0) {
        (isWide ? statusBelow_ : statusInRow_)->removeWidget(status_);
        place->insertWidget(0, status_, 1);
        statusBelow_->setContentsMargins(0, 0, 0, isWide ? 0 : 4);
    }
}

} // namespace periphon
