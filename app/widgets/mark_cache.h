#pragma once

#include <QHash>
#include <QImage>

namespace periphon {

/// Keeps an overlay's images for as long as they are drawn in every frame.
class MarkCache {
public:
    void beginFrame(double pixelRatio) {
        last_ = std::exchange(pixelRatio_, pixelRatio) == pixelRatio ? std::move(present_) : Images();
        present_ = {};
    }

    /// `state` is all that the image depends on.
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
};

} // namespace periphon
