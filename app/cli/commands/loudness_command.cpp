#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "engine/measure/level_survey.h"

#include <QJsonObject>

namespace periphon {
namespace {

int loudness(const Arguments& arguments) {
    const Programme programme = openForMeasuring(arguments);
    const std::unique_ptr<FieldSource> sound = programme.openMix();
    const Levels levels =
        withProgress("Measuring", programme.duration(),
                     [&](const ProgressCallback& progress) { return surveyLevels(*sound, progress); });
    printWarnings(sound->warnings());
    if (const std::optional<Warning> cut = programme.cutAtPicture()) {
        printWarnings({&*cut, 1});
    }
    QJsonObject object;
    QStringList lines;
    const auto add = [&](const char* key, const QString& name, double value, const char* unit) {
        object[key] = std::isfinite(value) ? QJsonValue(hundredths(value)) : QJsonValue::Null;
        lines << name.leftJustified(20) +
                     (std::isfinite(value) ? QString("%1 %2").arg(value, 6, 'f', 1).arg(unit) : "  none");
    };
    add("integrated", "Integrated", levels.loudness.integrated, "A-LUFS");
    add("short_term_max", "Short-term, at most", levels.loudness.shortTermMax, "A-LUFS");
    add("momentary_max", "Momentary, at most", levels.loudness.momentaryMax, "A-LUFS");
    add("range", "Range", levels.loudness.range, "LU");
    add("true_peak_db", "True peak", levels.loudness.truePeak, "dB");
    add("sample_peak_db", "Sample peak", levels.samplePeak, "dB");
    printReport(arguments, object, lines.join('\n'));
    return 0;
}

} // namespace

Command loudnessCommand() {
    return {"loudness",
            "IN [--json]",
            "Measures loudness in A-LUFS, and the peaks of all channels.",
            mediaOptions() + lengthOptions() << jsonOption(),
            1,
            loudness};
}

} // namespace periphon
