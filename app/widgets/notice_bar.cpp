#include "app/widgets/notice_bar.h"

#include "app/notices.h"
#include "app/widgets/actions.h"
#include "app/widgets/controls.h"
#include "app/widgets/theme.h"

namespace periphon {
namespace {

constexpr int kMostShown = 3;

QWidget* textRow(const QString& text) {
    auto* frame = new QFrame;
    frame->setObjectName("notice");
    auto* row = new QHBoxLayout(frame);
    row->setContentsMargins(12, 5, 5, 5);
    row->addWidget(plainLabel("", text), 1);
    return frame;
}

QWidget* rowFor(const Notice& notice, Notices& notices) {
    QWidget* frame = textRow(notice.text);
    QLayout* row = frame->layout();
    if (notice.applyRemedy) {
        auto* remedy = new QPushButton(literalMenuText(notice.remedy));
        remedy->setFocusPolicy(Qt::TabFocus);
        QObject::connect(remedy, &QPushButton::clicked, &notices, notice.applyRemedy);
        row->addWidget(remedy);
    }
    auto* close = new QToolButton;
    close->setIcon(themeIcon("close"));
    close->setAccessibleName(QObject::tr("Dismiss"));
    close->setToolTip(QObject::tr("Dismiss (Esc)"));
    QObject::connect(close, &QToolButton::clicked, &notices,
                     [&notices, key = notice.key] { notices.dismiss(key); });
    row->addWidget(close);
    return frame;
}

void rebuild(QWidget& bar, Notices& notices) {
    for (QWidget* row : bar.findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
        row->hide();
        row->deleteLater(); // this call may come from the row's own button
    }
    const QList<Notice>& all = notices.all();
    const auto add = [&bar](QWidget* row) {
        bar.layout()->addWidget(row);
        row->show();
    };
    if (const qsizetype hidden = all.size() - kMostShown; hidden > 0) {
        add(textRow(hidden == 1
                        ? QObject::tr("1 more message waits. Dismiss one to see it.")
                        : QObject::tr("%1 more messages wait. Dismiss one to see the next.").arg(hidden)));
    }
    for (const Notice& notice : all.last(std::min<qsizetype>(all.size(), kMostShown))) {
        add(rowFor(notice, notices));
    }
    bar.updateGeometry();
}

} // namespace

QWidget* makeNoticeBar(Notices& notices) {
    auto* bar = new QWidget;
    bareColumnIn(*bar);
    keepUpdated(*bar, notices, &Notices::changed, [bar, &notices] { rebuild(*bar, notices); });
    return bar;
}

} // namespace periphon
