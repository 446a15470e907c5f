#include "app/programme/recording.h"

#include "engine/media/field_reader.h"
#include "engine/mix/callback_channels.h"

namespace periphon {
namespace {

class StoredRecording final : public Recording {
public:
    explicit StoredRecording(const Programme& programme) : programme_(programme) {}

    FieldShape shape() const override { return programme_.recordingShape(); }
    std::unique_ptr<FieldSource> openWithStems() const override { return programme_.openSound(); }

private:
    const Programme& programme_;
};

class LiveRecording final : public Recording {
public:
    explicit LiveRecording(const Programme& programme) : programme_(programme) {}

    FieldShape shape() const override { return programme_.recordingShape(); }
    std::unique_ptr<FieldSource> openWithStems() const override {
        return programme_.withStems(std::make_unique<CallbackChannels>(shape(), programme_.sampleRate()), 0);
    }
    void attachTo(Deck& deck) const override {
        const std::shared_ptr<const LiveInput>& live = programme_.live();
        deck.live = std::make_unique<LiveReader>(
            std::shared_ptr<const InputRing>(live, &live->ring()),
            toAmbix(programme_.info().sound.value().reading, live->spec().channels), deck.sampleRate);
    }

private:
    const Programme& programme_;
};

/// All are read side by side, and the callback lets one through.
class ComparedRenders final : public Recording {
public:
    ComparedRenders(const Programme& programme, int rate) : programme_(programme), rate_(rate) {}

    FieldShape shape() const override { return widestShapeOf(programme_.renders()); }
    std::unique_ptr<FieldSource> openWithStems() const override {
        std::vector<std::unique_ptr<FieldSource>> renders;
        double seconds = 0;
        for (const ComparedRender& render : programme_.renders()) {
            if (render.sound) {
                renders.push_back(openField(*render.sound));
                seconds = std::max(seconds, render.sound->duration());
            }
        }
        return withAlternatives(
            programme_.withStems(std::make_unique<CallbackChannels>(shape(), rate_), seconds),
            std::move(renders), programme_.soundDurationWith(seconds));
    }
    void attachTo(Deck& deck) const override {
        std::vector<std::optional<FieldShape>> shapes;
        for (const ComparedRender& render : programme_.renders()) {
            shapes.push_back(render.sound ? std::optional(render.sound->shape()) : std::nullopt);
        }
        deck.picker.emplace(shape(), shapes, deck.sampleRate);
    }

private:
    const Programme& programme_;
    int rate_;
};

} // namespace

std::unique_ptr<Recording> recordingOf(const Programme& programme, int deckRate) {
    if (programme.live()) {
        return std::make_unique<LiveRecording>(programme);
    }
    if (!programme.renders().empty()) {
        return std::make_unique<ComparedRenders>(programme, deckRate);
    }
    return std::make_unique<StoredRecording>(programme);
}

} // namespace periphon
