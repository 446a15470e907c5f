#include "app/features/audition/comparing.h"

#include "app/background.h"
#include "app/paths.h"
#include "app/project/choice_text.h"
#include "engine/dsp/levels.h"
#include "engine/measure/level_survey.h"
#include "engine/media/field_reader.h"

namespace periphon {

Comparing::Comparing(Document& document, Loader& loader, Notices& notices, Player& player)
    : document_(document), loader_(loader), notices_(notices), player_(player) {
    thread_.setMaxThreadCount(1);
    connect(&loader, &Loader::aboutToPlay, this, &Comparing::follow);
    connect(&loader, &Loader::renderChosen, this, &Comparing::follow);
}

Comparing::~Comparing() {
    stopping_ = true;
}

bool Comparing::canAdd() const {
    const std::optional<Programme>& programme = loader_.programme();
    return programme && !programme->project().isDemo && !programme->live();
}

void Comparing::add(const QStringList& files) {
    if (!canAdd()) {
        return;
    }
    notices_.withdraw("renders");
    const bool hasOwn = loader_.programme().value().hasOwnSound();
    if (std::ssize(document_.project().renders) + files.size() + (hasOwn ? 1 : 0) > Project::kMostRenders) {
        notices_.post({"renders", tr("Up to %1 renders can be compared.").arg(Project::kMostRenders)});
        return;
    }
    document_.edit(tr("adding a render"), [&](Project& project) {
        for (const QString& file : files) {
            project.renders.push_back({absolute(toPath(file))});
        }
    });
}

void Comparing::remove(int index) {
    const int place = loader_.programme().value().renders().at(index).place;
    if (place >= 0 && !loader_.isOpening()) {
        document_.edit(tr("removing a render"),
                       [&](Project& project) { project.renders.erase(project.renders.begin() + place); });
    }
}

void Comparing::setMatchesLoudness(bool matches) {
    matches_ = matches;
    follow();
}

QString Comparing::keyOf(const ComparedRender& render) const {
    if (!render.sound) {
        return {};
    }
    const FileStamp stamp = loader_.programme().value().stampOf(render.file);
    return QString("%1 %2 %3 %4 ")
               .arg(stamp.size)
               .arg(stamp.changedAt)
               .arg(readingText(render.sound->reading), tracksText(render.sound->trackNumbers)) +
           toText(render.file);
}

std::optional<double> Comparing::loudnessOf(int index) const {
    return loudness_.value(keyOf(loader_.programme().value().renders().at(index)));
}

double Comparing::trimDecibelsOf(int index) const {
    double trim = 0;
    const double own = loudnessOf(index).value_or(NAN);
    for (int other = 0; matches_ && other < std::ssize(loader_.programme().value().renders()); ++other) {
        const double gap = loudnessOf(other).value_or(NAN) - own;
        trim = std::isfinite(gap) ? std::min(trim, gap) : trim;
    }
    return trim;
}

void Comparing::follow() {
    if (const std::optional<Programme>& programme = loader_.programme();
        programme && !programme->renders().empty()) {
        measure();
        player_.pick({programme->chosenRender(),
                      static_cast<float>(gainOf(trimDecibelsOf(programme->chosenRender())))});
    }
    emit changed();
}

void Comparing::measure() {
    for (const ComparedRender& render : loader_.programme().value().renders()) {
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
        whenDone(inBackground(thread_, work), this, [this, key](double loudness) {
            loudness_[key] = loudness;
            follow();
        });
    }
}

} // namespace periphon
