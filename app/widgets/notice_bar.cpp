#include "app/widgets/notice_bar.h"

#include "app/notices.h"
#include "app/widgets/actions.h"
#include "app/widgets/theme.h"

#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace periphon {
namespace {

constexpr int kMostShown = 3;

QWidget* rowFor(const Notice& notice, Notices& notices) {
    auto* frame = new QFrame;
    frame->setObjectName("notice");
    auto* row = new QHBoxLayout(frame);
    row->setContentsMargins(12, 5, 5, 5);
    auto* text = new QLabel;
    text->setTextFormat(Qt::PlainText);
    text->setText(notice.text);
    text->setWordWrap(true);
    row->addWidget(text, 1);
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

} // namespace

NoticeBar::NoticeBar(Notices& notices) : notices_(notices) {
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins({});
    column->setSpacing(0);
    connect(&notices, &Notices::changed, this, &NoticeBar::rebuild);
    rebuild();
}

void NoticeBar::rebuild() {
    for (QWidget* row : findChildren<QWidget*>(Qt::FindDirectChildrenOnly)) {
        row->hide();
        row->deleteLater(); // its own button may be what called this
    }
    const QList<Notice>& all = notices_.all();
    for (const Notice& notice : all.last(std::min<qsizetype>(all.size(), kMostShown))) {
        QWidget* row = rowFor(notice, notices_);
        layout()->addWidget(row);
        row->show();
    }
    updateGeometry();
}

} // namespace periphon
