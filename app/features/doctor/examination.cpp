#include "app/features/doctor/examination.h"

#include "app/features/doctor/checks.h"

#include <QCoreApplication>
#include <QJsonDocument>
#include <QProcess>

#include <future>

namespace periphon {
namespace {

constexpr std::chrono::milliseconds kCheckTimeout(2400);

Diagnoses checkGraphicsInChildProcess(const QString& film) {
    constexpr int kMillisecondsToKill = 150;
    QProcess process;
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert(kGraphicsCheckVariable, "1");
    environment.remove("PERIPHON_DEBUG");
    process.setProcessEnvironment(environment);
    process.start(QCoreApplication::applicationFilePath(),
                  film.isEmpty() ? QStringList{"doctor"} : QStringList{"doctor", "--", film});
    if (!process.waitForFinished(static_cast<int>(kCheckTimeout.count()) - kMillisecondsToKill)) {
        return {{"display", Diagnosis::Status::Warning,
                 QObject::tr("The display or its graphics driver does not answer in time. Try again on an "
                             "idle computer.")}};
    }
    if (Diagnoses found =
            diagnosesFromJson(QJsonDocument::fromJson(process.readAllStandardOutput()).object());
        !found.isEmpty()) {
        return found;
    }
    const QString said = QString(process.readAllStandardError()).section("periphon: ", 1).trimmed();
    return {{"display", Diagnosis::Status::Error,
             said.isEmpty()
                 ? QObject::tr("The graphics driver crashes. Update it, or set LIBGL_ALWAYS_SOFTWARE=1.")
                 : withoutNames(said)}};
}

} // namespace

Examination examine(const std::variant<DeviceChoice, OutputStatus>& sound, const QString& film,
                    bool hasDisplay) {
    const Clock::time_point deadline = Clock::now() + kCheckTimeout;
    const auto graphics = [=] {
        return hasDisplay
                   ? checkGraphicsInChildProcess(film)
                   : Diagnoses{
                         {"display", Diagnosis::Status::Warning,
                          QObject::tr("There is no display, so only the commands work. For the window, start "
                                      "Periphon from a desktop.")}};
    };
    const auto device = [=] {
        const auto* playing = std::get_if<OutputStatus>(&sound);
        return playing != nullptr ? checkSoundStream(*playing)
                                  : checkSoundDevice(std::get<DeviceChoice>(sound));
    };
    const std::vector<std::pair<QString, std::function<Diagnoses()>>> checks{
        {"versions", checkVersions},        {"display", graphics},    {"sound-server", checkSoundServer},
        {"sound-device", device},           {"jack", checkJack},      {"bluetooth", checkBluetooth},
        {"serial-ports", checkSerialPorts}, {"headset", checkHeadset}};

    std::vector<std::pair<std::future<Diagnoses>, std::thread>> running;
    for (const auto& [code, check] : checks) {
        std::packaged_task<Diagnoses()> task(check);
        std::future<Diagnoses> answer = task.get_future();
        running.emplace_back(std::move(answer), std::thread(std::move(task)));
    }
    Examination result;
    for (std::size_t index = 0; index < checks.size(); ++index) {
        auto& [answer, thread] = running[index];
        if (answer.wait_until(deadline) == std::future_status::ready) {
            thread.join();
            result.diagnoses << answer.get();
        } else {
            thread.detach();
            result.hasHungThread = true;
            result.diagnoses << Diagnosis{
                checks[index].first, Diagnosis::Status::Warning,
                QObject::tr("It does not answer in time. Restart its service, or log in again.")};
        }
    }
    return result;
}

} // namespace periphon
