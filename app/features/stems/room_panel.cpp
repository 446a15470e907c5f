#include "app/features/stems/format_choices.h"
#include "app/features/stems/stems_feature.h"
#include "app/paths.h"
#include "app/widgets/controls.h"
#include "app/widgets/file_dialog.h"
#include "app/widgets/form_rows.h"
#include "app/widgets/number_row.h"

#include <QFormLayout>

namespace periphon {
namespace {

constexpr int kFileItem = kBuiltInRooms.size() + 1;

void addChoiceRows(Panel& panel, QFormLayout& form, StemsFeature& feature) {
    QStringList names{Panel::tr("None")};
    for (const BuiltInRoom& room : kBuiltInRooms) {
        names << Panel::tr("%1, %2 s")
                     .arg(QString(room.name).replace(0, 1, QChar(room.name[0]).toUpper()))
                     .arg(room.decaySeconds);
    }
    QComboBox* rooms = plainComboBox(names << Panel::tr("An impulse response…"), [&](int index) {
        if (index < kFileItem) {
            feature.editor.chooseRoom({index > 0 ? kBuiltInRooms.at(index - 1).name : ""});
            return;
        }
        askForFile(*panel.window(), Panel::tr("Open an ambisonic room response"),
                   Panel::tr("Sound (*.wav *.amb *.caf *.flac *.w64 *.aif *.aiff)"),
                   feature.document.mix().room.choice.file, [&feature](const std::filesystem::path& file) {
                       feature.editor.chooseRoom({{}, file});
                   });
        feature.editor.refreshWidgets(); // until a file is chosen, the box shows the current room
    });
    form.addRow(Panel::tr("Reverb"), rooms);
    auto* format = new FormatChoices([&feature](const SoundChoice& choice) {
        feature.editor.chooseRoom(
            {{}, feature.document.mix().room.choice.file, choice.interpretation, choice.yieldsToTag});
    });
    form.addRow(Panel::tr("Format"), format);
    const auto show = [=, &form, &feature] {
        const RoomSettings::Choice& choice = feature.document.mix().room.choice;
        const auto builtIn =
            std::ranges::find(kBuiltInRooms, choice.name, &BuiltInRoom::name) - kBuiltInRooms.begin();
        rooms->setItemText(kFileItem,
                           choice.file.empty() ? names.last() : toText(choice.file.filename()) + "…");
        rooms->setCurrentIndex(choice.isNone() ? 0 : static_cast<int>(builtIn) + 1);
        const std::optional<SoundInfo> response =
            feature.loader.programme() ? feature.loader.programme()->roomResponse() : std::nullopt;
        showRow(form, format, response.has_value());
        if (response) {
            format->showSound(*response);
        }
    };
    keepUpdated(panel, feature.loader, &Loader::mixChanged, show);
    keepUpdated(panel, feature.editor, &StemEditor::changed, show);
}

void addFader(Panel& panel, QFormLayout& form, StemsFeature& feature, const QString& name,
              const NumberRow::Range& range, double RoomSettings::*part) {
    const double factor = range.unit == " %" ? 100 : 1;
    auto* row = new NumberRow(form, name, range, [=, &feature](double value) {
        feature.document.editMix(Panel::tr("the reverb's %1").arg(name.toLower()),
                                 [&](MixSettings& mix) { mix.room.*part = value / factor; });
    });
    keepUpdated(panel, feature.loader, &Loader::mixChanged,
                [=, &feature] { row->showValue(factor * (feature.document.mix().room.*part)); });
}

} // namespace

Panel* makeRoomPanel(StemsFeature& feature) {
    auto* panel = new Panel;
    auto* form = new QFormLayout(panel);
    addChoiceRows(*panel, *form, feature);
    QLabel* hint = plainLabel(
        "quiet", Panel::tr("Choose a room, and the stems sound in it. The recording can be sent to it too."));
    auto* faders = new QWidget;
    auto* rows = new QFormLayout(faders);
    rows->setContentsMargins({});
    form->addRow(hint);
    form->addRow(faders);
    rows->addRow(plainLabel("heading", Panel::tr("Stems")));
    rows->addRow(plainLabel("quiet", Panel::tr("The farther a stem, the more reverb is heard.")));
    addFader(*panel, *rows, feature, Panel::tr("Level"),
             {RoomSettings::kLowestDecibels, RoomSettings::kHighestDecibels, 0.5, 1, " dB"},
             &RoomSettings::decibels);
    rows->addRow(plainLabel("heading", Panel::tr("The recording and the beds")));
    addFader(*panel, *rows, feature, Panel::tr("Wet"), {0, 100, 1, 0, " %"}, &RoomSettings::wet);
    addFader(*panel, *rows, feature, Panel::tr("Spread"), {0, 100, 1, 0, " %"}, &RoomSettings::spread);
    keepUpdated(*panel, feature.loader, &Loader::mixChanged, [=, &feature] {
        showRow(*form, hint, feature.document.mix().room.choice.isNone());
        showRow(*form, faders, !feature.document.mix().room.choice.isNone());
        panel->setEnabled(feature.loader.programme().has_value());
    });
    return panel;
}

} // namespace periphon
