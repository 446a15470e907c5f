#include "app/features/stems/format_choices.h"
#include "app/features/stems/stem_look.h"
#include "app/features/stems/stems_feature.h"
#include "app/widgets/controls.h"
#include "app/widgets/form_rows.h"
#include "app/widgets/number_row.h"
#include "app/widgets/time_box.h"

#include <QFormLayout>
#include <QListWidget>

namespace periphon {
namespace {

class StemPanel final : public Panel {
public:
    StemPanel(const Shell& shell, StemsFeature& feature) : feature_(feature), editor_(feature.editor) {
        QWidget* buttons = rowOf({buttonFor(shell.offeredAction("add-stem"), tr("Add a stem…")),
                                  buttonFor(shell.offeredAction("add-bed"), tr("Add a bed…"))},
                                 2);
        columnIn(*this, {hint_, list_, buttons, details_})->addStretch();
        form_->setContentsMargins({});
        form_->setVerticalSpacing(4);
        makeList();
        addNameRows();
        addPlaceRows();
        connect(&feature.loader, &Loader::mixChanged, this, &StemPanel::showAll);
        connect(&editor_, &StemEditor::changed, this, &StemPanel::showAll);
        connect(&feature.soloing, &Soloing::changed, this, &StemPanel::showAll);
        connect(&feature.playhead, &Playhead::ticked, this, [this] {
            if (isVisible() &&
                std::abs(seconds() - shownSeconds_) > (feature_.playhead.isPlaying() ? 0.1 : 0)) {
                showChosen();
            }
        });
        showAll();
    }

private:
    double seconds() const { return feature_.playhead.keySeconds(); }

    void makeList() {
        list_->setAccessibleName(tr("Stems"));
        list_->setToolTip(tr("The tick shows or hides its puck."));
        list_->setIconSize({14, 14});
        list_->setFocusPolicy(Qt::TabFocus);
        connect(list_, &QListWidget::currentRowChanged, this, [this](int row) {
            if (row >= 0) {
                editor_.choose(feature_.document.mix().stems.at(row).sound.id);
            }
        });
        connect(list_, &QListWidget::itemChanged, this, [this](QListWidgetItem* item) {
            feature_.document.editMix(tr("showing a puck"), [&](MixSettings& mix) {
                mix.stems.at(list_->row(item)).isHidden = item->checkState() == Qt::Unchecked;
            });
        });
    }

    QCheckBox* switchFor(const QString& text, const QString& what,
                         const std::function<bool&(Stem&)>& partOf) {
        QCheckBox* box = plainCheckBox(
            text, [=, this](bool on) { editor_.edit(what, [&](Stem& stem) { partOf(stem) = on; }); });
        shows_.emplace_back([box, partOf](Stem stem) { box->setChecked(partOf(stem)); });
        return box;
    }

    void addNameRows() {
        QLineEdit* name = panelLineEdit(tr("Name"));
        name->setMaxLength(200);
        connect(name, &QLineEdit::textEdited, this, [this](const QString& text) {
            editor_.edit(tr("renaming"), [&](Stem& stem) { stem.name = text.toStdString(); });
        });
        QComboBox* colour = plainComboBox({}, [this](int index) {
            editor_.edit(tr("the colour of %1"), [&](Stem& stem) { stem.colour = index; });
        });
        colour->setAccessibleName(tr("Colour"));
        for (int index = 0; index < std::ssize(kColourKeys); ++index) {
            colour->addItem(swatchOf(index), colourName(index));
        }
        form_->addRow(tr("Name"), name);
        form_->addRow(tr("Colour"), colour);
        QCheckBox* locked = switchFor(tr("Head-locked"), tr("locking %1 to the head"),
                                      [](Stem& stem) -> bool& { return stem.sound.isHeadLocked; });
        QCheckBox* solo =
            plainCheckBox(tr("Solo"), [this](bool on) { feature_.soloing.setSoloed(*editor_.chosen(), on); });
        solo->setToolTip(
            tr("Only for listening: an export holds the whole mix. Mute leaves a stem out of it."));
        form_->addRow(
            rowOf({switchFor(tr("Mute"), tr("muting %1"), [](Stem& stem) -> bool& { return stem.isMuted; }),
                   solo, locked},
                  3));

        auto* format = new FormatChoices([this](const SoundChoice& choice) {
            editor_.edit(tr("the format of %1"), [&](Stem& stem) {
                stem.sound.choice = {choice.interpretation, stem.sound.choice.tracks,
                                     stem.sound.choice.channelOrder, choice.yieldsToTag};
            });
        });
        form_->addRow(tr("Format"), format);
        auto* start = named(tr("Start"), new TimeBox(TimeBox::Meaning::Position,
                                                     [this] { return feature_.playhead.timebase(); }));
        start->setRange(-kLatestSeconds, kLatestSeconds);
        connect(start, &QDoubleSpinBox::valueChanged, &editor_, &StemEditor::setStart);
        form_->addRow(tr("Start"), rowOf({start, plainButton(tr("Here"), [this] {
                                              editor_.setStart(feature_.playhead.frameSeconds());
                                          })}));

        shows_.emplace_back([=, this](const Stem& stem) {
            const Layer* layer = feature_.loader.programme().value().layerOf(stem.sound.id);
            if (name->text() != stem.name.c_str()) {
                name->setText(stem.name.c_str());
            }
            colour->setCurrentIndex(stem.colour);
            solo->setChecked(feature_.soloing.isSoloed(stem));
            locked->setVisible(!stem.sound.isBed);
            showRow(*form_, format, stem.sound.isBed && layer != nullptr);
            if (stem.sound.isBed && layer != nullptr) {
                format->showSound(layer->sound);
            }
            if (const QSignalBlocker blocker(start);
                std::abs(start->value() - stem.sound.startSeconds) > 1e-8) {
                start->setValue(stem.sound.startSeconds);
            }
        });
    }

