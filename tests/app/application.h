// The real window and session in this process, on the silent clock.
#pragma once

#include "app/window/features.h"
#include "app/window/main_window.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"

#include <QAbstractButton>
#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QLabel>
#include <QLineEdit>
#include <QListWidget>
#include <QMenu>
#include <QMimeData>
#include <QToolButton>

namespace periphon::test {

constexpr int kPatience = 30'000;

/// Processes events until no widget asks for a new layout.
inline void finishLayouts() {
    struct Watcher : QObject {
        bool hasSeenRequest = true;
        bool eventFilter(QObject* /*watched*/, QEvent* event) override {
            hasSeenRequest = hasSeenRequest || event->type() == QEvent::LayoutRequest;
            return false;
        }
    } watcher;
    QCoreApplication::instance()->installEventFilter(&watcher);
    while (std::exchange(watcher.hasSeenRequest, false)) {
        QCoreApplication::processEvents();
    }
}

struct Application {
    Player player;
    SoundOutput output{player, {"none such"}};
    Workers workers;
    Settings settings{scratch(QString(QTest::currentTestFunction()) + "/settings.ini")};
    Session session{player, workers, settings};
    Features features{session, output, {"none such"}};
    MainWindow window{features};

    Application() {
        window.present(false);
        if (!QTest::qWaitForWindowActive(&window, kPatience)) {
            qFatal("The window does not appear");
        }
    }

    bool finishesOpening() {
        return QTest::qWaitFor([this] { return !features.isOpening(); }, kPatience);
    }

    bool drop(const QStringList& files) {
        QList<QUrl> urls;
        std::ranges::transform(files, std::back_inserter(urls), QUrl::fromLocalFile);
        QMimeData data;
        data.setUrls(urls);
        // Qt 6.12 deprecates the only constructor that Qt 6.4 has.
        using Point =
            std::conditional_t<std::is_constructible_v<QDragEnterEvent, QPointF, Qt::DropActions, QMimeData*,
                                                       Qt::MouseButtons, Qt::KeyboardModifiers>,
                               QPointF, QPoint>;
        QDragEnterEvent enter(Point(50, 50), Qt::CopyAction, &data, Qt::LeftButton, {});
        QDropEvent release({50, 50}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QCoreApplication::sendEvent(&window, &enter);
        QCoreApplication::sendEvent(&window, &release);
        return finishesOpening();
    }

    void press(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) {
        QTest::keyClick(window.windowHandle(), key, modifiers);
    }

    QString visibleText() const {
        QStringList texts;
        for (const QLabel* label : window.findChildren<QLabel*>()) {
            texts << (label->isVisible() ? label->text() : "");
        }
        for (const QAbstractButton* button : window.findChildren<QAbstractButton*>()) {
            texts << (button->isVisible() ? button->text() : "");
        }
        return texts.join('\n');
    }
    bool click(const QString& text) const {
        for (QAbstractButton* button : window.findChildren<QAbstractButton*>()) {
            if (button->isVisible() && button->text().remove('&').startsWith(text)) {
                button->click();
                return true;
            }
        }
        return false;
    }

    /// From the menu of one of the status line's buttons.
    bool choose(const QString& format, const QString& text) const {
        for (const QToolButton* button : window.findChildren<QToolButton*>("format")) {
            emit button->menu()->aboutToShow();
            for (QAction* action :
                 button->accessibleName() == format ? button->menu()->actions() : QList<QAction*>()) {
                if (action->text().remove('&').startsWith(text)) {
                    action->trigger();
                    return true;
                }
            }
        }
        return false;
    }

    /// Of any menu.
    bool trigger(const QString& text) const {
        for (QAction* action : window.findChildren<QAction*>()) {
            if (action->isEnabled() && action->menu() == nullptr &&
                action->text().remove('&').startsWith(text)) {
                action->trigger();
                return true;
            }
        }
        return false;
    }

    /// Types into the visible number of this name.
    bool type(const QString& name, const QString& text) const {
        for (QDoubleSpinBox* number : window.findChildren<QDoubleSpinBox*>()) {
            if (number->isVisible() && number->accessibleName().startsWith(name)) {
                number->selectAll();
                QTest::keyClicks(number, text);
                QTest::keyClick(number, Qt::Key_Return);
                return true;
            }
        }
        return false;
    }

    void acceptFileName() const {
        QTest::keyClick(window.findChild<QFileDialog*>()->findChild<QLineEdit*>(), Qt::Key_Return);
    }

    bool comesToSay(const QString& text) const {
        return QTest::qWaitFor([&] { return visibleText().contains(text); }, kPatience);
    }
};

} // namespace periphon::test
