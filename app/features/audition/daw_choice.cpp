#include "app/features/audition/daw_choice.h"

#include "app/project/choice_text.h"
#include "engine/base/keys.h"

namespace periphon {
namespace {

constexpr std::array kChaseKeys{"none", "mtc", "reaper", "ltc", "jack"};

} // namespace

std::optional<ChaseSpec> ChaseSpec::fromText(const QString& text) {
    const std::optional<Kind> kind =
        fromKey<Kind>(kChaseKeys, text.section(':', 0, 0).trimmed().toLower().toStdString());
    const QString target = text.section(':', 1).trimmed();
    const bool fits =
        target.isEmpty() || kind == Kind::Mtc || (kind == Kind::Reaper && target.toUShort() > 0);
    return kind && fits ? std::optional(ChaseSpec{*kind, target}) : std::nullopt;
}

QString ChaseSpec::text() const {
    return QString::fromStdString(keyAmong(kChaseKeys, kind)) + (target.isEmpty() ? "" : ":" + target);
}

std::optional<InputSpec> DawChoice::capture() const {
    const bool hasTimecode = chase.kind == ChaseSpec::Kind::Ltc;
    return takesSound || hasTimecode
               ? std::optional(InputSpec{input.device, takesSound ? input.channels : 0,
                                         takesSound ? input.interpretation : std::nullopt, hasTimecode})
               : std::nullopt;
}

DawChoice storedDawChoice(const Settings& settings) {
    DawChoice choice;
    const InputSpec input{settings.text("daw/input").toStdString(),
                          settings.integer("daw/channels", 1, kMaxSoundChannels, choice.input.channels),
                          interpretationFromKey(settings.text("daw/format").toStdString())};
    choice.input = !input.device.empty() && input.fittingInterpretation() ? input : choice.input;
    choice.offset = offsetFromText(settings.text("daw/offset")).value_or(Offset());
    return choice;
}

void storeChanges(Settings& settings, const DawChoice& before, const DawChoice& after) {
    const auto valuesOf = [](const DawChoice& choice) {
        return QVariantMap{{"input", QString::fromStdString(choice.input.device)},
                           {"channels", choice.input.channels},
                           {"format", interpretationText(choice.input.interpretation)},
                           {"offset", offsetText(choice.offset)}};
    };
    settings.storeDiffering("daw/", valuesOf(before), valuesOf(after));
}

} // namespace periphon
