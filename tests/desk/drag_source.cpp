// Stands in for a file manager: a small window right of the player's, from which its argument can be dragged.
#include <QApplication>
#include <QDrag>
#include <QMimeData>
#include <QUrl>
#include <QWidget>

namespace {

class DragSource : public QWidget {
protected:
    void mousePressEvent(QMouseEvent* /*event*/) override {
        auto* files = new QMimeData;
        files->setUrls({QUrl::fromLocalFile(QApplication::arguments().value(1))});
        auto* drag = new QDrag(this);
        drag->setMimeData(files);
        drag->exec(Qt::CopyAction);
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
