#include "app/widgets/number_row.h"

#include <QDoubleSpinBox>
#include <QFormLayout>
#include <QSlider>

#include <cmath>

namespace periphon {

NumberRow::NumberRow(QFormLayout& form, const QString& label, const Range& range,
                     const std::function<void(double)>& set)
    : step_(range.step), slider_(new QSlider(Qt::Horizontal)), number_(new QDoubleSpinBox) {
    slider_->setRange(static_cast<int>(std::lround(range.lowest / step_)),
                      static_cast<int>(std::lround(range.highest / step_)));
    slider_->setFocusPolicy(Qt::NoFocus); // the keyboard sets the number beside it
    slider_->setMinimumWidth(40);
    number_->setDecimals(range.decimals);
    number_->setRange(range.lowest, range.highest);
    number_->setSingleStep(step_);
    number_->setSuffix(range.unit);
    number_->setKeyboardTracking(false);
    number_->setAlignment(Qt::AlignRight);
    number_->setFixedWidth(fontMetrics().horizontalAdvance("-000.0 dB") + 24);
    for (QWidget* part : std::initializer_list<QWidget*>{slider_, number_}) {
        part->setAccessibleName(QString(label).remove('&'));
    }
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins({});
    row->addWidget(slider_, 1);
    row->addWidget(number_);
    setFocusProxy(number_);
    form.addRow(label, this);
    connect(slider_, &QSlider::valueChanged, this, [this](int steps) { number_->setValue(steps * step_); });
    connect(number_, &QDoubleSpinBox::valueChanged, this, [this, set](double value) {
        showValue(value);
        set(value);
    });
}

void NumberRow::onGesture(const std::function<void(bool)>& tell) {
    connect(slider_, &QSlider::sliderPressed, this, [tell] { tell(true); });
    connect(slider_, &QSlider::sliderReleased, this, [tell] { tell(false); });
}

void NumberRow::showValue(double value) {
    const QSignalBlocker sliderBlocker(slider_);
    const QSignalBlocker numberBlocker(number_);
    slider_->setValue(static_cast<int>(std::lround(value / step_)));
    if (value != number_->value()) { // an update would erase text that is being typed
        number_->setValue(value);
    }
}

} // namespace periphon
