#include "app/features/show/show_changes.h"

#include <map>
#include <set>

namespace periphon {
namespace {

/// A film may be listed more than once, so each entry is a file and the count of its earlier entries.
using PlaylistEntry = std::pair<std::filesystem::path, int>;
using PlaylistEntries = std::vector<PlaylistEntry>;

PlaylistEntries entriesOf(const ShowPlan& plan) {
    std::map<std::filesystem::path, int> counts;
    PlaylistEntries entries;
    for (const std::filesystem::path& file : plan.files) {
        entries.emplace_back(file, counts[file]++);
    }
    return entries;
}

PlaylistEntries entriesAlsoIn(PlaylistEntries entries, const PlaylistEntries& others) {
    const std::set known(others.begin(), others.end());
    std::erase_if(entries, [&](const PlaylistEntry& entry) { return !known.contains(entry); });
    return entries;
}

// Keep the target's order, unless the change reorders the films. Films that only the other side added come
// last.
std::vector<std::filesystem::path> mergedPlaylist(const ShowPlan& target, const ShowChange& change) {
    const PlaylistEntries before = entriesOf(change.before);
    const PlaylistEntries after = entriesOf(change.after);
    const PlaylistEntries theirs = entriesOf(target);
    std::set passedOver(before.begin(), before.end());
    for (const PlaylistEntry& kept : entriesAlsoIn(after, theirs)) {
        passedOver.erase(kept);
    }
    const bool leads = theirs == before || entriesAlsoIn(after, before) != entriesAlsoIn(before, after);
    std::vector<std::filesystem::path> files;
    for (const PlaylistEntries* list : {leads ? &after : &theirs, leads ? &theirs : &after}) {
        for (const PlaylistEntry& entry : *list) {
            if (passedOver.insert(entry).second) {
                files.push_back(entry.first);
            }
        }
    }
    return files;
}

} // namespace

void applyChange(ShowPlan& target, const ShowChange& change) {
    const auto carry = [&](auto ShowPlan::*... parts) {
        ((target.*parts = change.before.*parts != change.after.*parts ? change.after.*parts : target.*parts),
         ...);
    };
    carry(&ShowPlan::title, &ShowPlan::cardImage, &ShowPlan::loudestPercent, &ShowPlan::followsHead,
          &ShowPlan::hasAudience);
    target.files = mergedPlaylist(target, change);
}

} // namespace periphon
