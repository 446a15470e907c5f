#include "app/features/deliver/delivery_card.h"
#include "app/paths.h"
#include "app/programme/findings.h"
#include "app/shell/mix_question.h"
#include "app/shell/writing_dialog.h"
#include "app/widgets/controls.h"
#include "app/widgets/file_dialog.h"

#include <QDesktopServices>
#include <QScrollArea>
#include <QScrollBar>

namespace periphon {
namespace {

constexpr int kWidestFolderPixels = 220;

using Deliveries = std::vector<PlannedDelivery>;

/// A line for each delivery that was written, or for each that was not. What its row says is not repeated.
QString reportOn(const Deliveries& deliveries, bool ofWritten) {
    QStringList lines;
    for (const PlannedDelivery& delivery : deliveries) {
        const QString files = filesTextOf(delivery);
        if (delivery.isWritten == ofWritten) {
            lines << (ofWritten ? QObject::tr("Written: %1").arg(files) + linesOf(delivery.warnings)
                                : QObject::tr("Not written: %1. %2")
                                      .arg(files, delivery.error.empty() ? QObject::tr("It was cancelled.")
                                                                         : troubleOf(delivery)));
        }
    }
    return lines.join('\n');
}

class DeliverPanel final : public Panel {
public:
    DeliverPanel(Shell& shell, DeliverFeature& feature) : shell_(shell), feature_(feature) {
        deliver_->setObjectName("primary");
        auto* form = new QFormLayout;
        form->addRow(tr("Folder"), folder_);
        form->addRow(tr("Length"), overhang_);
        QVBoxLayout* column = columnIn(*this, {mix_});
        column->addLayout(form);
        // Only the rows scroll, so that the button and the progress stay in view.
        auto* cards = new QWidget;
        QVBoxLayout* stack = bareColumnIn(*cards);
        stack->addLayout(list_);
        list_->addWidget(failed_);
        list_->addWidget(done_);
        stack->addStretch(1);
        list_->setSpacing(column->spacing());
        scroller_->setWidget(cards);
        scroller_->setWidgetResizable(true);
        scroller_->setFrameShape(QFrame::NoFrame);
        scroller_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        scroller_->setFocusPolicy(Qt::NoFocus);
        scroller_->setMinimumHeight(8 * fontMetrics().lineSpacing());
        scroller_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);
        column->addWidget(cut_);
        column->addWidget(scroller_, 1);
        column->addWidget(job_);
        column->addWidget(withDamage_);
        column->addWidget(rowOf({deliver_, showFolder_}));
        clearReport();
        connect(this, &Panel::seen, &rows_, &DeliveryRows::setWanted);
        connect(job_, &JobBox::runningChanged, this, &DeliverPanel::showState);
        connect(job_, &JobBox::ended, this, &DeliverPanel::endWriting);
        connect(&feature.loader, &Loader::mixChanged, this, &DeliverPanel::showState);
        connect(&feature.document, &Document::started, this, &DeliverPanel::clearReport);
        keepUpdated(*this, rows_, &DeliveryRows::changed, [this] { showState(); });
    }

private:
    void clearReport() {
        if (!job_->isRunning()) {
            job_->say({});
        }
        done_->hide();
        failed_->hide();
        showFolder_->hide();
        withDamage_->hide();
    }

    void showState() {
        const std::optional<Programme>& programme = feature_.loader.programme();
        const Project& project = feature_.document.project();
        const std::optional<Warning> cut = programme ? programme->cutAtPicture() : std::nullopt;
        const auto ticked = std::ranges::count(project.deliveries.changed, true, &Deliverable::isTicked);
        mix_->setText(programme ? describeMix(*programme) : tr("Open a film or a sound to deliver it."));
        const QString folder =
            programme ? toText(folderOfDeliveries(*programme, project.deliveries)) : QString();
        QStringList choices{tr("The project's own folder"), tr("Choose a folder…")};
        if (!project.deliveries.folder.empty()) {
            choices << std::exchange(choices[0],
                                     fontMetrics().elidedText(QDir::toNativeSeparators(folder), Qt::ElideLeft,
                                                              kWidestFolderPixels));
        }
        if (folder_->itemText(0) != choices[0]) { // the list may be open
            folder_->clear();
            folder_->addItems(choices);
        }
        folder_->setCurrentIndex(0);
        folder_->setToolTip(literalToolTip(folder));
        overhang_->setCurrentIndex(static_cast<int>(project.mix.overhang));
        cut_->setText(cut ? QString::fromStdString(cut->message) : QString());
        cut_->setVisible(cut.has_value());
        deliver_->setText(ticked == 0   ? tr("Tick what to deliver")
                          : ticked == 1 ? tr("Deliver 1 row")
                                        : tr("Deliver %1 rows").arg(ticked));
        deliver_->setEnabled(programme && ticked > 0 && !isPlanning_ && !job_->isRunning());
        folder_->setEnabled(programme.has_value());
        overhang_->setEnabled(programme && FilmTiming::of(programme->info()));
        showCards(programme.has_value());
    }

