#include "app/window/main_window.h"

#include "app/widgets/actions.h"
#include "app/widgets/notice_bar.h"
#include "app/widgets/screen_fit.h"
#include "app/window/closing.h"
#include "app/window/features.h"
#include "app/window/kiosk_window.h"
#include "app/window/parts/keyboard_focus.h"
#include "app/window/parts/parts.h"
#include "app/window/parts/picture_area.h"
#include "app/window/parts/session_view.h"
#include "app/window/parts/statistics_overlay.h"
#include "app/window/parts/transport_bar.h"
#include "engine/base/keys.h"
#include "video/view/sphere_view.h"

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

MainWindow::MainWindow(Features& features)
    : features_(features), session_(features.session), shell_(*this, session_.settings) {
    using Menu = Shell::Menu;
    Session& session = session_;
    QCoreApplication::setAttribute(Qt::AA_DontShowIconsInMenus);
    const FileActions file = fillFileMenu(shell_.menu(Menu::File), *this, session,
                                          [this](const QStringList& files) { features_.open(files); });
    fillEditMenu(shell_.menu(Menu::Edit), *this, session);
    const PlaybackActions playback = fillPlaybackMenu(shell_.menu(Menu::Playback), *this, session);
    shell_.addToContextMenu(Shell::Place::Picture, {playback.play});
    menuBar()->setCornerWidget(makeWorkspaceSwitch(shell_, addHelpActions(shell_.menu(Menu::Help), *this)));
    auto* focus = new KeyboardFocus(*this, shell_.panels());
    const ViewActions view = fillViewMenu(shell_, session, [focus] { focus->switchToPanel(); });
    shell_.menu(Menu::File).addMenu(&shell_.menu(Menu::Export));
    shell_.menu(Menu::File).addSeparator();
    fullScreen_ = view.fullScreen;
    makeView(view);
    shell_.setView(view_);
    shell_.addStatus(Shell::Status::Alert, session.playhead, &Playhead::changed, [this] {
        const int speed = session_.playhead.windingSpeed();
        return Shell::StatusItem{
            speed == 0 ? QString()
                       : tr("%1× %2").arg(std::abs(speed)).arg(speed > 0 ? "forwards" : "backwards")};
    });

    features.addTo(shell_);
    connect(&features.show.setup, &ShowSetup::startWanted, this, &MainWindow::runShow);
    shell_.menu(Menu::File).addSeparator();
    periphon::addAction(shell_.menu(Menu::File), tr("&Quit"), {Qt::CTRL | Qt::Key_Q}, [this] { close(); });
    shell_.menu(Menu::Sound).addSeparator();
    addSoundFileActions(shell_.menu(Menu::Sound), *this, session);
    addAboutAction(shell_.menu(Menu::Help), *this);

    transport_ = new TransportBar(session, shell_, playback, view);
    pictureArea_ = new PictureArea(
        {view_, makeEmptyState(file, session), makeNoticeBar(session.notices), transport_, &shell_.panels()});
    connect(pictureArea_, &PictureArea::menuWanted, this, [this](QPointF point, QPoint onScreen) {
        shell_.showContextMenu(Shell::Place::Picture, point, onScreen);
    });
    setCentralWidget(pictureArea_);
    setAcceptDrops(true);
    pictureArea_->setFocus();

    keepUpdated(*this, session.loader, &Loader::changed, [this] {
        pictureArea_->setEmpty(!session_.loader.programme() && !session_.loader.isOpening());
    });

    connect(&session.loader, &Loader::mixChanged, this, &MainWindow::showTitle);
    connect(&session.saving, &Saving::settled, this, &MainWindow::showTitle);
    keepPanelsInBookmark();
    connect(&session.playhead, &Playhead::ticked, this, &MainWindow::followClock);
    sinceTimeShown_.start();
}

void MainWindow::keepPanelsInBookmark() {
    connect(&session_.bookmarking, &Bookmarking::panelsWanted, this, [this](const Bookmark& bookmark) {
        // Restore a bookmark's panels only in Watch, so that opening a film does not leave another workspace.
        if (shell_.panels().workspace() == Workspace::Watch) {
            shell_.panels().restore(fromKey<Workspace>(kWorkspaceKeys, bookmark.workspace.toStdString())
                                        .value_or(Workspace::Watch),
                                    bookmark.panels);
        }
    });
    connect(&session_.bookmarking, &Bookmarking::aboutToKeep, this, [this] {
        Bookmark& bookmark = session_.bookmarking.bookmark();
        bookmark.panels = shell_.panels().shownNames();
        bookmark.workspace = QString::fromStdString(keyAmong(kWorkspaceKeys, shell_.panels().workspace()));
    });
}

