#include "app/features/tracking/head_view.h"
#include "app/features/tracking/tracking_feature.h"
#include "app/widgets/controls.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QProgressBar>
#include <QPushButton>

namespace periphon {
namespace {

using Step = Calibrator::Step;

std::pair<QString, QString> wordsFor(const Calibrator::Progress& progress) {
    switch (progress.step) {
    case Step::Still:
        return {QObject::tr("Hold still"),
                QObject::tr("Put the headphones on, look straight ahead, and keep still for two seconds.")};
    case Step::Nod:
        return {
            QObject::tr("Nod twice"),
            QObject::tr(
                "Look down at your feet and back up, twice. This shows which way round the tracker sits.")};
    case Step::Compass:
        return {
            QObject::tr("Big, slow movements"),
            QObject::tr(
                "Take the headphones in your hands, away from steel and loudspeakers. Turn them slowly every "
                "way, upside down too, until the ball has filled in.")};
    case Step::Done:
        break;
    }
    const bool compassFailed = progress.compass != Calibrator::Compass::None && !progress.compassIsGood;
    return {
        compassFailed ? QObject::tr("Partly calibrated") : QObject::tr("Calibrated"),
        (compassFailed ? QObject::tr("The mounting was learned; the compass stays as it was. ") : QString()) +
            QObject::tr("The head should now move like your image in a mirror. Once it is saved, face the "
                        "screen and press R.")};
}

class CalibrationDialog final : public QDialog {
public:
    CalibrationDialog(QWidget& window, Tracking& tracking);

private:
    void showState();

    Tracking& tracking_;
    bool hasStarted_ = false;
    QLabel* step_ = plainLabel("quiet");
    HeadView* head_ = new HeadView;
    CoverageView* coverage_ = new CoverageView;
    QLabel* headline_ = plainLabel("headline");
    QLabel* instruction_ = plainLabel();
    QLabel* complaint_ = plainLabel("alert");
    QProgressBar* progress_ = new QProgressBar;
    QPushButton* again_;
    QPushButton* next_;
};

CalibrationDialog::CalibrationDialog(QWidget& window, Tracking& tracking)
    : QDialog(&window), tracking_(tracking) {
    setAttribute(Qt::WA_DeleteOnClose);
    progress_->setTextVisible(false);
    progress_->setAccessibleName(tr("Progress of this step"));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    again_ = buttons->addButton(tr("Start &again"), QDialogButtonBox::ResetRole);
    next_ = buttons->addButton(QString(), QDialogButtonBox::ActionRole);
    next_->setDefault(true);

    auto* words = new QVBoxLayout;
    words->addWidget(step_);
    words->addWidget(headline_);
    words->addWidget(instruction_);
    words->addWidget(complaint_);
    words->addStretch();
    words->addWidget(progress_);
    auto* top = new QHBoxLayout;
    top->addWidget(head_);
    top->addLayout(words, 1);
    top->addWidget(coverage_);
    auto* column = new QVBoxLayout(this);
    column->addLayout(top, 1);
    column->addWidget(buttons);
    resize(680, 280);

    Tracker& tracker = tracking.tracker();
    connect(again_, &QPushButton::clicked, this, [&tracker] { tracker.tell(&Connection::beginCalibrating); });
    connect(next_, &QPushButton::clicked, this, [this, &tracker] {
        if (!std::exchange(hasStarted_, true)) {
            tracker.tell(&Connection::beginCalibrating);
            showState();
        } else if (progress_->isVisible()) {
            tracker.tell(&Connection::finishCompass);
        } else {
            accept();
        }
    });
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(this, &QDialog::finished, this, [&tracker](int result) {
        tracker.tell([result](Connection& connection) { connection.endCalibrating(result == Accepted); });
    });
    connect(&tracking, &Tracking::changed, this, &CalibrationDialog::showState);
    connect(&tracking, &Tracking::headMoved, this, [this] {
        head_->showPose(tracking_.head());
        coverage_->showPose(tracking_.head());
    });
    next_->setFocus();
    showState();
}

void CalibrationDialog::showState() {
    const Calibrator::Progress progress = tracking_.status().calibrating.value_or(Calibrator::Progress());
    const auto [headline, instruction] =
        hasStarted_ ? wordsFor(progress)
                    : std::pair(tr("Put the headphones on"),
                                tr("Calibration learns how the tracker sits on your head, and takes under a "
                                   "minute. You will hold still, and "
                                   "then nod; a tracker with a compass is also turned every way. Press Start "
                                   "when you are ready."));
    step_->setText(hasStarted_ && progress.step != Step::Done && tracking_.status().calibrating
                       ? tr("Step %1 of %2")
                             .arg(static_cast<int>(progress.step) + 1)
                             .arg(progress.compass == Calibrator::Compass::None ? 2 : 3)
                       : QString());
    setWindowTitle(tr("Calibrate the tracker: %1").arg(headline));
    again_->setVisible(hasStarted_);
    headline_->setText(headline);
    instruction_->setText(instruction);
    complaint_->setText(tracking_.isTracking() ? QString::fromStdString(progress.complaint)
                                               : tr("No readings are coming. Waiting for the tracker…"));
    progress_->setValue(static_cast<int>(100 * progress.share));
    progress_->setVisible(hasStarted_ && progress.step != Step::Done);
    coverage_->setVisible(progress.step == Step::Compass);
    coverage_->showCovered(progress.covered);
    next_->setText(!hasStarted_                     ? tr("&Start")
                   : progress.step == Step::Compass ? tr("&Finish now")
                                                    : tr("&Save"));
    next_->setEnabled(!hasStarted_ || progress.step >= Step::Compass);
}

} // namespace

void showCalibrationDialog(QWidget& window, Tracking& tracking) {
    (new CalibrationDialog(window, tracking))->open();
}

} // namespace periphon