    void showCards(bool hasProgramme) {
        std::vector<Deliverable::Kind> kinds;
        for (const DeliveryRows::Row& row : hasProgramme ? rows_.rows() : std::vector<DeliveryRows::Row>()) {
            kinds.push_back(row.plan.row.kind);
        }
        if (std::exchange(kinds_, kinds) != kinds) {
            for (DeliveryCard* card : std::exchange(cards_, {})) {
                card->hide();
                card->deleteLater(); // this call may come from the card's own button
            }
            for (int index = 0; index < std::ssize(kinds); ++index) {
                list_->addWidget(
                    cards_.emplace_back(new DeliveryCard(rows_, index, feature_.document, feature_.loader)));
            }
        }
        std::ranges::for_each(cards_, &DeliveryCard::showRow);
    }

    void chooseFolder(int choice) {
        const auto use = [this](const std::filesystem::path& folder) {
            feature_.document.edit(tr("the deliveries"),
                                   [&](Project& project) { project.deliveries.folder = folder; });
        };
        if (choice == 1) {
            QFileDialog* dialog =
                makeFileDialog(shell_.window(), tr("Deliver into"),
                               toText(folderOfDeliveries(feature_.loader.programme().value(),
                                                         feature_.document.project().deliveries)),
                               {});
            dialog->setFileMode(QFileDialog::Directory);
            connect(dialog, &QFileDialog::fileSelected, this,
                    [use](const QString& folder) { use(toPath(folder)); });
            dialog->open();
        } else if (choice == 2) {
            use({});
        }
        showState();
    }

    /// Plans the rows afresh, since the files may have changed, and asks before any is replaced.
    void start(const Programme& programme, const DeliverySet& set, bool allowsDamage) {
        if (job_->isRunning() || std::exchange(isPlanning_, true)) {
            return;
        }
        clearReport();
        showState();
        const auto plan = [=] {
            const Deliveries deliveries = planDeliveries(programme, set, true, allowsDamage);
            QStringList existing;
            for (const PlannedDelivery& delivery : deliveries) {
                for (const std::filesystem::path& file :
                     delivery.job ? delivery.files : decltype(delivery.files)()) {
                    if (std::error_code error; exists(symlink_status(file, error))) {
                        existing << toText(file.filename());
                    }
                }
            }
            return std::pair(deliveries, existing);
        };
        whenDone(inBackground(plan), this,
                 [this, title = programme.title()](const std::pair<Deliveries, QStringList>& planned) {
                     constexpr int kMostListed = 12;
                     isPlanning_ = false;
                     showState();
                     const QStringList& existing = planned.second;
                     if (existing.isEmpty()) {
                         write(planned.first, title, false);
                         return;
                     }
                     askQuestion(shell_.window(), tr("Replace the files?"),
                                 tr("The folder already holds what this delivery would write:\n%1")
                                         .arg(existing.mid(0, kMostListed).join('\n')) +
                                     (existing.size() > kMostListed
                                          ? tr("\nand %1 more").arg(existing.size() - kMostListed)
                                          : ""),
                                 {{tr("&Replace"), [this, title, deliveries = planned.first] {
                                       write(deliveries, title, true);
                                   }}});
                 });
    }

