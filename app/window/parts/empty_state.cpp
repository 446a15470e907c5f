#include "app/background.h"
#include "app/paths.h"
#include "app/session/poster.h"
#include "app/session/session.h"
#include "app/shell/panel.h"
#include "app/widgets/actions.h"
#include "app/widgets/controls.h"
#include "app/widgets/file_dialog.h"
#include "app/widgets/theme.h"
#include "app/window/parts/parts.h"

#include <QFileInfo>
#include <QPainter>

namespace periphon {
namespace {

constexpr QSize kPosterSize(160, 90);
constexpr int kMostPosters = 5;

/// Words in place of the poster.
void labelTile(QToolButton& button, const QString& text) {
    QPixmap tile(kPosterSize * button.devicePixelRatioF());
    tile.setDevicePixelRatio(button.devicePixelRatioF());
    tile.fill(colours::kGroove);
    QPainter painter(&tile);
    painter.setFont(button.font());
    painter.setPen(colours::kText);
    painter.drawText(QRect({}, kPosterSize), Qt::AlignCenter | Qt::TextWordWrap, text);
    painter.end();
    button.setIcon(tile);
    button.setAccessibleDescription(text);
}

void askForMovedFile(QWidget& window, const Settings::Recent& file, Session& session) {
    const QFileInfo missing(file.media);
    askForFiles(window, QObject::tr("Find \"%1\"").arg(missing.fileName()),
                QObject::tr("Files like it (*.%1)").arg(missing.suffix()), file.media,
                QFileDialog::ExistingFile, [&session, file](const QStringList& found) {
                    session.settings.forgetRecentFile(file.media);
                    openRecent(session.loader, {found.first()});
                });
}

QToolButton* recentButton(const Settings::Recent& file, Session& session) {
    auto* button = new QToolButton;
    const QString name = QFileInfo(file.media).fileName();
    labelTile(*button, {});
    button->setIconSize(kPosterSize);
    button->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    button->setText(
        literalMenuText(button->fontMetrics().elidedText(name, Qt::ElideMiddle, kPosterSize.width() - 8)));
    button->setAccessibleName(QObject::tr("Resume %1").arg(name));
    button->setToolTip(literalToolTip(file.media));
    button->setFocusPolicy(Qt::TabFocus);
    const auto hasMoved = std::make_shared<bool>();
    QObject::connect(button, &QToolButton::clicked, &session.loader, [=, &session] {
        *hasMoved ? askForMovedFile(*button->window(), file, session) : openRecent(session.loader, file);
    });
    drawPoster(toPath(file.media), session.settings, button, [=](const QImage& poster) {
        if (!poster.isNull()) {
            button->setIcon(QPixmap::fromImage(poster));
            return;
        }
        whenDone(inBackground([file] { return QFileInfo::exists(file.media); }), button, [=](bool isThere) {
            *hasMoved = !isThere;
            labelTile(*button, isThere ? QObject::tr("No picture")
                                       : QObject::tr("Moved or deleted.\nClick to find it."));
        });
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
