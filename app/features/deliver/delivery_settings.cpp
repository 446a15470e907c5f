// The settings of one row of the Deliver panel.
#include "app/features/deliver/delivery_card.h"
#include "app/paths.h"
#include "app/widgets/controls.h"
#include "app/widgets/file_dialog.h"

#include <QDoubleSpinBox>

namespace periphon {
namespace {

class DeliverySettings final : public QWidget {
public:
    DeliverySettings(DeliveryRows& rows, int index) : rows_(rows), index_(index) {
        using Kind = Deliverable::Kind;
        form_->setContentsMargins(0, 4, 0, 0);
        const Deliverable start = row();
        if (start.isField()) {
            addChoices(tr("Format"), &Deliverable::format,
                       {{OutputFormat::Ambix, tr("ambiX")},
                        {OutputFormat::N3d, tr("N3D")},
                        {OutputFormat::Fuma, tr("FuMa (.amb)")},
                        {OutputFormat::FumaHorizontal, tr("Horizontal FuMa (.amb)")},
                        {OutputFormat::Tbe, tr("Facebook TBE")}});
        } else if (start.kind == Kind::Binaural) {
            addNames(tr("HRTF"), {{"", tr("Automatic")}, {"youtube", tr("YouTube")}, {"kemar", tr("KEMAR")}},
                     tr("SOFA HRTFs (*.sofa)"));
        } else if (start.kind == Kind::Speakers) {
            Choices<std::string> layouts;
            for (const std::string& name : builtInRigNames()) {
                layouts.emplace_back(name == kUsualLayout ? "" : name, name.c_str());
            }
            addNames(tr("Layout"), layouts,
                     tr("Layouts and presets (*.txt *.csv *.json *.ambdec *.config *.wav)"));
        } else if (start.kind == Kind::Eclipsa) {
            addChoices(tr("Codec"), &Deliverable::iamfCoding,
                       {{SoundCoding::Opus, tr("Opus")}, {SoundCoding::Pcm, tr("PCM")}});
        } else if (start.kind != Kind::Facebook) {
            addChoices(
                tr("File"), &Deliverable::wrapping,
                {{ContainerType::Mov, tr("MOV, with no loss")}, {ContainerType::Mp4, tr("MP4, smaller")}});
        }
        addOrders(start.platform() ? highestOrderOn(start.platform().value()) : kMaxOrder);
        if (!start.platform()) {
            addChoices(
                tr("Samples"), &Deliverable::depth,
                {{WavDepth::Fixed24, tr("24 bits, with dither")}, {WavDepth::Float32, tr("32-bit float")}});
        }
        if (start.platform() || start.isField()) {
            Choices<HeadLockedPlace> places{{HeadLockedPlace::Inside, tr("In the same file")},
                                            {HeadLockedPlace::LeftOut, tr("Left out")}};
            if (start.isField()) {
                places.insert(places.begin() + 1, {HeadLockedPlace::OwnFile, tr("In a file of its own")});
            }
            addChoices(tr("Head-locked"), &Deliverable::headLocked, places);
        }
        addTarget(start.platform() || start.isField() ? tr(" A-LUFS") : tr(" LUFS"));
        addCopyButtons();
    }

private:
    template <typename Value>
    using Choices = std::vector<std::pair<Value, QString>>;

    const Deliverable& row() const { return rows_.rows().at(index_).plan.row; }
    void edit(const std::function<void(Deliverable&)>& change) { rows_.edit(index_, change); }

    /// The panel deletes the cards of rows that have moved, and that may come after this call.
    void follow(const std::function<void()>& update) {
        keepUpdated(*this, rows_, &DeliveryRows::changed, [this, update] {
            if (index_ < std::ssize(rows_.rows())) {
                update();
            }
        });
    }

