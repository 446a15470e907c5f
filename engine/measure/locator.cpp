#include "engine/measure/locator.h"

#include "engine/platform/realtime.h"

#include <map>

namespace periphon {
namespace {

constexpr Degrees kCore = 8_deg;
constexpr Degrees kSurroundings = 18_deg;
constexpr double kFaintestShare = 0.003; // of all the sound
constexpr int kFewestArrivals = 4;
constexpr int kMostTries = 96;

/// The arrivals from about a square degree, so that memory does not grow with time.
struct Cell {
    Vector3 sum; // of directions, each as long as its energy
    double energy = 0;
    std::int64_t count = 0;
};
using SphereCells = std::vector<Cell>;

bool isWithin(const Cell& cell, const Vector3& centre, double cosine) {
    return cell.sum.dot(centre) > cosine * cell.energy;
}

Cell gather(const SphereCells& cells, const Vector3& centre, Degrees radius) {
    const double cosine = std::cos(radius.radians());
    Cell all;
    for (const Cell& cell : cells) {
        if (isWithin(cell, centre, cosine)) {
            all = {all.sum + cell.sum, all.energy + cell.energy, all.count + cell.count};
        }
    }
    return all;
}

/// Shifts to the mean of what lies round it, closer and closer in.
Vector3 centreNear(const SphereCells& cells, Vector3 centre) {
    for (const Degrees radius : {kCore, kCore, kCore, kCore * 0.5, kCore * 0.5}) {
        const Cell near = gather(cells, centre, radius);
        centre = near.count > 0 ? near.sum.normalised() : centre;
    }
    return centre;
}

std::vector<LocatedSource> sourcesAmong(const SphereCells& all, double energy, double seconds) {
    std::vector<LocatedSource> sources;
    SphereCells left = all;
    for (int tries = 0; tries < kMostTries && !left.empty(); ++tries) {
        const Vector3 seed = std::ranges::max(left, {}, &Cell::energy).sum.normalised();
        const Vector3 centre = centreNear(left, seed);
        const Cell core = gather(left, centre, kCore);
        // Diffuse sound on a ring, as in a mix with no height, has as much beside each place as at it.
        const bool standsOut = core.energy > 0.55 * gather(all, centre, kSurroundings).energy;
        const bool isSource =
            standsOut && core.count >= kFewestArrivals && core.energy > kFaintestShare * energy;
        if (isSource) {
            sources.push_back({Direction::of(centre), 10 * std::log10(core.energy / seconds)});
        }
        const double cosine = std::cos((isSource ? kSurroundings : kCore).radians());
        std::erase_if(left,
                      [&](const Cell& cell) { return isWithin(cell, isSource ? centre : seed, cosine); });
    }
    std::ranges::sort(sources, std::greater(), &LocatedSource::decibels);
    return sources;
}

} // namespace

std::optional<std::vector<LocatedSource>>
locateSources(FieldSource& source, double seconds, FrequencyBand band, const ProgressCallback& progress) {
    const ScopedNoDenormals noDenormals;
    std::map<std::pair<long, long>, Cell> tally;
    double energy = 0;
    const auto count = [&](const DirectionEstimate& estimate) {
        energy += estimate.power * estimate.seconds;
        for (const Arrival& arrival : estimate.arrivals) {
            const Direction from = Direction::of(arrival.direction);
            Cell& cell = tally[{std::lround(from.azimuth.value() * std::cos(from.elevation.radians())),
                                std::lround(from.elevation.value())}];
            const double share = arrival.power * estimate.seconds;
            cell = {cell.sum + arrival.direction * share, cell.energy + share, cell.count + 1};
        }
    };
    DirectionFinder finder(source.shape().order, source.sampleRate(), band);
    AudioBuffer block(source.shape().channels(), kStreamingBlockFrames);
    const double wanted = std::round(seconds * source.sampleRate());
    double done = 0;
    while (const int frames = source.read(
               block.view().first(static_cast<int>(std::min<double>(block.frames(), wanted - done))))) {
        finder.add(block.view().first(frames), count);
        done += frames;
        if (!progress(done / source.sampleRate())) {
            return std::nullopt;
        }
    }
    finder.finish(count);
    SphereCells cells;
    std::ranges::transform(tally, std::back_inserter(cells), [](const auto& entry) { return entry.second; });
    return sourcesAmong(cells, energy, done / source.sampleRate());
}

} // namespace periphon
