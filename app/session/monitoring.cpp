#include "app/session/monitoring.h"

#include "app/paths.h"
#include "app/when_done.h"
#include "engine/decode/headphone_eq.h"

#include <QFileInfo>
#include <QtConcurrentRun>

namespace periphon {

struct Monitoring::Attempt {
    Rendering rendering;
    int deckCount = 0;
    Designed designed;
    QString error;
};

Monitoring::Monitoring(Player& player, Listening& listening, Workers& workers, Settings& settings,
                       Notices& notices)
    : player_(player), listening_(listening), workers_(workers), settings_(settings), notices_(notices) {}

void Monitoring::change(const std::function<void(Rendering&)>& edit) {
    edit(wanted_);
    notices_.withdraw("rendering-failed");
    redesign();
    emit changed();
}

void Monitoring::listenOn(const std::string& speakers) {
    change([&](Rendering& rendering) {
        rendering = {speakers, rendering.maxOrder, rendering.head, rendering.headphoneEq,
                     settings_.tuning(speakers)};
    });
}

RoomTuning Monitoring::tuning() const {
    const RoomTuning now = renderer_ ? renderer_->tuning : RoomTuning();
    return designing_ && wanted_.tuning && wanted_.tuning->speakers.size() == now.speakers.size()
               ? *wanted_.tuning
               : now;
}

void Monitoring::tune(const std::function<void(RoomTuning&)>& edit) {
    RoomTuning edited = tuning();
    edit(edited);
    change([&](Rendering& rendering) {
        rendering.tuning = edited;
        rendering.crossoverHertz.reset();
    });
}

bool Monitoring::takeFile(const QString& file) {
    const QString suffix = QFileInfo(file).suffix().toLower();
    const std::filesystem::path path = toPath(QFileInfo(file).absoluteFilePath());
    if (!QStringList{"sofa", "ambdec", "json", "txt", "csv", "tsv"}.contains(suffix)) {
        return false;
    }
    bool isEq = false;
    try {
        isEq = suffix == "txt" && isHeadphoneEqText(path);
    } catch (const InputError&) { // reading it as a layout will say what is wrong
    }
    if (suffix != "sofa" && !isEq) {
        listenOn(path.string());
    } else {
        change([&](Rendering& rendering) {
            rendering.speakers.clear();
            (isEq ? rendering.headphoneEq : rendering.head.file) = path;
            rendering.head.head = isEq ? rendering.head.head : Head::File;
        });
    }
    emit fileTaken();
    return true;
}

void Monitoring::prepare() {
    if (!renderer_) {
        redesign();
    }
}

// One design runs at a time, so that a dragged control cannot queue up work.
void Monitoring::redesign() {
    if (std::exchange(designing_, true)) {
        return;
    }
    const auto work = [attempt = std::make_shared<Attempt>(Attempt{wanted_, deckCount_}), order = fieldOrder_,
                       rate = deckRate_ > 0 ? deckRate_ : listening_.status().sampleRate,
                       block = listening_.choice().bufferFrames] {
        try {
            attempt->designed = design(attempt->rendering, order, rate, block);
        } catch (const std::exception& error) {
            attempt->error = error.what();
        }
        return attempt;
    };
    whenDone(QtConcurrent::run(workers_.sound(), work), this,
             [this](const std::shared_ptr<Attempt>& attempt) {
                 designing_ = false;
                 if (attempt->rendering != wanted_ || attempt->deckCount != deckCount_) {
                     redesign();
                 } else {
                     finish(*attempt);
                 }
             });
}

void Monitoring::finish(Attempt& attempt) {
    if (!attempt.designed.decoder) {
        wanted_ = working_;
        notices_.post(
            {"rendering-failed",
             attempt.error + (renderer_ ? tr(" Still playing to %1.").arg(renderer_->name.c_str()) : "")});
        emit changed();
        return;
    }
    working_ = wanted_;
    settings_.storeChanges(std::exchange(stored_, wanted_), wanted_);
    if (deckRate_ > 0 && attempt.designed.decoder->outputs() != deckOutputs_) {
        emit needsNewDeck();
        return;
    }
    sounding_ = working_;
    player_.changeDecoder(std::move(attempt.designed.decoder));
    show(attempt.designed.renderer);
}

void Monitoring::adopt(const Loaded& loaded) {
    fieldOrder_ = loaded.programme.value().order();
    deckRate_ = loaded.order.sampleRate;
    deckOutputs_ = loaded.renderer.routing.outputs();
    ++deckCount_;
    sounding_ = loaded.rendering;
    if (loaded.order.rendering != wanted_) {
        redesign();
    } else if (!loaded.renderingError.isEmpty()) {
        wanted_ = working_ = loaded.rendering;
        notices_.post(
            {"rendering-failed",
             tr("%1 Playing to %2 instead.").arg(loaded.renderingError, loaded.renderer.name.c_str())});
    }
    show(loaded.renderer);
}

void Monitoring::setFieldOrder(int order) {
    if (std::exchange(fieldOrder_, order) != order) {
        ++deckCount_;
        redesign();
    }
}

void Monitoring::deckFailed() {
    if (deckRate_ > 0 && working_ != sounding_) {
        change([this](Rendering& rendering) { rendering = sounding_; });
    }
}

void Monitoring::show(const Renderer& renderer) {
    renderer_ = renderer;
    listening_.setRouting(renderer.routing);
    QStringList keys;
    for (const Warning& warning : renderer.warnings) {
        keys << "rendering/" + QString::fromStdString(warning.code);
        notices_.post({keys.last(), QString::fromStdString(warning.message)});
    }
    notices_.withdraw("rendering/", keys);
    emit changed();
}

} // namespace periphon
