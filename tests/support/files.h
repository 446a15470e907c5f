// Test inputs are written, and outputs read, by the ffmpeg program, so that the product is never its own
// judge.
#pragma once

#include "app/paths.h"
#include "tests/support/signals.h"

#include <QProcess>

namespace periphon::test {

struct Outcome {
    int status = -1;
    QByteArray output;
    QString errors;
};

Outcome run(const QString& program, const QStringList& arguments,
            const QProcessEnvironment& environment = QProcessEnvironment::systemEnvironment());
/// Ends the test program if it fails.
QByteArray ffmpeg(const QStringList& arguments);

/// A path in a folder that is removed when the test program ends.
QString scratch(const QString& name);
/// Those that the window has saved beside the scratch files.
void removeProjects();
/// Interleaved, and little-endian.
QByteArray floatBytes(ConstAudioView sound);
/// Encodes `sound` to a scratch file. `options` are ffmpeg's, parted by spaces.
QString writeSound(const QString& name, ConstAudioView sound, const QString& options = "-c:a pcm_f32le",
                   int rate = kRate);
AudioBuffer readSound(const QString& file, int channels);
QString writeBytes(const QString& name, const QByteArray& bytes);
QByteArray readBytes(const QString& file);

/// A real file that is not part of the project, from PERIPHON_DATA or ../shared/data. Empty if absent.
QString realFile(const QString& name);

} // namespace periphon::test

#define SKIP_WITHOUT(file)                                                                                   \
    if ((file).isEmpty()) {                                                                                  \
        QSKIP("The real test files are not here; set PERIPHON_DATA.");                                       \
    }
