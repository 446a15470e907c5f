#pragma once

#include <QFrame>
#include <QMouseEvent>

namespace periphon {

/// A column beside the picture, whose left edge can be dragged.
class Column : public QFrame {
    Q_OBJECT

public:
    static constexpr int kEdgeWidth = 4;

    /// Until the user sets a width, the column takes `share` of the window, but at least `usual`.
    struct Widths {
        int least = 0;
        int usual = 0;
        double share = 0;
    };

    Column(QWidget* parent, const Widths& widths)
        : QFrame(parent), widths_(widths), edge_(new QWidget(this)) {
        setObjectName("column");
        edge_->setCursor(Qt::SplitHCursor);
        edge_->installEventFilter(this);
        hide();
    }

    /// 0 unless the user has dragged the edge.
    int chosenWidth() const { return chosenWidth_; }
    void setChosenWidth(int width) { chosenWidth_ = width; }
    int leastWidth() const { return isHidden() ? 0 : widths_.least; }
    int wantedWidth(int windowWidth) const {
        const int usual = std::max(widths_.usual, static_cast<int>(widths_.share * windowWidth));
        return isHidden() ? 0 : std::max(widths_.least, chosenWidth_ > 0 ? chosenWidth_ : usual);
    }

signals:
    void dragged();

protected:
    void resizeEvent(QResizeEvent* /*event*/) override {
        edge_->setGeometry(0, 0, kEdgeWidth, height());
        edge_->raise();
    }
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::MouseMove) {
            chosenWidth_ = std::max(widths_.least, width() - static_cast<QMouseEvent*>(event)->pos().x());
            emit dragged();
        }
        return event->type() == QEvent::MouseButtonPress;
    }

private:
    Widths widths_;
    QWidget* edge_;
    int chosenWidth_ = 0;
};

} // namespace periphon
