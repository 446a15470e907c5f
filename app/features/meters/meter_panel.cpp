#include "app/features/meters/meters_feature.h"
#include "app/widgets/controls.h"
#include "app/widgets/peak_bars.h"

#include <QDoubleSpinBox>

namespace periphon {
namespace {

std::vector<PeakBars::Bar> channelBars(const MeterReadings& meters) {
    std::vector<PeakBars::Bar> bars;
    for (int channel = 0; channel < std::ssize(meters.channels); ++channel) {
        const int side = channel - meters.shape.fieldChannels();
        const QString name = side >= 0     ? QString("LR"[side])
                             : channel < 4 ? QString("WYZX"[channel])
                                           : QString::number(channel);
        bars.push_back({name, meters.channels[channel], side == 0});
    }
    return bars;
}

std::vector<PeakBars::Bar> outputBars(const MeterReadings& meters, const QStringList& names) {
    std::vector<PeakBars::Bar> bars;
    bars.reserve(meters.outputs.size());
    for (int output = 0; output < std::ssize(meters.outputs); ++output) {
        bars.push_back({names.value(output, QString::number(output + 1)), meters.outputs[output]});
    }
    return bars;
}

/// What has been played since the meters were reset, beside the whole programme.
class LoudnessTable : public QWidget {
public:
    LoudnessTable() {
        const std::array names{tr("Momentary"),  tr("Short-term"), tr("Integrated"),
                               tr("Off target"), tr("Range, LU"),  tr("True peak")};
        auto* grid = new QGridLayout(this);
        grid->setContentsMargins({});
        grid->setSpacing(2);
        const auto addLabel = [grid](const char* style, const QString& text, int row, int column) {
            QLabel* label = plainLabel(style, text);
            label->setWordWrap(false);
            label->setAlignment(column > 0 ? Qt::AlignRight : Qt::AlignLeft);
            if (column > 0) { // a fixed size spares the panel a new layout for each reading
                label->setFixedSize(label->fontMetrics().horizontalAdvance("−00.0") + 4,
                                    label->fontMetrics().height());
            }
            grid->addWidget(label, row, column);
            return label;
        };
        addLabel("quiet", "A-LUFS", 0, 0);
        addLabel("quiet", tr("Live"), 0, 1);
        addLabel("quiet", tr("File"), 0, 2);
        for (int row = 0; row < kRows; ++row) {
            addLabel("quiet", names.at(row), row + 1, 0);
            for (int column = 0; column < 2; ++column) {
                cells_.at(column).at(row) = addLabel("", {}, row + 1, column + 1);
            }
        }
        setToolTip(tr("A-LUFS is loudness in LUFS, for ambisonic sound.\nLive: what has played since the "
                      "meters were reset.\nFile: all of the mix, with its "
                      "highest momentary and "
                      "short-term values.\nNeither depends on where you look, or on the volume."));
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

QDoubleSpinBox* makeTargetBox(Panel& panel, Metering& metering) {
    auto* target = named(Panel::tr("Loudness target"), new QDoubleSpinBox);
    target->setToolTip(target->accessibleName());
    target->setPrefix(Panel::tr("Target "));
    target->setButtonSymbols(QAbstractSpinBox::NoButtons);
    target->setDecimals(1);
    target->setRange(-40, -5);
    target->setKeyboardTracking(false);
    target->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    QObject::connect(target, &QDoubleSpinBox::valueChanged, &panel, [&metering](double loudness) {
        metering.change([=](MeterChoice& choice) { choice.targetLoudness = loudness; });
    });
    keepUpdated(panel, metering, &Metering::changed, [target, &metering] {
        const QSignalBlocker blocker(target);
        target->setValue(metering.choice().targetLoudness);
    });
    return target;
}

} // namespace

Panel* makeMeterPanel(MetersFeature& feature, const QList<QAction*>& options) {
    Metering& metering = feature.metering;
    auto* panel = new Panel;
    panel->addActions(options);
    panel->setContextMenuPolicy(Qt::ActionsContextMenu);
    auto* channels = named(Panel::tr("Peaks of the ambisonic channels"), new PeakBars);
    auto* outputs = named(Panel::tr("Peaks of the outputs"), new PeakBars);
    auto* table = new LoudnessTable;
    auto* column = new QVBoxLayout(panel);
    column->setContentsMargins(8, 8, 8, 8);
    column->setSpacing(4);
    const auto addBars = [column](const QString& text, PeakBars* bars) {
        QLabel* caption = plainLabel("quiet", text);
        caption->setWordWrap(false); // with wrapping, a short window scrolls instead of shrinking the bars
        column->addWidget(caption);
        column->addWidget(bars, 1);
    };
    addBars(Panel::tr("Mix channels"), channels);
    addBars(Panel::tr("Output"), outputs);
    column->addWidget(table);
    column->addWidget(rowOf(
        {makeTargetBox(*panel, metering), plainButton(Panel::tr("Reset"), [&] { metering.clearMeters(); })}));

    for (const PeakBars* bars : {channels, outputs}) {
        QObject::connect(bars, &PeakBars::clicked, &metering, &Metering::clearMeters);
    }
    QObject::connect(panel, &Panel::seen, &metering,
                     [panel, &metering](bool seen) { metering.watchMeters(panel, seen); });
    keepUpdated(*panel, metering, &Metering::metersChanged, [=, &metering, &feature] {
        const MeterReadings meters = metering.meters();
        const MeterChoice& choice = metering.choice();
        channels->showBars(channelBars(meters), choice.meterRangeDecibels);
        outputs->showBars(outputBars(meters, feature.outputNames), choice.meterRangeDecibels);
        table->showColumn(0, meters.loudness, choice.targetLoudness);
        table->showColumn(1, metering.levels() ? metering.levels()->loudness : Loudness(),
                          choice.targetLoudness);
    });
    return panel;
}

} // namespace periphon
