// Small parts that several panels use.
#pragma once

#include <QAction>
#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QListWidget>
#include <QPushButton>
#include <QStyle>
#include <QStyledItemDelegate>
#include <QToolButton>

namespace periphon {

/// Wraps, and never takes a user's text for HTML. `style` is one of the theme's names.
inline QLabel* plainLabel(const char* style = "", const QString& text = {}) {
    auto* label = new QLabel;
    label->setObjectName(style);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setText(text);
    return label;
}

/// A button that is never a dialog's default, so Enter in a nearby field does not click it.
template <typename Act>
QPushButton* plainButton(const QString& text, Act act) {
    auto* button = new QPushButton(text);
    button->setAutoDefault(false);
    QObject::connect(button, &QPushButton::clicked, button, act);
    return button;
}

/// A push button that carries out an action, and is enabled along with it.
inline QPushButton* buttonFor(QAction* action, const QString& text) {
    QPushButton* button = plainButton(text, [action] { action->trigger(); });
    button->setToolTip(action->toolTip());
    button->setEnabled(action->isEnabled());
    QObject::connect(action, &QAction::enabledChanged, button, &QWidget::setEnabled);
    return button;
}

/// Gives a control the name that a screen reader says, where no label of its own does.
template <typename Control>
Control* named(const QString& name, Control* control) {
    control->setAccessibleName(name);
    return control;
}

/// `set` is called only when the user changes it.
template <typename Set>
QCheckBox* plainCheckBox(const QString& text, Set set) {
    auto* box = new QCheckBox(text);
    QObject::connect(box, &QCheckBox::clicked, box, set);
    return box;
}

/// `choose` is called only when the user picks an item.
template <typename Choose>
QComboBox* plainComboBox(const QStringList& items, Choose choose) {
    auto* box = new QComboBox;
    box->addItems(items);
    box->setItemDelegate(new QStyledItemDelegate(box)); // the default delegate ignores the style sheet
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setFocusPolicy(Qt::TabFocus); // after a click, the keys still control playback and the view
    QObject::connect(box, &QComboBox::activated, box, choose);
    return box;
}

inline QToolButton* toolButtonFor(QAction* action) {
    auto* button = new QToolButton;
    button->setDefaultAction(action);
    button->setAccessibleName(action->iconText());
    button->setIconSize({20, 20});
    button->setFocusPolicy(Qt::TabFocus);
    return button;
}

/// Gives the widget another of the style sheet's object names, and restyles the widget.
inline void setStyleName(QWidget& widget, const char* style) {
    if (widget.objectName() != style) {
        widget.setObjectName(style);
        widget.style()->unpolish(&widget);
        widget.style()->polish(&widget);
    }
}

/// The widget at index `stretched` takes the spare width. With an index past the last widget, the spare width
/// stays empty.
inline QWidget* rowOf(std::initializer_list<QWidget*> widgets, int stretched = 0) {
    auto* holder = new QWidget;
    auto* row = new QHBoxLayout(holder);
    row->setContentsMargins({});
    for (QWidget* widget : widgets) {
        row->addWidget(widget, row->count() == stretched ? 1 : 0);
    }
    if (stretched >= row->count()) {
        row->addStretch();
    }
    holder->setFocusProxy(*widgets.begin());
    return holder;
}

/// Lays the widgets out from top to bottom in `holder`, within the style's margins.
inline QVBoxLayout* columnIn(QWidget& holder, std::initializer_list<QWidget*> widgets) {
    auto* column = new QVBoxLayout(&holder);
    for (QWidget* widget : widgets) {
        column->addWidget(widget);
    }
    return column;
}

/// An empty column with no margins and no spacing.
inline QVBoxLayout* bareColumnIn(QWidget& holder) {
    auto* column = new QVBoxLayout(&holder);
    column->setContentsMargins({});
    column->setSpacing(0);
    return column;
}

/// Reuses the existing rows, because one of them may be handling a click.
inline void setRowCount(QListWidget& list, int count) {
    while (list.count() < count) {
        list.addItem(QString());
    }
    while (list.count() > count) {
        delete list.takeItem(count);
    }
}

} // namespace periphon
