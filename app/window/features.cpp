#include "app/window/features.h"

#include "app/features/doctor/doctor_dialog.h"

namespace periphon {

namespace {

void connectHeadset(Features& features) {
    HeadsetViewing& viewing = features.headset.viewing;
    QObject::connect(&viewing, &HeadsetViewing::changed, &features.tracker.tracking, [&] {
        const HeadsetStatus& status = viewing.status();
        const Tracking::Headset headset{viewing.poseSource(), status.state == HeadsetStatus::State::Tracking,
                                        status.isWorn};
        features.tracker.tracking.setHeadset(viewing.providesHeadPose() ? std::optional(headset)
                                                                        : std::nullopt);
    });
    QObject::connect(&viewing, &HeadsetViewing::noteWanted, &features.review.reviewing,
                     &Reviewing::addNoteWithoutPausing);
    QObject::connect(&viewing, &HeadsetViewing::arrived, &features.monitor.output, [&] {
        OutputControl& output = features.monitor.output;
        if (const std::optional<std::string> device = headsetSoundDevice(output.status())) {
            features.session.notices.post(
                {"headset/sound",
                 QObject::tr("The headset has a sound device of its own: %1.").arg(device->c_str()),
                 QObject::tr("Use it"), [&output, device] { output.chooseDevice(*device); }});
        }
    });
}

} // namespace

Features::Features(Session& shared, SoundOutput& output, const DeviceChoice& device)
    : session(shared), monitor{session.player,  output,         session.workers, session.settings,
                               session.notices, session.loader, device} {
    monitor.connectParts();
    tracker.connectParts();
    connectHeadset(*this);
    QObject::connect(&monitor.decoding, &Decoding::changed, &tracker.tracking, [this] {
        const std::optional<DecoderInfo>& decoder = monitor.decoding.decoderInfo();
        tracker.tracking.setOnSpeakers(decoder && !decoder->isOnHeadphones());
        meters.outputNames = {"L", "R"};
        if (decoder && !decoder->isOnHeadphones()) {
            meters.outputNames.clear();
            for (const Speaker& speaker : decoder->rig->speakers) {
                meters.outputNames << QString::fromStdString(speaker.name);
            }
        }
    });
    QObject::connect(&tracker.tracking, &Tracking::changed, &audition.daw, [this] {
        audition.daw.setAllowsNetwork(tracker.tracking.choice().setup.allowsNetwork);
    });
}

void Features::addTo(Shell& shell) {
    headset.addTo(shell);
    meters.addTo(shell);
    audition.addTo(shell);
    mix.addTo(shell);
    stems.addTo(shell);
    monitor.addTo(shell);
    deliver.addTo(shell);
    review.addTo(shell);
    show.addTo(shell);
    tracker.addTo(shell);
    addDoctorAction(shell, session.loader, monitor.output.status());
}

void Features::listenForOsc(int port, bool allowsNetwork) {
    Daw& daw = audition.daw;
    daw.sharePort(port);
    remote = std::make_unique<RemoteControl>(
        session.playhead, session.gaze, session.notices, port, allowsNetwork,
        [&daw](const OscMessage& message, Clock::time_point at) { daw.hearOsc(message, at); });
    QObject::connect(remote.get(), &RemoteControl::volumeWanted, &monitor.output, [this](double percent) {
        monitor.output.useVolumePercent(
            static_cast<int>(std::clamp<double>(percent, 0, kLoudestVolumePercent)));
    });
}

void Features::open(QStringList files) {
    files.removeIf(
        [this](const QString& file) { return monitor.decoding.takeFile(file) || show.setup.takeFile(file); });
    session.loader.openFiles(files, Loader::LoneSound::PlaysAlone);
}

void Features::drop(QStringList files, const Direction& place, bool addsToMix) {
    using Role = StemEditor::Role;
    if (session.loader.isOpening() &&
        !session.loader.programme()) { // the files belong to the film that is opening
        QObject::connect(
            &session.loader, &Loader::changed, &session.loader, [=, this] { drop(files, place, addsToMix); },
            static_cast<Qt::ConnectionType>(Qt::QueuedConnection | Qt::SingleShotConnection));
        return;
    }
    files.removeIf(
        [this](const QString& file) { return monitor.decoding.takeFile(file) || show.setup.takeFile(file); });
    const std::optional<Programme>& programme = session.loader.programme();
    if (!programme || files.isEmpty() || std::ranges::any_of(files, isProjectFile)) {
        session.loader.openFiles(files, Loader::LoneSound::JoinsTheFilm);
        return;
    }
    // With no picture open, opening a dropped recording would replace the whole mix, so add it as a bed
    // instead.
    const bool holdsMix = !programme->info().picture && !session.document.mix().stems.empty();
    stems.editor.add(files,
                     addsToMix  ? Role::BedIfAmbisonic
                     : holdsMix ? Role::DroppedOnMix
                                : Role::Dropped,
                     place);
}

} // namespace periphon
