#include "tests/support/files.h"

#include <QDir>
#include <QTemporaryDir>

namespace periphon::test {

Outcome run(const QString& program, const QStringList& arguments, const QProcessEnvironment& environment) {
    QProcess process;
    process.setProcessEnvironment(environment);
    process.setWorkingDirectory(scratch(""));
    process.start(program, arguments, QIODevice::ReadOnly);
    const bool ended = process.waitForFinished(300'000) && process.exitStatus() == QProcess::NormalExit;
    return {ended ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

QByteArray ffmpeg(const QStringList& arguments) {
    const Outcome outcome = run("ffmpeg", QStringList{"-nostdin", "-y", "-v", "error"} + arguments);
    if (outcome.status != 0) {
        qFatal("ffmpeg %s: %s", qPrintable(arguments.join(' ')), qPrintable(outcome.errors));
    }
    return outcome.output;
}

QString scratch(const QString& name) {
    static const QTemporaryDir folder;
    return QDir(folder.path()).filePath(name);
}

void removeProjects() {
    for (const QString& name : QDir(scratch("")).entryList({"*.periphon", "*.periphon.lock"}, QDir::Files)) {
        QFile::remove(scratch(name));
    }
}

QByteArray floatBytes(ConstAudioView sound) {
    Samples interleaved(sound.channels() * sound.frames());
    interleave(sound, interleaved);
    return {reinterpret_cast<const char*>(interleaved.data()), std::ssize(interleaved) * 4};
}

QString writeSound(const QString& name, ConstAudioView sound, const QString& options, int rate) {
    const QString raw = writeBytes("raw", floatBytes(sound));
    ffmpeg(QStringList{"-f", "f32le", "-ar", QString::number(rate), "-ac", QString::number(sound.channels()),
                       "-guess_layout_max", "0", "-i", raw} +
           options.split(' ', Qt::SkipEmptyParts) + QStringList{"file:" + scratch(name)});
    return scratch(name);
}

AudioBuffer readSound(const QString& file, int channels) {
    const QByteArray bytes = ffmpeg({"-guess_layout_max", "0", "-i", "file:" + file, "-f", "f32le", "-"});
    const auto* samples = reinterpret_cast<const float*>(bytes.constData());
    AudioBuffer sound(channels, static_cast<int>(bytes.size() / 4 / channels));
    for (int index = 0; index < channels * sound.frames(); ++index) {
        sound.channel(index % channels)[index / channels] = samples[index];
    }
    return sound;
}

QString writeBytes(const QString& name, const QByteArray& bytes) {
    QFile file(scratch(name));
    if (!file.open(QIODevice::WriteOnly) || file.write(bytes) != bytes.size()) {
        qFatal("%s cannot be written", qPrintable(name));
    }
    return file.fileName();
}

QByteArray readBytes(const QString& file) {
    QFile opened(file);
    return opened.open(QIODevice::ReadOnly) ? opened.readAll() : QByteArray();
}

QString realFile(const QString& name) {
    return QFileInfo(qEnvironmentVariable("PERIPHON_DATA", PERIPHON_SOURCE_DIR "/../shared/data") + "/" +
                     name)
        .canonicalFilePath();
}

} // namespace periphon::test
