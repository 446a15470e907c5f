// Stands in for a file manager: a small window right of the player's, from which its argument can be dragged.
#include <QApplication>
#include <QDrag>
#include <QMimeData>
#include <QTimer>
#include <QUrl>
#include <QWidget>

#include <iostream>

namespace {

/// Tells the test how far the drag has come.
void say(const char* word) {
    std::cout << word << '\n' << std::flush;
}

class DragSource : public QWidget {
protected:
    void mousePressEvent(QMouseEvent* /*event*/) override {
        auto* files = new QMimeData;
        files->setUrls({QUrl::fromLocalFile(QApplication::arguments().value(1))});
        auto* drag = new QDrag(this);
        drag->setMimeData(files);
        connect(drag, &QDrag::actionChanged, [](Qt::DropAction action) {
            if (action == Qt::CopyAction) {
                say("welcome");
            }
        });
        QTimer::singleShot(0, [] { say("held"); });
        drag->exec(Qt::CopyAction);
        say("dropped");
    }
};

} // namespace

int main(int argc, char** argv) {
    const QApplication application(argc, argv);
    DragSource source;
    source.setWindowFlag(Qt::BypassWindowManagerHint);
    source.setGeometry(1300, 0, 100, 100);
    source.setPalette(QColor(Qt::white));
    source.show();
    return QApplication::exec();
}
