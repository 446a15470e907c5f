#include "app/window/empty_state.h"

#include "app/widgets/theme.h"

#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

namespace periphon {

QWidget* makeEmptyState(const FileActions& actions) {
    auto* page = new QWidget;
    page->setObjectName("invitation");
    page->setAutoFillBackground(true);
    auto* column = new QVBoxLayout(page);
    column->setSpacing(12);
    column->addStretch(4);
    const auto addLabel = [&](const QString& text, const char* style) {
        auto* label = new QLabel(text);
        label->setObjectName(style);
        label->setAlignment(Qt::AlignCenter);
        column->addWidget(label);
        return label;
    };
    addLabel("", "logo")->setPixmap(themeIcon("periphon").pixmap(112));
    addLabel(QObject::tr("Drop a 360 video here"), "headline");
    addLabel(QObject::tr("or an ambisonic sound file, or one of each. Then put on headphones."), "quiet");
    column->addSpacing(14);

    auto* row = new QHBoxLayout;
    row->addStretch();
    for (const auto& [text, action] : {std::pair{QObject::tr("Open a file…"), actions.open},
                                       {QObject::tr("Play the demo"), actions.demo}}) {
        auto* button = new QPushButton(text);
        button->setObjectName(action == actions.demo ? "primary" : "secondary");
        button->setToolTip(action->toolTip());
        QObject::connect(button, &QPushButton::clicked, action, &QAction::trigger);
        row->addWidget(button);
    }
    row->addStretch();
    column->addLayout(row);
    column->addStretch(5);
    return page;
}

} // namespace periphon
