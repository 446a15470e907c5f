#include "hrir/heads.h"

#include "hrir/magls.h"
#include "hrir/youtube_head.h"

#include <map>
#include <mutex>

namespace periphon {
namespace {

Ambinaural kemarAmbinaural(int order, int sampleRate) {
    static std::mutex mutex;
    static std::map<std::pair<int, int>, Ambinaural> designs;
    const std::lock_guard lock(mutex);
    if (const auto known = designs.find({order, sampleRate}); known != designs.end()) {
        return known->second;
    }
    return designs[{order, sampleRate}] =
               designMagLs(readSofa(PERIPHON_KEMAR_FILE), order, sampleRate, HeadEq::Diffuse);
}

} // namespace

std::string headKey(Head head) {
    constexpr std::array kKeys{"auto", "youtube", "kemar"};
    return kKeys.at(static_cast<std::size_t>(head));
}

std::optional<Head> headFromKey(const std::string& key) {
    for (const Head head : {Head::Auto, Head::Youtube, Head::Kemar}) {
        if (headKey(head) == key) {
            return head;
        }
    }
    return std::nullopt;
}

std::string headName(Head head) {
    constexpr std::array kNames{"Automatic", "YouTube", "KEMAR"};
    return kNames.at(static_cast<std::size_t>(head));
}

Head resolveHead(Head head, int order) {
    if (head != Head::Auto) {
        return head;
    }
    return order <= 1 && hasYoutubeHead() ? Head::Youtube : Head::Kemar;
}

Ambinaural ambinauralFor(Head head, int order, int sampleRate) {
    if (order == 0) {
        return Ambinaural::silent(sampleRate);
    }
    return resolveHead(head, order) == Head::Youtube
               ? youtubeAmbinaural(std::min(order, kYoutubeMaxOrder), sampleRate)
               : kemarAmbinaural(order, sampleRate);
}

} // namespace periphon
