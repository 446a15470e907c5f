#include "app/delivery/delivery_job.h"

#include "engine/deliver/limiting.h"
#include "engine/deliver/mastering.h"
#include "engine/formats/info/describe.h"

namespace periphon {

DeliveryJob::DeliveryJob(Programme programme, std::optional<double> target, TargetLimiter rule)
    : programme_(std::move(programme)), inputs_(programme_.files()), limiter_(programme_.mix().limiter),
      target_(target) {
    limiter_.isOn = false;
    if (target && rule == TargetLimiter::ReplacesTheMixes) {
        MixSettings mix = programme_.mix();
        mix.limiter = {};
        programme_.setMix(mix);
    }
    outline_.seconds = programme_.deliveredSoundDuration();
    if (const std::optional<Warning> cut = programme_.cutAtPicture()) {
        outline_.losses.push_back(*cut);
    }
    if (const std::optional<PictureInfo>& picture = programme_.info().picture;
        picture && outline_.seconds > picture->duration) {
        if (const std::optional<std::string> difference = unequalLengths(*picture, outline_.seconds)) {
            outline_.losses.push_back({"unequal-length", *difference + " It is kept whole."});
        }
    }
}

void DeliveryJob::holdToTheMixesCeiling() {
    limiter_.isOn = !target_ && outline_.clips && programme_.mix().limiter.isOn;
    limiter_.thresholdDecibels = limiter_.ceilingDecibels;
}

std::deque<PendingFile> DeliveryJob::openFiles(const std::filesystem::path& name, bool replaces) const {
    std::deque<PendingFile> files;
    for (const std::filesystem::path& file : filesFor(name)) {
        files.emplace_back(file, replaces, inputs_);
    }
    return files;
}

std::unique_ptr<FieldSource> DeliveryJob::openLimited() const {
    return throughLimiter(openUnlimited(), limiter_, !target_);
}

std::optional<Levels> DeliveryJob::measure(const ProgressCallback& progress) const {
    return surveyLevels(*openLimited(), progress, weighting_.toFeeds);
}

bool DeliveryJob::reachTarget(const ProgressCallback& progress) {
    const auto open = [this](const LimiterSettings& limiter) {
        return throughLimiter(openUnlimited(), limiter);
    };
    const std::optional<LimiterSettings> found =
        target_ ? limiterForLoudness(*target_, weighting_, limiter_, open, progress) : limiter_;
    limiter_ = found.value_or(limiter_);
    return found.has_value();
}

std::vector<PendingFile*> addressesOf(std::deque<PendingFile>& files) {
    std::vector<PendingFile*> addresses;
    std::ranges::transform(files, std::back_inserter(addresses), [](PendingFile& file) { return &file; });
    return addresses;
}

} // namespace periphon
