#include "app/session/session.h"
#include "app/window/mix_panels.h"
#include "app/window/number_row.h"
#include "app/window/widgets.h"
#include "video/heat_colours.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QPainter>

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

void addRadarRows(Panel& panel, QFormLayout& form, Metering& metering) {
    const std::array bands{FrequencyBand(), FrequencyBand{0, 300}, FrequencyBand{300, 4000},
                           FrequencyBand{4000}};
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
    panel.keepShown(metering, &Metering::changed, [=, &metering] {
        const MeterChoice& choice = metering.choice();
        shown->setChecked(metering.showsRadar());
        opacity->showValue(100 * choice.radarOpacity);
        range->showValue(choice.radarRangeDecibels);
        band->setCurrentIndex(static_cast<int>(std::ranges::find(bands, choice.radarBand) - bands.begin()));
        foot->setText(Panel::tr("−%1 dB").arg(choice.radarRangeDecibels));
    });
}

void addTurnerRows(Panel& panel, QFormLayout& form, Session& session) {
    const auto edit = [&session](const std::function<void(Turn&)>& change) {
        session.changeMix(Panel::tr("the turner"), [&](MixSettings& mix) { change(mix.turn); });
    };
    form.addRow(plainLabel("heading", Panel::tr("Turner")));
    form.addRow(plainLabel(
        "quiet",
        Panel::tr("Moves the sound against the picture. Drag a spot of the radar onto the thing that "
                  "makes its sound, or set the angles.")));
    for (const auto& [name, angle] : {std::pair{Panel::tr("Yaw (left)"), &Pose::yaw},
                                      {Panel::tr("Pitch (up)"), &Pose::pitch},
                                      {Panel::tr("Roll"), &Pose::roll}}) {
        auto* row = new NumberRow(form, name, {-180, 180, 1, 1, "°"}, [edit, angle = angle](double degrees) {
            edit([&](Turn& turn) { turn.pose.*angle = Degrees(degrees); });
        });
        panel.keepShown(session, &Session::mixChanged, [row, angle = angle, &session] {
            row->showValue((session.mix().turn.pose.*angle).wrapped().value());
        });
    }
    const std::array names{Panel::tr("Front and back"), Panel::tr("Left and right"),
                           Panel::tr("Up and down")};
    for (std::size_t axis = 0; axis < names.size(); ++axis) {
        QCheckBox* box = plainCheckBox(names.at(axis), [edit, axis](bool on) {
            edit([&](Turn& turn) { turn.mirrored.at(axis) = on; });
        });
        form.addRow(axis == 0 ? Panel::tr("Mirror") : QString(), box);
        panel.keepShown(session, &Session::mixChanged,
                        [box, axis, &session] { box->setChecked(session.mix().turn.mirrored.at(axis)); });
    }
    form.addRow(plainLabel(
        "quiet",
        Panel::tr("For a microphone hung upside down, mirror both left and right, and up and down.")));
    QPushButton* reset =
        plainButton(Panel::tr("Reset the turner"), [edit] { edit([](Turn& turn) { turn = {}; }); });
    form.addRow(rowOf({reset}, 1));
    panel.keepShown(session, &Session::mixChanged,
                    [reset, &session] { reset->setEnabled(session.mix().turn != Turn()); });
}

} // namespace

Panel* makeRadarPanel(Session& session) {
    auto* panel = new Panel;
    auto* form = new QFormLayout(panel);
    addRadarRows(*panel, *form, session.metering());
    addTurnerRows(*panel, *form, session);
    panel->keepShown(session, &Session::mixChanged, [panel, &session] {
        panel->setEnabled(session.programme() && session.programme()->order() > 0);
    });
    return panel;
}

} // namespace periphon
