#pragma once

#include "engine/media/describe.h"

#include <QComboBox>

namespace periphon {

/// The ambisonic formats that a file's channels could be in, with what was detected first.
class FormatChoices : public QComboBox {
public:
    explicit FormatChoices(const std::function<void(const std::optional<Reading>&)>& choose) {
        setSizeAdjustPolicy(AdjustToMinimumContentsLengthWithIcon);
        setFocusPolicy(Qt::TabFocus);
        connect(this, &QComboBox::activated, this, [this, choose](int index) {
            choose(index > 0 ? std::optional(readings_.at(index - 1)) : std::nullopt);
        });
    }

    void showSound(const SoundInfo& sound) {
        const bool isChosen = sound.basis.kind == Basis::Kind::Chosen;
        const QString found =
            describe(sound).c_str() + (sound.basis.isGuess() ? tr(" (a guess)") : QString());
        if (std::exchange(shown_, found + QString::number(isChosen ? 1 : 0)) ==
            found + QString::number(isChosen ? 1 : 0)) {
            return;
        }
        readings_ = readingsOf(sound.tracks.mainChannels());
        clear();
        addItem(isChosen ? tr("Detect it") : found);
        for (const Reading& reading : readings_) {
            addItem(describe(reading, sound.tracks.mainChannels()).c_str());
            if (isChosen && reading == sound.reading) {
                setCurrentIndex(count() - 1);
            }
        }
    }

private:
    std::vector<Reading> readings_;
    QString shown_;
};

} // namespace periphon
