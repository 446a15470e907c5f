#include "app/features/monitor/monitor_feature.h"
#include "app/features/monitor/response_plot.h"
#include "app/features/monitor/speaker_map.h"
#include "app/features/monitor/speaker_table.h"
#include "app/widgets/controls.h"
#include "app/widgets/form_rows.h"
#include "engine/formats/info/describe.h"

#include <QSpinBox>

namespace periphon {
namespace {

/// Looks like a combo box, and opens one of the Sound menu's submenus.
QToolButton* chooserFor(QMenu* menu) {
    QToolButton* button = named(menu->menuAction()->iconText(), new QToolButton);
    button->setObjectName("chooser");
    button->setText(button->accessibleName());
    button->setMenu(menu);
    button->setPopupMode(QToolButton::InstantPopup);
    button->setFocusPolicy(Qt::TabFocus);
    button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    return button;
}

QWidget* makeHeadphonePage(Panel& panel, Decoding& decoding, const DecoderMenus& menus) {
    auto* plot = new ResponsePlot;
    QComboBox* direction = named(
        Panel::tr("Direction of the plotted response"),
        plainComboBox({Panel::tr("Response to sound from the left"),
                       Panel::tr("Response to sound from the front"),
                       Panel::tr("Response to sound from behind"), Panel::tr("Response to sound from above")},
                      [plot](int index) { plot->showDirection(index); }));
    auto* page = new QWidget;
    columnIn(*page, {rowOf({chooserFor(menus.hrtf), chooserFor(menus.headphoneEq)}), chooserFor(menus.room),
                     plot, direction})
        ->setContentsMargins({});
    keepUpdated(panel, decoding, &Decoding::changed, [plot, &decoding] {
        const std::optional<DecoderInfo>& decoder = decoding.decoderInfo();
        plot->showHead(decoder ? decoder->head : nullptr);
    });
    return page;
}

QWidget* makeSpeakerPage(Panel& panel, MonitorFeature& feature) {
    Decoding& decoding = feature.decoding;
    auto* page = new QWidget;
    QVBoxLayout* column =
        columnIn(*page, {new SpeakerMap(decoding), new SpeakerTable(decoding, feature.output)});
    column->setContentsMargins({});
    QCheckBox* noise =
        plainCheckBox(Panel::tr("Test noise"), [&feature](bool on) { feature.setTestNoise(on); });
    QCheckBox* align = plainCheckBox(Panel::tr("Align distances"), [&](bool on) {
        decoding.tune([on](RoomTuning& tuning) { tuning.alignsDistances = on; });
    });
    align->setToolTip(
        Panel::tr("Delays and lowers the nearer speakers, until all seem as far away as the farthest."));
    auto* crossover = named(Panel::tr("Crossover"), new QSpinBox);
    crossover->setPrefix(Panel::tr("Subwoofer below "));
    crossover->setSuffix(Panel::tr(" Hz"));
    crossover->setSpecialValueText(Panel::tr("Subwoofer off"));
    crossover->setRange(0, static_cast<int>(RoomTuning::kHighestCrossoverHertz));
    crossover->setSingleStep(10);
    crossover->setKeyboardTracking(false);
    QObject::connect(crossover, &QSpinBox::valueChanged, page, [&](int hertz) {
        decoding.tune([hertz](RoomTuning& tuning) { tuning.crossoverHertz = hertz; });
    });
    QCheckBox* onHeadphones = plainCheckBox(Panel::tr("Virtual speakers, on headphones"), [&](bool on) {
        decoding.setVirtualSpeakers(on ? Decoding::Virtual::Chosen : Decoding::Virtual::No);
    });
    column->addWidget(onHeadphones);
    column->addWidget(rowOf({noise, align}));
    column->addWidget(rowOf({crossover, plainButton(Panel::tr("Reset"), [&] {
                                 decoding.change([](DecoderChoice& choice) { choice.tuning.reset(); });
                             })}));
    keepUpdated(panel, decoding, &Decoding::changed, [=, &decoding] {
        const std::optional<DecoderInfo>& decoder = decoding.decoderInfo();
        const QSignalBlocker blocker(crossover);
        noise->setChecked(decoding.decoderChoice().testNoise);
        onHeadphones->setChecked(decoding.decoderChoice().hasVirtualSpeakers());
        align->setEnabled(!onHeadphones->isChecked());
        align->setChecked(decoding.tuning().alignsDistances);
        crossover->setValue(static_cast<int>(decoding.tuning().crossoverHertz));
        crossover->setEnabled(decoder && decoder->rig &&
                              std::ranges::any_of(decoder->rig->speakers, &Speaker::isSubwoofer));
    });
    return page;
}

} // namespace

Panel* makeMonitorPanel(MonitorFeature& feature, const DecoderMenus& menus) {
    Decoding& decoding = feature.decoding;
    auto* panel = new Panel;
    auto* form = new QFormLayout(panel);
    QLabel* title = plainLabel();
    form->addRow(title);
    form->addRow(rowOf({chooserFor(menus.output), chooserFor(menus.order)}));
    QCheckBox* sharpen = plainCheckBox(Panel::tr("Sharpen 1st and 2nd order"),
                                       [action = menus.sharpen](bool /*on*/) { action->trigger(); });
    sharpen->setToolTip(Panel::tr("Finds the plane waves in the sound, and plays them at a high order. It is "
                                  "only a way of listening."));
    form->addRow(sharpen);
    QWidget* headphones = makeHeadphonePage(*panel, decoding, menus);
    QWidget* speakers = makeSpeakerPage(*panel, feature);
    form->addRow(headphones);
    form->addRow(speakers);
    addEmphasisRows(*panel, *form, feature.output);
    decoding.prepare();
    keepUpdated(*panel, decoding, &Decoding::changed, [=, &decoding] {
        const std::optional<DecoderInfo>& decoder = decoding.decoderInfo();
        const QString order = decoder && decoder->order > 0
                                  ? Panel::tr(", at %1 order").arg(ordinal(decoder->order).c_str())
                                  : "";
        title->setText(decoder ? Panel::tr("To %1%2").arg(decoder->name.c_str(), order)
                               : Panel::tr("Designing…"));
        sharpen->setChecked(decoding.decoderChoice().sharpens);
        showRow(*form, speakers, decoder && decoder->rig);
        showRow(*form, headphones, !decoder || !decoder->rig);
    });
    return panel;
}

} // namespace periphon
