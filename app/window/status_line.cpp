#include "app/window/status_line.h"

#include "app/programme/findings.h"
#include "app/session/session.h"
#include "app/shell/shell.h"
#include "app/widgets/actions.h"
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

} // namespace

StatusLine::StatusLine(Session& session, const Shell& shell)
    : session_(session), shell_(shell), picture_(formatButton(tr("Picture format"), fillPictureFormatMenu)),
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
    connect(&session.loader, &Loader::changed, this, &StatusLine::showState);
    connect(&session.loader, &Loader::mixChanged, this, &StatusLine::showState);
    connect(&shell, &Shell::statusChanged, this, &StatusLine::showState);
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
    const std::optional<Programme>& programme = session_.loader.programme();
    const MediaInfo nothing;
    const MediaInfo& info = programme ? programme->info() : nothing;
    alert_->setText(shell_.status(Shell::Status::Alert).text);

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
    const Shell::StatusItem link = shell_.status(Shell::Status::Link);
    show(link_, link.text, link.details);
    show(sound_, info.sound ? withBasis(describe(*info.sound), info.sound->basis) : "",
         programme ? soundFindings(*programme).join('\n') : "");
    show(picture_, info.picture ? withBasis(describe(info.picture->layout), info.picture->basis) : "",
         programme ? pictureFindings(*programme).join('\n') : "");
    const QString device = shell_.status(Shell::Status::Route).details;
    show(route_, route(), device.isEmpty() ? route() : device);
    const Shell::StatusItem tracker = shell_.status(Shell::Status::Tracker);
    show(tracker_, tracker.text, tracker.details);
}

QString StatusLine::route() const {
    const std::optional<Programme>& programme = session_.loader.programme();
    if (session_.loader.isOpening() || !programme) {
        return session_.loader.isOpening() ? tr("Opening…") : QString();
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
    parts << shell_.status(Shell::Status::Route).text;
    parts.removeAll(QString());
    return parts.join(", ");
}

} // namespace periphon
