#include "app/features/monitor/monitor_feature.h"
#include "app/widgets/actions.h"
#include "app/widgets/controls.h"
#include "app/widgets/number_row.h"

namespace periphon {

void addEmphasisRows(Panel& panel, QFormLayout& form, OutputControl& output) {
    using Limits = EmphasisSettings;
    form.addRow(plainLabel("heading", Panel::tr("Solo and focus")));
    QComboBox* solo = plainComboBox(
        {Panel::tr("Off"), Panel::tr("The field"), Panel::tr("The head-locked pair")}, [&](int index) {
            output.emphasise([index](EmphasisSettings& emphasis) {
                emphasis.solo = static_cast<EmphasisSettings::Solo>(index);
            });
        });
    QCheckBox* dim = plainCheckBox(Panel::tr("Dim by 20 dB"), [&](bool on) { output.setDimmed(on); });
    QCheckBox* focus = plainCheckBox(Panel::tr("Focus on the view"), [&](bool on) {
        output.emphasise([on](EmphasisSettings& emphasis) { emphasis.isFocused = on; });
    });
    form.addRow(Panel::tr("Solo"), solo);
    form.addRow(rowOf({focus, dim}));
    auto* width = new NumberRow(
        form, Panel::tr("Width"), {Limits::kNarrowest.value(), Limits::kWidest.value(), 5, 0, "°"},
        [&](double degrees) {
            output.emphasise([degrees](EmphasisSettings& emphasis) { emphasis.width = Degrees(degrees); });
        });
    auto* depth = new NumberRow(
        form, Panel::tr("Outside"), {-Limits::kDeepestDecibels, 0, 1, 0, " dB"}, [&](double level) {
            output.emphasise([level](EmphasisSettings& emphasis) { emphasis.depthDecibels = -level; });
        });
    keepUpdated(panel, output, &OutputControl::changed, [=, &output] {
        const EmphasisSettings& emphasis = output.emphasis();
        solo->setCurrentIndex(static_cast<int>(emphasis.solo));
        dim->setChecked(output.isDimmed());
        focus->setChecked(emphasis.isFocused);
        width->showValue(emphasis.width.value());
        depth->showValue(-emphasis.depthDecibels);
        width->setEnabled(emphasis.isFocused);
        depth->setEnabled(emphasis.isFocused);
    });
}

void addEmphasisControls(Shell& shell, OutputControl& output) {
    using Solo = EmphasisSettings::Solo;
    QMenu& menu = shell.menu(Shell::Menu::Sound);
    menu.addSeparator();
    const auto addSolo = [&](const QString& text, const QKeySequence& key, Solo solo) {
        return addSwitch(menu, text, {key}, [&output, solo](bool on) {
            output.emphasise([&](EmphasisSettings& emphasis) { emphasis.solo = on ? solo : Solo::None; });
        });
    };
    QAction* field = addSolo(QObject::tr("Solo the &ambisonic field"), Qt::Key_U, Solo::Field);
    QAction* pair =
        addSolo(QObject::tr("Solo the head-loc&ked pair"), Qt::SHIFT | Qt::Key_U, Solo::HeadLocked);
    QAction* dim = addSwitch(menu, QObject::tr("Dim by 20 dB"), {Qt::CTRL | Qt::Key_M},
                             [&](bool on) { output.setDimmed(on); });
    QAction* focus =
        addSwitch(menu, QObject::tr("Fo&cus on the view"), {Qt::SHIFT | Qt::Key_F}, [&](bool on) {
            output.emphasise([on](EmphasisSettings& emphasis) { emphasis.isFocused = on; });
        });
    QObject::connect(&output, &OutputControl::changed, &menu, [=, &output] {
        field->setChecked(output.emphasis().solo == Solo::Field);
        pair->setChecked(output.emphasis().solo == Solo::HeadLocked);
        dim->setChecked(output.isDimmed());
        focus->setChecked(output.emphasis().isFocused);
    });
}

} // namespace periphon
