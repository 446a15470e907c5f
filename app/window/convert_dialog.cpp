#include "app/window/convert_dialog.h"

#include "app/paths.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>
#include <QtConcurrentRun>

namespace periphon {
namespace {

constexpr int kProgressSteps = 1000;

void convert(QPromise<QString>& promise, const Programme& programme, const ConversionPlan& plan,
             const QString& file) {
    promise.setProgressRange(0, kProgressSteps);
    try {
        PendingFile output(toPath(file), true, programme.files()); // the file dialog has asked
        const std::unique_ptr<FieldSource> sound = programme.openSound();
        convertToFile(*sound, plan, output, [&](double seconds) {
            promise.setProgressValue(static_cast<int>(
                kProgressSteps * seconds / std::max(seconds, programme.requireSound().duration())));
            return !promise.isCanceled();
        });
        QStringList lines{QObject::tr("Written: %1").arg(file)};
        for (const Warning& warning : sound->warnings()) {
            lines << QString::fromStdString(warning.message);
        }
        promise.addResult(lines.join('\n'));
    } catch (const std::exception& error) {
        promise.addResult(error.what());
    }
}

QLabel* plainLabel(const QString& text) {
    auto* label = new QLabel;
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setText(text);
    return label;
}

} // namespace

ConvertDialog::ConvertDialog(QWidget& window, Programme programme)
    : QDialog(&window), programme_(std::move(programme)), format_(new QComboBox), order_(new QComboBox),
      message_(plainLabel({})), progress_(new QProgressBar) {
    programme_.dropOffset();
    setWindowTitle(tr("Convert the sound"));
    setAttribute(Qt::WA_DeleteOnClose);
    setMinimumWidth(480);
    format_->addItems({tr("ambiX (YouTube and most tools)"), tr("N3D"), tr("FuMa (.amb)"),
                       tr("Horizontal FuMa (.amb)"), tr("Facebook TBE")});
    message_->setMinimumHeight(4 * fontMetrics().lineSpacing());
    message_->setAlignment(Qt::AlignTop);
    progress_->setRange(0, kProgressSteps);
    auto* buttons = new QDialogButtonBox;
    convert_ = buttons->addButton(tr("Con&vert…"), QDialogButtonBox::AcceptRole);
    close_ = buttons->addButton(QString(), QDialogButtonBox::RejectRole);

    auto* form = new QFormLayout(this);
    form->addRow(tr("From"), plainLabel(programme_.describeSound() +
                                        (programme_.requireSound().basis.isGuess() ? tr(" (a guess)") : "")));
    form->addRow(tr("&To"), format_);
    form->addRow(tr("&Order"), order_);
    form->addRow(message_);
    form->addRow(progress_);
    form->addRow(buttons);

    connect(format_, &QComboBox::currentIndexChanged, this, &ConvertDialog::listOrders);
    connect(order_, &QComboBox::currentIndexChanged, this, &ConvertDialog::showLosses);
    connect(buttons, &QDialogButtonBox::accepted, this, &ConvertDialog::askForFile);
    connect(buttons, &QDialogButtonBox::rejected, this,
            [this] { work_.isRunning() ? work_.cancel() : reject(); });
    connect(&work_, &QFutureWatcherBase::progressValueChanged, progress_, &QProgressBar::setValue);
    connect(&work_, &QFutureWatcherBase::finished, this, [this] {
        showRunning(false);
        message_->setText(work_.future().resultCount() > 0 ? work_.result()
                                                           : tr("Cancelled; nothing was written."));
    });
    listOrders();
    showRunning(false);
}

ConvertDialog::~ConvertDialog() {
    work_.cancel();
    work_.waitForFinished(); // a block at most, and then its half-written file is gone
}

OutputFormat ConvertDialog::format() const {
    return static_cast<OutputFormat>(format_->currentIndex());
}

ConversionPlan ConvertDialog::plan() const {
    return planConversion(programme_.requireSound(), format(), order_->currentData().toInt());
}

void ConvertDialog::listOrders() {
    order_->clear();
    for (int order = std::min(programme_.order(), highestOrderOf(format())); order >= 1; --order) {
        order_->addItem(QString::fromStdString(ordinal(order)), order);
    }
}

void ConvertDialog::showLosses() {
    if (order_->count() == 0) {
        return;
    }
    const ConversionPlan chosen = plan();
    QStringList lines{tr("%1 channels.").arg(chosen.mix.outputs) +
                      (chosen.losses.empty() ? tr(" Nothing is lost.") : "")};
    for (const Warning& loss : chosen.losses) {
        lines << QString::fromStdString(loss.message);
    }
    message_->setText(lines.join('\n'));
}

void ConvertDialog::askForFile() {
    const QString suffix = plan().reading.format == SoundFormat::Fuma ? "amb" : "wav";
    const QFileInfo source(programme_.source().isDemo ? QDir::home().filePath("demo")
                                                      : toText(programme_.request().soundFile()));
    auto* dialog = new QFileDialog(
        this, tr("Save the converted sound"),
        source.dir().filePath(
            QString("%1-%2.%3").arg(source.completeBaseName(), keyOf(format()).c_str(), suffix)),
        "*." + suffix);
    dialog->setAcceptMode(QFileDialog::AcceptSave);
    dialog->setDefaultSuffix(suffix);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(dialog, &QFileDialog::fileSelected, this, &ConvertDialog::convertTo);
    dialog->open();
}

void ConvertDialog::convertTo(const QString& file) {
    showLosses();
    showRunning(true);
    work_.setFuture(QtConcurrent::run(convert, programme_, plan(), file));
}

void ConvertDialog::showRunning(bool running) {
    for (QWidget* control : std::initializer_list<QWidget*>{format_, order_, convert_}) {
        control->setEnabled(!running);
    }
    progress_->setValue(0);
    progress_->setVisible(running);
    close_->setText(running ? tr("&Cancel") : tr("&Close"));
}

} // namespace periphon
