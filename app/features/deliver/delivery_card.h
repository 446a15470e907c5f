#pragma once

#include "app/features/deliver/advice.h"
#include "app/features/deliver/delivery_rows.h"

#include <QFrame>

class QCheckBox;
class QLabel;
class QPushButton;

namespace periphon {

/// One row of the Deliver panel: its tick, what it will hold, and its settings, which fold out.
class DeliveryCard : public QFrame {
public:
    /// The row at `index` must keep its kind for as long as the card lives.
    DeliveryCard(DeliveryRows& rows, int index, Document& document, Loader& loader);

    void showRow();

private:
    const DeliveryRows::Row& row() const { return rows_.rows().at(index_); }
    std::optional<Fix> fix() const;

    DeliveryRows& rows_;
    Loader& loader_;
    int index_;
    QCheckBox* tick_;
    QLabel* facts_;
    QLabel* remarks_;
    QLabel* trouble_;
    QPushButton* remedy_;
    QWidget* settings_ = nullptr;
};

/// "mix-ambix.wav and 1 more"
QString filesTextOf(const PlannedDelivery& delivery);
/// Its error, with a remedy in the window's terms.
QString troubleOf(const PlannedDelivery& delivery);

/// The controls for the settings of the row at `index`.
QWidget* makeDeliverySettings(DeliveryRows& rows, int index);

} // namespace periphon
