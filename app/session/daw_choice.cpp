#include "app/session/daw_choice.h"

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

} // namespace periphon
