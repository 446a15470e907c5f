#include "app/features/audition/comparing.h"

#include "app/background.h"
#include "app/paths.h"
#include "engine/dsp/levels.h"

namespace periphon {

Comparing::Comparing(Document& document, Loader& loader, Notices& notices, Player& player)
    : document_(document), loader_(loader), notices_(notices), player_(player) {
    thread_.setMaxThreadCount(1);
    connect(&loader, &Loader::aboutToPlay, this, &Comparing::follow);
    connect(&loader, &Loader::heardMixChanged, this, &Comparing::changed);
    connect(&loader, &Loader::mixChanged, this, &Comparing::follow);
    debounce_.setSingleShot(true);
    debounce_.setInterval(400); // until a fader has come to rest
    debounce_.callOnTimeout(this, &Comparing::measure);
}

Comparing::~Comparing() {
    ++generation_;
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
    const Programme& programme = loader_.programme().value();
    const bool hasOwn = programme.renders().empty() ? programme.info().sound || !document_.mix().stems.empty()
                                                    : programme.renders().front().place < 0;
    if (std::ssize(document_.project().renders) + files.size() + (hasOwn ? 1 : 0) > Project::kMostRenders) {
        notices_.post({"renders", tr("Up to %1 renders can be compared.").arg(Project::kMostRenders)});
        return;
    }
    document_.edit(tr("adding a render"), [&](Project& project) {
        for (const QString& file : files) {
            project.addRender(absolute(toPath(file)));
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
    applyMatch();
}

Comparing::Subject Comparing::subjectOf(int index) const {
    const Programme& programme = loader_.programme().value();
    const ComparedRender& render = programme.renders().at(index);
    const std::optional<SoundInfo>& sound = render.found.sound;
    const MixSettings& mix = programme.project().mix;
    Subject subject{.file = render.file, .mix = index == 0 ? mix : mix.mastering()};
    if (sound) {
        subject.interpretation = sound->interpretation;
        subject.tracks = sound->trackNumbers;
        subject.offset = sound->offset;
    }
    subject.stamps =
        index == 0
            ? programme.stamps()
            : std::map<std::filesystem::path, FileStamp>{{render.file, programme.stampOf(render.file)}};
    return subject;
}

std::optional<double> Comparing::loudnessOf(int index) const {
    return index < std::ssize(measured_) ? measured_[index].loudness : std::nullopt;
}

double Comparing::trimDecibelsOf(int index) const {
    double trim = 0;
    const double own = loudnessOf(index).value_or(NAN);
    for (int other = 0; matches_ && other < std::ssize(measured_); ++other) {
        const double gap = loudnessOf(other).value_or(NAN) - own;
        trim = std::isfinite(gap) ? std::min(trim, gap) : trim;
    }
    return trim;
}

// While a mix is measured again after an edit, its last loudness holds, so that the level does not jump.
void Comparing::follow() {
    const std::optional<Programme>& programme = loader_.programme();
    const std::vector<Measured> before = std::exchange(measured_, {});
    for (int index = 0; programme && index < std::ssize(programme->renders()); ++index) {
        const Subject subject = subjectOf(index);
        const auto last =
            std::ranges::find(before, subject.file, [](const Measured& each) { return each.subject.file; });
        const bool isKnown = last != before.end();
        const bool isSame = index < std::ssize(before) && before[index].subject == subject;
        measured_.push_back(isSame ? before[index]
                                   : Measured{subject, isKnown ? last->loudness : std::nullopt});
        if (!isSame) {
            ++generation_;
            debounce_.start();
        }
    }
    applyMatch();
}

void Comparing::applyMatch() {
    std::vector<float> gains(measured_.size());
    for (int index = 0; float& gain : gains) {
        gain = static_cast<float>(gainOf(trimDecibelsOf(index++)));
    }
    player_.matchLoudness(gains);
    emit changed();
}

void Comparing::measure() {
    const Programme& programme = loader_.programme().value();
    for (int index = 0; index < std::ssize(measured_); ++index) {
        if (measured_[index].isCurrent || !programme.renders().at(index).isPlayable()) {
            continue;
        }
        const auto work = [this, round = generation_.load(),
                           mix = HeardMix(programme, index)]() -> std::optional<double> {
            try {
                const std::optional<Levels> levels =
                    mix.measure([&](double /*seconds*/) { return round == generation_; });
                return levels ? std::optional(levels->loudness.integrated) : std::nullopt;
            } catch (const InputError&) { // playback reports a file that has gone
                return std::nullopt;
            }
        };
        whenDone(inBackground(thread_, work), this,
                 [this, index, subject = measured_[index].subject](const std::optional<double>& loudness) {
                     if (loudness && index < std::ssize(measured_) && measured_[index].subject == subject) {
                         measured_[index] = {subject, loudness, true};
                         applyMatch();
                     }
                 });
    }
}

} // namespace periphon
