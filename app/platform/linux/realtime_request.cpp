#include "app/platform/realtime_request.h"

#include "engine/platform/sound_threads.h"

#include <QCoreApplication>
#include <QDBusConnection>
#include <QDBusMessage>
#include <QDBusVariant>

namespace periphon {
namespace {

struct PriorityService {
    const char* title;
    QDBusConnection (*bus)();
    const char* name;
    const char* path;
    const char* interface;
    bool takesProcess;

    QDBusMessage call(const char* onInterface, const char* method, const QVariantList& arguments) const {
        constexpr int kAnswerMilliseconds = 1000;
        QDBusMessage message = QDBusMessage::createMethodCall(name, path, onInterface, method);
        message.setArguments(arguments);
        return bus().call(message, QDBus::Block, kAnswerMilliseconds);
    }

    /// 0 if the service does not answer.
    qint64 limit(const char* property) const {
        const QDBusMessage answer = call("org.freedesktop.DBus.Properties", "Get", {interface, property});
        return answer.arguments().value(0).value<QDBusVariant>().variant().toLongLong();
    }

    bool raise(const std::vector<int>& threads) const {
        constexpr qint64 kBelowTheServers = 4; // PulseAudio runs at 5
        const qint64 highest = limit("MaxRealtimePriority");
        const qint64 longestRun = highest > 0 ? limit("RTTimeUSecMax") : 0;
        if (longestRun <= 0) {
            return false;
        }
        limitRealtimeRuns(longestRun, threads);
        for (const int thread : threads) {
            QVariantList arguments{static_cast<quint64>(thread),
                                   static_cast<uint>(std::min(highest, kBelowTheServers))};
            if (takesProcess) {
                arguments.prepend(static_cast<quint64>(QCoreApplication::applicationPid()));
            }
            call(interface, takesProcess ? "MakeThreadRealtimeWithPID" : "MakeThreadRealtime", arguments);
            if (!isRealtimeThread(threads.front())) { // a user has only so many requests
                return false;
            }
        }
        return true;
    }
};

constexpr std::array kPriorityServices{
    PriorityService{"RealtimeKit", QDBusConnection::systemBus, "org.freedesktop.RealtimeKit1",
                    "/org/freedesktop/RealtimeKit1", "org.freedesktop.RealtimeKit1", false},
    PriorityService{"the desktop's portal", QDBusConnection::sessionBus, "org.freedesktop.portal.Desktop",
                    "/org/freedesktop/portal/desktop", "org.freedesktop.portal.Realtime", true}};

} // namespace

// A granted priority is not inherited, so libpulse's thread is named too. PipeWire's asks for itself.
QString requestRealtimePriority(int callbackThread) {
    std::vector<int> threads = threadsNamed("threaded-ml");
    threads.insert(threads.begin(), callbackThread);
    limitRealtimeRuns(INT64_MAX, threads); // PipeWire's library may have set a limit already
    if (isRealtimeThread(callbackThread)) {
        return {};
    }
    for (const PriorityService& service : kPriorityServices) {
        if (service.raise(threads)) {
            return service.title;
        }
    }
    return {};
}

} // namespace periphon