    void write(const Deliveries& deliveries, const QString& title, bool replaces) {
        if (job_->isRunning() || deliveries.empty()) {
            return;
        }
        written_ = std::make_shared<Deliveries>(deliveries);
        job_->say(tr("Writing the deliveries of %1…").arg(title));
        job_->setProduct(tr("the deliveries"));
        job_->run(1, [all = written_, replaces](const ProgressCallback& progress) {
            writeDeliveries(*all, replaces, progress);
            const auto count = std::ranges::count_if(*all, &PlannedDelivery::isWritten);
            const QString tally = tr("%1 of %2 written.").arg(count).arg(all->size());
            return count == std::ssize(*all) ? std::optional(tally) : throw InputError(tally.toStdString());
        });
    }

    void endWriting(const QString& /*report*/, bool areAllWritten) {
        for (QLabel* report : {done_, failed_}) {
            report->setText(reportOn(*written_, report == done_));
            report->setHidden(report->text().isEmpty());
        }
        scroller_->verticalScrollBar()->setValue(0);
        showFolder_->setVisible(std::ranges::any_of(*written_, &PlannedDelivery::isWritten));
        withDamage_->setVisible(std::ranges::any_of(*written_, isRefusedForDamage));
        if (!isVisible()) {
            feature_.notices.withdraw("deliveries");
            feature_.notices.post(
                {"deliveries",
                 areAllWritten ? tr("The deliveries are written.") : tr("Some deliveries are not written."),
                 tr("Show them"), [this] {
                     shell_.panels().setShown("deliver");
                     feature_.notices.dismiss("deliveries");
                 }});
        }
    }

    static bool isRefusedForDamage(const PlannedDelivery& delivery) {
        return delivery.refusal && delivery.refusal->cause() == Refusal::Cause::Damage;
    }

    void writeDamaged() {
        DeliverySet set = feature_.document.project().deliveries;
        for (Deliverable& row : set.changed) {
            row.isTicked = std::ranges::any_of(*written_, [&](const PlannedDelivery& delivery) {
                return delivery.row == row && isRefusedForDamage(delivery);
            });
        }
        start(feature_.loader.programme().value(), set, true);
    }

    void showFolder() {
        const QString folder = toText(written_->front().name.parent_path());
        if (!QDesktopServices::openUrl(QUrl::fromLocalFile(folder))) {
            feature_.notices.postBriefly(
                {"outside", tr("The desktop has no program to open %1.").arg(folder)});
        }
    }

    Shell& shell_;
    DeliverFeature& feature_;
    DeliveryRows rows_{feature_.document, feature_.loader};
    QLabel* mix_ = plainLabel("quiet");
    QComboBox* folder_ = named(tr("Folder"), plainComboBox({}, [this](int choice) { chooseFolder(choice); }));
    QComboBox* overhang_ =
        named(tr("Length"),
              plainComboBox({tr("Stems end with the picture"), tr("All sound ends with the picture"),
                             tr("Sound may run past the picture")},
                            [this](int choice) {
                                feature_.document.editMix(tr("the length"), [choice](MixSettings& mix) {
                                    mix.overhang = static_cast<Overhang>(choice);
                                });
                            }));
    QLabel* cut_ = plainLabel("quiet");
    QPushButton* deliver_ = plainButton({}, [this] {
        withMixToDeliver(shell_.window(), feature_.loader, [this] {
            start(feature_.loader.programme().value(), feature_.document.project().deliveries, false);
        });
    });
    QScrollArea* scroller_ = new QScrollArea;
    QLabel* failed_ = plainLabel("alert");
    QLabel* done_ = plainLabel("good");
    JobBox* job_ = new JobBox;
    QPushButton* showFolder_ = plainButton(tr("Show in folder"), [this] { showFolder(); });
    QPushButton* withDamage_ = plainButton(tr("Write them with the damage"), [this] { writeDamaged(); });
    QVBoxLayout* list_ = new QVBoxLayout;
    bool isPlanning_ = false;
    std::vector<DeliveryCard*> cards_;
    std::vector<Deliverable::Kind> kinds_; // of the cards
    std::shared_ptr<Deliveries> written_;  // the last run's, which its thread has to itself until it ends
};

} // namespace

Panel* makeDeliverPanel(Shell& shell, DeliverFeature& feature) {
    return new DeliverPanel(shell, feature);
}

} // namespace periphon
