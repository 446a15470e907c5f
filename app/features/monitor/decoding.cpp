#include "app/features/monitor/decoding.h"

#include "app/background.h"
#include "app/paths.h"
#include "engine/decode/headphone_eq.h"

#include <QFileInfo>

namespace periphon {

struct Decoding::Attempt {
    DecoderChoice decoderChoice;
    int deckCount = 0;
    Designed designed;
    QString error;
};

Decoding::Decoding(Player& player, OutputControl& output, Workers& workers, Settings& settings,
                   Notices& notices)
    : player_(player), output_(output), workers_(workers), settings_(settings), notices_(notices),
      deviceName_(output.choice().name) {
    connect(&output, &OutputControl::changed, this, &Decoding::followDevice);
}

void Decoding::startWith(const DecoderChoice& decoderChoice) {
    wanted_ = working_ = stored_ = decoderChoice;
    emit changed();
}

void Decoding::change(const std::function<void(DecoderChoice&)>& edit) {
    edit(wanted_);
    notices_.withdraw("rendering-failed");
    redesign();
    emit changed();
}

void Decoding::listenOn(const std::string& speakers) {
    change([&](DecoderChoice& decoderChoice) {
        decoderChoice = {.speakers = speakers,
                         .maxOrder = decoderChoice.maxOrder,
                         .head = decoderChoice.head,
                         .headphoneEq = decoderChoice.headphoneEq,
                         .tuning = storedTuning(settings_, speakers),
                         .sharpens = decoderChoice.sharpens,
                         .listeningRoom = decoderChoice.listeningRoom,
                         .virtualSpeakers = decoderChoice.virtualSpeakers == Virtual::Chosen ? Virtual::Chosen
                                                                                             : Virtual::No};
    });
}

void Decoding::setVirtualSpeakers(Virtual mode) {
    if (wanted_.virtualSpeakers != mode) {
        change([mode](DecoderChoice& decoderChoice) { decoderChoice.virtualSpeakers = mode; });
    }
}

void Decoding::followDevice() {
    const OutputStatus& status = output_.status();
    const bool hasAnotherDevice = std::exchange(deviceName_, output_.choice().name) != output_.choice().name;
    if (hasAnotherDevice && wanted_.virtualSpeakers == Virtual::ForStereoDevice) {
        setVirtualSpeakers(Virtual::No);
    } else if (!hasAnotherDevice && status.hasOnlyStereo && !designing_ && wanted_ == working_ &&
               decoderInfo_ && !decoderInfo_->isOnHeadphones() && decoderInfo_->rig->hasDirections() &&
               decoderInfo_->routing.outputs() > 2) {
        output_.overlook(status.problem);
        shortage_ = QString::fromStdString(status.problem);
        setVirtualSpeakers(Virtual::ForStereoDevice);
    }
}

RoomTuning Decoding::tuning() const {
    const RoomTuning now = decoderInfo_ ? decoderInfo_->tuning : RoomTuning();
    return designing_ && wanted_.tuning && wanted_.tuning->speakers.size() == now.speakers.size()
               ? *wanted_.tuning
               : now;
}

void Decoding::tune(const std::function<void(RoomTuning&)>& edit) {
    RoomTuning edited = tuning();
    edit(edited);
    change([&](DecoderChoice& decoderChoice) {
        decoderChoice.tuning = edited;
        decoderChoice.crossoverHertz.reset();
    });
}

bool Decoding::takeFile(const QString& file) {
    const QString suffix = QFileInfo(file).suffix().toLower();
    const std::filesystem::path path = toPath(QFileInfo(file).absoluteFilePath());
    if (!QStringList{"sofa", "ambdec", "config", "json", "txt", "csv", "tsv"}.contains(suffix)) {
        return false;
    }
    bool isEq = false;
    try {
        isEq = suffix == "txt" && isHeadphoneEqText(path);
    } catch (const InputError&) { // loading the file as a layout will report the error
    }
    if (suffix != "sofa" && !isEq) {
        listenOn(utf8Of(path));
    } else {
        change([&](DecoderChoice& decoderChoice) {
            if (!decoderChoice.hasVirtualSpeakers()) {
                decoderChoice.speakers.clear();
            }
            (isEq ? decoderChoice.headphoneEq : decoderChoice.head.file) = path;
            decoderChoice.head.head = isEq ? decoderChoice.head.head : Head::File;
        });
    }
    emit fileTaken();
    return true;
}

void Decoding::prepare() {
    if (!decoderInfo_) {
        redesign();
    }
}

// One design runs at a time, so that a dragged control cannot queue up work.
void Decoding::redesign() {
    if (std::exchange(designing_, true)) {
        return;
    }
    const auto work = [attempt = std::make_shared<Attempt>(Attempt{wanted_, deckCount_}), order = fieldOrder_,
                       rate = deckRate_ > 0 ? deckRate_ : output_.status().sampleRate,
                       block = output_.choice().bufferFrames] {
        try {
            attempt->designed = design(attempt->decoderChoice, order, rate, block);
        } catch (const std::exception& error) {
            attempt->error = error.what();
        }
        return attempt;
    };
    whenDone(inBackground(workers_.sound(), work), this, [this](const std::shared_ptr<Attempt>& attempt) {
        designing_ = false;
        if (attempt->decoderChoice != wanted_ || attempt->deckCount != deckCount_) {
            redesign();
        } else {
            finish(*attempt);
        }
    });
}

void Decoding::finish(Attempt& attempt) {
    if (!attempt.designed.decoder) {
        wanted_ = working_;
        output_.overlook({});
        notices_.post(
            {"rendering-failed",
             attempt.error +
                 (decoderInfo_ ? tr(" Still playing to %1.").arg(decoderInfo_->name.c_str()) : "")});
        emit changed();
        return;
    }
    working_ = wanted_;
    storeChanges(settings_, std::exchange(stored_, wanted_), wanted_);
    if (deckRate_ > 0 && attempt.designed.decoder->outputs() != deckOutputs_) {
        emit needsNewDeck();
        return;
    }
    // Keep an unchanged listening room, so that its tail is not cut off.
    if (const DecoderInfo& next = attempt.designed.decoderInfo;
        !decoderInfo_ || decoderInfo_->roomName != next.roomName || decoderInfo_->order != next.order ||
        sounding_.listeningRoom != working_.listeningRoom) {
        player_.setListeningRoom(std::move(attempt.designed.room));
    }
    sounding_ = working_;
    player_.changeDecoder(std::move(attempt.designed.decoder));
    player_.sharpen(std::move(attempt.designed.sharpening));
    show(attempt.designed.decoderInfo);
}

void Decoding::adopt(const Loaded& loaded) {
    fieldOrder_ = loaded.programme.value().order();
    deckRate_ = loaded.order.sampleRate;
    deckOutputs_ = loaded.decoderInfo.routing.outputs();
    ++deckCount_;
    sounding_ = loaded.decoderChoice;
    if (loaded.order.decoderChoice != wanted_) {
        redesign();
    } else if (!loaded.decoderError.isEmpty()) {
        wanted_ = working_ = loaded.decoderChoice;
        notices_.post(
            {"rendering-failed",
             tr("%1 Playing to %2 instead.").arg(loaded.decoderError, loaded.decoderInfo.name.c_str())});
    }
    show(loaded.decoderInfo);
}

void Decoding::setFieldOrder(int order) {
    if (std::exchange(fieldOrder_, order) != order) {
        ++deckCount_;
        redesign();
    }
}

void Decoding::deckFailed() {
    if (deckRate_ > 0 && working_ != sounding_) {
        change([this](DecoderChoice& decoderChoice) { decoderChoice = sounding_; });
    }
}

void Decoding::show(const DecoderInfo& decoderInfo) {
    decoderInfo_ = decoderInfo;
    output_.setRouting(decoderInfo.routing);
    QStringList keys;
    for (const Warning& warning : decoderInfo.warnings) {
        keys << "rendering/" + QString::fromStdString(warning.code);
        notices_.post({keys.last(), QString::fromStdString(warning.message)});
    }
    if (decoderInfo.rig && decoderInfo.isOnHeadphones() &&
        sounding_.virtualSpeakers == Virtual::ForStereoDevice) {
        keys << "rendering/virtual-speakers";
        notices_.post({keys.last(), tr("%1 So you hear virtual speakers, for headphones.").arg(shortage_),
                       tr("Try the real speakers again"), [this] { setVirtualSpeakers(Virtual::No); }});
    }
    notices_.withdraw("rendering/", keys);
    emit changed();
}

} // namespace periphon
