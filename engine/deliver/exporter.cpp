#include "engine/deliver/exporter.h"

#include "engine/base/file_name.h"
#include "engine/deliver/damage.h"
#include "engine/deliver/extras_writer.h"
#include "engine/deliver/picture_track.h"
#include "engine/deliver/read_back.h"
#include "engine/formats/info/iamf_track.h"
#include "engine/formats/xml_tags.h"
#include "engine/probe/picture/picture_clues.h"
#include "engine/probe/picture/picture_warnings.h"
#include "engine/write/facebook_tagging.h"
#include "engine/write/iamf_encoder.h"
#include "engine/write/spatial_tagging.h"

namespace periphon {
namespace {

/// Returns false if it was cancelled.
bool writeTracks(const ExportPlan& plan, Muxer& muxer, TrackWriter& picture, TrackWriter& sound,
                 PendingFile& output, const ProgressCallback& progress, std::vector<Warning>& warnings) {
    ExtrasWriter extras(muxer, plan.extras);
    if (!muxer.writeAll({&picture, &sound, &extras}, progress)) {
        return false;
    }
    if (!muxer.placeInIndex(0)) {
        throw InputError("The picture in " + quotedName(plan.picture.path) +
                         " has no frame that can be read.");
    }
    extras.describeIn(output);
    std::ranges::copy(extras.warnings(), std::back_inserter(warnings));
    return true;
}

/// Converts a field to TBE 8+2, and counts the field as it will be when the file is read back.
class TbeFeed {
public:
    explicit TbeFeed(FieldSource& field) : field_(field), toTbe_(toTbeWithPair(field.shape())) {}

    int read(AudioView out) {
        if (block_.frames() < out.frames()) {
            block_ = AudioBuffer(field_.channels(), out.frames());
        }
        const ConstAudioView block = block_.view().first(field_.read(block_.view().first(out.frames())));
        counted_.admit(block, field_.sampleRate());
        counted_.addEnergies(block);
        toTbe_.apply(block, out.first(block.frames()));
        return block.frames();
    }

    WrittenSound written() const {
        WrittenSound stored{counted_.frames, std::vector<double>(kShape.channels())};
        const auto pair = counted_.energies.begin() + field_.shape().fieldChannels();
        std::copy(counted_.energies.begin(), pair, stored.energies.begin());
        std::copy(pair, counted_.energies.end(), stored.energies.begin() + kShape.fieldChannels());
        stored.energies[kChannelNotInTbe] = 0;
        return stored;
    }

    static constexpr FieldShape kShape{2, true};

private:
    FieldSource& field_;
    ChannelMix toTbe_;
    AudioBuffer block_;
    WrittenSound counted_{.energies = std::vector<double>(field_.channels())};
};

std::optional<WrittenSound> writeTagged(const ExportPlan& plan, FieldSource& sound, PendingFile& output,
                                        const ProgressCallback& progress, std::vector<Warning>& warnings) {
    Muxer muxer(output, plan.wrapping);
    const std::unique_ptr<TrackWriter> picture = makePictureTrack(muxer, plan);
    if (const Timebase timebase{plan.picture.frameRate, plan.picture.start}; timebase.start) {
        muxer.setStartTimecode(0, timebase.at(0), timebase.frameRate);
    }
    const auto watchingSound = [&](double seconds) {
        if (!plan.allowsDamage) {
            requireIntactSound(sound, seconds);
        }
        return progress(seconds);
    };
    if (plan.isIamf) {
        IamfSoundTrack track(muxer, sound, plan.coding);
        if (!writeTracks(plan, muxer, *picture, track, output, watchingSound, warnings)) {
            return std::nullopt;
        }
        addSpatialTags(output, plan.picture, std::nullopt);
        track.describeIn(output);
        return track.written();
    }
    if (plan.isTbe()) {
        TbeFeed feed(sound);
        SoundTrack track(muxer, plan.coding, plan.storedChannels(), plan.sampleRate,
                         [&](AudioView out) { return feed.read(out); });
        addFacebookTags(muxer, plan.picture);
        return writeTracks(plan, muxer, *picture, track, output, watchingSound, warnings)
                   ? std::optional(feed.written())
                   : std::nullopt;
    }
    SoundTrack track(muxer, plan.coding, plan.shape.channels(), plan.sampleRate,
                     [&](AudioView out) { return sound.read(out); });
    if (!writeTracks(plan, muxer, *picture, track, output, watchingSound, warnings)) {
        return std::nullopt;
    }
    addSpatialTags(output, plan.picture, plan.shape);
    return track.written();
}

} // namespace

std::optional<std::vector<Warning>> exportFilm(const ExportPlan& plan, FieldSource& sound,
                                               PendingFile& output, const ProgressCallback& progress) {
    if (isMistaggedDualFisheye(plan.picture)) {
        const RawPicture raw = asRawPicture(Projection::DualFisheye).value();
        throw InputError(quotedName(plan.picture.path) + " is tagged as a sphere, but is none. " + raw.fault +
                         " " + raw.remedy);
    }
    std::vector<Warning> warnings;
    const auto examine = [&] {
        return requireIntactPackets(plan.picture, partOf(progress, plan.duration, 0, 0.1));
    };
    if (!examineForDamage(examine, plan.allowsDamage, warnings)) {
        return std::nullopt;
    }
    const std::optional<WrittenSound> written =
        writeTagged(plan, sound, output, partOf(progress, plan.duration, 0.1, 0.8), warnings);
    if (!written) {
        return std::nullopt;
    }
    const ReadBack readBack(output, *written);
    readBack.checkSoundTags(plan.isIamf    ? kIamfEvidence
                            : plan.isTbe() ? tags::kFacebookEvidence
                                           : kSa3dEvidence,
                            plan.isTbe() ? TbeFeed::kShape : plan.shape);
    readBack.checkPictureTags(plan.picture.layout);
    if (!readBack.checkSound(plan.coding, partOf(progress, plan.duration, 0.8, plan.isIamf ? 0.9 : 1),
                             warnings) ||
        (plan.isIamf && !readBack.stateLoudness(partOf(progress, plan.duration, 0.9, 1)))) {
        return std::nullopt;
    }
    output.commit();
    return warnings;
}

} // namespace periphon
