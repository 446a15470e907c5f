#include "app/features/meters/meters_feature.h"
#include "app/widgets/controls.h"
#include "app/widgets/number_row.h"
#include "app/widgets/peak_bars.h"

#include <QFormLayout>

namespace periphon {
namespace {

std::vector<PeakBars::Bar> barsOf(const MeterReadings& meters, bool onHeadphones) {
    std::vector<PeakBars::Bar> bars;
    for (int channel = 0; channel < std::ssize(meters.channels); ++channel) {
        const int side = channel - meters.shape.fieldChannels();
        const QString name = side >= 0     ? QString("LR"[side])
                             : channel < 4 ? QString("WYZX"[channel])
                                           : QString::number(channel);
        bars.push_back({name, meters.channels[channel], side == 0});
    }
    for (int output = 0; output < std::ssize(meters.outputs); ++output) {
        bars.push_back({onHeadphones && output < 2 ? QString("LR"[output]) : QString::number(output + 1),
                        meters.outputs[output], output == 0});
    }
    return bars;
}

/// What has been heard since it was cleared, beside the whole programme.
class LoudnessTable : public QWidget {
public:
    LoudnessTable() {
        const std::array names{tr("Momentary"),   tr("Short-term"), tr("Integrated"),
                               tr("From target"), tr("Range"),      tr("True peak")};
        const std::array units{"A-LUFS", "A-LUFS", "A-LUFS", "LU", "LU", "dB"};
        auto* grid = new QGridLayout(this);
        grid->setContentsMargins({});
        grid->setVerticalSpacing(3);
        for (int column = 0; column < 2; ++column) {
            grid->addWidget(new QLabel(column == 0 ? tr("Heard") : tr("Whole")), 0, column + 1,
                            Qt::AlignRight);
            grid->setColumnMinimumWidth(column + 1, 56);
        }
        for (int row = 0; row < kRows; ++row) {
            grid->addWidget(new QLabel(names.at(row)), row + 1, 0);
            grid->addWidget(plainLabel("quiet", units.at(row)), row + 1, 3);
            for (int column = 0; column < 2; ++column) {
                QLabel* cell = cells_.at(column).at(row) = new QLabel;
                cell->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
                cell->setFixedSize(56, fontMetrics().height());
                grid->addWidget(cell, row + 1, column + 1);
            }
        }
        grid->setColumnStretch(0, 1);
        setToolTip(tr("Heard: since the meters were cleared. Whole: all of the programme, with its highest "
                      "momentary and "
                      "short-term values. Neither depends on where you look, or on the volume."));
    }

    void showColumn(int column, const Loudness& loudness, double target) {
        const double offTarget = loudness.integrated - target;
        const std::array values{column == 0 ? loudness.momentary : loudness.momentaryMax,
                                column == 0 ? loudness.shortTerm : loudness.shortTermMax,
                                loudness.integrated,
                                offTarget,
                                std::isfinite(offTarget) ? loudness.range : offTarget,
                                loudness.truePeak};
        for (int row = 0; row < kRows; ++row) {
            const bool isOff = (row == 3 && std::isfinite(offTarget) && std::abs(offTarget) > 1) ||
                               (row == 5 && values[5] > -0.95);
            QLabel& cell = *cells_.at(column).at(row);
            cell.setText((row == 3 && offTarget >= 0.05 ? "+" : "") + levelText(values.at(row)));
            setStyleName(cell, isOff ? "alert" : "");
        }
    }

private:
    static constexpr int kRows = 6;

    std::array<std::array<QLabel*, kRows>, 2> cells_{};
};

} // namespace

Panel* makeMeterPanel(MetersFeature& feature) {
    Metering& metering = feature.metering;
    auto* panel = new Panel;
    auto* bars = new PeakBars;
    auto* table = new LoudnessTable;
    auto* form = new QFormLayout;
    auto* column = new QVBoxLayout(panel);
    column->addWidget(bars, 1);
    column->addWidget(plainLabel(
        "quiet", Panel::tr("The field's channels in ambiX order, any head-locked pair, then the outputs.")));
    column->addWidget(table);
    column->addLayout(form);
    auto* range = new NumberRow(*form, Panel::tr("Scale"), {12, 96, 6, 0, " dB"}, [&](double decibels) {
        metering.change([&](MeterChoice& choice) { choice.meterRangeDecibels = decibels; });
    });
    const auto setTarget = [&](double loudness) {
        metering.change([&](MeterChoice& choice) { choice.targetLoudness = loudness; });
    };
    auto* target = new NumberRow(*form, Panel::tr("Target"), {-40, -5, 1, 1}, setTarget);
    form->addRow(
        rowOf({plainButton(Panel::tr("Usual: −20"), [setTarget] { setTarget(kUsualLoudnessTarget); }),
               plainButton(Panel::tr("Oculus: −18"), [setTarget] { setTarget(kOculusLoudnessTarget); }),
               plainButton(Panel::tr("Clear"), [&] { metering.clearMeters(); })},
              3));

    QObject::connect(bars, &PeakBars::clicked, &metering, &Metering::clearMeters);
    QObject::connect(panel, &Panel::seen, &metering,
                     [panel, &metering](bool seen) { metering.watchMeters(panel, seen); });
    panel->keepShown(metering, &Metering::changed, [=, &metering] {
        range->showValue(metering.choice().meterRangeDecibels);
        target->showValue(metering.choice().targetLoudness);
    });
    panel->keepShown(metering, &Metering::metersChanged, [=, &metering, &feature] {
        const MeterReadings meters = metering.meters();
        const MeterChoice& choice = metering.choice();
        bars->showBars(barsOf(meters, feature.isOnHeadphones), choice.meterRangeDecibels);
        table->showColumn(0, meters.loudness, choice.targetLoudness);
        table->showColumn(1, metering.levels() ? metering.levels()->loudness : Loudness(),
                          choice.targetLoudness);
    });
    return panel;
}

} // namespace periphon
