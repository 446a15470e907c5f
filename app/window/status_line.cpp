#include "app/window/status_line.h"

#include "app/paths.h"
#include "app/programme/findings.h"
#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/format_menus.h"
#include "engine/media/describe.h"

#include <QBoxLayout>
#include <QLabel>
#include <QToolButton>

namespace periphon {
namespace {

constexpr int kButtonMargins = 16;

QString withBasis(const std::string& what, const Basis& basis) {
    QString text = QString::fromStdString(what);
    text[0] = text[0].toUpper();
    return text + (basis.isGuess()                     ? QObject::tr(" (a guess)")
                   : basis.kind == Basis::Kind::Chosen ? QObject::tr(" (your choice)")
                                                       : "");
}

/// What makes the sound other than it would be, and is easily forgotten.
QString alertsOf(Session& session) {
    const Listening& listening = session.listening();
    const EmphasisSettings& emphasis = listening.emphasis();
    const int speed = session.playhead().windingSpeed();
    QStringList alerts;
    for (const auto& [holds, text] :
         {std::pair{speed != 0,
                    QObject::tr("%1× %2").arg(std::abs(speed)).arg(speed > 0 ? "forwards" : "backwards")},
          {session.reviewing().recordsLooks(), QObject::tr("Recording the look")},
          {emphasis.solo == EmphasisSettings::Solo::Field, QObject::tr("Field solo")},
          {emphasis.solo == EmphasisSettings::Solo::HeadLocked, QObject::tr("Head-locked solo")},
          {emphasis.isFocused, QObject::tr("Focus")},
          {listening.isDimmed(), QObject::tr("Dim")}}) {
        if (holds) {
            alerts << text;
        }
    }
    if (listening.isLimiting()) {
        alerts << QObject::tr("Limiting");
    }
    if (listening.dropouts() > 0) {
        alerts << (listening.dropouts() == 1 ? QObject::tr("1 dropout")
                                             : QObject::tr("%1 dropouts").arg(listening.dropouts()));
    }
    return alerts.join(", ");
}

} // namespace

StatusLine::StatusLine(Session& session)
    : session_(session), picture_(formatButton(tr("Picture format"), fillPictureFormatMenu)),
      sound_(formatButton(tr("Sound format"), fillSoundFormatMenu)), link_(new QLabel), route_(new QLabel),
      tracker_(new QLabel), alert_(new QLabel) {
    link_->setTextFormat(Qt::PlainText);
    route_->setObjectName("quiet");
    route_->setTextFormat(Qt::PlainText);
    tracker_->setObjectName("quiet");
    tracker_->setTextFormat(Qt::PlainText);
    alert_->setObjectName("alert");
    alert_->setToolTip(
        tr("Limiting: the sound would pass full scale, so it is being held down. Lower the volume.\n"
           "Dropouts: the computer fell behind. An automatic buffer grows if that goes on; see the Sound "
           "menu."));
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred); // its texts are cut to fit instead
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(10, 0, 10, 0);
    row->setSpacing(4);
    row->addStretch();
    row->addWidget(link_);
    row->addWidget(picture_);
    row->addWidget(sound_);
    row->addWidget(route_);
    row->addStretch();
    row->addWidget(tracker_);
    row->addWidget(alert_);
    connect(&session, &Session::changed, this, &StatusLine::showState);
    connect(&session, &Session::mixChanged, this, &StatusLine::showState);
    connect(&session.listening(), &Listening::changed, this, &StatusLine::showState);
    connect(&session.tracking(), &Tracking::changed, this, &StatusLine::showState);
    connect(&session.reviewing(), &Reviewing::changed, this, &StatusLine::showState);
    connect(&session.daw(), &Daw::changed, this, &StatusLine::showState);
}

