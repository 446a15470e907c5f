#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/cli/time_option.h"
#include "engine/base/timecode.h"
#include "engine/formats/info/describe.h"
#include "engine/measure/locator.h"

#include <QJsonArray>
#include <QJsonObject>

namespace periphon {
namespace {

void print(const std::vector<LocatedSource>& sources, const Arguments& arguments) {
    QJsonArray list;
    QStringList lines{"azimuth  elevation  level (dB)"};
    for (const auto& [direction, decibels] : sources) {
        const double azimuth = hundredths(direction.azimuth.value());
        const double elevation = hundredths(direction.elevation.value());
        list << QJsonObject{
            {"azimuth", azimuth}, {"elevation", elevation}, {"level_db", hundredths(decibels)}};
        lines << QString("%1 %2 %3")
                     .arg(azimuth, 7, 'f', 1)
                     .arg(elevation, 10, 'f', 1)
                     .arg(decibels, 11, 'f', 1);
    }
    printReport(arguments, {{"sources", list}},
                sources.empty() ? "No source stands out: the sound is silent or diffuse." : lines.join('\n'));
}

int locate(const Arguments& arguments) {
    const TimeOption givenStart(arguments, "start");
    const TimeOption givenDuration(arguments, "duration");
    const FrequencyBand band{arguments.number("above", 0, 20'000).value_or(0),
                             arguments.number("below", 100, 96'000).value_or(FrequencyBand().highestHertz)};
    if (band.lowestHertz >= band.highestHertz) {
        throw UsageError("--above must be lower than --below.");
    }
    const Programme programme = openForMeasuring(arguments);
    if (programme.order() == 0) {
        throw InputError("The sound is " + programme.describeSound().toStdString() +
                         ", so it comes from no direction.");
    }
    const double start = givenStart.position(programme.info().timebase()).value_or(0);
    const double duration = givenDuration.length(programme.frameRate(), 0.05).value_or(kLongestSeconds);
    if (start > 0 && start >= programme.duration()) {
        throw InputError("--start lies past the end, at " + decimal(programme.duration()) + " s.");
    }
    const std::unique_ptr<FieldSource> sound = programme.openMix();
    sound->seek(std::llround(start * sound->sampleRate()));
    print(withProgress("Locating", std::min(duration, programme.duration() - start),
                       [&](const ProgressCallback& progress) {
                           return locateSources(*sound, duration, band, progress);
                       }),
          arguments);
    printWarnings(sound->warnings());
    return 0;
}

} // namespace

Command locateCommand() {
    const Options own{{"start", "TIME", "begin at this time"},
                      {"duration", "TIME", "look no longer than this"},
                      {"above", "HZ", "only at what is above this frequency"},
                      {"below", "HZ", "and below this one"},
                      jsonOption()};
    return {"locate",
            "IN [options]",
            "Tells where the sound comes from, strongest first.\nAzimuth grows to the left, and elevation "
            "upwards.",
            own + turnOptions() + mediaOptions(),
            1,
            locate};
}

} // namespace periphon
