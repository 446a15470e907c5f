#include "app/shell/writing_dialog.h"

#include "app/paths.h"
#include "app/widgets/controls.h"
#include "app/widgets/file_dialog.h"
#include "app/widgets/peak_bars.h"
#include "engine/formats/info/describe.h"

#include <QDesktopServices>
#include <QDialogButtonBox>
#include <QFileInfo>
#include <QFormLayout>
#include <QPointer>

namespace periphon {

QString refusalText(const Refusal& refusal) {
    const std::array remedies{
        WritingDialog::tr("Turn on the limiter, or lower the level."),
        WritingDialog::tr("Nothing was written. Copy or render the file again."),
        WritingDialog::tr("Choose its projection under View > Picture format, or "
                          "export it for Eclipsa, which keeps it flat."),
        WritingDialog::tr(
            "Choose its format under Sound > Format and track, or in the panel of its bed or reverb.")};
    return QString::fromStdString(refusal.fault()) + " " +
           remedies.at(static_cast<std::size_t>(refusal.cause()));
}

QString loudnessText(const Loudness& loudness, const char* unit) {
    return std::isfinite(loudness.integrated)
               ? QObject::tr("%1 %2, true peak %3 dB")
                     .arg(levelText(loudness.integrated), unit, levelText(loudness.truePeak))
               : QObject::tr("silent");
}

WritingDialog::WritingDialog(QWidget& window, Notices& notices, Programme programme, const QString& title,
                             const QString& verb)
    : QDialog(&window), notices_(notices), programme_(std::move(programme)), job_(new JobBox),
      followUps_(new QWidget) {
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    setMinimumWidth(540);
    auto* choices = new QWidget;
    form_ = new QFormLayout(choices);
    form_->setContentsMargins({});
    auto* card = new QFrame;
    card->setObjectName("finding");
    facts_ = new QFormLayout(card);
    facts_->setHorizontalSpacing(16);
    job_->setMinimumHeight(4 * fontMetrics().lineSpacing());
    (new QHBoxLayout(followUps_))->setContentsMargins({});
    auto* buttons = new QDialogButtonBox;
    write_ = buttons->addButton(verb, QDialogButtonBox::AcceptRole);
    buttons->addButton(tr("&Close"), QDialogButtonBox::RejectRole);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(16, 16, 16, 16);
    column->setSpacing(12);
    column->addWidget(choices);
    column->addWidget(card);
    column->addWidget(job_, 1);
    column->addWidget(rowOf({followUps_, buttons}, 1));
    write_->setDefault(true);

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this] {
        askWhereToSave(
            *this, windowTitle(), programme_.nameBeside(nameEnding()),
            [this](const QString& file) { // the file dialog has asked about a file that exists by now
                allowsDamage_ = false;
                writeTo(file, QFileInfo::exists(file));
            });
    });
    connect(job_, &JobBox::runningChanged, this, [this, choices](bool running) {
        choices->setEnabled(!running);
        write_->setEnabled(!running);
        isWriting_ = running;
        setAttribute(Qt::WA_DeleteOnClose, !running);
    });
    connect(this, &QDialog::rejected, this, &WritingDialog::continueInBackground);
    connect(job_, &JobBox::ended, this, &WritingDialog::end);
}

Notice WritingDialog::noticeWithShowButton(const QString& text, const QString& label) {
    return {noticeKey_, text, label, [dialog = QPointer(this), &notices = notices_, key = noticeKey_] {
                if (dialog) {
                    dialog->show();
                }
                notices.withdraw(key);
            }};
}

void WritingDialog::continueInBackground() {
    if (isWriting_) {
        notices_.post(
            noticeWithShowButton(tr("\"%1\" is still being written.").arg(fileName_), tr("Show progress")));
    }
}

void WritingDialog::end(const QString& text) {
    std::exchange(afterWriting_, {})();
    if (isHidden()) {
        notices_.withdraw(noticeKey_);
        notices_.post(noticeWithShowButton(text, tr("Show the export")));
    }
}

void WritingDialog::showPlan() {
    *std::exchange(isOutdated_, std::make_shared<std::atomic<bool>>()) = true;
    qDeleteAll(followUps_->findChildren<QPushButton*>());
    showsRemarks_ = false;
    while (facts_->rowCount() > 0) {
        facts_->removeRow(0);
    }
    try {
        const Summary plan = summary();
        for (const auto& [name, fact] : plan.facts) {
            facts_->addRow(new QLabel(name), plainLabel("", fact));
            facts_->itemAt(facts_->rowCount() - 1, QFormLayout::LabelRole)->widget()->setObjectName("quiet");
        }
        if (plan.measure) {
            showLoudnessOf(plan);
        }
        if (plan.findLosses) {
            showLossesOf(plan);
        }
        job_->say(plan.remarks.trimmed());
        showsRemarks_ = true;
        write_->setEnabled(true);
    } catch (const Refusal& refusal) {
        refuse(refusal);
    } catch (const InputError& error) {
        job_->say(error.what(), true);
        write_->setEnabled(false);
    }
    facts_->parentWidget()->setVisible(facts_->rowCount() > 0);
    // A window does not grow by itself for labels that wrap.
    QTimer::singleShot(
        0, this, [this] { resize(width(), std::max(height(), layout()->totalHeightForWidth(width()))); });
}

