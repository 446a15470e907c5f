#include "app/features/mix/mix_feature.h"
#include "app/widgets/controls.h"
#include "app/widgets/number_row.h"

#include <QCheckBox>
#include <QFormLayout>

namespace periphon {
namespace {

void addRotationRows(Panel& panel, QFormLayout& form, MixFeature& feature) {
    const auto edit = [&feature](const std::function<void(Turn&)>& change) {
        feature.document.editMix(Panel::tr("the rotation"), [&](MixSettings& mix) { change(mix.turn); });
    };
    form.addRow(plainLabel(
        "quiet",
        Panel::tr("Rotates the sound against the picture. Drag a spot of the radar onto the thing that "
                  "makes its sound, or set the angles.")));
    for (const auto& [name, angle] : {std::pair{Panel::tr("Yaw (left)"), &Pose::yaw},
                                      {Panel::tr("Pitch (up)"), &Pose::pitch},
                                      {Panel::tr("Roll"), &Pose::roll}}) {
        auto* row = new NumberRow(form, name, {-180, 180, 1, 1, "°"}, [edit, angle = angle](double degrees) {
            edit([&](Turn& turn) { turn.pose.*angle = Degrees(degrees); });
        });
        keepUpdated(panel, feature.loader, &Loader::mixChanged, [row, angle = angle, &feature] {
            row->showValue((feature.document.mix().turn.pose.*angle).wrapped().value());
        });
    }
    const std::array names{Panel::tr("Front and back"), Panel::tr("Left and right"),
                           Panel::tr("Up and down")};
    for (std::size_t axis = 0; axis < names.size(); ++axis) {
        QCheckBox* box = plainCheckBox(names.at(axis), [edit, axis](bool on) {
            edit([&](Turn& turn) { turn.mirrored.at(axis) = on; });
        });
        form.addRow(axis == 0 ? Panel::tr("Mirror") : QString(), box);
        keepUpdated(panel, feature.loader, &Loader::mixChanged, [box, axis, &feature] {
            box->setChecked(feature.document.mix().turn.mirrored.at(axis));
        });
    }
    form.addRow(plainLabel(
        "quiet",
        Panel::tr("For a microphone hung upside down, mirror both left and right, and up and down.")));
    QPushButton* reset =
        plainButton(Panel::tr("Reset the rotation"), [edit] { edit([](Turn& turn) { turn = {}; }); });
    form.addRow(rowOf({reset}, 1));
    keepUpdated(panel, feature.loader, &Loader::mixChanged,
                [reset, &feature] { reset->setEnabled(feature.document.mix().turn != Turn()); });
}

} // namespace

Panel* makeRotationPanel(MixFeature& feature) {
    auto* panel = new Panel;
    auto* form = new QFormLayout(panel);
    addRotationRows(*panel, *form, feature);
    feature.addRadarRows(*panel, *form, feature.metering);
    QObject::connect(panel, &Panel::seen, &feature.metering, [&metering = feature.metering](bool isInView) {
        metering.showRadar(isInView || metering.showsRadar());
    });
    keepUpdated(*panel, feature.loader, &Loader::mixChanged, [panel, &feature] {
        panel->setEnabled(feature.loader.programme() && feature.loader.programme()->order() > 0);
    });
    return panel;
}

} // namespace periphon
