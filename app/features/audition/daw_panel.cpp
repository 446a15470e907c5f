#include "app/background.h"
#include "app/features/audition/audition_feature.h"
#include "app/project/choice_text.h"
#include "app/project/typed_time.h"
#include "app/shell/panel.h"
#include "app/widgets/controls.h"
#include "app/widgets/form_rows.h"
#include "engine/formats/info/describe.h"

#include <QFormLayout>

namespace periphon {
namespace {

using Edit = std::function<void(const std::function<void(DawChoice&)>&)>;

/// Each number of channels with each format that it can have.
std::vector<std::pair<int, ChannelInterpretation>> liveFormats() {
    std::vector<std::pair<int, ChannelInterpretation>> formats;
    for (const SoundFormat format :
         {SoundFormat::Ambix, SoundFormat::N3d, SoundFormat::Fuma, SoundFormat::Tbe}) {
        for (int channels = 4; channels <= kMaxSoundChannels; ++channels) {
            for (const ChannelInterpretation& interpretation : interpretationsOf(channels)) {
                if (interpretation.format == format) {
                    formats.emplace_back(channels, interpretation);
                }
            }
        }
    }
    return formats;
}

/// After `take`, the field shows the current value, even if the input was rejected.
QLineEdit* addTextRow(Panel& panel, QFormLayout& form, Daw& daw, const QString& label,
                      const std::function<QString()>& text, const std::function<void(const QString&)>& take) {
    QLineEdit* field = panelLineEdit(label);
    form.addRow(label, field);
    QObject::connect(field, &QLineEdit::editingFinished, &panel, [=] {
        take(field->text().trimmed());
        field->setText(text());
    });
    keepUpdated(panel, daw, &Daw::changed, [=] {
        if (!field->hasFocus()) {
            field->setText(text());
        }
    });
    return field;
}

void addInputRows(Panel& panel, QFormLayout& form, Daw& daw, const Edit& edit) {
    QCheckBox* live = plainCheckBox(Panel::tr("Hear the DAW, live"), [edit](bool on) {
        edit([on](DawChoice& choice) { choice.takesSound = on; });
    });
    form.addRow(live);
    QComboBox* devices = plainComboBox({}, [](int /*index*/) {});
    devices->addItem(Panel::tr("JACK or PipeWire"), "jack");
    QObject::connect(devices, &QComboBox::activated, &panel, [=] {
        edit([=](DawChoice& choice) {
            choice.input.device = devices->currentData().toString().toStdString();
        });
    });
    const auto indexOf = [devices](const std::string& name) {
        if (devices->findData(name.c_str()) < 0) {
            devices->addItem(name.c_str(), name.c_str());
        }
        return devices->findData(name.c_str());
    };
    const auto offer = [indexOf](const std::vector<std::string>& names) {
        std::ranges::for_each(names, indexOf);
    };
    whenDone(inBackground(alsaInputNames), &panel, offer);
    QObject::connect(live, &QCheckBox::toggled, &panel, [&panel, offer](bool on) {
        if (on) { // by now the DAW is likely to be running
            whenDone(inBackground(jackInputNames), &panel, offer);
        }
    });
    form.addRow(Panel::tr("From"), devices);
    const std::vector<std::pair<int, ChannelInterpretation>> formats = liveFormats();
    QStringList names;
    for (const auto& [channels, interpretation] : formats) {
        names << Panel::tr("%1 ch: %2").arg(channels).arg(describe(interpretation, channels).c_str());
    }
    QComboBox* format = plainComboBox(names, [=](int index) {
        edit([&](DawChoice& choice) {
            std::tie(choice.input.channels, choice.input.interpretation) = formats.at(index);
        });
    });
    form.addRow(Panel::tr("As"), format);
    QLabel* state = plainLabel("quiet");
    form.addRow(state);
    keepUpdated(panel, daw, &Daw::changed, [=, &form, &daw] {
        const DawChoice& choice = daw.choice();
        const auto found = std::ranges::find(
            formats, std::pair(choice.input.channels,
                               choice.input.fittingInterpretation().value_or(ChannelInterpretation())));
        live->setChecked(choice.takesSound);
        devices->setCurrentIndex(indexOf(choice.input.device));
        format->setCurrentIndex(found != formats.end() ? static_cast<int>(found - formats.begin()) : -1);
        state->setText(daw.inputState());
        showRow(form, devices, choice.capture().has_value());
        showRow(form, format, choice.takesSound);
        showRow(form, state, !state->text().isEmpty());
    });
}

void addChaseRows(Panel& panel, QFormLayout& form, Daw& daw, const Edit& edit) {
    using Kind = ChaseSpec::Kind;
    QComboBox* kinds =
        plainComboBox({Panel::tr("Off"), Panel::tr("MIDI time code"), Panel::tr("REAPER's OSC"),
                       Panel::tr("LTC"), Panel::tr("JACK transport")},
                      [edit](int index) {
                          edit([index](DawChoice& choice) { choice.chase = {static_cast<Kind>(index)}; });
                      });
    form.addRow(Panel::tr("Follow timecode"), kinds);
    QLineEdit* port = addTextRow(
        panel, form, daw, Panel::tr("Port"), [&daw] { return daw.choice().chase.target; },
        [edit](const QString& text) {
            edit([&](DawChoice& choice) {
                choice.chase =
                    ChaseSpec::fromText(ChaseSpec{choice.chase.kind, text}.text()).value_or(choice.chase);
            });
        });
    QLineEdit* start = addTextRow(
        panel, form, daw, Panel::tr("Film starts"),
        [&daw] {
            return daw.choice().start ? QString::fromStdString(daw.choice().start.value().text()) : QString();
        },
        [edit, &daw](const QString& text) {
            const std::optional<Timecode> typed = typedTimecode(text, daw.timebase());
            edit([&](DawChoice& choice) { choice.start = typed || text.isEmpty() ? typed : choice.start; });
        });
    start->setPlaceholderText(Panel::tr("at its own timecode"));
    QLineEdit* offset = addTextRow(
        panel, form, daw, Panel::tr("Picture later"), [&daw] { return offsetText(daw.choice().offset); },
        [edit, &daw](const QString& text) {
            edit([&](DawChoice& choice) {
                choice.offset = text.isEmpty()
                                    ? Offset()
                                    : typedOffset(text, daw.timebase().frameRate).value_or(choice.offset);
            });
        });
    offset->setToolTip(Panel::tr("Such as 40ms, or -2f for two frames earlier"));
    QLabel* state = plainLabel("quiet");
    form.addRow(state);
    keepUpdated(panel, daw, &Daw::changed, [=, &form, &daw] {
        const Kind kind = daw.choice().chase.kind;
        kinds->setCurrentIndex(static_cast<int>(kind));
        port->setPlaceholderText(kind == Kind::Mtc ? Panel::tr("Periphon's own") : Panel::tr("the usual"));
        state->setText(daw.chaseState());
        showRow(form, port, kind == Kind::Mtc || kind == Kind::Reaper);
        for (QWidget* row : std::initializer_list<QWidget*>{start, offset, state}) {
            showRow(form, row, kind != Kind::None);
        }
    });
}

} // namespace

Panel* makeDawPanel(Daw& daw, Settings& settings) {
    const Edit edit = [&daw, &settings](const std::function<void(DawChoice&)>& change) {
        DawChoice choice = daw.choice();
        change(choice);
        storeChanges(settings, daw.choice(), choice);
        daw.use(choice);
    };
    auto* panel = new Panel;
    auto* form = new QFormLayout(panel);
    form->addRow(plainLabel(
        "quiet",
        Panel::tr("Play a DAW's ambisonic bus through Periphon, and let the picture follow its timecode.")));
    addInputRows(*panel, *form, daw, edit);
    addChaseRows(*panel, *form, daw, edit);
    return panel;
}

} // namespace periphon
