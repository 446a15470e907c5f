#include "hrir/heads.h"

#include "engine/base/keys.h"
#include "engine/base/recent_results.h"
#include "engine/base/utf8_path.h"
#include "engine/platform/file_stamp.h"
#include "hrir/design_bytes.h"
#include "hrir/youtube_head.h"

#include <sstream>

namespace periphon {
namespace {

constexpr std::array kHeads{"auto", "youtube", "kemar"};
constexpr std::array kMethods{"magls", "magls-plain", "rings"};
constexpr std::array kEqs{"diffuse", "none"};

/// The stamp makes a rewritten file a different cache entry.
using FileState = std::pair<std::filesystem::path, FileStamp>;

FileState stateOf(const std::filesystem::path& file) {
    return {file, FileStamp::of(file)};
}

std::optional<DiskCache> designCache;

template <typename Design>
HeadDesign cachedDesign(const std::string& key, Design design) {
    if (const std::optional<std::string> bytes = designCache ? designCache->find(key) : std::nullopt) {
        return designFromBytes(*bytes);
    }
    HeadDesign made = design();
    if (designCache) {
        designCache->keep(key, bytesOf(made));
    }
    return made;
}

} // namespace

void keepDesignsIn(DiskCache cache) {
    designCache = std::move(cache);
}

Head HeadChoice::headFor(int order) const {
    if (head != Head::Auto) {
        return head;
    }
    // YouTube's filters come ready-made, so asking for another way to make them means the KEMAR.
    return order <= 1 && hasYoutubeHead() && method == Method::MagLs ? Head::Youtube : Head::Kemar;
}

std::string HeadChoice::nameFor(int order) const {
    if (headFor(order) == Head::Youtube) {
        return streamCut ? "YouTube, cut at 16.4 kHz" : "YouTube";
    }
    return (head == Head::File ? utf8Of(file.stem()) : "KEMAR") +
           (method == Method::Rings        ? ", rings"
            : method == Method::PlainMagLs ? ", plain MagLS"
                                           : "") +
           (eq == HeadEq::None ? ", as measured" : "");
}

std::string keyOf(Head head) {
    return head == Head::File ? "" : keyAmong(kHeads, head);
}

std::string keyOf(Method method) {
    return keyAmong(kMethods, method);
}

std::string keyOf(HeadEq eq) {
    return keyAmong(kEqs, eq);
}

std::optional<Head> headFromKey(const std::string& key) {
    return fromKey<Head>(kHeads, key);
}

std::optional<Method> methodFromKey(const std::string& key) {
    return fromKey<Method>(kMethods, key);
}

std::optional<HeadEq> headEqFromKey(const std::string& key) {
    return fromKey<HeadEq>(kEqs, key);
}

std::shared_ptr<const HeadDesign> designFor(const HeadChoice& choice, int order, int sampleRate) {
    if (choice.headFor(order) == Head::Youtube) {
        const Ambinaural published = youtubeAmbinaural(std::min(order, kYoutubeMaxOrder), sampleRate);
        return std::make_shared<HeadDesign>(
            describeFilters(choice.streamCut ? withStreamCut(published) : published));
    }
    static RecentResults<FileState, MeasuredHead, 2> heads;
    static RecentResults<std::tuple<FileState, int, int, Method, HeadEq>, HeadDesign> designs;
    const std::filesystem::path file = choice.head == Head::File ? choice.file : PERIPHON_KEMAR_FILE;
    const FileState state = stateOf(file);
    return designs.get({state, order, sampleRate, choice.method, choice.eq}, [&] {
        std::ostringstream key;
        key << file << ' ' << state.second.identity << ' ' << state.second.size << ' '
            << state.second.changedAt << ' ' << order << ' ' << sampleRate << ' ' << keyOf(choice.method)
            << ' ' << keyOf(choice.eq);
        return cachedDesign(key.str(), [&] {
            return designHead(*heads.get(state, [&] { return readSofa(file); }), order, sampleRate,
                              choice.method, choice.eq);
        });
    });
}

} // namespace periphon