void MainWindow::runShow(const ShowPlan& plan) {
    Daw& daw = features_.audition.daw;
    daw.use({.input = daw.choice().input, .offset = daw.choice().offset});
    features_.audition.comparing.setMatchesLoudness(false);
    auto* kiosk = new KioskWindow(features_, plan);
    hide();
    connect(kiosk, &KioskWindow::left, this, [this, kiosk] {
        show();
        features_.headset.viewing.takeMarksFrom(view_);
        kiosk->deleteLater();
    });
}

void MainWindow::makeView(const ViewActions& actions) {
    view_ = makeSessionView(session_);
    actions.statistics->setEnabled(view_ != nullptr);
    if (view_ == nullptr) {
        return;
    }
    connect(actions.statistics, &QAction::toggled,
            new StatisticsOverlay(*view_, session_.loader, features_.monitor.output),
            &StatisticsOverlay::setShown);
    showViewpoint();
    view_->installEventFilter(this);
    view_->setViewpointPredictor([this](double seconds) { return session_.gaze.shownIn(seconds); });

    connect(view_, &SphereView::pixelRatioChanged, this, &MainWindow::showViewpoint);
    connect(view_, &SphereView::doubleClicked, actions.fullScreen, &QAction::trigger);
    connect(view_, &SphereView::badgeClicked, actions.lookFront, &QAction::trigger);
    connect(&session_.gaze, &Gaze::changed, this, &MainWindow::showViewpoint);
    connect(&session_.gaze, &Gaze::headMoved, this, &MainWindow::showViewpoint);
    const auto showHead = [this] {
        if (headOnCompass() != headOnCompass_) {
            showViewpoint();
        }
    };
    connect(&features_.tracker.tracking, &Tracking::headMoved, this, showHead);
    connect(&features_.tracker.tracking, &Tracking::changed, this, showHead);
}

void MainWindow::showViewpoint() {
    const Viewpoint shown = session_.gaze.shown();
    headOnCompass_ = headOnCompass();
    view_->setViewpoint(shown);
    view_->setBadge(compassImage(shown, headOnCompass_, view_->devicePixelRatio()));
}

// The angle is rounded to coarse steps, because each change repaints the whole picture.
std::optional<Degrees> MainWindow::headOnCompass() const {
    constexpr double kStep = 6;
    const Tracking& tracking = features_.tracker.tracking;
    if (!tracking.isTracking() || session_.gaze.head().turnsPicture) {
        return std::nullopt;
    }
    return Degrees(
        kStep *
        std::round((session_.gaze.viewpoint().head() * tracking.head()).angles().yaw.value() / kStep));
}

void MainWindow::present(bool fullScreen) {
    if (!restoreGeometry(session_.settings.value(kGeometryKey).toByteArray())) {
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
    if (const std::optional<Programme>& programme = session_.loader.programme()) {
        // Qt takes [*] in a title for its "modified" mark, unless it is doubled.
        setWindowTitle(programme->title().replace("[*]", "[*][*]") +
                       (session_.saving.hasFailed() ? tr(" (not saved)") : "") + " — Periphon");
    }
}

void MainWindow::followClock() {
    constexpr int kTimeRefreshMilliseconds = 25;
    if (view_ != nullptr && isVisible()) { // while hidden, the show's window draws the picture
        view_->followClock(session_.playhead.isPlaying() || session_.playhead.windingSpeed() != 0);
    }
    if (sinceTimeShown_.hasExpired(kTimeRefreshMilliseconds)) {
        transport_->showTime();
        sinceTimeShown_.restart();
    }
}

void MainWindow::changeEvent(QEvent* event) {
    if (event->type() == QEvent::WindowStateChange) {
        menuBar()->setVisible(!isFullScreen());
        pictureArea_->setFullScreen(isFullScreen());
        fullScreen_->setChecked(isFullScreen());
    }
    QMainWindow::changeEvent(event);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    features_.review.reviewing.setRecordsLooks(false); // recording would keep adding unsaved changes
    event->setAccepted(isReadyToClose(*this, session_));
    session_.settings.store(kGeometryKey, saveGeometry());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    acceptIfFiles(*event);
}

void MainWindow::dropEvent(QDropEvent* event) {
    takeDrop(*event, pictureArea_->mapFrom(this, event->position()));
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
        features_.drop(files, isOnPicture ? view_->view().directionAt(point) : session_.gaze.shown().look,
                       event.modifiers().testFlag(Qt::ShiftModifier));
    }
}

void MainWindow::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Escape) {
        QMainWindow::keyPressEvent(event);
    } else if (isFullScreen()) {
        fullScreen_->trigger();
    } else if (!session_.notices.all().isEmpty()) {
        session_.notices.dismiss(QString(session_.notices.all().last().key));
    }
}

} // namespace periphon
