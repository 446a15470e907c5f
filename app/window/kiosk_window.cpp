#include "app/window/kiosk_window.h"

#include "app/features/meters/radar_overlay.h"
#include "app/features/show/show_file.h"
#include "app/paths.h"
#include "app/widgets/actions.h"
#include "app/widgets/controls.h"
#include "app/widgets/theme.h"
#include "app/window/features.h"
#include "app/window/parts/session_view.h"

#include <QCloseEvent>
#include <QGuiApplication>
#include <QScreen>
#include <QStackedLayout>

namespace periphon {
namespace {

/// The host's own image, or else Periphon's logo.
void showCardImage(QLabel& label, const std::filesystem::path& file, Notices& notices) {
    if (file.empty()) {
        label.setPixmap(themeIcon("periphon").pixmap(128));
        return;
    }
    const QSize room = QGuiApplication::primaryScreen()->size() * 0.55 * label.devicePixelRatioF();
    whenDone(inBackground([file, room] { return readCardImage(file, room); }), &label,
             [&label, &notices, file](QImage image) {
                 notices.hold("card",
                              image.isNull()
                                  ? QObject::tr("The card's image %1 cannot be read.").arg(toText(file))
                                  : QString());
                 image.setDevicePixelRatio(label.devicePixelRatioF());
                 label.setPixmap(QPixmap::fromImage(image));
             });
}

struct Card {
    QWidget* widget;
    QLabel* hint;
};

Card makeCard(Session& session, const Show& show) {
    auto* card = new QWidget;
    card->setObjectName("card");
    auto* column = new QVBoxLayout(card);
    column->setContentsMargins(60, 0, 60, 0);
    column->setSpacing(24);
    column->addStretch(4);
    QLabel* logo = plainLabel();
    showCardImage(*logo, show.plan().cardImage, session.notices);
    QLabel* hint = plainLabel("quiet");
    for (QLabel* label : {logo, plainLabel("title", show.plan().title), hint}) {
        label->setAlignment(Qt::AlignCenter);
        column->addWidget(label);
    }
    column->addStretch(5);
    return {card, hint};
}

/// The headset has a card of its own, which is never on a screen.
void showCardInHeadset(QWidget& owner, Session& session, Show& show, HeadsetViewing& viewing) {
    const Card card = makeCard(session, show);
    card.widget->setParent(&owner);
    card.widget->hide();
    card.widget->resize(QGuiApplication::primaryScreen()->size());
    const auto showState = [=, &show, &viewing] {
        card.hint->setText(show.hint());
        viewing.showCard(show.showsCard() && viewing.isWanted() ? card.widget->grab().toImage() : QImage());
    };
    keepUpdated(*card.widget, show, &Show::changed, showState);
    QObject::connect(&viewing, &HeadsetViewing::arrived, card.widget, showState);
}

/// Adds the card and the picture to a window, and shows whichever the show calls for. Returns the view, if
/// there is one.
SphereView* addCardAndPicture(QWidget& window, Session& session, Show& show) {
    const Card card = makeCard(session, show);
    SphereView* view = makeSessionView(session);
    auto* pages = new QStackedLayout(&window);
    pages->addWidget(card.widget);
    if (view != nullptr) {
        QWidget* picture = QWidget::createWindowContainer(view);
        picture->setFocusPolicy(Qt::NoFocus);
        pages->addWidget(picture);
        view->setCursor(Qt::BlankCursor);
    }
    window.setCursor(Qt::BlankCursor);
    keepUpdated(window, show, &Show::changed, [=, &show] {
        card.hint->setText(show.hint());
        pages->setCurrentIndex(show.showsCard() ? 0 : pages->count() - 1);
    });
    return view;
}

void keepFacing(SphereView& view, Features& features, const std::function<Viewpoint()>& viewpoint) {
    const auto face = [&view, viewpoint] {
        if (view.view().viewpoint != viewpoint()) {
            view.setViewpoint(viewpoint());
        }
    };
    QObject::connect(&features.session.gaze, &Gaze::changed, &view, face);
    QObject::connect(&features.tracker.tracking, &Tracking::headMoved, &view, face);
    face();
}

class AudienceWindow final : public QWidget {
public:
    explicit AudienceWindow(QWidget& kiosk) : kiosk_(kiosk) {}

protected:
    void closeEvent(QCloseEvent* event) override { event->ignore(); }
    // Under Wayland a window cannot refuse the focus, and the newest one usually gets it.
    void keyPressEvent(QKeyEvent* event) override { QCoreApplication::sendEvent(&kiosk_, event); }

private:
    QWidget& kiosk_;
};

} // namespace

KioskWindow::KioskWindow(Features& features, const ShowPlan& plan)
    : features_(features), session_(features.session),
      show_(session_.loader, session_.playhead, session_.looping, session_.gaze, session_.notices, plan,
            session_.settings.fileBeside("show.log")),
      headTurnedPicture_(features.tracker.tracking.choice().turnsPicture) {
    Session& session = session_;
    features.monitor.output.setLoudestPercent(plan.loudestPercent);
    session.metering.setWantsLevels(false);
    features.tracker.tracking.letHeadTurnPicture(plan.followsHead.value_or(headTurnedPicture_));
    if (features.remote) {
        connect(features.remote.get(), &RemoteControl::cardWanted, &show_, &Show::returnToCard);
    }
    setWindowTitle("Periphon");
    session.gaze.setFlat(false);
    SphereView* view = addCardAndPicture(*this, session, show_);
    features.headset.viewing.setInShow(true);
    features.headset.viewing.takeMarksFrom(view);
    showCardInHeadset(*this, session, show_, features.headset.viewing);
    if (view != nullptr) {
        keepFacing(*view, features, [&session] { return session.gaze.shown(); });
        view->setViewpointPredictor([&session](double seconds) { return session.gaze.shownIn(seconds); });
        connect(&session.playhead, &Playhead::ticked, view, [view, &session] { view->followClock(true); });
        if (session.metering.showsRadar()) {
            new RadarOverlay(*view, features.meters, [] { return false; });
        }
    }
    if (plan.hasAudience) {
        audience_ = std::make_unique<AudienceWindow>(*this);
        audience_->setWindowTitle(tr("Periphon for the audience"));
        audience_->setWindowFlag(Qt::WindowDoesNotAcceptFocus);
        if (SphereView* second = addCardAndPicture(*audience_, session, show_);
            second != nullptr && view != nullptr) {
            keepFacing(*second, features, [&session] { return session.gaze.viewOfListener(); });
            connect(view, &QOpenGLWindow::frameSwapped, second, [second] { second->update(); });
            new RadarOverlay(*second, features.meters, [] { return false; });
            session.metering.showRadar(true);
        }
        for (const auto signal : {&QGuiApplication::screenAdded, &QGuiApplication::screenRemoved}) {
            connect(qGuiApp, signal, this, &KioskWindow::placeAudience, Qt::QueuedConnection);
        }
    }
    setGeometry(QGuiApplication::primaryScreen()->geometry());
    showFullScreen();
    activateWindow();
    awake_.emplace(*windowHandle());
    // A compositor may move the show, as when its screen is unplugged and comes back.
    connect(windowHandle(), &QWindow::screenChanged, this, &KioskWindow::placeAudience, Qt::QueuedConnection);
    placeAudience();
}

KioskWindow::~KioskWindow() {
    features_.monitor.output.setLoudestPercent(kLoudestVolumePercent);
    session_.metering.setWantsLevels(true);
    features_.headset.viewing.setInShow(false);
    features_.headset.viewing.showCard({});
    features_.tracker.tracking.letHeadTurnPicture(headTurnedPicture_);
}

void KioskWindow::placeAudience() {
    if (!audience_) {
        return;
    }
    QList<QScreen*> others = QGuiApplication::screens();
    others.removeAll(screen());
    session_.notices.hold(
        "audience",
        others.isEmpty()
            ? tr("There is no second screen for the audience. It is taken as soon as there is one.")
            : QString());
    audience_->hide();
    if (!others.isEmpty()) {
        audience_->setScreen(others.first());
        audience_->setGeometry(others.first()->geometry());
        audience_->showFullScreen();
    }
}

void KioskWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(qGuiApp->isSavingSession()); // it must not keep the computer from shutting down
}

void KioskWindow::keyPressEvent(QKeyEvent* event) {
    const QKeyCombination keys = event->keyCombination();
    if (keys == (Qt::CTRL | Qt::ALT | Qt::SHIFT | Qt::Key_Q)) {
        emit left();
    } else if (keys == QKeyCombination(Qt::Key_Space)) {
        show_.start();
    } else if (keys == QKeyCombination(Qt::Key_Home)) {
        show_.returnToCard();
    } else if (keys == QKeyCombination(Qt::Key_H)) { // no HRTF suits every listener
        features_.monitor.decoding.change([](DecoderChoice& decoderChoice) {
            decoderChoice.head.head = decoderChoice.head.head == Head::Youtube ? Head::Kemar : Head::Youtube;
        });
    } else if (keys == QKeyCombination(Qt::Key_R)) {
        session_.gaze.recentre();
    } else if (keys == (Qt::SHIFT | Qt::Key_Up) || keys == (Qt::SHIFT | Qt::Key_Down)) {
        features_.monitor.output.useVolumePercent(
            features_.monitor.output.volumePercent() +
            (keys.key() == Qt::Key_Up ? OutputControl::kStepPercent : -OutputControl::kStepPercent));
    }
}

} // namespace periphon
