#pragma once

#include <QWidget>

#include <functional>

class QDoubleSpinBox;
class QFormLayout;
class QSlider;

namespace periphon {

/// A slider, and beside it the number to type.
class NumberRow : public QWidget {
public:
    struct Range {
        double lowest = 0;
        double highest = 1;
        double step = 1;
        int decimals = 0;
        QString unit;
    };

    /// Adds itself to `form`. `set` is called only when the user changes it.
    NumberRow(QFormLayout& form, const QString& label, const Range& range,
              const std::function<void(double)>& set);

    void showValue(double value);
    /// Calls `tell` when the slider is pressed and when it is released.
    void onGesture(const std::function<void(bool isHeld)>& tell);

private:
    double step_;
    QSlider* slider_;
    QDoubleSpinBox* number_;
};

} // namespace periphon
