#include "app/project/typed_time.h"
#include "app/session/session.h"
#include "app/widgets/controls.h"
#include "app/window/dialogs/dialogs.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QLineEdit>

namespace periphon {
namespace {

/// Parses a typed time. Returns no value unless the time lies within the film.
std::optional<double> secondsFor(QString text, const Timebase& timebase, double now, double duration) {
    text = text.trimmed().replace(QChar(0x2212), '-');
    const int way = text.startsWith('+') ? 1 : text.startsWith('-') ? -1 : 0;
    if (const std::optional<TypedTime> time = TypedTime::fromText(text); time && time->hasUnit()) {
        const double seconds = time->length(timebase.frameRate).value();
        return way != 0             ? std::optional(std::clamp(now + seconds, 0.0, duration))
               : seconds < duration ? std::optional(seconds)
                                    : std::nullopt;
    }
    std::optional<Timecode> code = Timecode::fromText(text.sliced(std::abs(way)).toStdString());
    if (!code || (way == 0 && !code->fits(timebase.base()))) {
        return std::nullopt;
    }
    if (way != 0) {
        code->isDropFrame = false;
        return std::clamp(now + static_cast<double>(way * code->frame(timebase.base())) / timebase.frameRate,
                          0.0, duration);
    }
    // If the hours are left out, use the playhead's hour.
    for (const int hours : {code->hours, code->hours == 0 ? timebase.at(now).hours : code->hours}) {
        code->hours = hours;
        if (const double seconds = timebase.secondsOf(*code); seconds >= 0 && seconds < duration) {
            return seconds;
        }
    }
    return std::nullopt;
}

} // namespace

void showTimecodeDialog(QWidget& window, Session& session) {
    const Timebase timebase = session.playhead.timebase();
    const auto label = [&](double seconds) { return QString::fromStdString(timebase.at(seconds).text()); };
    auto* dialog = new QDialog(&window);
    dialog->setWindowTitle(QObject::tr("Go to a timecode"));
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setMinimumWidth(380);
    auto* field = new QLineEdit(label(session.playhead.shownSeconds()));
    field->setAccessibleName(QObject::tr("Timecode"));
    field->selectAll();
    QLabel* hint =
        plainLabel("quiet", QObject::tr("From %1 to %2. Colons may be left out; +10 or -10 moves by frames. "
                                        "90s and 120f count from the start.")
                                .arg(label(0), label(session.playhead.duration() - 1 / timebase.frameRate)));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton(QObject::tr("&Go"), QDialogButtonBox::AcceptRole)->setDefault(true);
    columnIn(*dialog, {field, hint, buttons});
    QObject::connect(buttons, &QDialogButtonBox::rejected, dialog, &QDialog::reject);
    QObject::connect(buttons, &QDialogButtonBox::accepted, dialog, [=, &session] {
        if (const std::optional<double> seconds = secondsFor(
                field->text(), timebase, session.playhead.frameSeconds(), session.playhead.duration())) {
            session.playhead.seek(*seconds);
            dialog->accept();
        } else {
            setStyleName(*hint, "alert");
            field->selectAll();
        }
    });
    dialog->open();
}

} // namespace periphon
