// What a listener would hear, on headphones or on speakers, as a WAV file.
#include "app/delivery/jobs.h"
#include "app/programme/delivering.h"
#include "engine/deliver/offline_render.h"
#include "engine/formats/info/describe.h"
#include "engine/write/stages.h"
#include "engine/write/streaming.h"

#include <utility>

namespace periphon {
namespace {

class RenderJob final : public DeliveryJob {
public:
    RenderJob(const Programme& programme, const RenderOptions& options)
        : DeliveryJob(programme, options.target, TargetLimiter::FollowsTheMixes), options_(options) {
        if (options.decoder.maxOrder < kMaxOrder) {
            panStemsAt(programme_, options.decoder.maxOrder);
        }
        programme_.requireDeliverable();
        outline_.clips = options.depth == WavDepth::Fixed24;
        holdToTheMixesCeiling();
    }

    std::vector<std::filesystem::path> filesFor(const std::filesystem::path& name) const override {
        requireWavName(name);
        return {name};
    }

    void prepare(const std::filesystem::path& /*name*/) override {
        const DecoderChoice& choice = options_.decoder;
        const int order = programme_.order();
        spare_ = designDecoder();
        const DecoderInfo& info = spare_.decoderInfo;
        rig_ = info.isOnHeadphones() ? nullptr : info.rig;
        inputs_.insert(inputs_.end(), info.files.begin(), info.files.end());
        weighting_ = rig_ ? LoudnessWeighting::ofSpeakers(*rig_) : LoudnessWeighting::ofStereo();
        labels_ = labelsOf(programme_);
        const std::string heard = rig_ ? "Speakers, " + rig_->name : describeBinaural(choice, order);
        if (!rig_) {
            labels_.description = heard + (labels_.description.empty() ? "" : "\r\n" + labels_.description);
        }
        outline_.sound = heard + (info.order > 0 ? "; from " + ordinal(info.order) + " order, " : "; ") +
                         nameOf(options_.depth) + " at " + std::to_string(programme_.sampleRate()) + " Hz";
        outline_.order = info.order;
        outline_.bytes =
            outline_.seconds * programme_.sampleRate() * weighting_.toFeeds.inputs * bytesOf(options_.depth);
        outline_.losses.insert(outline_.losses.end(), info.warnings.begin(), info.warnings.end());
        if (const std::optional<SoundInfo>& sound = programme_.info().sound;
            rig_ && sound && sound->hasField() && sound->interpretation.format == SoundFormat::Speakers) {
            outline_.losses.push_back(
                {"decoded-again", "The sound is " + describe(*sound) +
                                      ", which is mixed into a field and decoded again. So each channel "
                                      "spreads to its neighbours, and an LFE to all."});
        }
        if (!info.rig && info.order < std::min(order, choice.maxOrder)) {
            outline_.losses.push_back({"loses-order", choice.head.nameFor(order) + " stops at " +
                                                          ordinal(info.order) +
                                                          " order, so higher orders are left out."});
        }
    }

    std::optional<std::vector<Warning>> write(const std::vector<PendingFile*>& files,
                                              const ProgressCallback& progress) const override {
        const std::unique_ptr<FieldSource> sound = openLimited();
        const WavWriter::Format format{
            .depth = options_.depth, .speakerMask = rig_ ? rig_->channelMask : 0, .labels = labels_};
        if (!streamToFiles(*sound, {{files.at(0), format, weighting_}}, progress)) {
            return std::nullopt;
        }
        files.at(0)->commit();
        return sound->warnings();
    }

private:
    Designed designDecoder() const {
        return design(options_.decoder, programme_.order(), programme_.sampleRate(), kStreamingBlockFrames,
                      LongConvolver::Pace::Offline);
    }

    std::unique_ptr<FieldSource> openUnlimited() const override {
        Designed designed = spare_.decoder ? std::exchange(spare_, {}) : designDecoder();
        auto chain =
            std::make_unique<Chain>(programme_.shape(), programme_.sampleRate(), std::move(designed.decoder));
        designed.giveAidsTo(*chain);
        chain->look(options_.head);
        return throughChain(readingAhead(programme_.openMix()), std::move(chain), rig_.get(),
                            options_.removesDelay);
    }

    RenderOptions options_;
    mutable Designed spare_; // the decoder that `prepare` designed, until the first pass takes it
    std::shared_ptr<const SpeakerRig> rig_; // null for headphones
    DeliveryLabels labels_;
};

} // namespace

JobHandle makeRenderJob(const Programme& programme, const RenderOptions& options) {
    return std::make_unique<RenderJob>(programme, options);
}

} // namespace periphon
