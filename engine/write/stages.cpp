#include "engine/write/stages.h"

#include "engine/base/progress.h"
#include "engine/base/side_thread.h"
#include "engine/read/source_filter.h"

#include <array>
#include <utility>

namespace periphon {
namespace {

class ReadAhead final : public BlockFilter {
public:
    using BlockFilter::BlockFilter;

    std::vector<Warning> warnings() const override { return warnings_; }

private:
    ConstAudioView nextBlock() override {
        if (!std::exchange(hasStarted_, true)) {
            count_ = source().read(blocks_.at(turn_).view());
        }
        reading_.wait();
        warnings_ = source().warnings();
        const ConstAudioView block = blocks_.at(turn_).view().first(count_);
        if (block.frames() > 0) {
            turn_ = 1 - turn_;
            reading_.start([this] { count_ = source().read(blocks_.at(turn_).view()); });
        }
        return block;
    }

    std::array<AudioBuffer, 2> blocks_{AudioBuffer(source().channels(), kStreamingBlockFrames),
                                       AudioBuffer(source().channels(), kStreamingBlockFrames)};
    int turn_ = 0;
    bool hasStarted_ = false;
    int count_ = 0; // the frames in this turn's block
    std::vector<Warning> warnings_;
    SideThread reading_; // last, so that it ends first
};

class MatrixStage final : public SourceFilter {
public:
    MatrixStage(std::unique_ptr<FieldSource> input, ChannelMix matrix)
        : SourceFilter(std::move(input)), matrix_(std::move(matrix)) {}

    FieldShape shape() const override { return {}; }
    int channels() const override { return matrix_.outputs; }
    int read(AudioView out) override {
        int done = 0;
        while (const int count =
                   source().read(block_.view().first(std::min(block_.frames(), out.frames() - done)))) {
            matrix_.apply(block_.view().first(count), out.slice(done, count));
            done += count;
        }
        return done;
    }

private:
    ChannelMix matrix_;
    AudioBuffer block_{source().channels(), kMaxBlockFrames};
};

} // namespace

std::unique_ptr<FieldSource> readingAhead(std::unique_ptr<FieldSource> source) {
    return std::make_unique<ReadAhead>(std::move(source));
}

std::unique_ptr<FieldSource> throughMatrix(std::unique_ptr<FieldSource> source, ChannelMix matrix) {
    return std::make_unique<MatrixStage>(std::move(source), std::move(matrix));
}

} // namespace periphon
