#include "app/programme/views.h"

#include "app/demo/demo_picture.h"
#include "app/paths.h"
#include "app/programme/delivering.h"
#include "engine/base/file_name.h"
#include "engine/base/text.h"
#include "engine/deliver/damage.h"
#include "engine/deliver/offline_render.h"
#include "engine/dsp/safety_limiter.h"
#include "engine/playback/chain.h"
#include "video/flat/flat_film.h"
#include "video/flat/flat_view.h"
#include "video/picture/grid_picture.h"

#include <QBuffer>

namespace periphon {
namespace {

DecoderChoice flatDecoderOf(const FlatExportOptions& options) {
    return {.head = options.decoderChoice.head, .sharpens = options.sharpens};
}

bool examineStretch(const Programme& programme, const FlatExportOptions& options,
                    std::pair<double, double> stretch, const ProgressCallback& progress,
                    std::vector<Warning>& warnings) {
    const std::optional<PictureInfo>& picture = programme.info().picture;
    const auto examine = [&] {
        return !picture || requireIntactPackets(*picture, progress, stretch.first, stretch.second);
    };
    return examineForDamage(examine, options.allowsDamage, warnings);
}

/// Holds two channels a decibel below full scale, since AAC's peaks come out higher than they went in.
bool limitForAac(SafetyLimiter& limiter, AudioView ears) {
    constexpr float kCeiling = 0.891F;
    const auto scale = [&](float gain) {
        for (int channel = 0; channel < ears.channels(); ++channel) {
            std::ranges::for_each(ears.channel(channel), [gain](float& sample) { sample *= gain; });
        }
    };
    scale(1 / kCeiling);
    const bool wasOver = limiter.process(ears);
    scale(kCeiling);
    return wasOver;
}

} // namespace

std::shared_ptr<Picture> drawnPicture(bool isDemo) {
    return isDemo ? std::shared_ptr<Picture>(std::make_shared<demo::DemoPicture>())
                  : std::make_shared<GridPicture>();
}

Views::Views(const Programme& programme) {
    if (const std::optional<PictureInfo>& picture = programme.info().picture) {
        frames_.emplace(*picture);
        mapping_ = FrameMapping::of(*picture);
    } else {
        drawn_ = drawnPicture(programme.project().isDemo);
    }
}

QImage Views::at(double seconds, const Viewpoint& viewpoint, QSize size) {
    return flatView(frames_ ? Scene{.mapping = mapping_, .planes = frames_->planesAt(seconds)}
                            : drawn_->sceneAt({seconds}),
                    viewpoint, size, sampler_);
}

void writePicture(const QImage& picture, PendingFile& output) {
    const std::string ending = tags::extensionOf(output.target());
    if (ending != ".png" && ending != ".jpg" && ending != ".jpeg") {
        throw InputError(quotedName(output.target()) + " must end in .png or .jpg.");
    }
    QBuffer bytes;
    picture.save(&bytes, ending == ".png" ? "PNG" : "JPEG", ending == ".png" ? -1 : 93);
    output.commitWith(bytes.data().toStdString());
}

std::pair<double, double> flatStretchOf(const Programme& programme, const FlatExportOptions& options) {
    const Review& review = programme.project().review;
    const bool followsLooks = review.stretch == Stretch() && !review.looks.keys.empty() && !options.fixedView;
    const double in = followsLooks ? review.looks.keys.front().seconds : review.stretch.in.value_or(0);
    const double out =
        std::min(programme.deliveredDuration(),
                 followsLooks ? review.looks.keys.back().seconds : review.stretch.out.value_or(INFINITY));
    const double start = static_cast<double>(frameAt(in, programme.frameRate())) / programme.frameRate();
    if (out <= start) {
        throw InputError("There is nothing to export: it has no length, or the in point lies after its end.");
    }
    return {start, out};
}

std::string describeFlatSound(const Programme& programme, const FlatExportOptions& options) {
    return describeBinaural(flatDecoderOf(options), programme.order());
}

Extras flatExtrasOf(const Programme& programme, const FlatExportOptions& options, ContainerType wrapping) {
    const MediaInfo& info = programme.info();
    Extras extras = info.picture
                        ? findExtras(*info.picture, info.sound, wrapping, "A flat video has one sound track.")
                        : Extras{.tags = labelsOf(programme).credits};
    const auto [start, end] = flatStretchOf(programme, options);
    extras.cutTo(start, end);
    std::string& comment = extras.tags["comment"];
    comment += (comment.empty() ? "" : "\n") + describeFlatSound(programme, options);
    return extras;
}

std::vector<Warning> exportFlatPicture(const Programme& programme, const FlatExportOptions& options,
                                       double seconds, PendingFile& output) {
    std::vector<Warning> warnings;
    examineStretch(
        programme, options, {seconds, seconds + kTimestampRoundingSeconds},
        [](double /*seconds*/) { return true; }, warnings);
    writePicture(Views(programme).at(seconds,
                                     options.fixedView.value_or(programme.project().review.looks.at(seconds)),
                                     options.size),
                 output);
    return warnings;
}

std::optional<std::vector<Warning>> exportFlat(const Programme& programme, const FlatExportOptions& options,
                                               PendingFile& output, const ProgressCallback& progress) {
    constexpr int kRate = FlatFilm::kSampleRate;
    constexpr int kBlockFrames = 128;
    if (programme.info().sound || !programme.missing().empty()) {
        programme.requireDeliverable();
    }
    const std::pair<double, double> stretch = flatStretchOf(programme, options);
    const double start = stretch.first;
    const double duration = stretch.second - start;
    const Extras extras = flatExtrasOf(programme, options, containerTypeOf(output.target()));
    std::vector<Warning> warnings;
    if (!examineStretch(programme, options, stretch, partOf(progress, duration, 0, 0.05), warnings)) {
        return std::nullopt;
    }
    const auto viewAt = [&](double seconds) {
        return options.fixedView.value_or(programme.project().review.looks.at(start + seconds));
    };

    const std::unique_ptr<FieldSource> mix = programme.openMix(kRate);
    mix->seek(std::llround(start * kRate));
    Designed designed = design(flatDecoderOf(options), mix->shape().order, kRate, kBlockFrames);
    Chain chain(mix->shape(), kRate, std::move(designed.decoder));
    designed.giveAidsTo(chain);
    chain.look(viewAt(0).head());
    const std::unique_ptr<FieldSource> sound = compensateAidsDelay(*mix, std::llround(start * kRate), chain);
    SafetyLimiter limiter(2, kRate);
    AudioBuffer block(sound->channels(), kBlockFrames);
    const std::int64_t end = std::llround(duration * kRate);
    std::int64_t position = 0;
    bool wasLimited = false;
    const auto listen = [&](AudioView ears) {
        ears = ears.first(static_cast<int>(std::min<std::int64_t>(ears.frames(), end - position)));
        for (int done = 0; done < ears.frames(); done += kBlockFrames) {
            const AudioView field = block.view().first(std::min(kBlockFrames, ears.frames() - done));
            silence(field.from(sound->read(field)));
            chain.look(viewAt(static_cast<double>(position + done) / kRate).head());
            chain.process(field, ears.slice(done, field.frames()));
            wasLimited = limitForAac(limiter, ears.slice(done, field.frames())) || wasLimited;
        }
        if (!options.allowsDamage) {
            requireIntactSound(*mix, start + static_cast<double>(position) / kRate);
        }
        position += ears.frames();
        return ears.frames();
    };

    Views views(programme);
    QImage frame;
    const auto watch = [&](double seconds) {
        frame = {}; // so that its pixels can be reused
        frame = views.at(start + seconds, viewAt(seconds), options.size);
        if (const std::optional<double> damage = views.damagedAt();
            damage && *damage >= start && *damage < stretch.second - kTimestampRoundingSeconds &&
            !options.allowsDamage) {
            throw damagedPicture(programme.info().picture.value(), *damage);
        }
        return frame.constBits();
    };
    std::optional<Timecode> timecode;
    if (const std::optional<PictureInfo>& picture = programme.info().picture; picture && picture->start) {
        timecode = programme.info().timebase().at(start);
    } else if (const std::optional<double> time = startTimeOf(programme)) {
        timecode = timecodeOfStart(*time + start, programme.frameRate());
    }
    const std::optional<std::vector<Warning>> ofFilm =
        writeFlatFilm({options.size.width(), options.size.height(), programme.frameRate(), duration, watch,
                       listen, timecode, extras},
                      output, partOf(progress, duration, 0.05, 1));
    if (!ofFilm) {
        return std::nullopt;
    }
    if (const std::optional<Warning> cut = programme.cutAtPicture();
        cut && stretch.second == programme.deliveredDuration()) {
        warnings.push_back(*cut);
    }
    if (wasLimited) {
        warnings.push_back({"limited", "The headphone sound would pass -1 dB, so its peaks are held there."});
    }
    std::ranges::copy(mix->warnings(), std::back_inserter(warnings));
    std::ranges::copy(*ofFilm, std::back_inserter(warnings));
    return warnings;
}

} // namespace periphon
