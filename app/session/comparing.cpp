#include "app/session/comparing.h"

#include "app/paths.h"
#include "app/project/choice_text.h"
#include "app/session/session.h"
#include "app/when_done.h"
#include "engine/dsp/levels.h"
#include "engine/measure/level_survey.h"
#include "engine/media/field_reader.h"

#include <QtConcurrentRun>

namespace periphon {

Comparing::Comparing(Session& session, Player& player) : session_(session), player_(player) {
    thread_.setMaxThreadCount(1);
}

Comparing::~Comparing() {
    stopping_ = true;
}

bool Comparing::canAdd() const {
    const std::optional<Programme>& programme = session_.programme();
    return programme && !programme->source().isDemo && !programme->live();
}

void Comparing::add(const QStringList& files) {
    if (!canAdd()) {
        return;
    }
    session_.notices().withdraw("renders");
    const bool hasOwn = session_.programme().value().hasOwnSound();
    if (std::ssize(session_.source().renders) + files.size() + (hasOwn ? 1 : 0) > Source::kMostRenders) {
        session_.notices().post(
            {"renders", tr("Up to %1 renders can be compared.").arg(Source::kMostRenders)});
        return;
    }
    session_.change(tr("adding a render"), [&](Source& source) {
        for (const QString& file : files) {
            source.renders.push_back({absolute(toPath(file))});
        }
    });
}

void Comparing::remove(int index) {
    const int place = session_.programme().value().renders().at(index).place;
    if (place >= 0 && !session_.isOpening()) {
        session_.change(tr("removing a render"),
                        [&](Source& source) { source.renders.erase(source.renders.begin() + place); });
    }
}

void Comparing::setMatchesLoudness(bool matches) {
    matches_ = matches;
    follow();
}

QString Comparing::keyOf(const Render& render) const {
    if (!render.sound) {
        return {};
    }
    const FileStamp stamp = session_.programme().value().stampOf(render.file);
    return QString("%1 %2 %3 %4 ")
               .arg(stamp.size)
               .arg(stamp.changedAt)
               .arg(readingText(render.sound->reading), tracksText(render.sound->trackNumbers)) +
           toText(render.file);
}

std::optional<double> Comparing::loudnessOf(int index) const {
    return loudness_.value(keyOf(session_.programme().value().renders().at(index)));
}

double Comparing::trimDecibelsOf(int index) const {
    double trim = 0;
    const double own = loudnessOf(index).value_or(NAN);
    for (int other = 0; matches_ && other < std::ssize(session_.programme().value().renders()); ++other) {
        const double gap = loudnessOf(other).value_or(NAN) - own;
        trim = std::isfinite(gap) ? std::min(trim, gap) : trim;
    }
    return trim;
}

void Comparing::follow() {
    if (const std::optional<Programme>& programme = session_.programme();
        programme && !programme->renders().empty()) {
        measure();
        player_.pick({programme->chosenRender(),
                      static_cast<float>(gainOf(trimDecibelsOf(programme->chosenRender())))});
    }
    emit changed();
}

void Comparing::measure() {
    for (const Render& render : session_.programme().value().renders()) {
        const QString key = keyOf(render);
        if (!render.sound || loudness_.contains(key)) {
            continue;
        }
        loudness_[key] = std::nullopt;
        const auto work = [this, sound = *render.sound]() -> double {
            try {
                return surveyLevels(*openField(sound), [this](double /*seconds*/) { return !stopping_; })
                    .value_or(Levels())
                    .loudness.integrated;
            } catch (const InputError&) { // playback reports a file that has gone
                return NAN;
            }
        };
        whenDone(QtConcurrent::run(&thread_, work), this, [this, key](double loudness) {
            loudness_[key] = loudness;
            follow();
        });
    }
}

} // namespace periphon
