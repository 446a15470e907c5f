#include "app/session/session.h"
#include "app/shell/seek_bar.h"
#include "app/widgets/controls.h"
#include "app/window/parts/parts.h"

namespace periphon {
namespace {

class TimelinePreview final : public QFrame {
public:
    TimelinePreview(SeekBar& timeline, Session& session)
        : QFrame(&timeline, Qt::ToolTip), timeline_(timeline), session_(session) {
        setObjectName("preview");
        setAttribute(Qt::WA_TransparentForMouseEvents);
        picture_->setFixedSize(Thumbnails::kSize * 0.6);
        picture_->setScaledContents(true);
        caption_->setAlignment(Qt::AlignCenter);
        caption_->setWordWrap(false);
        QVBoxLayout* column = columnIn(*this, {picture_, caption_});
        column->setContentsMargins({});
        column->setSpacing(4);
        connect(&timeline, &SeekBar::hovered, this, &TimelinePreview::follow);
        connect(&timeline, &SeekBar::unhovered, this, &QWidget::hide);
        connect(&session.loader, &Loader::opened, picture_, &QLabel::clear);
        connect(&session.thumbnails, &Thumbnails::drawn, this, [this] {
            if (isVisible()) {
                showPicture();
            }
        });
    }

private:
    void follow(double seconds, int x, const Note* note) {
        constexpr double kStepsAcross = 120; // fixed steps let the thumbnails be reused
        const double step = timeline_.axis().spanSeconds / kStepsAcross;
        seconds_ = note != nullptr ? note->seconds : step * std::floor(seconds / step);
        view_ = note != nullptr ? note->view : session_.gaze.viewpoint();
        const QString time =
            session_.playhead.timebase().at(note != nullptr ? note->seconds : seconds).text().c_str();
        caption_->setText(fontMetrics().elidedText(
            (time + "  " + (note != nullptr ? note->text.left(80) : "")).simplified(), Qt::ElideRight,
            picture_->width()));
        showPicture();
        adjustSize();
        move(timeline_.mapToGlobal(
            QPoint(std::clamp(x - width() / 2, 0, timeline_.width() - width()), -height() - 6)));
        show();
    }

    // The last picture stays until the next has been drawn.
    void showPicture() {
        if (const QImage image = session_.thumbnails.at(seconds_, view_, Thumbnails::Need::Fleeting);
            !image.isNull()) {
            picture_->setPixmap(QPixmap::fromImage(image));
        }
    }

    SeekBar& timeline_;
    Session& session_;
    QLabel* picture_ = new QLabel;
    QLabel* caption_ = plainLabel();
    double seconds_ = 0;
    Viewpoint view_;
};

} // namespace

void addTimelinePreview(SeekBar& timeline, Session& session) {
    new TimelinePreview(timeline, session);
} // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): the timeline owns it

} // namespace periphon
