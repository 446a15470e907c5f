#include "app/window/parts/statistics_overlay.h"

#include "app/features/monitor/output_control.h"
#include "app/session/loader.h"
#include "app/widgets/theme.h"
#include "video/view/sphere_view.h"

#include <QPainter>

namespace periphon {
namespace {

QImage statisticsImage(const QStringList& lines, double pixelRatio) {
    constexpr QMargins kPadding(12, 8, 12, 8);
    const QString text = lines.join('\n');
    const QRect inner({kPadding.left(), kPadding.top()}, QFontMetrics(QFont()).size(0, text));
    QImage image = blankMark(inner.size().grownBy(kPadding), pixelRatio);
    QPainter painter(&image);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(12, 14, 17, 225));
    painter.drawRoundedRect(inner + kPadding, 6, 6);
    painter.setPen(colours::kText);
    painter.drawText(inner, Qt::TextDontClip, text);
    return image;
}

QString decoderText(const FilmStatistics& film) {
    return film.hardwareDecoder.isEmpty() ? QObject::tr("the processor")
           : film.hardwareDecoder.endsWith("-copy")
               ? QObject::tr("%1, copied back from the graphics card").arg(film.hardwareDecoder.chopped(5))
               : QObject::tr("%1, on the graphics card").arg(film.hardwareDecoder);
}

} // namespace

StatisticsOverlay::StatisticsOverlay(SphereView& view, const Loader& loader, const OutputControl& output)
    : QObject(&view), view_(view), loader_(loader), output_(output) {
    timer_.callOnTimeout(this, &StatisticsOverlay::refresh);
    connect(&loader, &Loader::opened, this, [this] { sinceCounted_.invalidate(); });
    view.addOverlay(*this);
}

void StatisticsOverlay::setShown(bool isShown) {
    sinceCounted_.invalidate();
    if (isShown) {
        timer_.start(std::chrono::seconds(1));
    } else {
        timer_.stop();
    }
    refresh();
}

QStringList StatisticsOverlay::pictureLines() {
    const std::optional<Programme>& programme = loader_.programme();
    const std::optional<FilmStatistics> film =
        loader_.picture() ? loader_.picture()->statistics() : std::nullopt;
    const QString detail =
        tr("Detail: %1 % of the screen's, each way").arg(std::lround(100 * view_.detail()));
    if (!film || !programme || !programme->info().picture) {
        return {tr("No film is being decoded"), detail};
    }
    const PictureInfo& picture = programme->info().picture.value();
    const int shown = film->framesShown - std::exchange(framesCounted_, film->framesShown);
    const qint64 milliseconds = sinceCounted_.isValid() ? sinceCounted_.elapsed() : 0;
    sinceCounted_.start();
    const QString rate =
        milliseconds > 0 ? QString::number(std::lround(1000.0 * shown / static_cast<double>(milliseconds)))
                         : "…";
    QStringList lines{
        tr("Picture: %1 x %2%3")
            .arg(picture.width)
            .arg(picture.height)
            .arg(picture.hasHighDynamicRange ? tr(", HDR shown as SDR") : ""),
        tr("Decoder: %1").arg(decoderText(*film)),
        tr("Drawn by: %1").arg(film->conversion == Conversion::InView ? tr("the processor") : "OpenGL"),
        detail};
    if (!picture.isStill) {
        lines << tr("Frames: %1 a second, and the film has %2; %3 dropped")
                     .arg(rate)
                     .arg(picture.frameRate, 0, 'g', 5)
                     .arg(film->framesDropped);
    }
    return lines;
}

QString StatisticsOverlay::soundLine() const {
    const OutputStatus& status = output_.status();
    return status.state != OutputStatus::State::Sounding ? tr("Sound: no device")
                                                         : tr("Sound: %1 ms of latency; dropouts: %2")
                                                               .arg(std::lround(1000 * status.latencySeconds))
                                                               .arg(output_.dropouts());
}

void StatisticsOverlay::refresh() {
    const QStringList lines = timer_.isActive() ? pictureLines() << soundLine() : QStringList();
    if (std::exchange(lines_, lines) != lines) {
        image_ = {};
        view_.update();
    }
}

void StatisticsOverlay::addMarks(const View& view, std::vector<Mark>& marks) {
    constexpr double kMargin = 12;
    if (lines_.isEmpty() || !view.isInWindow) {
        return;
    }
    if (image_.isNull() || image_.devicePixelRatio() != view.pixelRatio) {
        image_ = statisticsImage(lines_, view.pixelRatio);
    }
    const QSizeF size = image_.deviceIndependentSize(); // half way down, clear of the bars
    marks.push_back({image_, {kMargin + size.width() / 2, view.size.height() / 2}});
}

} // namespace periphon
