#include "app/programme/delivering.h"
#include "app/session/session.h"
#include "app/window/job_box.h"
#include "app/window/mix_panels.h"
#include "app/window/number_row.h"
#include "app/window/peak_bars.h"
#include "app/window/widgets.h"
#include "hrir/youtube_head.h"

#include <QFormLayout>

namespace periphon {
namespace {

constexpr double kLowest = LimiterSettings::kLowestDecibels;

/// Linked, the two keep their distance, and stop together at the end of either's range.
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

void addLimiterRows(Panel& panel, QFormLayout& form, Session& session) {
    const auto edit = [&session](const std::function<void(LimiterSettings&)>& change) {
        session.changeMix(Panel::tr("the limiter"), [&](MixSettings& mix) { change(mix.limiter); });
    };
    const auto addSwitch = [&](const QString& text, bool LimiterSettings::*part) {
        QCheckBox* box = plainCheckBox(
            text, [edit, part](bool on) { edit([&](LimiterSettings& limiter) { limiter.*part = on; }); });
        panel.keepShown(session, &Session::mixChanged,
                        [box, part, &session] { box->setChecked(session.mix().limiter.*part); });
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
    threshold->setToolTip(Panel::tr("Nothing passes this level. Lower it to make the mix louder."));
    ceiling->setToolTip(Panel::tr("The threshold is lifted to this level, which no true peak passes."));
    form.addRow("", addSwitch(Panel::tr("Link the two"), &LimiterSettings::isLinked));
    auto* release =
        new NumberRow(form, Panel::tr("Release"),
                      {LimiterSettings::kShortestRelease, LimiterSettings::kLongestRelease, 10, 0, " ms"},
                      [edit](double milliseconds) {
                          edit([&](LimiterSettings& limiter) { limiter.releaseMilliseconds = milliseconds; });
                      });
    form.addRow("", addSwitch(Panel::tr("Auto, up to that"), &LimiterSettings::releasesAutomatically));
    panel.keepShown(session, &Session::mixChanged, [=, &session] {
        threshold->showValue(session.mix().limiter.thresholdDecibels);
        ceiling->showValue(session.mix().limiter.ceilingDecibels);
        release->showValue(session.mix().limiter.releaseMilliseconds);
    });
}

void addTargetRows(Panel& panel, QFormLayout& form, Session& session) {
    auto* job = new JobBox;
    QPushButton* reach = plainButton({}, [job, &session] {
        const auto found = std::make_shared<LimiterSettings>();
        const auto work = [found, programme = session.programme().value(),
                           target =
                               session.metering().choice().targetLoudness](const ProgressCallback& progress) {
            const std::optional<LimiterSettings> limiter = limiterReaching(target, programme, progress);
            *found = limiter.value_or(*found);
            return limiter ? std::optional(QString()) : std::nullopt;
        };
        job->say({});
        job->run(session.duration(), work, [found, &session] {
            session.changeMix(Panel::tr("the loudness"), [&](MixSettings& mix) { mix.limiter = *found; });
        });
    });
    form.addRow(reach);
    form.addRow(job);
    QObject::connect(job, &JobBox::runningChanged, reach, &QWidget::setDisabled);
    QObject::connect(&session, &Session::opened, job, &JobBox::cancel);
    panel.keepShown(session.metering(), &Metering::changed, [reach, &session] {
        reach->setText(Panel::tr("Set the threshold for %1 A-LUFS")
                           .arg(levelText(session.metering().choice().targetLoudness)));
    });
}

void addEqRow(Panel& panel, QFormLayout& form, Session& session) {
    QComboBox* eq = plainComboBox(
        {Panel::tr("Off"), Panel::tr("Up to 16 kHz"), Panel::tr("Up to 21.8 kHz")}, [&](int index) {
            session.changeMix(Panel::tr("the EQ"),
                              [&](MixSettings& mix) { mix.youtubeEq = static_cast<YoutubeEq>(index); });
        });
    eq->setEnabled(hasYoutubeHead());
    eq->setToolTip(
        Panel::tr("Undoes the colour that YouTube's head gives to every sound. Judge it through that head."));
    form.addRow(Panel::tr("YouTube EQ"), eq);
    panel.keepShown(session, &Session::mixChanged,
                    [eq, &session] { eq->setCurrentIndex(static_cast<int>(session.mix().youtubeEq)); });
}

} // namespace

Panel* makeLimiterPanel(Session& session) {
    Metering& metering = session.metering();
    auto* panel = new Panel;
    auto* bars = new PeakBars;
    auto* loudness = new QLabel;
    loudness->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* form = new QFormLayout;
    auto* column = new QVBoxLayout(panel);
    column->addWidget(bars, 1);
    column->addWidget(loudness);
    column->addLayout(form);
    addEqRow(*panel, *form, session);
    addLimiterRows(*panel, *form, session);
    addTargetRows(*panel, *form, session);

    QObject::connect(bars, &PeakBars::clicked, &metering, &Metering::clearMeters);
    QObject::connect(panel, &Panel::seen, &metering,
                     [panel, &metering](bool seen) { metering.watchMeters(panel, seen); });
    panel->keepShown(session, &Session::mixChanged,
                     [panel, &session] { panel->setEnabled(session.programme().has_value()); });
    panel->keepShown(metering, &Metering::metersChanged, [=, &metering] {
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
