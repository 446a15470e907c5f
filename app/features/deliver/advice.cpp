#include "app/features/deliver/advice.h"

#include "app/widgets/peak_bars.h"

namespace periphon {
namespace {

void limitPeaks(Project& project) {
    constexpr double kSafeCeiling = -1;
    LimiterSettings& limiter = project.mix.limiter;
    limiter.thresholdDecibels = limiter.isOn ? limiter.thresholdDecibels : kSafeCeiling;
    limiter.ceilingDecibels = limiter.isOn ? std::min(limiter.ceilingDecibels, kSafeCeiling) : kSafeCeiling;
    limiter.isOn = true;
}

std::optional<Answer> formatOffer(Loader& loader) {
    for (const auto& [code, offer] : loader.programme().value().info().offers) {
        if (offer.choice.interpretation) {
            return Answer{QString::fromStdString(offer.label), [&loader, taken = offer] {
                              loader.hearMix(loader.programme().value().usedRender());
                              loader.accept(taken);
                          }};
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Fix> fixFor(Refusal::Cause cause, const Programme& programme) {
    switch (cause) {
    case Refusal::Cause::Overs:
        return Fix{QObject::tr("Limit at −1 dB"), QObject::tr("the limiter"), limitPeaks};
    case Refusal::Cause::NoProjection:
        return Fix{
            QObject::tr("It is a whole sphere"), QObject::tr("the picture's format"),
            [](Project& project) { project.request.picture.projection = Projection::Equirectangular; }};
    case Refusal::Cause::NoFormat:
        return Fix{QObject::tr("It is right as it plays"), QObject::tr("the sound's format"),
                   [programme](Project& project) { programme.chooseFormatsAsPlayed(project); }};
    default:
        return std::nullopt;
    }
}

Advice adviceOn(const Finding& finding, bool isOfOpenMix, Shell& shell, DeliverFeature& feature) {
    const auto button = [&](const QString& label, const char* action) {
        return Answer{label, [action = shell.offeredAction(action)] { action->trigger(); }};
    };
    const auto ifOpen = [=](const std::optional<Answer>& fix) { return isOfOpenMix ? fix : std::nullopt; };
    const auto fixButton = [&](Refusal::Cause cause) {
        const Fix fix = fixFor(cause, feature.loader.programme().value()).value();
        return ifOpen(Answer{fix.label, [&feature, fix] { feature.document.edit(fix.step, fix.change); }});
    };
    const QString remedy = QString::fromStdString(finding.remedy);
    if (finding.code == "overs" || finding.code == "little-headroom") {
        return {QObject::tr("Turn on the Limiter, with a ceiling of −1 dB, and export."),
                fixButton(Refusal::Cause::Overs)};
    }
    if (finding.code == "no-projection") {
        return {QObject::tr("Choose its projection under View > Picture format."),
                fixButton(Refusal::Cause::NoProjection)};
    }
    if (finding.code == "loudness") {
        return {QObject::tr("The Limiter can bring it to the target before you export."),
                ifOpen(button(
                    QObject::tr("Bring it to %1").arg(levelText(feature.metering.choice().targetLoudness)),
                    "reach-target"))};
    }
    if (finding.code == "wrong-format") {
        return {QObject::tr("Choose the true format under Sound > Format and track, and listen."),
                isOfOpenMix ? formatOffer(feature.loader) : std::nullopt};
    }
    if (finding.remedy == kCutToPicture) {
        const auto cut = [&feature] {
            feature.document.editMix(QObject::tr("the length"),
                                     [](MixSettings& mix) { mix.overhang = Overhang::CutAll; });
        };
        return {QObject::tr("Check that they start together. Deliveries can then end with the picture."),
                ifOpen(Answer{QObject::tr("Cut it to the picture"), cut})};
    }
    if (finding.code == "missing-file") {
        return {QObject::tr("Press \"Find it\" in the bar above the picture.")};
    }
    if (remedy.startsWith("Convert")) {
        return {remedy, ifOpen(button(QObject::tr("Convert the sound…"), "convert"))};
    }
    return {remedy, remedy.contains("export it", Qt::CaseInsensitive)
                        ? ifOpen(button(QObject::tr("Export…"), "export"))
                        : std::nullopt};
}

} // namespace periphon
