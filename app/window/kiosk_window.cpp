#include "app/window/kiosk_window.h"

#include "app/window/radar_overlay.h"
#include "app/window/session_view.h"
#include "app/window/theme.h"
#include "app/window/widgets.h"

#include <QCloseEvent>
#include <QGuiApplication>
#include <QScreen>
#include <QStackedLayout>

namespace periphon {
namespace {

/// Gives a window the card and the picture, and shows whichever is due. Returns the view, if there is one.
SphereView* furnish(QWidget& window, Session& session, Show& show) {
    auto* card = new QWidget;
    card->setObjectName("card");
    auto* column = new QVBoxLayout(card);
    column->setContentsMargins(60, 0, 60, 0);
    column->setSpacing(24);
    column->addStretch(4);
    QLabel* logo = plainLabel();
    logo->setPixmap(themeIcon("periphon").pixmap(128));
    QLabel* hint = plainLabel("quiet");
    for (QLabel* label : {logo, plainLabel("title", show.plan().title), hint}) {
        label->setAlignment(Qt::AlignCenter);
        column->addWidget(label);
    }
    column->addStretch(5);

    SphereView* view = makeSessionView(session);
    auto* pages = new QStackedLayout(&window);
    pages->addWidget(card);
    if (view != nullptr) {
        QWidget* picture = QWidget::createWindowContainer(view);
        picture->setFocusPolicy(Qt::NoFocus);
        pages->addWidget(picture);
        view->setCursor(Qt::BlankCursor);
    }
    window.setCursor(Qt::BlankCursor);
    const auto showState = [=, &show] {
        hint->setText(show.hint());
        pages->setCurrentIndex(show.showsCard() ? 0 : pages->count() - 1);
    };
    QObject::connect(&show, &Show::changed, &window, showState);
    showState();
    return view;
}

void keepFacing(SphereView& view, Session& session, const std::function<Viewpoint()>& viewpoint) {
    const auto face = [&view, viewpoint] {
        if (view.view().viewpoint != viewpoint()) {
            view.setViewpoint(viewpoint());
        }
    };
    QObject::connect(&session.gaze(), &Gaze::changed, &view, face);
    QObject::connect(&session.tracking(), &Tracking::headMoved, &view, face);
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

KioskWindow::KioskWindow(Session& session, const Settings& settings, const ShowPlan& plan)
    : session_(session), show_(session, plan, settings.showLog()) {
    setWindowTitle("Periphon");
    session.gaze().setFlat(false);
    SphereView* view = furnish(*this, session, show_);
    if (view != nullptr) {
        keepFacing(*view, session, [&session] { return session.gaze().shown(); });
        connect(&session, &Session::ticked, view, [view, &session] { view->followClock(true); });
        if (session.metering().showsRadar()) {
            new RadarOverlay(*view, session, [] { return false; });
        }
    }
    if (plan.hasAudience) {
        audience_ = std::make_unique<AudienceWindow>(*this);
        audience_->setWindowTitle(tr("Periphon for the audience"));
        audience_->setWindowFlag(Qt::WindowDoesNotAcceptFocus);
        if (SphereView* second = furnish(*audience_, session, show_); second != nullptr && view != nullptr) {
            keepFacing(*second, session, [&session] { return session.viewOfListener(); });
            connect(view, &QOpenGLWindow::frameSwapped, second, [second] { second->update(); });
            new RadarOverlay(*second, session, [] { return false; });
            session.metering().showRadar(true);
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

void KioskWindow::placeAudience() {
    if (!audience_) {
        return;
    }
    QList<QScreen*> others = QGuiApplication::screens();
    others.removeAll(screen());
    session_.notices().hold(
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
    } else if (keys == QKeyCombination(Qt::Key_H)) { // no head suits every pair of ears
        session_.monitoring().change([](Rendering& rendering) {
            rendering.head.head = rendering.head.head == Head::Youtube ? Head::Kemar : Head::Youtube;
        });
    } else if (keys == QKeyCombination(Qt::Key_R)) {
        session_.recentre();
    } else if (keys == (Qt::SHIFT | Qt::Key_Up) || keys == (Qt::SHIFT | Qt::Key_Down)) {
        session_.listening().useVolumePercent(
            session_.listening().volumePercent() +
            (keys.key() == Qt::Key_Up ? Listening::kStepPercent : -Listening::kStepPercent));
    }
}

} // namespace periphon
