#include "app/features/stems/soloing.h"

namespace periphon {

Soloing::Soloing(const Document& document, Player& player) : player_(player) {
    connect(&document, &Document::started, this, [this] { set({}); });
    // An id may pass to another stem, when one is removed or another window's stems are taken in.
    connect(&document, &Document::edited, this, [this, &document](const Project& before) {
        SoloedStems left = soloed_;
        std::erase_if(left, [&](int id) {
            const Stem* was = before.mix.stem(id);
            const Stem* now = document.mix().stem(id);
            return was == nullptr || now == nullptr || was->sound.file != now->sound.file;
        });
        set(left);
    });
}

void Soloing::setSoloed(const Stem& stem, bool isSoloed) {
    SoloedStems soloed = soloed_;
    if (isSoloed) {
        soloed.insert(stem.sound.id);
    } else {
        soloed.erase(stem.sound.id);
    }
    set(soloed);
}

void Soloing::set(const SoloedStems& soloed) {
    if (std::exchange(soloed_, soloed) != soloed) {
        player_.solo(soloed_);
        emit changed();
    }
}

} // namespace periphon