    void addPlaceRows() {
        for (const auto& [name, angle, most] : {std::tuple{tr("Azimuth"), &Direction::azimuth, 180.0},
                                                {tr("Elevation"), &Direction::elevation, 90.0}}) {
            auto* row =
                new NumberRow(*form_, name, {-most, most, 1, 1, "°"}, [this, angle = angle](double degrees) {
                    Direction direction = editor_.chosen()->direction.at(seconds());
                    direction.*angle = Degrees(degrees);
                    editor_.move(direction);
                });
            addGestures(*row);
            shows_.emplace_back([this, row, name = name, angle = angle](const Stem& stem) {
                showName(*row, name, !stem.direction.keys.empty());
                showRow(*form_, row, !stem.sound.isBed && !stem.sound.isHeadLocked);
                row->showValue((stem.direction.at(seconds()).*angle).wrapped().value());
            });
        }
        for (const FaderRange& range : kFaders) {
            const FaderLook look = lookOf(range.fader);
            auto* row =
                new NumberRow(*form_, look.name,
                              {look.factor * range.lowest, look.factor * range.highest,
                               look.decimals > 0 ? 0.25 : 1, look.decimals, look.unit},
                              [=, this](double value) { editor_.set(range.fader, value / look.factor); });
            addGestures(*row);
            shows_.emplace_back([=, this](const Stem& stem) {
                showRow(*form_, row,
                        std::ranges::count(fadersOf(stem, editor_.channelsOf(stem), feature_.document.mix()),
                                           range.fader) > 0);
                showName(*row, look.name, !stem.lane(range.fader).keys.empty());
                row->showValue(look.factor * stem.lane(range.fader).at(seconds()));
            });
        }
        QPushButton* addReverb = plainButton(tr("Add a reverb"), [this] { editor_.chooseRoom({"studio"}); });
        addReverb->setToolTip(tr("Puts the stems in a studio. The Reverb panel has other rooms."));
        form_->addRow(tr("Reverb"), addReverb);
        shows_.emplace_back([=, this](const Stem& stem) {
            showRow(*form_, addReverb,
                    feature_.document.mix().room.choice.isNone() && !stem.sound.isBed &&
                        !stem.sound.isHeadLocked);
        });
        QComboBox* keying =
            plainComboBox({tr("Edit keyframes"), tr("Write"), tr("Move the whole path")},
                          [this](int index) { editor_.setKeying(static_cast<StemEditor::Keying>(index)); });
        keying->setToolTip(
            tr("A control changes the whole stem, unless it has keyframes (◆) or you choose Write."));
        form_->addRow(tr("Automation"), keying);
        shows_.emplace_back(
            [=, this](const Stem& /*stem*/) { keying->setCurrentIndex(static_cast<int>(editor_.keying())); });
        form_->addRow(rowOf({plainButton(tr("Remove the stem"), [this] { editor_.remove(); })}, 1));
    }

    void showName(NumberRow& row, const QString& name, bool hasKeys) {
        static_cast<QLabel*>(form_->labelForField(&row))->setText(hasKeys ? name + " ◆" : name);
    }

    void addGestures(NumberRow& row) {
        row.onGesture([this](bool isHeld) { isHeld ? editor_.beginGesture() : editor_.endGesture(); });
    }

    void showAll() {
        const std::vector<Stem>& stems = feature_.document.mix().stems;
        hint_->setHidden(!stems.empty());
        list_->setHidden(stems.empty());
        list_->setFixedHeight(static_cast<int>(std::clamp<std::size_t>(stems.size(), 2, 5)) *
                                  (fontMetrics().height() + 10) +
                              4);
        const QSignalBlocker blocker(list_);
        setRowCount(*list_, static_cast<int>(stems.size()));
        for (int row = 0; row < std::ssize(stems); ++row) {
            const Stem& stem = stems[row];
            QListWidgetItem* item = list_->item(row);
            const bool isMissing = !feature_.loader.isOpening() &&
                                   feature_.loader.programme().value().layerOf(stem.sound.id) == nullptr;
            item->setText(stem.name.c_str() + (isMissing          ? tr(" (missing)")
                                               : stem.sound.isBed ? tr(" (bed)")
                                                                  : QString()));
            item->setForeground(feature_.soloing.isHeard(stem) ? palette().text()
                                                               : palette().placeholderText());
            item->setCheckState(stem.isHidden ? Qt::Unchecked : Qt::Checked);
            if (item->data(Qt::UserRole) != stem.colour) {
                item->setData(Qt::UserRole, stem.colour);
                item->setIcon(swatchOf(stem.colour));
            }
            if (&stem == editor_.chosen()) {
                list_->setCurrentRow(row);
            }
        }
        showChosen();
    }

    void showChosen() {
        shownSeconds_ = seconds();
        details_->setVisible(editor_.chosen() != nullptr);
        for (const auto& show : shows_) {
            if (const Stem* stem = editor_.chosen()) {
                show(*stem);
            }
        }
    }

    StemsFeature& feature_;
    StemEditor& editor_;
    QLabel* hint_ = plainLabel("quiet", tr("Drop a mono or stereo sound on the picture, and it plays from "
                                           "that place. A bed is an ambisonic recording under the mix."));
    QListWidget* list_ = new QListWidget;
    QWidget* details_ = new QWidget;
    QFormLayout* form_ = new QFormLayout(details_);
    std::vector<std::function<void(const Stem&)>> shows_;
    double shownSeconds_ = 0;
};

} // namespace

Panel* makeStemPanel(const Shell& shell, StemsFeature& feature) {
    return new StemPanel(shell, feature);
}

} // namespace periphon
