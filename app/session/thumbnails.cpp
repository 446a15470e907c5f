#include "app/session/thumbnails.h"

#include "app/paths.h"
#include "app/programme/views.h"
#include "app/project/choice_text.h"
#include "engine/formats/info/describe.h"

namespace periphon {

Thumbnails::Thumbnails(const Loader& loader) : loader_(loader) {
    thread_.setMaxThreadCount(1);
    thread_.setExpiryTimeout(-1);
}

QString Thumbnails::pictureKey() const {
    const Programme& programme = loader_.programme().value();
    const std::optional<PictureInfo>& film = programme.info().picture;
    return film ? toText(film->path) +
                      QString::number(programme.stampOf(programme.request().media).changedAt) +
                      describe(film->layout).c_str() + QString::number(static_cast<int>(film->layout.eye)) +
                      poseText(film->layout.pose) + keyText(film->matrix) +
                      fisheyeFieldText(film->layout.field)
                : QString(programme.project().isDemo ? "demo" : "grid");
}

QImage Thumbnails::at(double seconds, const Viewpoint& view, Need need) {
    constexpr std::size_t kMostWaiting = 24;
    if (!loader_.programme()) {
        return {};
    }
    if (const QString picture = pictureKey(); std::exchange(openPicture_, picture) != picture) {
        views_ = std::make_shared<std::unique_ptr<Views>>();
        cache_.clear();
        waiting_.clear();
    }
    const QString key = QString::asprintf("%.3f %.0f %.0f %.0f %.0f %d", seconds, view.look.azimuth.value(),
                                          view.look.elevation.value(), view.roll.value(), view.field.value(),
                                          view.flat ? 1 : 0);
    if (const QImage* image = cache_.object(key)) {
        return *image;
    }
    std::erase_if(waiting_,
                  [&](const Request& other) { return other.key == key || other.need == Need::Fleeting; });
    if (key != drawing_) {
        waiting_.push_front({key, seconds, view, need});
        waiting_.resize(std::min(waiting_.size(), kMostWaiting));
        drawNext();
    }
    return {};
}

void Thumbnails::drawNext() {
    if (!drawing_.isEmpty() || waiting_.empty()) {
        return;
    }
    const Request request = waiting_.front();
    waiting_.pop_front();
    drawing_ = request.key;
    const auto draw = [request, views = views_, programme = loader_.programme().value()] {
        try {
            if (!*views) {
                *views = std::make_unique<Views>(programme);
            }
            return (*views)->at(request.seconds, request.view, kSize);
        } catch (const std::exception&) { // playback reports a picture that cannot be read
            return QImage();
        }
    };
    whenDone(inSpareTime(thread_, draw), this, [this, views = views_](const QImage& image) {
        const QString key = std::exchange(drawing_, {});
        if (views == views_) {
            cache_.insert(key, new QImage(image));
        }
        emit drawn();
        drawNext();
    });
}

} // namespace periphon
