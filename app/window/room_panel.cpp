#include "app/paths.h"
#include "app/session/session.h"
#include "app/window/file_dialog.h"
#include "app/window/format_choices.h"
#include "app/window/mix_panels.h"
#include "app/window/number_row.h"
#include "app/window/widgets.h"

#include <QFormLayout>

namespace periphon {
namespace {

constexpr int kFileItem = kBuiltInRooms.size() + 1;

void addChoiceRows(Panel& panel, QFormLayout& form, Session& session) {
    QStringList names{Panel::tr("None")};
    for (const BuiltInRoom& room : kBuiltInRooms) {
        names << Panel::tr("%1, %2 s")
                     .arg(QString(room.name).replace(0, 1, QChar(room.name[0]).toUpper()))
                     .arg(room.decaySeconds);
    }
    QComboBox* rooms = plainComboBox(names << Panel::tr("A room response…"), [&](int index) {
        if (index < kFileItem) {
            session.staging().chooseRoom({index > 0 ? kBuiltInRooms.at(index - 1).name : ""});
            return;
        }
        askForFiles(*panel.window(), Panel::tr("Open an ambisonic room response"),
                    Panel::tr("Sound (*.wav *.amb *.caf *.flac *.w64 *.aif *.aiff)"),
                    toText(session.mix().room.choice.file), QFileDialog::ExistingFile,
                    [&session](const QStringList& files) {
                        session.staging().chooseRoom({{}, toPath(files.first())});
                    });
        emit session.staging().changed(); // until one has been chosen, the box shows the room that plays
    });
    form.addRow(Panel::tr("Room"), rooms);
    auto* format = new FormatChoices([&session](const std::optional<Reading>& reading) {
        session.staging().chooseRoom({{}, session.mix().room.choice.file, reading});
    });
    form.addRow(Panel::tr("Format"), format);
    const auto show = [=, &form, &session] {
        const RoomSettings::Choice& choice = session.mix().room.choice;
        const auto builtIn =
            std::ranges::find(kBuiltInRooms, choice.name, &BuiltInRoom::name) - kBuiltInRooms.begin();
        rooms->setItemText(kFileItem,
                           choice.file.empty() ? names.last() : toText(choice.file.filename()) + "…");
        rooms->setCurrentIndex(choice.isNone() ? 0 : static_cast<int>(builtIn) + 1);
        const std::optional<SoundInfo> response =
            session.programme() ? session.programme()->roomResponse() : std::nullopt;
        form.setRowVisible(format, response.has_value());
        if (response) {
            format->showSound(*response);
        }
    };
    panel.keepShown(session, &Session::mixChanged, show);
    panel.keepShown(session.staging(), &Staging::changed, show);
}

void addFader(Panel& panel, QFormLayout& form, Session& session, const QString& name,
              const NumberRow::Range& range, double RoomSettings::*part) {
    const double factor = range.unit == " %" ? 100 : 1;
    auto* row = new NumberRow(form, name, range, [=, &session](double value) {
        session.changeMix(Panel::tr("the room's %1").arg(name.toLower()),
                          [&](MixSettings& mix) { mix.room.*part = value / factor; });
    });
    panel.keepShown(session, &Session::mixChanged, [=, &session] {
        row->showValue(factor * (session.mix().room.*part));
        row->setEnabled(!session.mix().room.choice.isNone());
    });
}

} // namespace

Panel* makeRoomPanel(Session& session) {
    auto* panel = new Panel;
    auto* form = new QFormLayout(panel);
    addChoiceRows(*panel, *form, session);
    form->addRow(plainLabel("heading", Panel::tr("Stems")));
    form->addRow(plainLabel("quiet", Panel::tr("The farther a stem, the more of the room is heard.")));
    addFader(*panel, *form, session, Panel::tr("Level"),
             {RoomSettings::kLowestDecibels, RoomSettings::kHighestDecibels, 0.5, 1, " dB"},
             &RoomSettings::decibels);
    form->addRow(plainLabel("heading", Panel::tr("The recording and the beds")));
    addFader(*panel, *form, session, Panel::tr("Wet"), {0, 100, 1, 0, " %"}, &RoomSettings::wet);
    addFader(*panel, *form, session, Panel::tr("Spread"), {0, 100, 1, 0, " %"}, &RoomSettings::spread);
    panel->keepShown(session, &Session::mixChanged,
                     [panel, &session] { panel->setEnabled(session.programme().has_value()); });
    return panel;
}

} // namespace periphon
