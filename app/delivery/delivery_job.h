#pragma once

#include "app/programme/programme.h"
#include "engine/base/pending_file.h"
#include "engine/measure/level_survey.h"
#include "engine/measure/loudness_weighting.h"

#include <deque>

namespace periphon {

/// One delivery of a programme, from its plan to its files. The window's dialogs, the Deliver panel and the
/// commands all write through it.
///
/// Making a job reads no media file. Then come `prepare`, `reachTarget` and `write`, in that order, on any
/// one thread. Everything throws InputError, or a Refusal that the user can mend.
class DeliveryJob {
public:
    struct Outline {
        enum class Size { About, AtMost, WithoutPicture };

        std::string sound;   ///< "3rd-order ambiX + head-locked, 24-bit WAV at 48000 Hz"
        std::string picture; ///< empty unless it is a video
        std::string kept;    ///< a film's subtitles, chapters and tags, once the job is prepared
        int order = 0;
        double seconds = 0;
        double bytes = 0;
        Size size = Size::About;
        bool clips = false; ///< the file cannot hold a sample above full scale
        std::vector<Warning> losses;
    };

    virtual ~DeliveryJob() = default;
    DeliveryJob(const DeliveryJob&) = delete;
    DeliveryJob& operator=(const DeliveryJob&) = delete;

    const Outline& outline() const { return outline_; }
    const char* loudnessUnit() const { return weighting_.unit; }
    const std::optional<double>& target() const { return target_; }
    /// The gain that `reachTarget` has found.
    double targetGainDecibels() const { return limiter_.ceilingDecibels - limiter_.thresholdDecibels; }

    /// The files that it writes when it is given this name. Throws InputError if the ending does not suit.
    virtual std::vector<std::filesystem::path> filesFor(const std::filesystem::path& name) const = 0;
    /// Reads the files, and adds to the outline what only they can tell.
    virtual void prepare(const std::filesystem::path& name) = 0;
    /// Opens `filesFor(name)`, none of which may be an input.
    std::deque<PendingFile> openFiles(const std::filesystem::path& name, bool replaces) const;

    /// The sound that is written, before any coding. It cannot seek.
    std::unique_ptr<FieldSource> openLimited() const;

    /// These three report their progress in seconds of `outline().seconds`, and give nothing if they were
    /// cancelled. The levels are those of the sound before any lossy coding.
    std::optional<Levels> measure(const ProgressCallback& progress) const;
    /// Does nothing if there is no target.
    bool reachTarget(const ProgressCallback& progress);
    /// `files` are those of `filesFor`. Returns the warnings that came up while writing.
    virtual std::optional<std::vector<Warning>> write(const std::vector<PendingFile*>& files,
                                                      const ProgressCallback& progress) const = 0;

protected:
    /// A target for a field takes the place of the mix's own limiter.
    enum class TargetLimiter { ReplacesTheMixes, FollowsTheMixes };

    DeliveryJob(Programme programme, std::optional<double> target, TargetLimiter rule);

    /// The channels that are measured and limited.
    virtual std::unique_ptr<FieldSource> openUnlimited() const = 0;
    /// The mix's limiter works on ambiX. This holds channels of another kind to the same ceiling, where the
    /// file would clip them.
    void holdToTheMixesCeiling();

    Programme programme_;
    Outline outline_;
    LoudnessWeighting weighting_;
    std::vector<std::filesystem::path> inputs_; ///< which no output may replace
    LimiterSettings limiter_;                   ///< the last step before the file

private:
    std::optional<double> target_;
};

/// For `DeliveryJob::write`.
std::vector<PendingFile*> addressesOf(std::deque<PendingFile>& files);

} // namespace periphon
