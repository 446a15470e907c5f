#include "app/window/main_window.h"

#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/closing.h"
#include "app/window/compass.h"
#include "app/window/empty_state.h"
#include "app/window/keyboard_focus.h"
#include "app/window/notice_bar.h"
#include "app/window/panels.h"
#include "app/window/pin_overlay.h"
#include "app/window/puck_overlay.h"
#include "app/window/radar_overlay.h"
#include "app/window/screen_fit.h"
#include "app/window/session_view.h"
#include "app/window/stage.h"
#include "app/window/transport_bar.h"
#include "video/sphere_view.h"

#include <QCoreApplication>
#include <QDropEvent>
#include <QMenuBar>
#include <QMimeData>

namespace periphon {
namespace {

/// Returns the local files that are dragged.
QStringList acceptIfFiles(QDropEvent& event) {
    QStringList files;
    for (const QUrl& url : event.mimeData()->urls()) {
        if (url.isLocalFile()) {
            files << url.toLocalFile();
        }
    }
    if (!files.isEmpty()) {
        event.setDropAction(Qt::CopyAction); // a move would tell the file manager to delete it
        event.accept();
    }
    return files;
}

} // namespace

MainWindow::MainWindow(Session& session, Settings& settings) : session_(session), settings_(settings) {
    QCoreApplication::setAttribute(Qt::AA_DontShowIconsInMenus);
    const FileActions file = fillFileMenu(*menuBar()->addMenu(tr("&File")), *this, session, settings);
    fillEditMenu(*menuBar()->addMenu(tr("&Edit")), *this, session);
    const PlaybackActions playback = fillPlaybackMenu(*menuBar()->addMenu(tr("&Playback")), *this, session);
    const ViewActions view =
        fillViewMenu(*menuBar()->addMenu(tr("&View")), *this, session, *new KeyboardFocus(*this));
    const SoundActions sound = fillSoundMenu(*menuBar()->addMenu(tr("&Sound")), *this, session);
    const MixActions mix = fillMixMenu(*menuBar()->addMenu(tr("Mi&x")), *this, session, settings);
    fillStemMenu(*menuBar()->addMenu(tr("Ste&ms")), *this, session);
    const ReviewActions review = fillReviewMenu(*menuBar()->addMenu(tr("&Review")), *this, session);
    fillTrackerMenu(*menuBar()->addMenu(tr("&Tracker")), *this, session);
    fillHelpMenu(*menuBar()->addMenu(tr("&Help")), *this, session);
    fullScreen_ = view.fullScreen;

    makeView(view);
    if (view_ != nullptr) {
        new RadarOverlay(*view_, session, [mix] { return mix.turner->isChecked(); });
        new PuckOverlay(*view_, session);
        new PinOverlay(*view_, session, [review] { showPanel(review.notes); });
    }
    transport_ = new TransportBar(session, playback, view, sound);
    stage_ = new Stage({view_, makeEmptyState(file), new NoticeBar(session.notices()), transport_});
    setCentralWidget(stage_);
    setAcceptDrops(true);
    stage_->setFocus();

    const auto showEmptyState = [this] { stage_->setEmpty(!session_.programme() && !session_.isOpening()); };
    connect(&session, &Session::changed, this, showEmptyState);
    showEmptyState();

    connect(&session, &Session::mixChanged, this, &MainWindow::showTitle);
    connect(&session.saving(), &Saving::settled, this, &MainWindow::showTitle);
    connect(&session.bookmarking(), &Bookmarking::panelsWanted, this,
            [this](const QStringList& names) { setOpenPanels(*this, names); });
    connect(&session.bookmarking(), &Bookmarking::aboutToKeep, this, [this] {
        if (isVisible()) {
            session_.bookmarking().bookmark().panels = openPanels(*this);
        }
    });
    connect(&session, &Session::ticked, this, &MainWindow::followClock);
    sinceTimeShown_.start();
}

void MainWindow::makeView(const ViewActions& actions) {
    view_ = makeSessionView(session_);
    if (view_ == nullptr) {
        return;
    }
    showViewpoint();
    view_->installEventFilter(this);

    connect(view_, &SphereView::pixelRatioChanged, this, &MainWindow::showViewpoint);
    connect(view_, &SphereView::doubleClicked, actions.fullScreen, &QAction::trigger);
    connect(view_, &SphereView::badgeClicked, actions.lookFront, &QAction::trigger);
    connect(&session_.gaze(), &Gaze::changed, this, &MainWindow::showViewpoint);
    connect(&session_.gaze(), &Gaze::headMoved, this, &MainWindow::showViewpoint);
    const auto showHead = [this] {
        if (headOnCompass() != headOnCompass_) {
            showViewpoint();
        }
    };
    connect(&session_.tracking(), &Tracking::headMoved, this, showHead);
    connect(&session_.tracking(), &Tracking::changed, this, showHead);
}

void MainWindow::showViewpoint() {
    const Viewpoint shown = session_.gaze().shown();
    headOnCompass_ = headOnCompass();
    view_->setViewpoint(shown);
    view_->setBadge(compassImage(shown, headOnCompass_, view_->devicePixelRatio()));
}

// In coarse steps, since each one repaints the whole picture.
std::optional<Degrees> MainWindow::headOnCompass() const {
    constexpr double kStep = 6;
    const Tracking& tracking = session_.tracking();
    if (!tracking.isTracking() || tracking.choice().turnsPicture) {
        return std::nullopt;
    }
    return Degrees(
        kStep *
        std::round((session_.gaze().viewpoint().head() * tracking.head()).angles().yaw.value() / kStep));
}

void MainWindow::present(bool fullScreen) {
    if (!restoreGeometry(settings_.windowGeometry())) {
        resize(1280, 720);
    }
    if (!isMaximized() && !isFullScreen()) {
        resize(fittedTo(*screen(), size()));
    }
    setWindowState(windowState().setFlag(Qt::WindowFullScreen, fullScreen));
    show();
    activateWindow();
}

void MainWindow::showTitle() {
    if (const std::optional<Programme>& programme = session_.programme()) {
        // Qt takes [*] in a title for its "modified" mark, unless it is doubled.
        setWindowTitle(programme->title().replace("[*]", "[*][*]") +
                       (session_.saving().hasFailed() ? tr(" (not saved)") : "") + " — Periphon");
    }
}

void MainWindow::followClock() {
    constexpr int kTimeRefreshMilliseconds = 25;
    if (view_ != nullptr && isVisible()) { // or else a show has the picture
        view_->followClock(session_.isPlaying() || session_.playhead().windingSpeed() != 0);
    }
    if (sinceTimeShown_.hasExpired(kTimeRefreshMilliseconds)) {
        transport_->showTime();
        sinceTimeShown_.restart();
    }
}

void MainWindow::changeEvent(QEvent* event) {
    if (event->type() == QEvent::WindowStateChange) {
        menuBar()->setVisible(!isFullScreen());
        stage_->setFullScreen(isFullScreen());
        fullScreen_->setChecked(isFullScreen());
    }
    QMainWindow::changeEvent(event);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(isReadyToClose(*this, session_));
    settings_.setWindowGeometry(saveGeometry());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    acceptIfFiles(*event);
}

void MainWindow::dropEvent(QDropEvent* event) {
    takeDrop(*event, stage_->mapFrom(this, event->position()));
}

// Under Wayland, what is dragged over the picture comes to the picture's own window.
bool MainWindow::eventFilter(QObject* watched, QEvent* event) {
    if (watched == view_ && (event->type() == QEvent::DragEnter || event->type() == QEvent::DragMove)) {
        acceptIfFiles(static_cast<QDropEvent&>(*event));
        return true;
    }
    if (watched == view_ && event->type() == QEvent::Drop) {
        auto& drop = static_cast<QDropEvent&>(*event);
        takeDrop(drop, drop.position());
        return true;
    }
    return QMainWindow::eventFilter(watched, event);
}

void MainWindow::takeDrop(QDropEvent& event, QPointF point) {
    if (const QStringList files = acceptIfFiles(event); !files.isEmpty()) {
        const bool isOnPicture = view_ != nullptr && QRectF({}, view_->size()).contains(point);
        session_.drop(files, isOnPicture ? view_->view().directionAt(point) : session_.gaze().shown().look,
                      event.modifiers().testFlag(Qt::ShiftModifier));
    }
}

void MainWindow::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Escape) {
        QMainWindow::keyPressEvent(event);
    } else if (isFullScreen()) {
        fullScreen_->trigger();
    } else if (!session_.notices().all().isEmpty()) {
        session_.notices().dismiss(QString(session_.notices().all().last().key));
    }
}

} // namespace periphon
