#pragma once

#include "engine/formats/info/describe.h"
#include "engine/probe/sound/format_detection.h"

#include <QComboBox>

namespace periphon {

/// The ambisonic formats that a file's channels could be in, with what was detected first.
class FormatChoices : public QComboBox {
public:
    explicit FormatChoices(const std::function<void(const SoundChoice&)>& choose) {
        setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
        setFocusPolicy(Qt::TabFocus);
        connect(this, &QComboBox::activated, this, [this, choose](int index) {
            choose(index > 0 ? SoundChoice{.interpretation = options_.at(index - 1).choice,
                                           .yieldsToTag = !isTagged_}
                             : SoundChoice());
        });
    }

    void showSound(const SoundInfo& sound) {
        isTagged_ = sound.isTagged;
        const bool isChosen = sound.basis.kind == Basis::Kind::Chosen;
        const QString found =
            describe(sound).c_str() + (sound.basis.isGuess() ? tr(" (a guess)") : QString());
        if (const std::pair state(found, isChosen); std::exchange(shown_, state) == state) {
            return;
        }
        options_ = interpretationOptionsOf(sound.tracks);
        clear();
        addItem(isChosen ? tr("Detect it") : found);
        for (const auto& [interpretation, choice] : options_) {
            addItem(describe(interpretation, sound.tracks.mainChannels()).c_str());
            if (isChosen && interpretation == sound.interpretation) {
                setCurrentIndex(count() - 1);
            }
        }
    }

private:
    std::vector<InterpretationOption> options_;
    std::pair<QString, bool> shown_;
    bool isTagged_ = false;
};

} // namespace periphon
