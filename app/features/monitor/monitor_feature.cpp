#include "app/features/monitor/monitor_feature.h"

#include "engine/formats/info/describe.h"

namespace periphon {
namespace {

/// Lists the states that alter the sound and are easily forgotten, such as solo and dim.
QString alertsOf(const OutputControl& output) {
    const EmphasisSettings& emphasis = output.emphasis();
    QStringList alerts;
    for (const auto& [holds, text] :
         {std::pair{emphasis.solo == EmphasisSettings::Solo::Field, QObject::tr("Field solo")},
          {emphasis.solo == EmphasisSettings::Solo::HeadLocked, QObject::tr("Head-locked solo")},
          {emphasis.isFocused, QObject::tr("Focus")},
          {output.isDimmed(), QObject::tr("Dim")},
          {output.isLimiting(), QObject::tr("Limiting")},
          {output.dropouts() == 1, QObject::tr("1 dropout")},
          {output.dropouts() > 1, QObject::tr("%1 dropouts").arg(output.dropouts())}}) {
        if (holds) {
            alerts << text;
        }
    }
    return alerts.join(", ");
}

Shell::StatusItem routeOf(const MonitorFeature& feature) {
    const std::optional<DecoderInfo>& decoder = feature.decoding.decoderInfo();
    const std::optional<HeardMix>& heard = feature.loader.heard();
    const OutputStatus& status = feature.output.status();
    QStringList parts;
    if (decoder && heard && decoder->order < heard->order()) {
        parts << QObject::tr("heard at %1 order").arg(ordinal(decoder->order).c_str());
    }
    if (decoder && decoder->isSharpened) {
        parts << QObject::tr("sharpened");
    }
    if (decoder && !decoder->roomName.empty()) {
        parts << QObject::tr("room: %1").arg(QString::fromStdString(decoder->roomName));
    }
    if (decoder) {
        const bool isSilent = status.state == OutputStatus::State::Silent;
        parts
            << (isSilent ? QObject::tr("no device for %1") : QObject::tr("to %1")).arg(decoder->name.c_str());
    }
    if (status.state != OutputStatus::State::Sounding) {
        return {parts.join(", ")};
    }
    return {parts.join(", "), QObject::tr("%1\n%2 Hz, %3 frames, %4 ms latency, %5 priority\nDropouts: %6")
                                  .arg(status.device.c_str(), QString::number(status.sampleRate),
                                       QString::number(status.bufferFrames),
                                       QString::number(1000 * status.latencySeconds, 'f', 1),
                                       status.realtime ? QObject::tr("real-time") : QObject::tr("ordinary"),
                                       QString::number(feature.output.dropouts()))};
}

} // namespace

void MonitorFeature::connectParts() {
    const auto tellLoader = [this] {
        loader.setDestination({decoding.working(), output.status().sampleRate, output.choice().bufferFrames});
    };
    tellLoader();
    QObject::connect(&output, &OutputControl::changed, &decoding, tellLoader);
    QObject::connect(&decoding, &Decoding::needsNewDeck, &decoding, [this, tellLoader] {
        tellLoader();
        loader.refresh();
    });
    QObject::connect(&decoding, &Decoding::changed, &decoding, [this, tellLoader] {
        tellLoader();
        output.emphasise([this](EmphasisSettings& emphasis) {
            emphasis.order = decoding.decoderInfo() ? decoding.decoderInfo()->order : kMaxOrder;
        });
    });
    QObject::connect(&output, &OutputControl::headphonesWanted, &decoding, [this] { decoding.listenOn(""); });
    QObject::connect(&loader, &Loader::deckLoaded, &decoding, &Decoding::adopt);
    QObject::connect(&loader, &Loader::deckLoaded, &output, [this](const Loaded& loaded) {
        if (!loaded.order.start.inPlace) {
            output.restartDropoutCount();
        }
    });
    QObject::connect(&loader, &Loader::openingFailed, &decoding, &Decoding::deckFailed);
    QObject::connect(&loader, &Loader::heardMixChanged, &decoding,
                     [this] { decoding.setFieldOrder(loader.heard().value().order()); });
}

void MonitorFeature::setTestNoise(bool on) {
    decoding.change([on](DecoderChoice& choice) { choice.testNoise = on; });
    if (on && !loader.programme() && !loader.isOpening()) {
        loader.open(Project::demo(), {.playing = false});
    }
}

void MonitorFeature::addTo(Shell& shell) {
    QMenu& menu = shell.menu(Shell::Menu::Sound);
    addVolumeControls(shell, output);
    menu.addSeparator();
    addDecoderActions(shell, *this);
    menu.addSeparator();
    addDeviceMenus(menu, output);
    addEmphasisControls(shell, output);
    shell.addStatus(Shell::Status::Route, decoding, &Decoding::changed, [this] { return routeOf(*this); });
    shell.addStatus(Shell::Status::Alert, output, &OutputControl::changed,
                    [this] { return Shell::StatusItem{alertsOf(output)}; });
}

} // namespace periphon
