#pragma once

#include <QHash>
#include <QImage>

namespace periphon {

/// Caches an overlay's images. An unused image is kept for some frames, because a headset draws other marks
/// than the window, and less often.
class MarkCache {
public:
    void beginFrame(double pixelRatio) {
        constexpr int kFramesToAGeneration = 16;
        if (std::exchange(pixelRatio_, pixelRatio) != pixelRatio) {
            last_ = present_ = {};
        } else if (frames_ = (frames_ + 1) % kFramesToAGeneration; frames_ == 0) {
            last_ = std::exchange(present_, {});
        }
    }

    /// `state` is the cache key, and must cover everything that the image depends on.
    template <typename Paint>
    QImage image(const QString& state, Paint paint) {
        QImage& image = present_[state];
        if (image.isNull()) {
            image = last_.contains(state) ? last_[state] : paint();
        }
        return image;
    }

private:
    using Images = QHash<QString, QImage>;

    Images last_;
    Images present_;
    double pixelRatio_ = 1;
    int frames_ = 0;
};

} // namespace periphon
