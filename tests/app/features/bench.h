// A session with no window and no sound device, on which a feature's model can be tried.
#pragma once

#include "app/session/session.h"
#include "engine/device/sound_output.h"
#include "tests/desk/sound_server.h"
#include "tests/support/checks.h"
#include "tests/support/files.h"
#include "tests/support/oracles.h"

#include <QGuiApplication>

namespace periphon::test {

template <typename Condition>
bool comesTrue(Condition condition) {
    return QTest::qWaitFor(condition, 30'000);
}

/// First-order noise from the front.
inline QString fieldFile(const QString& name, double seconds = 4, float gain = 1) {
    Samples sound = noise(static_cast<int>(seconds * kRate));
    std::ranges::transform(sound, sound.begin(), [gain](float sample) { return gain * sample; });
    return writeSound(name, encode(sound, {}, 1).view());
}

struct Bench {
    Bench() {
        removeProjects();
        session.loader.setDestination({{}, kRate, 256});
    }

    bool settles() {
        return comesTrue([this] { return !session.loader.isOpening(); });
    }
    bool opens(const QString& file) {
        session.loader.openFile(toPath(file), {.playing = false});
        return settles() && session.loader.programme();
    }
    bool seeks(double seconds) {
        session.playhead.seek(seconds);
        return comesTrue([&] { return std::abs(session.playhead.shownSeconds() - seconds) < 0.001; });
    }
    QString said() const {
        QStringList texts;
        std::ranges::transform(session.notices.all(), std::back_inserter(texts), &Notice::text);
        return texts.join('\n');
    }

    Player player;
    SoundOutput output{player, {"none such"}};
    Workers workers;
    Settings settings{scratch(QString(QTest::currentTestFunction()) + "/settings.ini")};
    Session session{player, workers, settings};
};

template <typename Test>
int runWithNoScreen(int argc, char** argv) {
    const SoundServer server; // not started; it keeps the user's own sound and settings out of reach
    qputenv("QT_QPA_PLATFORM", "offscreen");
    qunsetenv("DISPLAY");
    const QGuiApplication application(argc, argv);
    return QTest::qExec(std::make_unique<Test>().get(), argc, argv);
}

} // namespace periphon::test
