#include "app/features/deliver/advice.h"

#include "app/widgets/peak_bars.h"

namespace periphon {
namespace {

void limitPeaks(Document& document) {
    static constexpr double kSafeCeiling = -1;
    document.editMix(QObject::tr("the limiter"), [](MixSettings& mix) {
        LimiterSettings& limiter = mix.limiter;
        limiter.thresholdDecibels = limiter.isOn ? limiter.thresholdDecibels : kSafeCeiling;
        limiter.ceilingDecibels =
            limiter.isOn ? std::min(limiter.ceilingDecibels, kSafeCeiling) : kSafeCeiling;
        limiter.isOn = true;
    });
}

std::optional<Answer> formatOffer(Loader& loader) {
    for (const auto& [code, offer] : loader.programme().value().info().offers) {
        if (offer.choice.reading) {
            return Answer{QString::fromStdString(offer.label),
                          [&loader, choice = offer.choice] { loader.chooseSound(choice); }};
        }
    }
    return std::nullopt;
}

} // namespace

Advice adviceOn(const Finding& finding, bool isOfOpenMix, Shell& shell, DeliverFeature& feature) {
    const auto button = [&](const QString& label, const char* action) {
        return Answer{label, [action = shell.offeredAction(action)] { action->trigger(); }};
    };
    const auto ifOpen = [=](const std::optional<Answer>& mend) { return isOfOpenMix ? mend : std::nullopt; };
    const QString remedy = QString::fromStdString(finding.remedy);
    if (finding.code == "overs" || finding.code == "little-headroom") {
        return {QObject::tr("Turn on the Limiter, with a ceiling of −1 dB, and export."),
                ifOpen(Answer{QObject::tr("Limit at −1 dB"), [&feature] { limitPeaks(feature.document); }})};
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
