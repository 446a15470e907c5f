#pragma once

#include "video/picture/viewpoint.h"

#include <QStringList>

namespace periphon {

/// Where this user left a film. It is theirs alone, so it is not in the project, which others may share.
struct Bookmark {
    static constexpr int kFormatVersion = 2;

    double seconds = 0;
    Viewpoint view;
    std::optional<int> heardMix; ///< nothing if it was the mix in use
    QStringList panels;          ///< the open panels; the last one is in front
    QString lastProject;         ///< the project in which the user last changed something
    QStringList mergedProjects;  ///< projects whose notes need not be offered again

    QString workspace;            ///< by its key; empty for Watch
    QStringList upgradedProjects; ///< from version 0.1, and the user has been told what changed in them

    bool operator==(const Bookmark&) const = default;
};

} // namespace periphon
