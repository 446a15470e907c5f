#include "app/paths.h"
#include "app/session/session.h"
#include "app/window/audition_parts.h"
#include "app/window/mix_panels.h"
#include "app/window/number_row.h"
#include "app/window/widgets.h"
#include "engine/media/describe.h"

#include <QFormLayout>
#include <QListWidget>

namespace periphon {
namespace {

QString textOfRender(Session& session, int index) {
    const Render& render = session.programme().value().renders().at(index);
    const QString name = QString::number(index + 1) + "   " + toText(render.file.filename()) + "\n";
    if (!render.sound) {
        return name + QString::fromStdString(render.trouble);
    }
    const double loudness = session.comparing().loudnessOf(index).value_or(NAN);
    const double trim = session.comparing().trimDecibelsOf(index);
    return name + QString::fromStdString(describe(*render.sound)) +
           (render.sound->basis.isGuess() ? Panel::tr(" (a guess)") : "") + "\n" +
           (std::isnan(loudness)   ? Panel::tr("measuring…")
            : std::isinf(loudness) ? Panel::tr("silent")
                                   : Panel::tr("%1 A-LUFS").arg(loudness, 0, 'f', 1)) +
           (trim < -0.05 ? Panel::tr(", lowered by %1 dB").arg(-trim, 0, 'f', 1) : "");
}

void addRenderRows(Panel& panel, QFormLayout& form, Session& session) {
    Comparing& comparing = session.comparing();
    auto* list = new QListWidget;
    list->setAccessibleName(Panel::tr("Renders"));
    list->setFocusPolicy(Qt::TabFocus);
    list->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    list->setSpacing(2);
    list->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    QPushButton* add = plainButton(Panel::tr("Add…"), [&] { askForRenders(*panel.window(), session); });
    QPushButton* remove =
        plainButton(Panel::tr("Remove"), [list, &comparing] { comparing.remove(list->currentRow()); });
    QCheckBox* match =
        plainCheckBox(Panel::tr("Match loudness"), [&](bool on) { comparing.setMatchesLoudness(on); });
    QLabel* hint = plainLabel(
        "quiet", Panel::tr("Add other mixes of this film, and switch between them with the number keys."));
    form.addRow(plainLabel("heading", Panel::tr("Renders")));
    form.addRow(hint);
    form.addRow(list);
    form.addRow(rowOf({match, add, remove}));
    const auto showRemove = [list, remove, &session] {
        remove->setEnabled(list->currentRow() >= 0 &&
                           session.programme().value().renders().at(list->currentRow()).place >= 0);
    };
    QObject::connect(list, &QListWidget::currentRowChanged, &panel, [showRemove, &session](int row) {
        session.chooseRender(row);
        showRemove();
    });
    panel.keepShown(comparing, &Comparing::changed, [=, &form, &session, &comparing] {
        const std::optional<Programme>& programme = session.programme();
        const int count = programme ? static_cast<int>(programme->renders().size()) : 0;
        const QSignalBlocker onlyShow(list);
        setRowCount(*list, count);
        for (int index = 0; index < count; ++index) {
            list->item(index)->setText(textOfRender(session, index));
        }
        list->setCurrentRow(count > 0 ? programme.value().chosenRender() : -1);
        list->setFixedHeight(std::min(count, 4) * (std::max(0, list->sizeHintForRow(0)) + 4) + 6);
        form.setRowVisible(list, count > 0);
        form.setRowVisible(hint, count == 0);
        add->setEnabled(comparing.canAdd());
        match->setChecked(comparing.matchesLoudness());
        showRemove();
    });
}

void addListeningRows(Panel& panel, QFormLayout& form, Listening& listening) {
    using Limits = EmphasisSettings;
    form.addRow(plainLabel("heading", Panel::tr("Listening")));
    QComboBox* solo = plainComboBox(
        {Panel::tr("Off"), Panel::tr("The field"), Panel::tr("The head-locked pair")}, [&](int index) {
            listening.emphasise([index](EmphasisSettings& emphasis) {
                emphasis.solo = static_cast<EmphasisSettings::Solo>(index);
            });
        });
    QCheckBox* dim = plainCheckBox(Panel::tr("Dim by 20 dB"), [&](bool on) { listening.setDimmed(on); });
    QCheckBox* focus = plainCheckBox(Panel::tr("Focus on the view"), [&](bool on) {
        listening.emphasise([on](EmphasisSettings& emphasis) { emphasis.isFocused = on; });
    });
    form.addRow(Panel::tr("Solo"), solo);
    form.addRow(rowOf({focus, dim}));
    auto* width = new NumberRow(
        form, Panel::tr("Width"), {Limits::kNarrowest.value(), Limits::kWidest.value(), 5, 0, "°"},
        [&](double degrees) {
            listening.emphasise([degrees](EmphasisSettings& emphasis) { emphasis.width = Degrees(degrees); });
        });
    auto* depth = new NumberRow(
        form, Panel::tr("Outside"), {-Limits::kDeepestDecibels, 0, 1, 0, " dB"}, [&](double level) {
            listening.emphasise([level](EmphasisSettings& emphasis) { emphasis.depthDecibels = -level; });
        });
    panel.keepShown(listening, &Listening::changed, [=, &listening] {
        const EmphasisSettings& emphasis = listening.emphasis();
        solo->setCurrentIndex(static_cast<int>(emphasis.solo));
        dim->setChecked(listening.isDimmed());
        focus->setChecked(emphasis.isFocused);
        width->showValue(emphasis.width.value());
        depth->showValue(-emphasis.depthDecibels);
        width->setEnabled(emphasis.isFocused);
        depth->setEnabled(emphasis.isFocused);
    });
}

} // namespace

Panel* makeAuditionPanel(Session& session, Settings& settings) {
    auto* panel = new Panel;
    auto* form = new QFormLayout(panel);
    addRenderRows(*panel, *form, session);
    addListeningRows(*panel, *form, session.listening());
    addDawRows(*panel, *form, session, settings);
    return panel;
}

} // namespace periphon
