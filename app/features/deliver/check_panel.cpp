#include "app/features/deliver/deliver_feature.h"
#include "app/programme/delivering.h"
#include "app/widgets/controls.h"
#include "app/widgets/job_box.h"

namespace periphon {
namespace {

class CheckPanel final : public Panel {
public:
    explicit CheckPanel(DeliverFeature& feature)
        : feature_(feature), memory_(feature.settings.fileMemory()),
          platform_(plainComboBox({tr("For any player"), tr("For YouTube"), tr("For VLC")},
                                  [this](int /*index*/) { check(); })) {
        QPushButton* again = plainButton(tr("Check again"), [this] { check(); });
        platform_->setAccessibleName(tr("Platform"));
        QWidget* choices = rowOf({platform_, again});
        auto* column = new QVBoxLayout(this);
        column->addWidget(choices);
        column->addWidget(subject_);
        column->addWidget(job_);
        column->addLayout(list_);
        column->addStretch(1);
        connect(job_, &JobBox::runningChanged, choices, &QWidget::setDisabled);
        connect(
            job_, &JobBox::runningChanged, this, [this] { checkIfStale(); }, Qt::QueuedConnection);
        connect(this, &Panel::seen, this, [this] { checkIfStale(); });
        connect(&feature.loader, &Loader::opened, this, [this] {
            isStale_ = true;
            job_->cancel();
            checkIfStale();
        });
    }

private:
    void checkIfStale() {
        if (isStale_ && isVisible() && !job_->isRunning()) {
            check();
        }
    }

    void check() {
        isStale_ = false;
        list({});
        job_->say(feature_.loader.programme() ? tr("Checking…") : tr("Open a file to check it."));
        if (!feature_.loader.programme()) {
            return;
        }
        subject_->setText(
            feature_.loader.programme()->project().awaitsExport()
                ? tr("Your mix as an export would deliver it. Check the exported file too.")
                : tr("The files as others will receive them, without your choices, turner or limiter."));
        const int platform = platform_->currentIndex();
        const Delivery delivery{platform > 0 ? std::optional(static_cast<Platform>(platform - 1))
                                             : std::nullopt,
                                feature_.metering.choice().targetLoudness};
        const auto found = std::make_shared<Findings>();
        const auto work = [found, delivery, memory = memory_,
                           project = feature_.loader.programme()->project().asDelivered()](
                              const ProgressCallback& progress) -> std::optional<QString> {
            const std::optional<Findings> findings = checkProgramme({project, memory}, delivery, progress);
            *found = findings.value_or(Findings());
            return !findings ? std::nullopt
                             : std::optional(findings->empty() ? tr("Nothing is wrong.") : QString());
        };
        job_->run(feature_.playhead.duration(), work, [this, found] { list(*found); });
    }

    void list(const Findings& findings) {
        while (const std::unique_ptr<QLayoutItem> item{list_->takeAt(0)}) {
            delete item->widget();
        }
        const std::array names{tr("Error"), tr("Warning"), tr("Note")};
        const std::array styles{"error", "alert", ""};
        for (const Finding& finding : findings) {
            const auto severity = static_cast<std::size_t>(finding.severity);
            list_->addWidget(plainLabel(styles.at(severity),
                                        names.at(severity) + ": " + QString::fromStdString(finding.fault)));
            QLabel* remedy = plainLabel("quiet", QString::fromStdString(finding.remedy));
            remedy->setContentsMargins(0, 0, 0, 10);
            list_->addWidget(remedy);
        }
    }

    DeliverFeature& feature_;
    FileMemory memory_;
    QComboBox* platform_;
    QLabel* subject_ = plainLabel("quiet", {});
    JobBox* job_ = new JobBox;
    QVBoxLayout* list_ = new QVBoxLayout;
    bool isStale_ = true;
};

} // namespace

Panel* makeCheckPanel(DeliverFeature& feature) {
    return new CheckPanel(feature);
}

} // namespace periphon