    template <typename Value>
    void addChoices(const QString& label, Value Deliverable::*member, const Choices<Value>& choices) {
        QComboBox* box =
            named(label, plainComboBox({}, [=, this](int place) {
                      edit([&](Deliverable& changed) { changed.*member = choices.at(place).first; });
                  }));
        for (const auto& [value, text] : choices) {
            box->addItem(text);
        }
        form_->addRow(label, box);
        follow([=, this] {
            const auto chosen = std::ranges::find(choices, row().*member, &Choices<Value>::value_type::first);
            box->setCurrentIndex(static_cast<int>(chosen - choices.begin()));
        });
    }

    void addOrders(int highest) {
        Choices<std::optional<int>> orders{{std::nullopt, tr("As high as it goes")}};
        for (int order = 1; order <= highest; ++order) {
            orders.emplace_back(order, ordinal(order).c_str());
        }
        if (highest > 1) {
            addChoices(tr("Order"), &Deliverable::order, orders);
        }
    }

    /// The built-in names, and after them a file.
    void addNames(const QString& label, const Choices<std::string>& names, const QString& filter) {
        const auto count = static_cast<int>(names.size());
        QComboBox* box =
            named(label, plainComboBox({}, [=, this](int place) {
                      const auto choose = [&rows = rows_, index = index_](const std::string& name,
                                                                          const std::filesystem::path& file) {
                          rows.edit(index, [&](Deliverable& changed) {
                              changed.name = name;
                              changed.file = file;
                          });
                      };
                      if (place < count) {
                          choose(names[place].first, {});
                          return;
                      }
                      askForFile(*this, label, filter, row().file,
                                 [choose](const std::filesystem::path& file) { choose({}, file); });
                      emit rows_.changed(); // the box shows the old choice until a file is chosen
                  }));
        for (const auto& [name, text] : names) {
            box->addItem(text);
        }
        box->addItem(QString());
        form_->addRow(label, box);
        follow([=, this] {
            const auto chosen =
                std::ranges::find(names, row().name, &Choices<std::string>::value_type::first);
            box->setItemText(count, row().file.empty() ? tr("A file…") : toText(row().file.filename()) + "…");
            box->setCurrentIndex(!row().file.empty()     ? count
                                 : chosen != names.end() ? static_cast<int>(chosen - names.begin())
                                                         : -1);
        });
    }

    void addTarget(const QString& unit) {
        auto* level = named(tr("Loudness target"), new QDoubleSpinBox);
        level->setRange(Deliverable::kLowestTarget, 0);
        level->setDecimals(1);
        level->setSuffix(unit);
        level->setKeyboardTracking(false);
        level->setValue(row().platform() || row().isField() ? kUsualLoudnessTarget
                                                            : kBroadcastLoudnessTarget);
        QCheckBox* isSet = plainCheckBox(tr("Bring it to"), [this, level](bool on) {
            edit([&](Deliverable& changed) {
                changed.target = on ? std::optional(level->value()) : std::nullopt;
            });
        });
        connect(level, &QDoubleSpinBox::valueChanged, this,
                [this](double value) { edit([value](Deliverable& changed) { changed.target = value; }); });
        form_->addRow(isSet, level);
        follow([=, this] {
            const QSignalBlocker blocker(level);
            isSet->setChecked(row().target.has_value());
            if (const double wanted = row().target.value_or(level->value()); wanted != level->value()) {
                level->setValue(wanted); // setting the same value would erase text that is being typed
            }
        });
    }

    void addCopyButtons() {
        QPushButton* remove = plainButton(tr("Remove"), [this] { rows_.remove(index_); });
        QPushButton* copy = plainButton(tr("Add a copy"), [this] { rows_.duplicate(index_); });
        copy->setToolTip(tr("Adds a row of the same kind, for another order, format or loudness."));
        form_->addRow(rowOf({copy, remove}, 2));
        const auto isOfThisKind = [this](const DeliveryRows::Row& other) {
            return other.plan.row.kind == row().kind;
        };
        remove->setVisible(std::ranges::count_if(rows_.rows(), isOfThisKind) > 1);
    }

    DeliveryRows& rows_;
    int index_;
    QFormLayout* form_ = new QFormLayout(this);
};

} // namespace

QWidget* makeDeliverySettings(DeliveryRows& rows, int index) {
    return new DeliverySettings(rows, index);
}

} // namespace periphon
