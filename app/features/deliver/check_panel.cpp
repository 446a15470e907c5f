#include "app/delivery/checking.h"
#include "app/features/deliver/advice.h"
#include "app/paths.h"
#include "app/programme/findings.h"
#include "app/widgets/controls.h"
#include "app/widgets/job_box.h"

#include <QFileInfo>

namespace periphon {
namespace {

class CheckPanel final : public Panel {
public:
    CheckPanel(Shell& shell, DeliverFeature& feature)
        : shell_(shell), feature_(feature), choices_(feature.choices) {
        auto* form = new QFormLayout;
        form->addRow(tr("Check"), subjects_);
        form->addRow(tr("For"), platforms_);
        QPushButton* exportButton = buttonFor(shell.offeredAction("export"), tr("Export…"));
        exportButton->setObjectName("primary");
        auto* column = new QVBoxLayout(this);
        column->addLayout(form);
        column->addWidget(subject_);
        column->addWidget(job_);
        column->addLayout(list_);
        column->addStretch(1);
        column->addWidget(rowOf({exportButton, plainButton(tr("Check again"), [this] { markStale(); })}));

        debounce_.setSingleShot(true);
        debounce_.setInterval(400); // until a fader has come to rest
        debounce_.callOnTimeout(this, &CheckPanel::checkIfStale);
        connect(job_, &JobBox::ended, &debounce_, qOverload<>(&QTimer::start));
        connect(this, &Panel::seen, this, &CheckPanel::checkIfStale);
        connect(&feature.loader, &Loader::opened, this, &CheckPanel::markStale);
        const auto followMix = [this] {
            if (checkedMix_ != feature_.document.mix() ||
                checkedPicture_ != feature_.document.project().request.picture ||
                checkedTarget_ != feature_.metering.choice().targetLoudness) {
                markStale();
            }
        };
        connect(&feature.loader, &Loader::mixChanged, this, followMix);
        connect(&feature.metering, &Metering::changed, this, followMix);
        keepUpdated(*this, choices_, &DeliveryChoices::changed, [this] { showChoices(); });
    }

private:
    using Subject = DeliveryChoices::Subject;

    void showChoices() {
        subjects_->clear();
        subjects_->addItems({tr("What Export would write"), tr("The open file, as it is")});
        if (!choices_.exported().isEmpty()) {
            subjects_->addItem(QFileInfo(choices_.exported()).fileName());
        }
        subjects_->setCurrentIndex(static_cast<int>(choices_.subject()));
        platforms_->setCurrentIndex(static_cast<int>(choices_.options().platform));
        markStale();
    }

    void markStale() {
        isStale_ = true;
        list({});
        job_->cancel();
        debounce_.start();
    }

    void checkIfStale() {
        if (isStale_ && isVisible() && !job_->isRunning()) {
            check();
        }
    }

    void check() {
        isStale_ = false;
        checkedMix_ = feature_.document.mix();
        checkedPicture_ = feature_.document.project().request.picture;
        checkedTarget_ = feature_.metering.choice().targetLoudness;
        job_->say(feature_.loader.programme() ? tr("Checking…") : tr("Open a file to check it."));
        if (!feature_.loader.programme()) {
            return;
        }
        const Programme& programme = feature_.loader.programme().value();
        const Subject subject = choices_.subject();
        const Project& open = programme.project();
        const Project files =
            subject == Subject::Exported
                ? Project::asReceived({toPath(choices_.exported())})
                : Project::asReceived({open.request.media, open.request.audio, open.request.headLocked},
                                      open.isDemo);
        subject_->setText(std::array{describeMix(programme),
                                     tr("As others would receive it, without your choices and your mix."),
                                     tr("The file that you exported.")}
                              .at(static_cast<std::size_t>(subject)));
        const auto found = std::make_shared<Findings>();
        const auto work = [=, options = choices_.options(), target = checkedTarget_,
                           memory = feature_.settings.fileMemory()](
                              const ProgressCallback& progress) -> std::optional<QString> {
            const std::optional<Findings> findings =
                subject == Subject::Export
                    ? checkExport(programme, options, target, progress)
                    : checkProgramme({files, memory}, {options.platform, target}, progress);
            *found = findings.value_or(Findings());
            return findings ? std::optional(findings->empty()
                                                ? tr("Nothing is wrong with its format, its channels or its "
                                                     "peaks, and its loudness is within 2 LU of %1.")
                                                      .arg(target)
                                                : QString())
                            : tr("Stopped.");
        };
        job_->run(feature_.playhead.duration(), work, [this, found] { list(*found); });
    }

    void list(const Findings& findings) {
        while (const std::unique_ptr<QLayoutItem> item{list_->takeAt(0)}) {
            item->widget()->hide();
            item->widget()->deleteLater(); // this call may come from the card's own button
        }
        const std::array names{tr("Error"), tr("Warning"), tr("Note")};
        const std::array styles{"error", "alert", ""};
        for (const Finding& finding : findings) {
            const auto severity = static_cast<std::size_t>(finding.severity);
            const Advice advice =
                adviceOn(finding, choices_.subject() != Subject::Exported, shell_, feature_);
            auto* card = new QFrame;
            card->setObjectName("finding");
            auto* column = new QVBoxLayout(card);
            column->addWidget(plainLabel(styles.at(severity),
                                         names.at(severity) + ": " + QString::fromStdString(finding.fault)));
            if (!advice.text.isEmpty()) {
                column->addWidget(plainLabel("quiet", advice.text));
            }
            if (advice.fix) {
                column->addWidget(plainButton(advice.fix->label,
                                              [this, act = advice.fix->act] {
                                                  choices_.setSubject(
                                                      Subject::Export); // the fix affects only the export
                                                  act();
                                              }),
                                  0, Qt::AlignLeft);
            }
            list_->addWidget(card);
        }
    }

    Shell& shell_;
    DeliverFeature& feature_;
    DeliveryChoices& choices_;
    QComboBox* subjects_ =
        named(tr("What to check"),
              plainComboBox({}, [this](int index) { choices_.setSubject(static_cast<Subject>(index)); }));
    QComboBox* platforms_ =
        named(tr("Platform"), plainComboBox({tr("YouTube"), tr("VLC or an archive"),
                                             tr("Eclipsa Audio (IAMF)"), tr("Facebook 360")},
                                            [this](int index) {
                                                ExportOptions options = choices_.options();
                                                options.platform = static_cast<Platform>(index);
                                                options.wrapping =
                                                    containerFor(options.platform, options.wrapping);
                                                choices_.setOptions(options);
                                            }));
    QLabel* subject_ = plainLabel("quiet");
    JobBox* job_ = new JobBox;
    QVBoxLayout* list_ = new QVBoxLayout;
    QTimer debounce_;
    MixSettings checkedMix_;
    PictureChoice checkedPicture_;
    double checkedTarget_ = 0;
    bool isStale_ = true;
};

} // namespace

Panel* makeCheckPanel(Shell& shell, DeliverFeature& feature) {
    return new CheckPanel(shell, feature);
}

} // namespace periphon