QToolButton* StatusLine::formatButton(const QString& name, void (*fill)(QMenu&, Session&)) {
    auto* button = new QToolButton;
    button->setObjectName("format");
    button->setAccessibleName(name);
    button->setFocusPolicy(Qt::TabFocus);
    button->setPopupMode(QToolButton::InstantPopup);
    button->setMenu(new QMenu(button));
    keepLive(*button->menu(), [this, fill](QMenu& menu) { fill(menu, session_); });
    return button;
}

void StatusLine::resizeEvent(QResizeEvent* /*event*/) {
    showState();
}

void StatusLine::showState() {
    const std::optional<Programme>& programme = session_.programme();
    const MediaInfo nothing;
    const MediaInfo& info = programme ? programme->info() : nothing;
    alert_->setText(alertsOf(session_));

    // In the order of who gives way last.
    int room = width() - 2 * kButtonMargins - alert_->sizeHint().width();
    const auto show = [&](auto* widget, const QString& text, const QString& tip) {
        const QString shown = fontMetrics().elidedText(text, Qt::ElideRight, room - kButtonMargins);
        widget->setText(shown);
        widget->setVisible(shown.size() > 12 || (shown == text && !text.isEmpty()));
        widget->setAccessibleDescription(text);
        widget->setToolTip(literalToolTip(tip));
        room -= widget->isHidden() ? 0 : fontMetrics().horizontalAdvance(shown) + kButtonMargins;
    };
    const std::vector<Render> none;
    const std::vector<Render>& renders = programme ? programme->renders() : none;
    QStringList links{renders.empty() ? QString()
                                      : QString("%1: %2")
                                            .arg(programme->chosenRender() + 1)
                                            .arg(toText(renders[programme->chosenRender()].file.filename())),
                      session_.daw().summary()};
    links.removeAll(QString());
    show(link_, links.join(", "), links.join('\n'));
    show(sound_, info.sound ? withBasis(describe(*info.sound), info.sound->basis) : "",
         programme ? soundFindings(*programme).join('\n') : "");
    show(picture_, info.picture ? withBasis(describe(info.picture->layout), info.picture->basis) : "",
         programme ? pictureFindings(*programme).join('\n') : "");
    show(route_, route(), deviceDetails());
    show(tracker_, session_.tracking().summary(), session_.tracking().status().protocol);
}

QString StatusLine::route() const {
    const std::optional<Programme>& programme = session_.programme();
    if (session_.isOpening() || !programme) {
        return session_.isOpening() ? tr("Opening…") : QString();
    }
    const std::optional<SoundInfo>& sound = programme->info().sound;
    if (!sound && programme->mix().stems.empty()) {
        return tr("no sound");
    }
    QStringList parts;
    if (sound && sound->offset != 0) {
        parts << tr("%1 ms %2")
                     .arg(std::lround(std::abs(1000 * sound->offset)))
                     .arg(sound->offset > 0 ? tr("later") : tr("earlier"));
    }
    if (const QString mix = describe(programme->mix()); !mix.isEmpty()) {
        parts << mix;
    }
    if (const std::optional<Renderer>& renderer = session_.monitoring().renderer()) {
        if (renderer->order < programme->order()) {
            parts << tr("heard at %1 order").arg(ordinal(renderer->order).c_str());
        }
        const bool silent = session_.listening().status().state == OutputStatus::State::Silent;
        parts << (silent ? tr("no device for %1") : tr("to %1")).arg(renderer->name.c_str());
    }
    return parts.join(", ");
}

QString StatusLine::deviceDetails() const {
    const OutputStatus& status = session_.listening().status();
    if (status.state != OutputStatus::State::Sounding) {
        return route();
    }
    return tr("%1\n%2 Hz, %3 frames, %4 ms latency, %5 priority\nDropouts: %6")
        .arg(status.device.c_str(), QString::number(status.sampleRate), QString::number(status.bufferFrames),
             QString::number(1000 * status.latencySeconds, 'f', 1),
             status.realtime ? tr("real-time") : tr("ordinary"),
             QString::number(session_.listening().dropouts()));
}

} // namespace periphon
