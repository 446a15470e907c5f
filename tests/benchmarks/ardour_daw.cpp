#include "tests/benchmarks/ardour_daw.h"

#include "tests/support/files.h"

#include <QDir>
#include <QFileInfo>
#include <QStandardPaths>

namespace periphon::test {
namespace {

// Lua cannot choose the source of external sync. The master bus is kept off the sound card, as a mixer keeps
// it.
constexpr const char* kArdourSettings = R"(<Ardour>
  <Config><Option name="auto-connect-standard-busses" value="0"/></Config>
  <TransportMasters current="JACK Transport">
    <TransportMaster type="Engine" name="JACK Transport" removeable="0"/>
  </TransportMasters>
</Ardour>)";

} // namespace

QString Ardour::program() {
    for (const char* name : {"ardour8-lua", "ardour7-lua"}) {
        if (QString path = QStandardPaths::findExecutable(name); !path.isEmpty()) {
            return path;
        }
    }
    return {};
}

Ardour::Ardour(QStringList launcher, const QString& mix, int channels, int frames) {
    const QString scripts = PERIPHON_SOURCE_DIR "/tests/benchmarks/";
    QDir(scratch("session")).removeRecursively();
    if (const Outcome made = run(program(), {scripts + "ardour_session.lua", scratch("session"), mix,
                                             QString::number(channels), QString::number(frames)});
        made.status != 0) {
        qFatal("Ardour cannot make a session\n%s", made.output.constData());
    }

    // These are for this run alone: without JACK, as above, Ardour crashes on them.
    const QString settings = "settings/" + QFileInfo(program()).fileName().section('-', 0, 0);
    QDir().mkpath(scratch(settings));
    writeBytes(settings + "/config", kArdourSettings);
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.insert("XDG_CONFIG_HOME", scratch("settings"));
    process_.setProcessEnvironment(environment);
    process_.setProcessChannelMode(QProcess::MergedChannels);
    launcher << program() << scripts + "ardour_remote.lua" << scratch("session");
    process_.start(launcher.first(), launcher.mid(1));
    call("stop()");
}

Ardour::~Ardour() {
    process_.closeWriteChannel();
    process_.waitForFinished(5000);
}

void Ardour::call(const QString& line) {
    process_.write(line.toUtf8() + "\n");
    QByteArray said;
    while (!said.contains("done\n")) {
        if (!process_.waitForReadyRead(60000)) {
            qFatal("Ardour does not answer %s\n%s", qPrintable(line), said.right(2000).constData());
        }
        said += process_.readAll();
    }
}

} // namespace periphon::test
