#pragma once

#include <QFormLayout>

namespace periphon {

/// Shows or hides the row of `field`. Use it in place of QFormLayout::setRowVisible: in Qt 6.4 a hidden row
/// remembers its place, and can leave the row that takes that place with no height. So a row is entered
/// anew before it is hidden.
inline void showRow(QFormLayout& form, QWidget* field, bool isShown) {
    if (!isShown && form.isRowVisible(field)) {
        int row = 0;
        QFormLayout::ItemRole role{};
        form.getWidgetPosition(field, &row, &role);
        const QFormLayout::TakeRowResult taken = form.takeRow(row);
        form.insertRow(row, static_cast<QWidget*>(nullptr), static_cast<QWidget*>(nullptr));
        if (taken.labelItem != nullptr) {
            form.setItem(row, QFormLayout::LabelRole, taken.labelItem);
        }
        form.setItem(row, role, taken.fieldItem);
    }
    form.setRowVisible(field, isShown);
}

} // namespace periphon
