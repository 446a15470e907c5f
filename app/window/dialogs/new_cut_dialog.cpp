#include "app/background.h"
#include "app/paths.h"
#include "app/project/changes.h"
#include "app/project/new_cut.h"
#include "app/project/project_store.h"
#include "app/session/session.h"
#include "app/widgets/controls.h"
#include "app/widgets/time_box.h"
#include "app/window/dialogs/dialogs.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>

namespace periphon {
namespace {

struct CutSurvey {
    NewCut cut;
    Project earlier; ///< the project that the new cut already has
    QString error;
};

class NewCutDialog final : public QDialog {
public:
    NewCutDialog(QWidget& window, Session& session, const CutSurvey& survey)
        : QDialog(&window), session_(session), cut_(survey.cut), earlier_(survey.earlier),
          earlierShift_(earlierShift(cut_, work(), earlier_)) {
        setWindowTitle(tr("A new cut"));
        setAttribute(Qt::WA_DeleteOnClose);
        setMinimumWidth(480);
        shift_->setRange(-kLatestSeconds, kLatestSeconds);
        shift_->setValue(earlierShift_.value_or(0));
        shift_->selectAll();
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
        auto* form = new QFormLayout;
        form->addRow(tr("Move them &later by"), shift_);
        auto* column = new QVBoxLayout(this);
        column->addWidget(plainLabel(
            "", isOfFilm(work(), cut_.film)
                    ? tr("The notes and stems move within \"%1\", from where they are now.").arg(name())
                    : tr("The notes, stems and mix go over to \"%1\".").arg(name())));
        column->addLayout(form);
        column->addWidget(plainLabel("quiet", tr("Below zero, they come earlier.")));
        column->addWidget(effects_);
        column->addWidget(replaces_);
        column->addStretch();
        column->addWidget(buttons);
        shift_->onTyping([this, buttons](bool isTime) {
            buttons->button(QDialogButtonBox::Ok)->setEnabled(isTime);
            showEffects();
        });
        connect(replaces_, &QCheckBox::toggled, this, &NewCutDialog::showEffects);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        connect(buttons, &QDialogButtonBox::accepted, this, [this] {
            session_.loader.openNewCut(cut_.film, shiftSeconds(),
                                       replaces_->isChecked() ? EarlierWork::IsReplaced : EarlierWork::Stays);
            accept();
        });
        showEffects();
    }

private:
    const Project& work() const { return session_.document.project(); }
    QString name() const { return toText(cut_.film.filename()); }
    /// The shift, including text that is still being typed.
    double shiftSeconds() const { return shift_->valueFromText(shift_->text()); }

    QStringList effectsOfShift(const Project& moved) const {
        QStringList effects;
        const auto count = [&](std::ptrdiff_t number, const QString& one, const QString& several) {
            if (number > 0) {
                effects << (number == 1 ? one : several.arg(number));
            }
        };
        const double shift = shiftSeconds();
        const std::vector<Note>& notes = work().review.notes;
        if (cut_.needsOldSound) {
            effects << tr("It has no sound, so the sound of \"%1\" goes along.")
                           .arg(toText(work().request.media.filename()));
        }
        count(std::ranges::count_if(
                  notes, [&](const Note& note) { return note.seconds + shift < -kKeyGrainSeconds; }),
              tr("1 note would come before its start, and goes to the first frame."),
              tr("%1 notes would come before its start, and go to the first frame."));
        count(std::ranges::count_if(notes,
                                    [&](const Note& note) {
                                        return note.seconds + shift > cut_.endSeconds() - kKeyGrainSeconds;
                                    }),
              tr("1 note would lie past its end, and goes to the last frame."),
              tr("%1 notes would lie past its end, and go to the last frame."));
        count(std::ranges::count_if(
                  moved.mix.stems,
                  [&](const Stem& stem) { return stem.sound.startSeconds >= cut_.endSeconds(); }),
              tr("1 stem starts past its end."), tr("%1 stems start past its end."));
        if (shift != 0 && moved.request.audio.empty() &&
            (!moved.renders.empty() || !moved.request.headLocked.empty())) {
            effects << tr("Compared mixes and a head-locked file stay in step with the film's own sound, and "
                          "do not move.");
        }
        return effects;
    }

    /// Empty if the new cut has no work that this could replace.
    QString effectOnEarlierWork(const Project& moved) const {
        const Project blank{{cut_.film}};
        QStringList parts{namesOf(clashingParts(blank, moved, blank, earlier_))};
        if (std::ranges::any_of(earlier_.review.notes, [&](const Note& note) {
                return std::ranges::count(moved.review.notes, note.id, &Note::id) > 0;
            })) {
            parts.prepend(tr("the times of the notes that it has"));
        }
        parts.removeAll(QString());
        if (parts.isEmpty()) {
            return {};
        }
        return (earlierShift_ ? tr("This work was moved there before, by %1. ")
                                    .arg(shift_->textFromValue(*earlierShift_))
                              : tr("It has work of its own. ")) +
               (replaces_->isChecked() ? tr("These are replaced, and kept under File > Other versions: %1.")
                                       : tr("Only what it lacks is added. These stay as they are: %1."))
                   .arg(parts.join("; "));
    }

    void showEffects() {
        const Project moved = movedTo(cut_, work(), shiftSeconds(), session_.playhead.timebase().frameRate);
        const QString onEarlierWork = effectOnEarlierWork(moved);
        const QString text = (effectsOfShift(moved) << onEarlierWork).join('\n').trimmed();
        effects_->setText(text);
        effects_->setHidden(text.isEmpty());
        replaces_->setHidden(onEarlierWork.isEmpty());
        resize(width(), std::max(height(), heightForWidth(width())));
    }

    Session& session_;
    NewCut cut_;
    Project earlier_;
    std::optional<double> earlierShift_;
    TimeBox* shift_ = new TimeBox(TimeBox::Meaning::Length, [this] { return Timebase{cut_.frameRate}; });
    QLabel* effects_ = plainLabel();
    QCheckBox* replaces_ = new QCheckBox(tr("&Replace them with this work"));
};

} // namespace

void showNewCutDialog(QWidget& window, Session& session, const QString& film) {
    session.document.finishEdits();
    const auto survey = [file = toPath(film), work = session.document.project(),
                         folder = session.settings.workFolder(),
                         memory = session.settings.fileMemory()]() -> CutSurvey {
        try {
            const Project blank{{file}};
            return {NewCut::probedFor(work, file),
                    isOfFilm(work, file) ? blank : resume(blank, folder, memory).project};
        } catch (const std::exception& error) {
            return {.error = error.what()};
        }
    };
    session.notices.withdraw("open");
    whenDone(inBackground(survey), &window, [&window, &session](const CutSurvey& found) {
        if (found.error.isEmpty()) {
            (new NewCutDialog(window, session, found))->open();
        } else {
            session.notices.post({"open", found.error});
        }
    });
}

} // namespace periphon
