#include "app/window/transport_bar.h"

#include "app/session/clock_text.h"
#include "app/session/session.h"
#include "app/window/key_strip.h"
#include "app/window/seek_bar.h"
#include "app/window/status_line.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QSlider>
#include <QToolButton>

namespace periphon {
namespace {

QToolButton* toolButtonFor(QAction* action) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setAccessibleName(action->iconText());
    button->setIconSize({20, 20});
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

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

TransportBar::TransportBar(Session& session, const PlaybackActions& playback, const ViewActions& view,
                           const SoundActions& sound)
    : session_(session), seekBar_(new SeekBar), timecode_(new QLabel), time_(new QLabel),
      volume_(new QSlider(Qt::Horizontal)) {
    setObjectName("controls");
    setAutoFillBackground(true);
    timecode_->setToolTip(tr("Timecode: hours, minutes, seconds and frames"));
    time_->setObjectName("quiet");
    volume_->setAccessibleName(tr("Volume"));
    volume_->setRange(0, Listening::kLoudestPercent);
    volume_->setFixedWidth(90);
    volume_->setFocusPolicy(Qt::TabFocus);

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
    row->addWidget(new StatusLine(session), 1);
    row->addWidget(toolButtonFor(sound.mute));
    row->addWidget(volume_);
    row->addSpacing(10);
    row->addWidget(toolButtonFor(view.flat));
    row->addWidget(toolButtonFor(view.fullScreen));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    column->addWidget(new KeyStrip(session));
    column->addWidget(seekBar_);
    column->addLayout(row);

    connect(seekBar_, &SeekBar::seekRequested, &session, &Session::seek);
    connect(seekBar_, &SeekBar::noteChosen, &session.reviewing(), &Reviewing::choose);
    connect(&session.reviewing(), &Reviewing::changed, this,
            [this] { seekBar_->showReview(session_.source().review); });
    connect(&session.metering(), &Metering::levelsChanged, this,
            [this] { seekBar_->showLevels(session_.metering().levels()); });
    connect(volume_, &QSlider::valueChanged, &session.listening(), &Listening::setVolumePercent);
    connect(&session.listening(), &Listening::changed, this, &TransportBar::showVolume);
    showVolume();
    showTime();
}

void TransportBar::showTime() {
    const double seconds = session_.shownSeconds();
    seekBar_->showTime(seconds, session_.duration());
    showFixed(*timecode_, QString::fromStdString(session_.playhead().timebase().at(seconds).text()));
    showFixed(*time_, clockText(seconds) + " / " + clockText(session_.duration()));
}

// Beside a panel, the status line needs the room more.
void TransportBar::resizeEvent(QResizeEvent* /*event*/) {
    time_->setVisible(width() >= 1050);
    volume_->setVisible(width() >= 1050);
}

void TransportBar::showVolume() {
    const Listening& listening = session_.listening();
    const QSignalBlocker onlyShow(volume_);
    volume_->setValue(listening.volumePercent());
    volume_->setToolTip(listening.volumePercent() == 0 ? tr("Volume: off")
                                                       : tr("Volume: %1 % (%2 dB)")
                                                             .arg(listening.volumePercent())
                                                             .arg(listening.volumeDecibels(), 0, 'f', 1));
}

} // namespace periphon
