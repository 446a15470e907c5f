#include "app/features/stems/stem_editor.h"

#include "app/background.h"
#include "app/paths.h"
#include "app/programme/time_stamps.h"
#include "app/project/shifting.h"
#include "engine/probe/probe.h"

namespace periphon {

struct StemEditor::Found {
    std::vector<Stem> stems;
    std::vector<TrackInfo> tracks; ///< the first of each stem
    bool isForOpening = false;
    bool couldBeFourSpeakers = false;
    QString error;

    void probeFile(const QString& file, Role role) {
        Stem stem{{.file = absolute(toPath(file)), .isBed = role == Role::Bed}};
        if (role >= Role::BedIfAmbisonic) {
            const MediaInfo info = probe({stem.sound.file});
            // A recorder's other input opens the field of its take, but is itself a stem.
            const bool isPlayed =
                info.sound && std::ranges::any_of(info.sound->tracks.main, [&](const TrackInfo& track) {
                    return track.path.filename() == stem.sound.file.filename();
                });
            const int channels = isPlayed ? info.sound->tracks.channels() : 0;
            const bool isFourSpeakers =
                channels == 4 && info.sound->interpretation == ChannelInterpretation{SoundFormat::Speakers};
            stem.sound.isBed = channels > 2 && !isFourSpeakers;
            couldBeFourSpeakers = channels == 4 && info.sound->basis.isGuess();
            isForOpening = isForOpening || (role >= Role::DroppedOnMix && info.picture) ||
                           (role == Role::Dropped && stem.sound.isBed);
            if (isForOpening && info.picture) {
                return;
            }
        }
        stem.name = utf8Of(stem.sound.file.stem());
        const Layer layer = probeLayer(stem.sound);
        stem.lane(Fader::Width).resting = usualWidthOf(layer.channels());
        tracks.push_back(layer.sound.tracks.main.front());
        stems.push_back(stem);
    }
};

StemEditor::StemEditor(Document& document, Loader& loader, Playhead& playhead, Notices& notices,
                       Workers& workers)
    : document_(document), loader_(loader), playhead_(playhead), notices_(notices), workers_(workers) {
    connect(&playhead_, &Playhead::ticked, this, [this] {
        if (record_) {
            record_(false);
        }
    });
    connect(&document_, &Document::finishing, this, [this] {
        if (record_) {
            endGesture();
        }
    });
}

void StemEditor::add(const QStringList& files, Role role, const Direction& place) {
    if (role != Role::Dropped && std::ssize(document_.mix().stems) + files.size() > kMostStems) {
        notices_.post({"stem", tr("A mix holds up to %1 stems and beds.").arg(kMostStems)});
        return;
    }
    const auto work = [files, role] {
        Found found;
        try {
            for (const QString& file : files) {
                found.probeFile(file, role);
            }
        } catch (const std::exception& error) {
            found.error = error.what();
        }
        return found;
    };
    ++pendingJobs_;
    notices_.withdraw("stem");
    whenDone(inBackground(workers_.sound(), work), this,
             [=, this, seconds = playhead_.frameSeconds()](const Found& found) {
                 --pendingJobs_;
                 if (found.isForOpening) {
                     offerAsBedOrStem(found, files.size() == 1 ? files.first() : QString(), place);
                     loader_.openFiles(files, Loader::LoneSound::JoinsTheFilm);
                 } else if (!found.error.isEmpty()) {
                     notices_.post({"stem", found.error});
                 } else if (role == Role::Dropped &&
                            document_.mix().stems.size() + found.stems.size() > kMostStems) {
                     add(files, Role::Stem, place); // this posts the notice of too many stems
                 } else {
                     this->place(found, role == Role::Dropped ? files : QStringList(), place, seconds);
                 }
             });
}

void StemEditor::place(const Found& found, const QStringList& dropped, const Direction& place,
                       double seconds) {
    const bool isFirst = document_.mix().stems.empty();
    const std::optional<Programme>& programme = loader_.programme();
    const std::optional<Timeline> timeline =
        programme ? Timeline::ofRecording(HeardMix(*programme, 0).info()) : std::nullopt;
    std::vector<int> stamped;
    QString stampText;
    document_.editMix(tr("adding %1").arg(found.stems.front().name.c_str()), [&](MixSettings& mix) {
        Degrees azimuth = place.azimuth;
        for (auto track = found.tracks.begin(); Stem stem : found.stems) {
            for (const Stem& other : mix.stems) {
                stem.sound.id = std::max(stem.sound.id, other.sound.id);
            }
            stem.colour = stem.sound.id++ % std::ssize(kColourKeys);
            const std::optional<double> byStamp = timeline ? timeline->placeOf(*track) : std::nullopt;
            stem.sound.startSeconds = byStamp.value_or(seconds);
            if (byStamp && std::abs(*byStamp - seconds) > kKeyGrainSeconds) {
                stamped.push_back(stem.sound.id);
                stampText = stamped.size() == 1
                                ? QString::fromStdString(placedByStamp(*track, *byStamp))
                                : tr("%1 sounds are placed by their time stamps.").arg(stamped.size());
            }
            ++track;
            stem.direction.resting = {azimuth.wrapped(), place.elevation};
            azimuth = azimuth - 12_deg; // several stems are placed side by side
            chosenId_ = mix.stems.emplace_back(stem).sound.id;
        }
    });
    emit changed();
    if (!stamped.empty()) {
        offerToIgnoreStamps(stampText, stamped, seconds);
    }
    if (isFirst && dropped.size() == 1 && !document_.project().isDemo) {
        notices_.post({"stem", tr("It is now a stem: drag it about. S opens the panel of stems."),
                       tr("Make it the head-locked sound instead"), [this, dropped] {
                           notices_.withdraw("stem");
                           document_.edit(tr("the head-locked sound"), [&](Project& project) {
                               std::erase_if(project.mix.stems,
                                             [](const Stem& stem) { return stem.sound.id == 1; });
                               project.request.headLocked = toPath(dropped.first());
                           });
                       }});
    }
}

void StemEditor::offerToIgnoreStamps(const QString& text, const std::vector<int>& ids, double seconds) {
    notices_.post({"stem/stamp", text, tr("Start at the playhead instead"), [=, this] {
                       notices_.withdraw("stem/stamp");
                       document_.editMix(tr("ignoring the time stamp"), [&](MixSettings& mix) {
                           for (Stem& stem : mix.stems) {
                               if (std::ranges::count(ids, stem.sound.id) > 0) {
                                   moveStart(stem, seconds);
                               }
                           }
                       });
                   }});
}

// Only the user knows whether a dropped recording is a new mix, or something to lay over the old one.
void StemEditor::offerAsBedOrStem(const Found& found, const QString& file, const Direction& place) {
    const std::optional<Programme>& programme = loader_.programme();
    if (file.isEmpty() || found.stems.empty() || !programme || !programme->info().picture ||
        !(found.couldBeFourSpeakers || programme->info().sound)) {
        return;
    }
    const Role role = found.couldBeFourSpeakers ? Role::Stem : Role::Bed;
    notices_.post({"stem",
                   tr("\"%1\" is now the sound of this picture.").arg(found.stems.front().name.c_str()),
                   role == Role::Stem ? tr("Place it as a four-channel stem instead")
                                      : tr("Lay it in as a bed instead"),
                   [=, this, before = document_.project()] {
                       document_.edit(tr("the sound"), [&](Project& project) {
                           project.request = before.request;
                           project.mix.turn = before.mix.turn;
                       });
                       add({file}, role, place);
                   }});
}

void StemEditor::chooseRoom(const RoomSettings::Choice& choice) {
    const auto work = [choice, rate = loader_.programme().value().sampleRate()]() -> QString {
        try {
            roomFor(choice, rate);
            return {};
        } catch (const std::exception& error) {
            return error.what();
        }
    };
    ++pendingJobs_;
    notices_.withdraw("room");
    whenDone(inBackground(workers_.sound(), work), this, [this, choice](const QString& error) {
        --pendingJobs_;
        if (error.isEmpty()) {
            document_.editMix(tr("the reverb"), [&](MixSettings& mix) { mix.room.choice = choice; });
        } else {
            notices_.post({"room", error});
        }
        emit changed();
    });
}

const Stem* StemEditor::chosen() const {
    const MixSettings& mix = document_.mix();
    const Stem* stem = mix.stem(chosenId_);
    return stem != nullptr || mix.stems.empty() ? stem : &mix.stems.back();
}

void StemEditor::choose(int id) {
    chosenId_ = id;
    emit changed();
}

void StemEditor::chooseNext() {
    const std::vector<Stem>& stems = document_.mix().stems;
    if (!stems.empty()) {
        choose(stems[(chosen() - stems.data() + 1) % stems.size()].sound.id);
    }
}

int StemEditor::channelsOf(const Stem& stem) const {
    const Layer* layer = loader_.programme().value().layerOf(stem.sound.id);
    return stem.sound.isBed ? 0 : layer != nullptr ? layer->channels() : 1;
}

void StemEditor::setKeying(Keying keying) {
    keying_ = keying;
    emit changed();
}

void StemEditor::edit(const QString& what, const std::function<void(Stem&)>& change) {
    if (const Stem* stem = chosen()) {
        const auto index = stem - document_.mix().stems.data();
        document_.editMix(what.contains("%1") ? what.arg(stem->name.c_str()) : what,
                          [&](MixSettings& mix) { change(mix.stems.at(index)); });
    }
}

void StemEditor::setStart(double seconds) {
    edit(tr("the start of %1"), [&](Stem& stem) {
        if (stem != afterStartMoved_) {
            beforeStartMoved_ = stem;
        }
        stem = beforeStartMoved_;
        moveStart(stem, seconds);
        afterStartMoved_ = stem;
    });
}

void StemEditor::remove() {
    if (const Stem* stem = chosen()) {
        const auto index = stem - document_.mix().stems.data();
        document_.editMix(tr("removing %1").arg(stem->name.c_str()),
                          [&](MixSettings& mix) { mix.stems.erase(mix.stems.begin() + index); });
    }
}

void StemEditor::seekToKey(bool forwards) {
    const double now = playhead_.frameSeconds();
    std::vector<double> times = chosen() != nullptr ? chosen()->keyTimes() : std::vector<double>();
    const double frame = 1 / loader_.programme().value().frameRate();
    std::erase_if(times, [&](double time) {
        return forwards ? time < now + frame - kKeyGrainSeconds : time > now - kKeyGrainSeconds;
    });
    if (!times.empty()) {
        playhead_.seek(forwards ? times.front() : times.back());
    }
}

void StemEditor::beginGesture() {
    inGesture_ = true;
    document_.setInGesture(true);
}

void StemEditor::endGesture() {
    if (record_) {
        std::exchange(record_, {})(true);
    }
    inGesture_ = false;
    document_.setInGesture(false);
}

template <typename Value>
void StemEditor::moveLane(const QString& what, const std::function<Lane<Value>&(Stem&)>& laneOf,
                          const Value& value, double tolerance,
                          const std::function<Value(const Value&, const Value&)>& shifted) {
    const bool isPlaying = playhead_.isPlaying();
    if (!record_ && inGesture_ && isPlaying && keying_ == Keying::Always) {
        record_ = [=, this, take = std::vector<Key<Value>>()](bool isOver) mutable {
            constexpr double kStepSeconds = 0.02;
            const double now = playhead_.shownSeconds();
            const bool hasLooped = !take.empty() && now < take.back().seconds - kStepSeconds;
            edit(what, [&](Stem& stem) {
                Lane<Value>& lane = laneOf(stem);
                if (lane.held && (take.empty() || now > take.back().seconds +
                                                            (isOver ? 2 * kKeyGrainSeconds : kStepSeconds))) {
                    take.push_back({now, *lane.held});
                }
                if ((isOver || hasLooped) && !take.empty()) {
                    lane.write(thinned(std::exchange(take, {}), tolerance));
                }
                lane.held = isOver ? std::nullopt : lane.held;
            });
        };
    }
    const double now = playhead_.keySeconds();
    edit(what, [&](Stem& stem) {
        Lane<Value>& lane = laneOf(stem);
        if (record_) {
            lane.held = value;
        } else if (keying_ == Keying::Always ||
                   (keying_ == Keying::WhereKeyed && !isPlaying && !lane.keys.empty())) {
            // Treat the place where the puck was dropped as a first key, at the stem's start.
            if (std::is_same_v<Value, Direction> && lane.keys.empty() && stem.sound.startSeconds < now) {
                lane.write({{std::max(0.0, stem.sound.startSeconds), lane.resting}});
            }
            if (!isPlaying) { // a key that was recorded or shifted may lie anywhere in the frame
                lane.erase(now, now + 1 / playhead_.timebase().frameRate - 2 * kKeyGrainSeconds);
            }
            lane.write({{now, value}});
        } else {
            const Value from = lane.at(now);
            for (Key<Value>& key : lane.keys) {
                key.value = shifted(key.value, from);
            }
            lane.resting = value;
        }
    });
}

void StemEditor::move(const Direction& direction) {
    constexpr double kToleranceDegrees = 0.5;
    moveLane<Direction>(
        tr("moving %1"), [](Stem & stem) -> auto& { return stem.direction; }, direction, kToleranceDegrees,
        [&](const Direction& key, const Direction& from) {
            return Direction::of((Orientation::facing(direction) * Orientation::facing(from).inverse())
                                     .apply(key.unitVector()));
        });
}

void StemEditor::set(Fader fader, double value) {
    const FaderRange& range = rangeOf(fader);
    moveLane<double>(
        tr("the %1 of").arg(QString(range.key).replace('_', ' ')) + " %1",
        [fader](Stem & stem) -> auto& { return stem.lane(fader); },
        std::clamp(value, range.lowest, range.highest), (range.highest - range.lowest) / 400,
        [&](double key, double from) { return std::clamp(key + value - from, range.lowest, range.highest); });
}

} // namespace periphon
