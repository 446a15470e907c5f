#include "app/features/deliver/delivery_card.h"

#include "app/paths.h"
#include "app/session/clock_text.h"
#include "app/shell/writing_dialog.h"
#include "app/widgets/controls.h"
#include "app/widgets/peak_bars.h"

#include <QCoreApplication>
#include <QScrollArea>

namespace periphon {
namespace {

void scrollIntoView(QWidget& card) {
    QCoreApplication::sendPostedEvents(nullptr, QEvent::LayoutRequest);
    for (QWidget* holder = card.parentWidget(); holder != nullptr; holder = holder->parentWidget()) {
        if (auto* area = qobject_cast<QScrollArea*>(holder)) {
            area->ensureWidgetVisible(&card, 0, 0);
            return;
        }
    }
}

QString loudnessOfRow(const DeliveryRows::Row& row) {
    const char* unit = row.plan.job->loudnessUnit();
    const QString loudness = row.plan.row.target
                                 ? QObject::tr("brought to %1 %2").arg(levelText(*row.plan.row.target), unit)
                             : row.levels                 ? loudnessText(row.levels->loudness, unit)
                             : row.measuringError.empty() ? QObject::tr("measuring the loudness…")
                                                          : QString::fromStdString(row.measuringError);
    return row.plan.row.kind == Deliverable::Kind::Stems ? QObject::tr("together %1").arg(loudness)
                                                         : loudness;
}

QString factsOfRow(const DeliveryRows::Row& row) {
    if (!row.plan.job) {
        return row.plan.error.empty() ? QObject::tr("Planning…") : QString();
    }
    const DeliveryJob::Outline& outline = row.plan.job->outline();
    return QString("%1\n%2 · %3\n%4")
        .arg(outline.sound.c_str(), clockText(outline.seconds), sizeTextOf(outline), loudnessOfRow(row));
}

/// What a ticked row says besides: its file, and what it loses. The panel itself speaks of the length.
QString remarksOnRow(const PlannedDelivery& plan) {
    if (!plan.job || !plan.row.isTicked) {
        return {};
    }
    std::vector<Warning> losses = plan.job->outline().losses;
    std::erase_if(losses, [](const Warning& loss) { return loss.code == "ends-with-picture"; });
    return filesTextOf(plan) + linesOf(losses);
}

} // namespace

QString filesTextOf(const PlannedDelivery& delivery) {
    const QString first =
        toText((delivery.files.empty() ? delivery.name : delivery.files.front()).filename());
    return delivery.files.size() > 1
               ? QObject::tr("%1 and %2 more").arg(first, QString::number(delivery.files.size() - 1))
               : first;
}

QString troubleOf(const PlannedDelivery& delivery) {
    return delivery.refusal ? refusalText(*delivery.refusal)
                            : QString::fromStdString(delivery.error)
                                  .replace(kFindItInTheWindow,
                                           QObject::tr("Press \"Find it\" in the bar above the picture."));
}

DeliveryCard::DeliveryCard(DeliveryRows& rows, int index, Document& document, Loader& loader)
    : rows_(rows), loader_(loader), index_(index),
      tick_(plainCheckBox(
          titleOf(row().plan.row.kind),
          [&rows, index](bool on) { rows.edit(index, [on](Deliverable& row) { row.isTicked = on; }); })),
      facts_(plainLabel("quiet")), remarks_(plainLabel()), trouble_(plainLabel("alert")),
      remedy_(plainButton(tr("Mend it"), [this, &document] {
          if (const std::optional<Fix> found = fix()) {
              document.edit(found->step, found->change);
          }
      })) {
    setObjectName("finding");
    auto* unfold = named(tr("Settings of %1").arg(tick_->text()), new QToolButton);
    unfold->setObjectName("fold");
    unfold->setText(tr("Settings"));
    unfold->setCheckable(true);
    unfold->setFocusPolicy(Qt::TabFocus);
    QVBoxLayout* column = columnIn(*this, {rowOf({tick_, unfold}), facts_, remarks_, trouble_});
    column->setContentsMargins(8, 4, 8, 8);
    column->setSpacing(4);
    column->addWidget(remedy_, 0, Qt::AlignLeft);
    connect(unfold, &QToolButton::toggled, this, [this, column](bool isOpen) {
        if (isOpen) {
            column->addWidget(settings_ = makeDeliverySettings(rows_, index_));
            QTimer::singleShot(0, settings_, [this] { scrollIntoView(*this); });
        } else {
            delete settings_;
        }
    });
}

std::optional<Fix> DeliveryCard::fix() const {
    const std::optional<Refusal> refusal = row().refusal();
    return refusal && loader_.programme() ? fixFor(refusal->cause(), loader_.programme().value())
                                          : std::nullopt;
}

void DeliveryCard::showRow() {
    const auto show = [](QLabel& label, const QString& text) {
        label.setText(text);
        label.setHidden(text.isEmpty());
    };
    const PlannedDelivery& plan = row().plan;
    const std::optional<Refusal> refusal = row().refusal();
    const std::optional<Fix> found = fix();
    tick_->setChecked(plan.row.isTicked);
    show(*facts_, factsOfRow(row()));
    show(*remarks_, remarksOnRow(plan));
    // A row that is not ticked says only why it has no facts.
    show(*trouble_, !refusal            ? troubleOf(plan)
                    : plan.row.isTicked ? refusalText(*refusal)
                    : plan.job          ? QString()
                                        : QString::fromStdString(refusal->fault()));
    setStyleName(*trouble_, plan.row.isTicked ? "alert" : "quiet");
    remedy_->setVisible(found && plan.row.isTicked);
    remedy_->setText(found ? found->label : remedy_->text());
}

} // namespace periphon
