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

/// One that Enter, pressed in a field beside it, does not click.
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

/// `choose` is called only when the user does.
template <typename Choose>
QComboBox* plainComboBox(const QStringList& items, Choose choose) {
    auto* box = new QComboBox;
    box->addItems(items);
    box->setItemDelegate(new QStyledItemDelegate(box)); // its own ignores the theme
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setFocusPolicy(Qt::TabFocus); // so that after a click the keys still play and look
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

/// Changes to another of the theme's names.
inline void setStyleName(QWidget& widget, const char* style) {
    if (widget.objectName() != style) {
        widget.setObjectName(style);
        widget.style()->unpolish(&widget);
        widget.style()->polish(&widget);
    }
}

/// The widget at `stretched` takes any spare room; past the last, that is left empty.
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

/// Keeps the rows that there are, since one of them may be in the middle of being clicked.
inline void setRowCount(QListWidget& list, int count) {
    while (list.count() < count) {
        list.addItem(QString());
    }
    while (list.count() > count) {
        delete list.takeItem(count);
    }
}

} // namespace periphon
