#include "app/features/audition/audition_feature.h"
#include "app/widgets/controls.h"
#include "app/widgets/form_rows.h"
#include "engine/formats/info/describe.h"

#include <QFormLayout>
#include <QListWidget>

namespace periphon {
namespace {

QString textOfRender(AuditionFeature& feature, int index) {
    const Programme& programme = feature.loader.programme().value();
    const ComparedRender& render = programme.renders().at(index);
    const QString name = QString::number(index + 1) + "   " + nameOfMix(programme, index) +
                         (index == programme.usedRender() ? Panel::tr(" (in use)") : "") + "\n";
    if (!render.isPlayable()) {
        return name + QString::fromStdString(render.trouble);
    }
    const double loudness = feature.comparing.loudnessOf(index).value_or(NAN);
    const double trim = feature.comparing.trimDecibelsOf(index);
    const std::optional<SoundInfo>& sound = render.found.sound;
    QStringList facts{sound ? QString::fromStdString(describe(*sound)) +
                                  (sound->basis.isGuess() ? Panel::tr(" (a guess)") : "")
                            : "",
                      index == 0 ? describe(MixSettings{.turn = programme.project().mix.turn,
                                                        .stems = programme.project().mix.stems,
                                                        .room = programme.project().mix.room})
                                 : ""};
    facts.removeAll(QString());
    return name + facts.join(", ") + "\n" +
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
    QPushButton* use = plainButton(Panel::tr("Use this mix"), [&feature] { feature.loader.useHeardMix(); });
    use->setToolTip(Panel::tr("Exports, commands and shows then take this mix. It is saved in the project."));
    QCheckBox* match = plainCheckBox(Panel::tr("Match loudness"), [&](bool on) {
        comparing.setMatchesLoudness(on);
        feature.settings.store(AuditionFeature::kMatchLoudnessKey, on);
    });
    QLabel* hint = plainLabel(
        "quiet",
        Panel::tr(
            "Add finished mixes (renders) of this film. Click one, or press its number, to hear "
            "it. Rotation, stems and reverb belong to mix 1. The mix in use is the one that is exported."));
    form.addRow(hint);
    form.addRow(list);
    form.addRow(use);
    form.addRow(rowOf({add, remove}, 2));
    form.addRow(match);
    match->setToolTip(
        Panel::tr("Lowers the louder mixes to the quietest. That changes neither the meters nor an export."));
    const auto showRemove = [list, remove, &feature] {
        remove->setEnabled(list->currentRow() >= 0 &&
                           feature.loader.programme().value().renders().at(list->currentRow()).place >= 0);
    };
    QObject::connect(list, &QListWidget::currentRowChanged, &panel, [showRemove, &feature](int row) {
        feature.loader.hearMix(row);
        showRemove();
    });
    keepUpdated(panel, comparing, &Comparing::changed, [=, &form, &feature, &comparing] {
        const std::optional<Programme>& programme = feature.loader.programme();
        const int count = programme ? static_cast<int>(programme->renders().size()) : 0;
        const QSignalBlocker blocker(list);
        setRowCount(*list, count);
        for (int index = 0; index < count; ++index) {
            list->item(index)->setText(textOfRender(feature, index));
        }
        list->setCurrentRow(count > 0 ? feature.loader.heard().value().index() : -1);
        list->setFixedHeight(std::min(count, 5) * (std::max(0, list->sizeHintForRow(0)) + 4) + 6);
        showRow(form, list, count > 0);
        showRow(form, match, count > 0);
        showRow(form, use, count > 1);
        use->setEnabled(feature.loader.isHearingAnotherMix());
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
