#include "engine/deliver/read_back.h"

#include "engine/base/file_name.h"
#include "engine/base/wording.h"
#include "engine/deliver/iamf_loudness.h"
#include "engine/dsp/levels.h"
#include "engine/probe/probe.h"
#include "engine/read/field_reader.h"
#include "engine/read/inventory.h"

namespace periphon {

ReadBack::ReadBack(const PendingFile& file, const WrittenSound& written) : file_(file), written_(written) {
    require(written.frames > 0, "it has no sound");
    info_ = probe({file.temporary()});
}

void ReadBack::checkSoundTags(const char* evidence, FieldShape shape) const {
    require(info_.sound && info_.sound->basis.evidence == evidence && info_.sound->shape() == shape,
            "its sound is not tagged");
}

void ReadBack::checkPictureTags(const PictureLayout& wanted) const {
    require(info_.picture.has_value(), "it has no picture");
    const PictureLayout& found = info_.picture.value().layout;
    const auto agreesOn = [&](Projection kind) {
        return (found.projection == kind) == (wanted.projection == kind);
    };
    require(wanted.projection == Projection::Flat ||
                (!info_.picture.value().basis.isGuess() && found.stereo == wanted.stereo &&
                 agreesOn(Projection::Cubemap) && agreesOn(Projection::Mesh) && found.turn == wanted.turn),
            "its picture is not tagged");
}

bool ReadBack::checkSound(SoundCoding coding, const ProgressCallback& progress,
                          std::vector<Warning>& warnings) const {
    const std::unique_ptr<FieldSource> sound = openField(info_.sound.value());
    AudioBuffer block(sound->channels(), kStreamingBlockFrames);
    WrittenSound found{.energies = std::vector<double>(block.channels())};
    float peak = 0;
    while (const int count = sound->read(block.view())) {
        found.addEnergies(block.view().first(count));
        peak = std::max(peak, peakOf(block.view().first(count)));
        found.frames += count;
        if (!progress(static_cast<double>(found.frames) / sound->sampleRate())) {
            return false;
        }
    }
    const int slack = info_.sound.value().tracks.main.front().iamf ? 0 : sound->sampleRate() / 20;
    require(std::abs(found.frames - written_.frames) <= slack, "its sound has the wrong length");
    // Lossy coding drops the very top, and what is very faint beside the rest.
    const double tolerance = coding == SoundCoding::Pcm || coding == SoundCoding::Flac ? 1.001 : 2;
    const double faint =
        1e-4 * std::ranges::max(written_.energies) + 1e-8 * static_cast<double>(found.frames);
    for (int channel = 0; channel < block.channels(); ++channel) {
        const double ratio = (found.energies[channel] + faint) / (written_.energies[channel] + faint);
        require(ratio < tolerance && ratio > 1 / tolerance,
                "channel " + std::to_string(channel + 1) +
                    " has changed in level. PCM, as in a .mov, keeps the sound as it is");
    }
    if (const double over = decibelsOf(peak); over >= 0.05) {
        warnings.push_back({"overs", "The " + nameOf(coding) + " coding lifts a peak to " + decimal(over) +
                                         " dB above full scale, which some players clip. Lower the limiter's "
                                         "ceiling by that much, or deliver PCM."});
    }
    return true;
}

bool ReadBack::stateLoudness(const ProgressCallback& progress) const {
    const TrackInfo& track = info_.sound.value().tracks.main.front();
    iamf::Descriptors descriptors = track.iamf->sequence->descriptors;
    const std::optional<iamf::StatedLoudness> measured = measureInStereo(track, progress);
    if (!measured) {
        return false;
    }
    descriptors.mixes.front().inStereo = measured;
    file_.writeAt(track.iamf->sequence->descriptorsAt, iamf::bytesOf(descriptors));
    const std::vector<TrackInfo> again = takeInventory(file_.temporary()).tracks;
    const auto stated = again.empty() || !again[0].iamf ? std::nullopt : again[0].iamf->mix().inStereo;
    require(stated && std::abs(stated->integrated - measured->integrated) < 0.01 &&
                again[0].duration == track.duration,
            "its loudness is not stated");
    return true;
}

void ReadBack::require(bool holds, const std::string& fault) const {
    if (!holds) {
        throw InputError(quotedName(file_.target()) + " was not kept, because when it is read back, " +
                         fault + ".");
    }
}

} // namespace periphon
