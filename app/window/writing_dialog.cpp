#include "app/window/writing_dialog.h"

#include "app/paths.h"
#include "app/window/file_dialog.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPushButton>

namespace periphon {

WritingDialog::WritingDialog(QWidget& window, Programme programme, const QString& title, const QString& verb)
    : QDialog(&window), programme_(std::move(programme)), job_(new JobBox) {
    setWindowTitle(title);
    setAttribute(Qt::WA_DeleteOnClose);
    setMinimumWidth(520);
    auto* choices = new QWidget;
    form_ = new QFormLayout(choices);
    form_->setContentsMargins({});
    job_->setMinimumHeight(8 * fontMetrics().lineSpacing());
    auto* buttons = new QDialogButtonBox;
    write_ = buttons->addButton(verb, QDialogButtonBox::AcceptRole);
    buttons->addButton(tr("&Close"), QDialogButtonBox::RejectRole);
    auto* column = new QVBoxLayout(this);
    column->addWidget(choices);
    column->addWidget(job_, 1);
    column->addWidget(buttons);

    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(buttons, &QDialogButtonBox::accepted, this, [this] {
        askWhereToSave(*this, windowTitle(), programme_.nameBeside(nameEnding()),
                       [this](const QString& file) { writeTo(file); });
    });
    connect(job_, &JobBox::runningChanged, this, [this, choices](bool running) {
        choices->setEnabled(!running);
        write_->setEnabled(!running);
    });
}

void WritingDialog::showPlan() {
    try {
        job_->say(describePlan());
        write_->setEnabled(true);
    } catch (const InputError& error) {
        job_->say(error.what(), true);
        write_->setEnabled(false);
    }
}

void WritingDialog::writeTo(const QString& file) {
    showPlan();
    job_->run(totalSeconds(), [file, inputs = programme_.files(),
                               write = writer()](const ProgressCallback& progress) {
        PendingFile output(toPath(file), true, inputs); // the file dialog has asked
        const std::optional<std::vector<Warning>> warnings = write(output, progress);
        return warnings ? std::optional(tr("Written: %1").arg(file) + linesOf(*warnings)) : std::nullopt;
    });
}

} // namespace periphon
