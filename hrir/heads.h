#pragma once

#include "engine/base/disk_cache.h"
#include "hrir/head_design.h"

#include <memory>
#include <optional>
#include <string>

namespace periphon {

enum class Head {
    Auto, ///< YouTube's at first order, where that is what the audience hears; KEMAR above
    Youtube,
    Kemar,
    File
};

struct HeadChoice {
    Head head = Head::Auto;
    std::filesystem::path file; ///< a SOFA file, for Head::File
    Method method = Method::MagLs;
    HeadEq eq = HeadEq::Diffuse;
    bool streamCut = false; ///< YouTube's head as its stream is heard, cut at 16.4 kHz

    /// The head that is really used for a field of this order; never Auto.
    Head headFor(int order) const;
    /// The name that the user sees.
    std::string nameFor(int order) const;
    bool operator==(const HeadChoice&) const = default;
};

/// Keywords for the command line and the settings. `Head::File` has none.
std::string keyOf(Head head);
std::string keyOf(Method method);
std::string keyOf(HeadEq eq);
std::optional<Head> headFromKey(const std::string& key);
std::optional<Method> methodFromKey(const std::string& key);
std::optional<HeadEq> headEqFromKey(const std::string& key);

/// Filters for a field of this order, or of the highest that the head or method has. It can take some tenths
/// of a second the first time, and is safe on any thread but the audio thread. Throws InputError.
std::shared_ptr<const HeadDesign> designFor(const HeadChoice& choice, int order, int sampleRate);
/// Lets `designFor` keep its designs between runs. Call it before any other thread calls `designFor`.
void keepDesignsIn(DiskCache cache);

} // namespace periphon
