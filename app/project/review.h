// What a reviewer adds to a film.
#pragma once

#include "engine/mix/lane.h"
#include "video/picture/viewpoint.h"

#include <QString>

namespace periphon {

/// Between two views at an even pace, for a lane of them.
inline Viewpoint blend(const Viewpoint& from, const Viewpoint& to, double share) {
    return {blend(from.look, to.look, share), from.roll + (to.roll - from.roll).wrapped() * share,
            from.field + (to.field - from.field) * share};
}

inline double distanceBetween(const Viewpoint& a, const Viewpoint& b) {
    return std::max({distanceBetween(a.look, b.look), std::abs((a.roll - b.roll).wrapped().value()),
                     std::abs((a.field - b.field).value())});
}

struct Reply {
    QString id;
    QString author;
    QString text;

    bool operator==(const Reply&) const = default;
};

struct Note {
    static constexpr int kUsualColour = 4;
    static constexpr int kMostReplies = 500;
    static constexpr int kMost = 5000;
    static constexpr int kMostLetters = 20'000;

    QString id; ///< stays through edits, saves and merges
    double seconds = 0;
    Viewpoint view;
    QString text;
    QString author;
    int colour = kUsualColour; ///< among `kColourKeys`
    bool isDone = false;
    std::optional<double> endSeconds; ///< of a note on a range: the end of its last frame
    std::vector<Reply> replies;

    /// An end that is not after the start makes it a note on one frame.
    void endAt(std::optional<double> end) { endSeconds = end > seconds ? end : std::nullopt; }
    bool operator==(const Note&) const = default;
};

/// In and out points. The out point is the end of the last frame.
struct Stretch {
    std::optional<double> in;
    std::optional<double> out;

    bool operator==(const Stretch&) const = default;
};

struct Review {
    std::vector<Note> notes; ///< in order of time
    Stretch stretch;
    Lane<Viewpoint> looks;

    bool holdsWork() const { return !notes.empty() || !looks.keys.empty(); }
    bool operator==(const Review&) const = default;
};

} // namespace periphon
