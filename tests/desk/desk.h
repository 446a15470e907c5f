#pragma once

#include "tests/desk/screen.h"
#include "tests/desk/sound_server.h"

namespace periphon::test {

/// The real program on a private screen and sound server, used as a person would use it.
class Desk {
public:
    static constexpr QSize kWindow{1280, 720};
    static constexpr QPoint kViewCentre{640, 345};

    Desk() = default;
    explicit Desk(QSize screenSize) : screen(screenSize) {}

    /// Starts the player with fresh settings, unless told to keep them.
    void launch(const QStringList& arguments, bool keepSettings = false);
    bool waitForWindow();
    /// By Ctrl+Q. Returns the exit status, or -1.
    int quit();
    /// What it has printed on standard error so far.
    QString messages();
    /// After each test. A failed one leaves a screenshot and the messages.
    void clearUp();

    QColor colourAt(QPoint point) const { return screen.live().pixelColor(point); }
    /// Where a direction this far left of the view's centre lies, at the usual zoom.
    static QPoint pointLeftBy(double degrees);
    static void clickTimeline(double share);
    bool comesToShow(const QColor& colour, QPoint at) const;
    /// Also waits for the window to have the keys.
    bool comesToFace(const QColor& colour, QPoint at = kViewCentre);
    /// Waits for a file to be open, and turns to the flat view.
    bool showFlat() const;
    /// The number of a counting clip's frame, in the flat view.
    int countShown() const;
    /// Waits for the keys to go to a window with this in its title.
    static bool comesToAsk(const QString& title);
    /// From another program, as from a file manager.
    bool drop(const QString& file, QPoint at);
    /// The steps of a drop: a small white window offers the file, and it is dragged from there.
    void offerForDragging(const QString& file);
    /// The button is let go once the window beneath has agreed to take the file.
    bool dragFile(QPoint from, QPoint to);
    void endOffer() { dragSource_.end(SIGTERM); }
    /// Waits for a dialog, types this and presses Enter.
    bool typeIntoDialog(const QString& text);
    /// Waits for an export dialog, and starts its work.
    bool exportTo(const QString& file);
    /// Pulls what is 45 degrees to the left over to 45 degrees to the right.
    static void dragToLookLeft() { Screen::drag(pointLeftBy(45), pointLeftBy(-45)); }

    SoundServer server;
    Screen screen;
    Daemon player;
    /// If set, programs are started on this compositor and not on the screen.
    QString waylandSocket;
    /// Added to the environment of the programs that it starts.
    std::map<QString, QString> variables;
    /// Given at each launch. An automatic buffer would, on a busy computer, put its notice over the picture.
    QStringList standingOptions{"--buffer", "512"};

private:
    QProcessEnvironment environment() const;

    QString messages_;
    Daemon dragSource_;
};

bool isAlike(const QColor& a, const QColor& b);

} // namespace periphon::test
