#include "app/cli/command.h"
#include "app/cli/console.h"
#include "app/features/doctor/checks.h"
#include "app/features/doctor/examination.h"
#include "app/features/monitor/monitor_settings.h"
#include "app/platform/display.h"
#include "video/view/sphere_view.h"

#include <QGuiApplication>

#include <clocale>

namespace periphon {
namespace {

int printGraphicsChecks(const QString& film) {
    std::string name = "periphon";
    std::array argv{name.data(), static_cast<char*>(nullptr)};
    int argc = 1;
    SphereView::prepareOpenGl();
    const QGuiApplication application(argc, argv.data());
    std::setlocale(LC_NUMERIC, "C"); // libmpv refuses to start with the user's
    printJson(toJson(checkGraphics(film)));
    return 0;
}

int runDoctor(const Arguments& arguments) {
    if (qEnvironmentVariableIsSet(kGraphicsCheckVariable)) {
        return printGraphicsChecks(arguments.file());
    }
    const ConsoleApplication application;
    const Examination result = examine(storedDevice(Settings()), arguments.file(), hasDisplay());
    if (arguments.has("json")) {
        printJson(toJson(result.diagnoses));
    } else {
        printResult(toReport(result.diagnoses));
    }
    const int status =
        std::ranges::count(result.diagnoses, Diagnosis::Status::Error, &Diagnosis::status) > 0 ? 1 : 0;
    if (result.hasHungThread) {
        std::_Exit(finalStatus(status));
    }
    return status;
}

} // namespace

Command doctorCommand() {
    return {"doctor",
            "[FILM] [--json]",
            "Checks this computer's display, sound and ports, and gives a remedy for each fault.\n"
            "With a film, it tells whether that is decoded in hardware. Nothing personal is printed.",
            {jsonOption()},
            1,
            runDoctor};
}

} // namespace periphon
