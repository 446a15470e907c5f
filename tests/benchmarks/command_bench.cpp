
#include "tests/benchmarks/measures.h"
#include "tests/support/files.h"
#include "tests/support/format_oracles.h"

#include <QElapsedTimer>

namespace periphon::test {

void measureCommands(Desk& /*desk*/, int seconds) {
    AudioBuffer scene = ambixScene(3, 10 * kRate);
    for (int channel = 0; channel < scene.channels(); ++channel) { // bursts, so that a limiter has work
        for (int frame = 0; frame < scene.frames(); ++frame) {
            scene.channel(channel)[frame] *= frame % kRate < 2400 ? 0.6F : 0.06F;
        }
    }
    const QString piece = writeSound("piece.wav", scene.view());
    for (const int length : {seconds, 10 * seconds}) {
        ffmpeg({"-stream_loop", "-1", "-i", piece, "-t", QString::number(length), "-c:a", "pcm_s24le",
                scratch("long.wav")});
        for (const QString command : {"render -o out.wav", "convert --as fuma -o out.wav", "loudness",
                                      "master --target -16 -o out.wav", "locate"}) {
            QFile::remove(scratch("out.wav"));
            QElapsedTimer timer;
            timer.start();
            const Outcome outcome = run("/usr/bin/time", QStringList{"-f", "%M", PERIPHON_PROGRAM} +
                                                             command.split(' ') + QStringList{"long.wav"});
            std::printf("%4d s, %-31s %5.0f times real time, %d MB%s\n", length, qPrintable(command),
                        1000.0 * length / static_cast<double>(timer.elapsed()),
                        outcome.errors.trimmed().section('\n', -1).toInt() / 1024,
                        outcome.status == 0 ? "" : ", FAILED");
        }
    }
}

} // namespace periphon::test
