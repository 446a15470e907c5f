#include "app/features/audition/audition_feature.h"
#include "app/paths.h"
#include "app/widgets/controls.h"
#include "engine/media/describe.h"

#include <QFormLayout>
#include <QListWidget>

namespace periphon {
namespace {

QString textOfRender(AuditionFeature& feature, int index) {
    const ComparedRender& render = feature.loader.programme().value().renders().at(index);
    const QString name = QString::number(index + 1) + "   " + toText(render.file.filename()) + "\n";
    if (!render.sound) {
        return name + QString::fromStdString(render.trouble);
    }
    const double loudness = feature.comparing.loudnessOf(index).value_or(NAN);
    const double trim = feature.comparing.trimDecibelsOf(index);
    return name + QString::fromStdString(describe(*render.sound)) +
           (render.sound->basis.isGuess() ? Panel::tr(" (a guess)") : "") + "\n" +
           (std::isnan(loudness)   ? Panel::tr("measuring…")
            : std::isinf(loudness) ? Panel::tr("silent")
                                   : Panel::tr("%1 A-LUFS").arg(loudness, 0, 'f', 1)) +
           (trim < -0.05 ? Panel::tr(", lowered by %1 dB").arg(-trim, 0, 'f', 1) : "");
}

void addRenderRows(Panel& panel, QFormLayout& form, AuditionFeature& feature) {
    Comparing& comparing = feature.comparing;
    auto* list = new QListWidget;
    list->setAccessibleName(Panel::tr("Mixes"));
    list->setFocusPolicy(Qt::TabFocus);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->setSpacing(2);
    list->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    QPushButton* add = plainButton(Panel::tr("Add a mix…"), [&] { askForRenders(*panel.window(), feature); });
    QPushButton* remove =
        plainButton(Panel::tr("Remove"), [list, &comparing] { comparing.remove(list->currentRow()); });
    QCheckBox* match =
        plainCheckBox(Panel::tr("Match loudness"), [&](bool on) { comparing.setMatchesLoudness(on); });
    QLabel* hint = plainLabel(
        "quiet", Panel::tr("Add other mixes (renders) of this film. Click one, or press its number, to hear "
                           "it. The one that you hear is the one that is exported. Loudness here is of the "
                           "files themselves."));
    form.addRow(hint);
    form.addRow(list);
    form.addRow(rowOf({add, remove}, 2));
    form.addRow(match);
    match->setToolTip(Panel::tr(
        "Lowers the louder mixes to the quietest. The live meters follow that; an export does not."));
    const auto showRemove = [list, remove, &feature] {
        remove->setEnabled(list->currentRow() >= 0 &&
                           feature.loader.programme().value().renders().at(list->currentRow()).place >= 0);
    };
    QObject::connect(list, &QListWidget::currentRowChanged, &panel, [showRemove, &feature](int row) {
        feature.loader.chooseRender(row);
        showRemove();
    });
    panel.keepShown(comparing, &Comparing::changed, [=, &form, &feature, &comparing] {
        const std::optional<Programme>& programme = feature.loader.programme();
        const int count = programme ? static_cast<int>(programme->renders().size()) : 0;
        const QSignalBlocker onlyShow(list);
        setRowCount(*list, count);
        for (int index = 0; index < count; ++index) {
            list->item(index)->setText(textOfRender(feature, index));
        }
        list->setCurrentRow(count > 0 ? programme.value().chosenRender() : -1);
        list->setFixedHeight(std::min(count, 5) * (std::max(0, list->sizeHintForRow(0)) + 4) + 6);
        form.setRowVisible(list, count > 0);
        form.setRowVisible(match, count > 0);
        remove->setVisible(count > 0);
        add->setEnabled(comparing.canAdd());
        match->setChecked(comparing.matchesLoudness());
        showRemove();
    });
}

} // namespace

Panel* makeComparePanel(AuditionFeature& feature) {
    auto* panel = new Panel;
    auto* form = new QFormLayout(panel);
    addRenderRows(*panel, *form, feature);
    return panel;
}

} // namespace periphon
