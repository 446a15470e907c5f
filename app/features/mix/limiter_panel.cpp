#include "app/features/mix/mix_feature.h"
#include "app/programme/delivering.h"
#include "app/shell/mix_question.h"
#include "app/widgets/controls.h"
#include "app/widgets/job_box.h"
#include "app/widgets/number_row.h"
#include "app/widgets/peak_bars.h"
#include "hrir/youtube_head.h"

#include <QFormLayout>

namespace periphon {
namespace {

constexpr double kLowest = LimiterSettings::kLowestDecibels;

/// Moves the threshold and the ceiling by these steps. When linked, both move equally and stop as soon as
/// either reaches the end of its range.
void move(LimiterSettings& limiter, double threshold, double ceiling) {
    if (limiter.isLinked) {
        threshold = ceiling = std::clamp(
            threshold + ceiling, kLowest - std::min(limiter.thresholdDecibels, limiter.ceilingDecibels),
            -limiter.ceilingDecibels);
    }
    limiter.thresholdDecibels += threshold;
    limiter.ceilingDecibels += ceiling;
    limiter.isOn = true;
}

void addLimiterRows(Panel& panel, QFormLayout& form, MixFeature& feature) {
    const auto edit = [&feature](const std::function<void(LimiterSettings&)>& change) {
        feature.document.editMix(Panel::tr("the limiter"), [&](MixSettings& mix) { change(mix.limiter); });
    };
    const auto addSwitch = [&](const QString& text, bool LimiterSettings::*part) {
        QCheckBox* box = plainCheckBox(
            text, [edit, part](bool on) { edit([&](LimiterSettings& limiter) { limiter.*part = on; }); });
        keepUpdated(panel, feature.loader, &Loader::mixChanged,
                    [box, part, &feature] { box->setChecked(feature.document.mix().limiter.*part); });
        return box;
    };
    form.addRow(addSwitch(Panel::tr("Limit the mix"), &LimiterSettings::isOn));
    auto* threshold =
        new NumberRow(form, Panel::tr("Threshold"), {kLowest, 20, 0.1, 1, " dB"}, [edit](double decibels) {
            edit([&](LimiterSettings& limiter) { move(limiter, decibels - limiter.thresholdDecibels, 0); });
        });
    auto* ceiling =
        new NumberRow(form, Panel::tr("Ceiling"), {kLowest, 0, 0.1, 1, " dB"}, [edit](double decibels) {
            edit([&](LimiterSettings& limiter) { move(limiter, 0, decibels - limiter.ceilingDecibels); });
        });
    threshold->setToolTip(Panel::tr("Peaks are held to this level. Lower it to make the mix louder."));
    ceiling->setToolTip(Panel::tr("The threshold is lifted to this level."));
    form.addRow("", addSwitch(Panel::tr("Link to the threshold"), &LimiterSettings::isLinked));
    auto* release =
        new NumberRow(form, Panel::tr("Release"),
                      {LimiterSettings::kShortestRelease, LimiterSettings::kLongestRelease, 10, 0, " ms"},
                      [edit](double milliseconds) {
                          edit([&](LimiterSettings& limiter) { limiter.releaseMilliseconds = milliseconds; });
                      });
    form.addRow("", addSwitch(Panel::tr("Automatic release"), &LimiterSettings::releasesAutomatically));
    keepUpdated(panel, feature.loader, &Loader::mixChanged, [=, &feature] {
        threshold->showValue(feature.document.mix().limiter.thresholdDecibels);
        ceiling->showValue(feature.document.mix().limiter.ceilingDecibels);
        release->showValue(feature.document.mix().limiter.releaseMilliseconds);
    });
}

void addTargetRows(Panel& panel, QFormLayout& form, MixFeature& feature) {
    auto* job = new JobBox;
    const auto findThreshold = [job, &feature] {
        const auto found = std::make_shared<LimiterSettings>();
        const auto work = [found, programme = feature.loader.programme().value(),
                           target =
                               feature.metering.choice().targetLoudness](const ProgressCallback& progress) {
            const std::optional<LimiterSettings> limiter = limiterForLoudness(target, programme, progress);
            *found = limiter.value_or(*found);
            return limiter ? std::optional(Panel::tr("A threshold of %1 dB brings this mix to %2 A-LUFS.")
                                               .arg(levelText(limiter->thresholdDecibels), levelText(target)))
                           : std::nullopt;
        };
        job->say({});
        job->run(feature.playhead.duration(), work, [found, &feature] {
            feature.document.editMix(Panel::tr("the loudness"),
                                     [&](MixSettings& mix) { mix.limiter = *found; });
            feature.metering.clearMeters(); // the meters still hold the old level
        });
    };
    QPushButton* reach = plainButton({}, [&panel, &feature, findThreshold] {
        withMixToDeliver(*panel.window(), feature.loader, findThreshold);
    });
    reach->setObjectName("primary");
    feature.reachTarget = [reach] { reach->click(); };
    reach->setToolTip(
        Panel::tr("Sets the threshold so that the whole mix reaches the loudness target of the meters."));
    form.addRow(reach);
    form.addRow(job);
    QObject::connect(job, &JobBox::runningChanged, reach, &QWidget::setDisabled);
    for (const auto signal :
         {&Loader::opened, &Loader::heardMixChanged}) { // the job's result applies to the previous sound
        QObject::connect(&feature.loader, signal, job, [job] {
            job->cancel();
            job->say({});
        });
    }
    keepUpdated(panel, feature.metering, &Metering::changed, [reach, &feature] {
        reach->setText(
            Panel::tr("Bring the mix to %1 A-LUFS").arg(levelText(feature.metering.choice().targetLoudness)));
    });
}

void addEqRow(Panel& panel, QFormLayout& form, MixFeature& feature) {
    QComboBox* eq = plainComboBox({Panel::tr("Off"), Panel::tr("Up to 16 kHz"), Panel::tr("Up to 21.8 kHz")},
                                  [&](int index) {
                                      feature.document.editMix(Panel::tr("the EQ"), [&](MixSettings& mix) {
                                          mix.youtubeEq = static_cast<YoutubeEq>(index);
                                      });
                                  });
    eq->setEnabled(hasYoutubeHead());
    eq->setToolTip(
        Panel::tr("Undoes the colour that YouTube's HRTF gives to every sound. Judge it through that HRTF."));
    form.addRow(Panel::tr("YouTube EQ"), eq);
    keepUpdated(panel, feature.loader, &Loader::mixChanged,
                [eq, &feature] { eq->setCurrentIndex(static_cast<int>(feature.document.mix().youtubeEq)); });
}

} // namespace

Panel* makeLimiterPanel(MixFeature& feature) {
    Metering& metering = feature.metering;
    auto* panel = new Panel;
    auto* bars = new PeakBars;
    auto* loudness = new QLabel;
    loudness->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* form = new QFormLayout;
    auto* column = new QVBoxLayout(panel);
    column->addWidget(bars, 1);
    column->addWidget(loudness);
    column->addLayout(form);
    addTargetRows(*panel, *form, feature);
    addLimiterRows(*panel, *form, feature);
    addEqRow(*panel, *form, feature);

    QObject::connect(bars, &PeakBars::clicked, &metering, &Metering::clearMeters);
    QObject::connect(panel, &Panel::seen, &metering,
                     [panel, &metering](bool seen) { metering.watchMeters(panel, seen); });
    keepUpdated(*panel, feature.loader, &Loader::mixChanged,
                [panel, &feature] { panel->setEnabled(feature.loader.programme().has_value()); });
    keepUpdated(*panel, metering, &Metering::metersChanged, [=, &metering] {
        const MeterReadings meters = metering.meters();
        bars->showBars({{Panel::tr("In"), meters.beforeLimiter},
                        {Panel::tr("Reduction"), meters.reduction, true, true},
                        {Panel::tr("Out"), meters.afterLimiter, true}},
                       36);
        loudness->setText(
            Panel::tr("Short-term %1, integrated %2 A-LUFS")
                .arg(levelText(meters.loudness.shortTerm), levelText(meters.loudness.integrated)));
    });
    return panel;
}

} // namespace periphon
