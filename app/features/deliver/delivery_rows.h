#pragma once

#include "app/delivery/delivery_set.h"
#include "app/session/loader.h"

#include <QThreadPool>
#include <QTimer>

namespace periphon {

/// The rows of the Deliver panel, each planned and measured in the background for the mix in use.
class DeliveryRows : public QObject {
    Q_OBJECT

public:
    struct Row {
        PlannedDelivery plan;         ///< has neither a job nor an error while it is being planned
        std::optional<Levels> levels; ///< not measured for a row that has a target
        std::string measuringError;

        /// Why it cannot be written, if the user can mend that.
        std::optional<Refusal> refusal() const;
    };

    DeliveryRows(Document& document, Loader& loader);
    ~DeliveryRows() override { *isOutdated_ = true; }

    const std::vector<Row>& rows() const { return rows_; }
    /// Nothing is planned or measured while nobody looks.
    void setWanted(bool isWanted);

    void edit(int index, const std::function<void(Deliverable&)>& change);
    /// Adds a copy after the row, to deliver the same kind with other settings.
    void duplicate(int index);
    void remove(int index);

signals:
    void changed();

private:
    void editRows(const std::function<void(std::vector<Deliverable>&)>& change);
    void follow(bool hasNewSound);
    void plan();
    void measureNext();

    Document& document_;
    Loader& loader_;
    std::vector<Row> rows_;
    Project planned_; // what the rows are of
    bool isWanted_ = false;
    QTimer debounce_;
    QThreadPool measuring_;
    std::shared_ptr<std::atomic<bool>> isOutdated_ = std::make_shared<std::atomic<bool>>();
};

} // namespace periphon
