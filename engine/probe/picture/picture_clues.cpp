#include "engine/probe/picture/picture_clues.h"

#include "engine/base/recent_results.h"
#include "engine/platform/file_stamp.h"
#include "engine/read/picture_reader.h"

#include <set>

namespace periphon {
namespace {

Miniature miniatureOf(const AVFrame& frame, FrameScaler& scaler, const PictureInfo& picture) {
    const FrameHandle small = scaler.scale(frame);
    return {small->data[0], small->linesize[0], picture.layout.turn};
}

/// For a short film that fades in, and whose only keyframe is black: a frame from one second in.
std::optional<Miniature> miniatureAfterFade(const PictureInfo& picture, FrameScaler& scaler) {
    constexpr double kMostFrames = 30;
    const auto wanted =
        std::lround(std::min({kMostFrames, picture.frameRate, picture.duration * picture.frameRate / 2}));
    PictureReader reader(picture);
    const AVFrame* frame = reader.nextFrame();
    for (int count = 0; frame != nullptr && count < wanted; ++count) {
        frame = reader.nextFrame();
    }
    return frame != nullptr ? std::optional(miniatureOf(*frame, scaler, picture)) : std::nullopt;
}

// A title can appear twice round a sphere, and a film can show a round thing on black. So what is not
// expected counts only once a second frame confirms it, or if no other frame speaks against it.
std::optional<PictureClues> gatherClues(const PictureInfo& picture, const ExpectedLayout& expected) {
    constexpr int kNarrowestToCallFlat = 400;
    PictureReader reader(picture);
    FrameScaler scaler(Miniature::kWidth, Miniature::kHeight, AV_PIX_FMT_RGB24, FrameScaler::Quality::Quick);
    std::vector<PictureClues> found;
    std::set<std::int64_t> seen;
    for (const double share : {0.5, 0.25, 0.75, 0.0, 0.9}) {
        const AVFrame* frame =
            picture.isStill && share != 0.5 ? nullptr : reader.keyframeBefore(share * picture.duration);
        if (frame == nullptr || !seen.insert(frame->pts).second) {
            continue;
        }
        Miniature miniature = miniatureOf(*frame, scaler, picture);
        if (!picture.isStill && seen.size() == 1 && reader.secondsOf(frame->pts) < 0.1 &&
            miniature.isBlack()) {
            miniature = miniatureAfterFade(picture, scaler).value_or(miniature);
        }
        std::optional<PictureClues> clues = cluesInFrame(miniature, expected);
        if (!clues || (clues->projection == Projection::Flat && expected.projection != Projection::Flat &&
                       picture.width < kNarrowestToCallFlat)) {
            continue;
        }
        const auto earlier =
            std::ranges::find_if(found, [&](const PictureClues& each) { return each.agreesWith(*clues); });
        if (earlier != found.end() && (earlier->isSure || clues->isSure)) {
            return earlier->isSure && (earlier->fisheyeField || !clues->isSure || !clues->fisheyeField)
                       ? *earlier
                       : *clues;
        }
        // Looking flat is only a lack of signs, which a title in a sphere has too.
        const bool isUncontested = std::ranges::all_of(
            found, [](const PictureClues& each) { return each.projection == Projection::Flat; });
        if (isUncontested && clues->isSure && clues->agreesWith(expected)) {
            return clues;
        }
        found.push_back(*clues);
    }
    if (seen.size() > 1) { // one frame of several does not make a film flat
        std::erase_if(found, [&](const PictureClues& each) {
            return each.projection == Projection::Flat && !each.agreesWith(expected);
        });
    }
    if (found.empty()) {
        return std::nullopt;
    }
    const auto isExpected = [&](const PictureClues& each) {
        return each.isSure && each.agreesWith(expected);
    };
    if (const auto confirming = std::ranges::find_if(found, isExpected); confirming != found.end()) {
        return *confirming;
    }
    PictureClues best = *std::ranges::max_element(found, {}, &PictureClues::isSure);
    best.isSure = std::ranges::count(found, true, &PictureClues::isSure) == 1;
    return best;
}

} // namespace

std::optional<PictureClues> cluesIn(const PictureInfo& picture, const ExpectedLayout& expected) {
    using Key =
        std::tuple<std::filesystem::path, FileStamp, FileStamp, PictureInfo::Stacking, ExpectedLayout>;
    static RecentResults<Key, std::optional<PictureClues>> known;
    try {
        const FileStamp second = picture.secondFile.empty() ? FileStamp() : FileStamp::of(picture.secondFile);
        return *known.get({picture.path, FileStamp::of(picture.path), second, picture.stacking, expected},
                          [&] { return gatherClues(picture, expected); });
    } catch (const InputError&) { // playback reports the error
        return {};
    }
}

bool isMistaggedDualFisheye(const PictureInfo& picture) {
    if (picture.basis.kind != Basis::Kind::Tagged ||
        picture.layout.projection != Projection::Equirectangular || picture.layout.stereo != Stereo::Mono) {
        return false;
    }
    const std::optional<PictureClues> clues =
        cluesIn(picture, {Projection::Equirectangular, Stereo::Mono, picture.aspect});
    return clues && clues->isSure && clues->projection == Projection::DualFisheye;
}

} // namespace periphon
