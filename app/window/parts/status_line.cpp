#include "app/window/parts/status_line.h"

#include "app/programme/findings.h"
#include "app/session/session.h"
#include "app/shell/shell.h"
#include "app/widgets/controls.h"
#include "app/window/menus/menus.h"
#include "engine/formats/info/describe.h"

#include <numeric>

namespace periphon {
namespace {

QString capitalised(QString text) {
    return text.replace(0, 1, text.left(1).toUpper());
}

QString withBasis(const std::string& what, const Basis& basis) {
    return capitalised(QString::fromStdString(what)) + (basis.isGuess() ? QObject::tr(" (a guess)")
                                                        : basis.kind == Basis::Kind::Chosen
                                                            ? QObject::tr(" (your choice)")
                                                            : "");
}

QString pictureStatus(const PictureInfo& picture) {
    const char* pose = !picture.isStill || !picture.hasPoseTag ? ""
                       : picture.ignoresPoseTag                ? ", not levelled"
                                                               : ", levelled";
    return withBasis(describe(picture.layout), picture.basis) + pose;
}

/// Follows the picture's status; empty if tags give the matrix.
QString matrixStatus(const PictureInfo& picture) {
    return picture.matrix && picture.matrixBasis.kind != Basis::Kind::Tagged
               ? ", " + withBasis(describe(*picture.matrix), picture.matrixBasis)
               : "";
}

QToolButton* statusButton(const QString& name, const std::function<void(QMenu&)>& fill) {
    auto* button = new QToolButton;
    button->setObjectName("format");
    button->setAccessibleName(name);
    button->setFocusPolicy(Qt::TabFocus);
    button->setPopupMode(QToolButton::InstantPopup);
    button->setMenu(new QMenu(button));
    refillOnOpen(*button->menu(), fill);
    return button;
}

QLabel* statusLabel(const char* style) {
    QLabel* label = plainLabel(style);
    label->setWordWrap(false);
    label->setContentsMargins(4, 0, 4, 0);
    return label;
}

/// The width to which the longest must be cut, so that all fit.
int widthLimit(std::vector<int> widths, int room) {
    std::ranges::sort(widths);
    for (int left = static_cast<int>(widths.size()); const int width : widths) {
        if (width * left > room) {
            return room / left;
        }
        room -= width;
        --left;
    }
    return widths.empty() ? 0 : widths.back();
}

} // namespace

StatusLine::StatusLine(Session& session, const Shell& shell)
    : session_(session), shell_(shell), link_(statusLabel("")),
      picture_(statusButton(tr("Picture format"),
                            [&session](QMenu& menu) { fillPictureFormatMenu(menu, session); })),
      sound_(
          statusButton(tr("Sound format"), [&session](QMenu& menu) { fillSoundFormatMenu(menu, session); })),
      processing_(statusLabel("quiet")), route_(statusButton(tr("Listen on"), shell.fillRouteMenu)),
      tracker_(statusLabel("quiet")), alert_(statusLabel("alert")) {
    alert_->setToolTip(
        tr("Solo, Focus and Dim: switch them off in the Sound menu. Stem solo: in the Stems panel. No export "
           "has them.\n"
           "Limiting: the sound would pass full scale, so it is being held down. Lower the volume.\n"
           "Dropouts: the computer fell behind. An automatic buffer grows if that goes on; see the Sound "
           "menu."));
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred); // its texts are cut to fit instead
    setMinimumHeight(fontMetrics().height() + 10);
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 0, 8, 0);
    row->setSpacing(4);
    row->addStretch();
    for (QWidget* part :
         std::initializer_list<QWidget*>{link_, picture_, sound_, processing_, route_, tracker_}) {
        row->addWidget(part);
    }
    row->addStretch();
    row->addWidget(alert_);
    connect(&session.loader, &Loader::changed, this, &StatusLine::showState);
    connect(&session.loader, &Loader::mixChanged, this, &StatusLine::showState);
    connect(&shell, &Shell::statusChanged, this, &StatusLine::showState);
}

void StatusLine::resizeEvent(QResizeEvent* /*event*/) {
    showState();
}

void StatusLine::showState() {
    constexpr int kButtonMargins = 34;
    constexpr int kLabelMargins = 14;
    const std::optional<Programme>& programme = session_.loader.programme();
    const MediaInfo nothing;
    const std::optional<HeardMix>& heard = session_.loader.heard();
    const MediaInfo& info = heard ? heard->info() : nothing;
    const Shell::StatusItem route = shell_.status(Shell::Status::Route);
    std::array<std::pair<QWidget*, Shell::StatusItem>, 6> parts{
        {{link_, shell_.status(Shell::Status::Link)},
         {picture_,
          {info.picture ? pictureStatus(*info.picture) : "",
           programme ? pictureFindings(*programme).join('\n') : ""}},
         {sound_,
          {info.sound ? withBasis(describe(*info.sound), info.sound->basis) : "",
           heard ? heard->findings().join('\n') : ""}},
         {processing_, {processing()}},
         {route_, {programme ? capitalised(route.text) : "", route.details}},
         {tracker_, shell_.status(Shell::Status::Tracker)}}};

    alert_->setText(shell_.status(Shell::Status::Alert).text);
    int room = width() - 24 - alert_->sizeHint().width();
    std::vector<int> widths;
    for (const auto& [widget, item] : parts) {
        if (!item.text.isEmpty()) {
            widths.push_back(fontMetrics().horizontalAdvance(item.text) + 1);
            room -= qobject_cast<QToolButton*>(widget) != nullptr ? kButtonMargins : kLabelMargins;
        }
    }
    int limit = widthLimit(widths, room);
    // The matrix matters least, so it is left to the tool tip and the menu unless all else fits.
    if (const QString matrix = info.picture ? matrixStatus(*info.picture) : "";
        std::accumulate(widths.begin(), widths.end(), fontMetrics().horizontalAdvance(matrix)) < room) {
        std::ranges::find(parts, picture_, [](const auto& part) { return part.first; })->second.text +=
            matrix;
        limit = room;
    }
    for (const auto& [widget, item] : parts) {
        // A format is cut in the middle, so that "(a guess)" stays.
        const QString shown = fontMetrics().elidedText(
            item.text, widget == picture_ || widget == sound_ ? Qt::ElideMiddle : Qt::ElideRight, limit);
        widget->setProperty("text",
                            qobject_cast<QToolButton*>(widget) != nullptr ? literalMenuText(shown) : shown);
        widget->setVisible(!item.text.isEmpty());
        widget->setAccessibleDescription(item.text);
        widget->setToolTip(literalToolTip((item.text + "\n" + item.details).trimmed()));
    }
}

QString StatusLine::processing() const {
    const std::optional<HeardMix>& heard = session_.loader.heard();
    if (session_.loader.isOpening() || !heard) {
        return session_.loader.isOpening() ? tr("Opening…") : QString();
    }
    const std::optional<SoundInfo>& sound = heard->info().sound;
    if (!sound && heard->mix().stems.empty()) {
        return tr("no sound");
    }
    QStringList parts{describe(heard->mix())};
    if (sound && sound->offset != 0) {
        parts.prepend(tr("%1 ms %2")
                          .arg(std::lround(std::abs(1000 * sound->offset)))
                          .arg(sound->offset > 0 ? tr("later") : tr("earlier")));
    }
    parts.removeAll(QString());
    return parts.join(", ");
}

} // namespace periphon
