#include "app/window/empty_state.h"

#include "app/paths.h"
#include "app/session/poster.h"
#include "app/session/session.h"
#include "app/shell/panel.h"
#include "app/widgets/actions.h"
#include "app/widgets/controls.h"
#include "app/widgets/theme.h"

#include <QFileInfo>

namespace periphon {
namespace {

constexpr QSize kPosterSize(160, 90);
constexpr int kMostPosters = 5;

QToolButton* recentButton(const Settings::Recent& file, Session& session) {
    auto* button = new QToolButton;
    const QString name = QFileInfo(file.media).fileName();
    QPixmap blank(kPosterSize);
    blank.fill(colours::kGroove);
    button->setIcon(blank);
    button->setIconSize(kPosterSize);
    button->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    button->setText(
        literalMenuText(button->fontMetrics().elidedText(name, Qt::ElideMiddle, kPosterSize.width() - 8)));
    button->setAccessibleName(QObject::tr("Resume %1").arg(name));
    button->setToolTip(literalToolTip(file.media));
    button->setFocusPolicy(Qt::TabFocus);
    QObject::connect(button, &QToolButton::clicked, &session.loader,
                     [&session, file] { openRecent(session.loader, file); });
    drawPoster(toPath(file.media), session.settings, button, [button](const QImage& poster) {
        if (!poster.isNull()) {
            button->setIcon(QPixmap::fromImage(poster));
        }
    });
    return button;
}

class EmptyState final : public Panel {
public:
    EmptyState(const FileActions& actions, Session& session) {
        setObjectName("invitation");
        setAutoFillBackground(true);
        auto* column = new QVBoxLayout(this);
        column->setSpacing(8);
        column->addStretch(4);
        logo_->setPixmap(themeIcon("periphon").pixmap(96));
        for (QLabel* label :
             {logo_, plainLabel("headline", tr("Drop a 360 video here")),
              plainLabel("quiet",
                         tr("or an ambisonic sound file, or one of each. Then put on headphones."))}) {
            label->setAlignment(Qt::AlignCenter);
            column->addWidget(label);
        }
        column->addSpacing(12);
        QPushButton* demo = buttonFor(actions.demo, tr("Play the demo"));
        demo->setObjectName("primary");
        column->addWidget(rowOf({buttonFor(actions.open, tr("Open a file…")), demo}), 0, Qt::AlignHCenter);
        column->addSpacing(24);
        column->addWidget(heading_, 0, Qt::AlignHCenter);
        column->addLayout(recent_);
        column->addStretch(5);
        heading_->setWordWrap(false);
        connect(this, &Panel::seen, this, [this, &session](bool isInView) {
            if (isInView && recent_->isEmpty() && !session.loader.isOpening()) {
                listRecent(session);
            }
        });
    }

protected:
    void resizeEvent(QResizeEvent* /*event*/) override { fit(); }

private:
    void listRecent(Session& session) {
        recent_->addStretch();
        for (const Settings::Recent& file : session.settings.recentFiles().mid(0, kMostPosters)) {
            posters_ << recentButton(file, session);
            recent_->addWidget(posters_.last());
        }
        recent_->addStretch();
        fit();
    }

    void fit() {
        logo_->setVisible(height() > (posters_.isEmpty() ? 280 : 460));
        heading_->setVisible(!posters_.isEmpty());
        for (int index = 0; index < posters_.size(); ++index) {
            posters_[index]->setVisible((index + 1) * (kPosterSize.width() + 30) < width());
        }
    }

    QLabel* logo_ = new QLabel;
    QLabel* heading_ = plainLabel("quiet", tr("Go on where you left off"));
    QHBoxLayout* recent_ = new QHBoxLayout;
    QList<QToolButton*> posters_;
};

} // namespace

QWidget* makeEmptyState(const FileActions& actions, Session& session) {
    return new EmptyState(actions, session);
}

} // namespace periphon
