#include "app/shell/writing_dialog.h"

#include "app/paths.h"
#include "app/widgets/file_dialog.h"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QPushButton>

namespace periphon {

WritingDialog::WritingDialog(QWidget& window, Notices& notices, Programme programme, const QString& title,
                             const QString& verb)
    : QDialog(&window), notices_(notices), programme_(std::move(programme)), job_(new JobBox) {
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
        isWriting_ = running;
        setAttribute(Qt::WA_DeleteOnClose, !running);
    });
    connect(this, &QDialog::rejected, this, &WritingDialog::goOnUnseen);
    connect(job_, &JobBox::ended, this, &WritingDialog::end);
}

void WritingDialog::goOnUnseen() {
    if (isWriting_) {
        notices_.post({noticeKey_, tr("\"%1\" is still being written.").arg(fileName_), tr("Show how far"),
                       [dialog = QPointer(this), &notices = notices_, key = noticeKey_] {
                           if (dialog) {
                               dialog->show();
                           }
                           notices.withdraw(key);
                       }});
    }
}

void WritingDialog::end(const QString& text, bool isWritten) {
    if (isHidden()) {
        notices_.withdraw(noticeKey_);
        notices_.post({noticeKey_, text});
        deleteLater();
    }
    emit ended(isWritten);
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
    fileName_ = QFileInfo(file).fileName();
    noticeKey_ = "export/" + file + "/";
    job_->run(totalSeconds(), [file, inputs = programme_.files(),
                               write = writer()](const ProgressCallback& progress) {
        PendingFile output(toPath(file), true, inputs); // the file dialog has asked
        const std::optional<std::vector<Warning>> warnings = write(output, progress);
        return warnings ? std::optional(tr("Written: %1").arg(file) + linesOf(*warnings)) : std::nullopt;
    });
}

} // namespace periphon
