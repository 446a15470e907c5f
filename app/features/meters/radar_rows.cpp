#include "app/features/meters/meters_feature.h"
#include "app/widgets/actions.h"
#include "app/widgets/controls.h"
#include "app/widgets/number_row.h"
#include "video/picture/heat_colours.h"

namespace periphon {
namespace {

QLabel* colourScale() {
    constexpr int kSteps = 64;
    QImage scale(kSteps, 1, QImage::Format_RGB32);
    for (int step = 0; step < kSteps; ++step) {
        scale.setPixelColor(step, 0, heatColour(step / (kSteps - 1.0)));
    }
    auto* label = new QLabel;
    label->setPixmap(QPixmap::fromImage(scale));
    label->setScaledContents(true);
    label->setFixedHeight(8);
    return label;
}

} // namespace

void addRadarRows(Panel& panel, QFormLayout& form, Metering& metering) {
    const std::array bands{FrequencyBand(), FrequencyBand{0, 300}, FrequencyBand{300, 4000},
                           FrequencyBand{4000}};
    form.addRow(plainLabel("heading", Panel::tr("Radar")));
    auto* shown = plainCheckBox(Panel::tr("Show the radar"), [&](bool on) { metering.showRadar(on); });
    form.addRow(shown);
    auto* opacity = new NumberRow(form, Panel::tr("Opacity"), {10, 100, 5, 0, " %"}, [&](double percent) {
        metering.change([&](MeterChoice& choice) { choice.radarOpacity = percent / 100; });
    });
    auto* range = new NumberRow(form, Panel::tr("Range"), {6, 60, 3, 0, " dB"}, [&](double decibels) {
        metering.change([&](MeterChoice& choice) { choice.radarRangeDecibels = decibels; });
    });
    QComboBox* band =
        plainComboBox({Panel::tr("All"), Panel::tr("Bass: below 300 Hz"),
                       Panel::tr("Voices: 300 Hz to 4 kHz"), Panel::tr("Treble: above 4 kHz")},
                      [&metering, bands](int index) {
                          metering.change([&](MeterChoice& choice) { choice.radarBand = bands.at(index); });
                      });
    form.addRow(Panel::tr("Band"), band);
    QLabel* foot = plainLabel("quiet");
    foot->setWordWrap(false);
    form.addRow(rowOf({foot, colourScale(), plainLabel("quiet", Panel::tr("loudest"))}, 1));
    keepUpdated(panel, metering, &Metering::changed, [=, &metering] {
        const MeterChoice& choice = metering.choice();
        shown->setChecked(metering.showsRadar());
        opacity->showValue(100 * choice.radarOpacity);
        range->showValue(choice.radarRangeDecibels);
        band->setCurrentIndex(static_cast<int>(std::ranges::find(bands, choice.radarBand) - bands.begin()));
        foot->setText(Panel::tr("−%1 dB").arg(choice.radarRangeDecibels));
    });
}

} // namespace periphon
