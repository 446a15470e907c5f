#include "app/features/deliver/delivery_rows.h"

#include "app/background.h"

namespace periphon {

std::optional<Refusal> DeliveryRows::Row::refusal() const {
    if (plan.job && plan.job->outline().clips && levels && levels->samplePeak > kClippingDecibels) {
        return refusalOfPeak(levels->samplePeak);
    }
    return plan.refusal;
}

DeliveryRows::DeliveryRows(Document& document, Loader& loader) : document_(document), loader_(loader) {
    debounce_.setSingleShot(true);
    debounce_.setInterval(200); // until a fader has come to rest
    debounce_.callOnTimeout(this, &DeliveryRows::plan);
    connect(&loader, &Loader::opened, this, [this] { follow(true); });
    connect(&document, &Document::renamed, this, [this] { follow(false); });
    connect(&document, &Document::edited, this, [this] {
        const Project& now = document_.project();
        const bool hasNewSound = now.mix != planned_.mix || now.request != planned_.request;
        if (hasNewSound || now.deliveries != planned_.deliveries) {
            follow(hasNewSound);
        }
    });
    follow(true);
}

void DeliveryRows::setWanted(bool isWanted) {
    if (std::exchange(isWanted_, isWanted) != isWanted) {
        follow(false);
    }
}

void DeliveryRows::editRows(const std::function<void(std::vector<Deliverable>&)>& change) {
    document_.edit(tr("the deliveries"), [&](Project& project) {
        std::vector<Deliverable> rows = project.deliveries.rows();
        change(rows);
        project.deliveries.setRows(rows);
    });
}

void DeliveryRows::edit(int index, const std::function<void(Deliverable&)>& change) {
    editRows([&](std::vector<Deliverable>& rows) { change(rows.at(index)); });
}

void DeliveryRows::duplicate(int index) {
    editRows([index](std::vector<Deliverable>& rows) {
        if (std::ssize(rows) < Deliverable::kMost) {
            rows.insert(rows.begin() + index + 1, Deliverable(rows.at(index)));
        }
    });
}

void DeliveryRows::remove(int index) {
    editRows([index](std::vector<Deliverable>& rows) { rows.erase(rows.begin() + index); });
}

// A row keeps its figures for as long as only its tick changes.
void DeliveryRows::follow(bool hasNewSound) {
    *std::exchange(isOutdated_, std::make_shared<std::atomic<bool>>()) = true;
    planned_ = document_.project();
    const std::vector<Row> before = std::exchange(rows_, {});
    for (const Deliverable& row : planned_.deliveries.rows()) {
        const auto same = std::ranges::find_if(before, [&](const Row& old) {
            Deliverable alike = old.plan.row;
            alike.isTicked = row.isTicked;
            return alike == row && !hasNewSound;
        });
        rows_.push_back(same != before.end() ? *same : Row());
        rows_.back().plan.row = row;
    }
    isWanted_ ? debounce_.start() : debounce_.stop();
    emit changed();
}

void DeliveryRows::plan() {
    if (!loader_.programme() || loader_.isOpening()) { // `opened` follows, unless the load fails
        debounce_.start();
        return;
    }
    const auto work = [programme = loader_.programme().value(), set = planned_.deliveries] {
        return planDeliveries(programme, set, false);
    };
    whenDone(inBackground(work), this,
             [this, isOutdated = isOutdated_](const std::vector<PlannedDelivery>& plans) {
                 if (!*isOutdated) {
                     for (std::size_t index = 0; index < plans.size(); ++index) {
                         rows_[index].plan = plans[index];
                     }
                     emit changed();
                     measureNext();
                 }
             });
}

// One row at a time, the ticked ones first.
void DeliveryRows::measureNext() {
    const auto urgency = [](const Row& row) {
        const bool waits = row.plan.job && !row.plan.row.target && !row.levels && row.measuringError.empty();
        return !waits ? 0 : row.plan.row.isTicked ? 2 : 1;
    };
    const auto next = std::ranges::max_element(rows_, {}, urgency);
    if (urgency(*next) == 0) {
        return;
    }
    const auto measure = [row = *next, isOutdated = isOutdated_] {
        Row measured = row;
        try {
            measured.levels = row.plan.job->measure([&](double /*seconds*/) { return !*isOutdated; });
        } catch (const InputError& error) {
            measured.measuringError = error.what();
        }
        return measured;
    };
    whenDone(inSpareTime(measuring_, measure), this,
             [this, index = next - rows_.begin(), isOutdated = isOutdated_](const Row& measured) {
                 if (!*isOutdated) {
                     rows_[index] = measured;
                     emit changed();
                     measureNext();
                 }
             });
}

} // namespace periphon
