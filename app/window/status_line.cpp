#include "app/window/status_line.h"

#include "app/session/session.h"
#include "app/window/actions.h"
#include "hrir/youtube_head.h"

#include <QBoxLayout>
#include <QLabel>

namespace periphon {

StatusLine::StatusLine(Session& session) : session_(session), summary_(new QLabel), alert_(new QLabel) {
    summary_->setObjectName("quiet");
    summary_->setTextFormat(Qt::PlainText);
    summary_->setAlignment(Qt::AlignCenter);
    summary_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    alert_->setObjectName("alert");
    alert_->setToolTip(
        tr("Limiting: the sound would pass full scale, so it is being held down. Lower the volume.\n"
           "Dropouts: the computer fell behind. Choose a larger buffer in the Sound menu."));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(10, 0, 10, 0);
    row->addWidget(summary_, 1);
    row->addWidget(alert_);
    connect(&session, &Session::changed, this, &StatusLine::showState);
    connect(&session.listening(), &Listening::changed, this, &StatusLine::showState);
}

void StatusLine::resizeEvent(QResizeEvent* /*event*/) {
    showState();
}

void StatusLine::showState() {
    const Listening& listening = session_.listening();
    QStringList alerts;
    if (listening.isLimiting()) {
        alerts << tr("Limiting");
    }
    if (listening.dropouts() > 0) {
        alerts << (listening.dropouts() == 1 ? tr("1 dropout") : tr("%1 dropouts").arg(listening.dropouts()));
    }
    alert_->setText(alerts.join(", "));
    layout()->activate();
    summary_->setText(fontMetrics().elidedText(summary(), Qt::ElideRight, summary_->width()));
    summary_->setAccessibleName(summary());
    summary_->setToolTip(literalToolTip(details()));
}

QString StatusLine::summary() const {
    const std::optional<Programme>& programme = session_.programme();
    if (session_.isOpening() || !programme) {
        return session_.isOpening() ? tr("Opening…") : QString();
    }
    const std::optional<SoundInfo>& sound = programme->info().sound;
    QStringList parts{programme->describeSound() + (sound && sound->guessed ? tr(" (a guess)") : "")};
    if (sound) {
        const Head head = session_.rendering().headFor(programme->order());
        const int heard =
            std::min(session_.rendering().maxOrder, head == Head::Youtube ? kYoutubeMaxOrder : kMaxOrder);
        if (heard < programme->order()) {
            parts << tr("heard at %1 order").arg(ordinal(heard).c_str());
        }
        parts << (session_.listening().status().state == OutputStatus::State::Silent ? tr("no device")
                                                                                     : tr("to headphones"));
        if (programme->order() > 0) {
            parts << headName(head).c_str();
        }
    }
    QString text = parts.join(", ");
    text[0] = text[0].toUpper();
    return text;
}

QString StatusLine::details() const {
    QStringList lines{summary()};
    if (const std::optional<Programme>& programme = session_.programme()) {
        if (const std::optional<SoundInfo>& sound = programme->info().sound) {
            lines << tr("Sound: %1 channels, %2 Hz, %3")
                         .arg(sound->track.channels)
                         .arg(sound->track.sampleRate)
                         .arg(sound->track.codec.c_str());
        }
        if (const std::optional<PictureInfo>& picture = programme->info().picture) {
            lines << tr("Picture: %1 × %2, %3 frames a second, %4")
                         .arg(picture->width)
                         .arg(picture->height)
                         .arg(picture->frameRate, 0, 'g', 5)
                         .arg(picture->codec.c_str());
        }
    }
    const OutputStatus& status = session_.listening().status();
    if (status.state == OutputStatus::State::Sounding) {
        lines << tr("Device: %1 Hz, %2 frames, %3 ms latency, %4 priority, %5")
                     .arg(status.sampleRate)
                     .arg(session_.listening().choice().bufferFrames)
                     .arg(1000 * status.latencySeconds, 0, 'f', 1)
                     .arg(status.realtime ? tr("real-time") : tr("ordinary"), status.device.c_str());
        lines << tr("Dropouts: %1").arg(session_.listening().dropouts());
    }
    return lines.join('\n').trimmed();
}

} // namespace periphon
