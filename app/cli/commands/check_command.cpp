#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/cli/mix_options.h"
#include "app/cli/shared_options.h"
#include "app/delivery/checking.h"

#include <QJsonArray>
#include <QJsonObject>

namespace periphon {
namespace {

int check(const Arguments& arguments) {
    const Delivery delivery{platformFrom(arguments), targetFrom(arguments).value_or(kUsualLoudnessTarget)};
    const Project named = namedProjectFrom(arguments);
    const Project project =
        named.origin.isNamed ? projectFrom(arguments) : Project::asReceived(named.request, named.isDemo);
    const Programme programme = programmeFrom(arguments, project);
    const Findings findings =
        withProgress("Checking", programme.duration(), [&](const ProgressCallback& progress) {
            return checkProgramme(programme, delivery, progress);
        });
    QJsonArray list;
    QStringList lines;
    for (const Finding& finding : findings) {
        const QString severity = QString::fromStdString(keyAmong(kSeverityKeys, finding.severity));
        const QString message = QString::fromStdString(finding.fault + " " + finding.remedy).trimmed();
        list << QJsonObject{{"code", finding.code.c_str()}, {"severity", severity}, {"message", message}};
        lines << severity + ": " + message;
    }
    printReport(arguments, {{"findings", list}},
                lines.isEmpty() ? "Nothing is wrong: " + programme.describeSound() + "." : lines.join('\n'));
    return std::ranges::count(findings, Finding::Severity::Error, &Finding::severity) > 0 ? 1 : 0;
}

} // namespace

Command checkCommand() {
    const Options own{{"for", "PLATFORM", "add the rules of youtube, fb360, vlc or eclipsa"},
                      {"target", "A-LUFS", "the loudness that is wanted; -20 unless given"},
                      jsonOption()};
    return {"check",
            "MEDIA [--for youtube] [--json]",
            "Tells what would go wrong with a delivery, and how to mend it.\nThe exit status is 1 if it "
            "finds an error.",
            own + lengthOptions() + mediaOptions(),
            1,
            check};
}

} // namespace periphon