void WritingDialog::showLoudnessOf(const Summary& plan) {
    QLabel* figure = plainLabel("", tr("measuring…"));
    facts_->addRow(plainLabel("quiet", tr("Loudness")), figure);
    using Measured = std::pair<QString, double>; // with the sample peak
    const auto measure = [survey = plan.measure, isOutdated = isOutdated_]() -> Measured {
        try {
            const Levels levels = survey([&](double /*seconds*/) { return !*isOutdated; }).value_or(Levels());
            return {loudnessText(levels.loudness, "A-LUFS"), levels.samplePeak};
        } catch (const InputError& error) {
            return {error.what(), 0};
        }
    };
    whenDone(inBackground(measure), figure, [this, figure, clips = plan.clips](const Measured& measured) {
        figure->setText(measured.first);
        if (clips && measured.second > kClippingDecibels && showsRemarks_) {
            refuse(refusalOfPeak(measured.second));
        }
    });
}

void WritingDialog::showLossesOf(const Summary& plan) {
    const auto find = [findLosses = plan.findLosses]() -> QString {
        try {
            return linesOf(findLosses());
        } catch (const InputError& error) {
            return QString("\n") + error.what();
        }
    };
    whenDone(inBackground(find), this,
             [this, remarks = plan.remarks, isOutdated = isOutdated_](const QString& lines) {
                 if (!*isOutdated && showsRemarks_) {
                     job_->say((remarks + lines).trimmed());
                 }
             });
}

void WritingDialog::refuse(const Refusal& refusal) {
    showsRemarks_ = false;
    job_->say(refusalText(refusal), true);
    write_->setEnabled(false);
    offerRemedy(remedyFor(refusal.cause()));
}

void WritingDialog::offerRemedy(const std::optional<Answer>& remedy) {
    if (remedy) { // run the remedy later, because it deletes its own button
        QPushButton* button = plainButton(remedy->label, [this, act = remedy->act] {
            QTimer::singleShot(0, this, [this, act] {
                if (!isWriting_) {
                    act();
                }
            });
        });
        followUps_->layout()->addWidget(button);
        button->show();
    }
}

void WritingDialog::editProgramme(const std::function<void(Project&)>& change) {
    Project project = programme_.project();
    change(project);
    programme_.follow(project);
}

void WritingDialog::writeTo(const QString& file, bool replaces) {
    qDeleteAll(followUps_->findChildren<QPushButton*>());
    showsRemarks_ = false;
    job_->say(tr("Writing %1…").arg(file));
    fileName_ = QFileInfo(file).fileName();
    noticeKey_ = "export/" + file + "/";
    const auto refused = std::make_shared<std::optional<Refusal::Cause>>();
    const auto work = [file, replaces, refused, inputs = programme_.files(),
                       write = writer()](const ProgressCallback& progress) {
        try {
            PendingFile output(toPath(file), replaces, inputs);
            const std::optional<std::vector<Warning>> warnings = write(output, progress);
            return warnings ? std::optional(tr("Written: %1").arg(file) + linesOf(*warnings)) : std::nullopt;
        } catch (const Refusal& refusal) {
            *refused = refusal.cause();
            throw InputError(refusalText(refusal).toStdString());
        }
    };
    afterWriting_ = [this, file, replaces, refused] {
        const std::optional<Refusal::Cause> cause = *refused;
        if (cause == Refusal::Cause::Damage) {
            offerRemedy(Answer{tr("Write it with the &damage"), [this, file, replaces] {
                                   allowsDamage_ = true;
                                   writeTo(file, replaces);
                               }});
        } else if (cause) {
            offerRemedy(remedyFor(*cause));
        }
    };
    job_->setProduct('"' + fileName_ + '"');
    job_->run(totalSeconds(), work, [this, file] { offerFollowUps(file); });
}

Answer WritingDialog::openExternally(const QString& label, const QString& path) const {
    return {label, [&notices = notices_, path] {
                if (!QDesktopServices::openUrl(QUrl::fromLocalFile(path))) {
                    notices.postBriefly({"outside", tr("The desktop has no program to open %1.").arg(path)});
                }
            }};
}

void WritingDialog::offerFollowUps(const QString& file) {
    std::vector<Answer> offers = followUps(file);
    offers.push_back(openExternally(tr("Show in f&older"), QFileInfo(file).absolutePath()));
    for (const Answer& offer : offers) {
        QPushButton* button = plainButton(offer.label, [this, act = offer.act] {
            close();
            act();
        });
        followUps_->layout()->addWidget(button);
        button->show();
    }
}

} // namespace periphon
