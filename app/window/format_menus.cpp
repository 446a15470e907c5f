#include "app/window/format_menus.h"

#include "app/session/session.h"
#include "app/widgets/actions.h"
#include "engine/media/describe.h"

namespace periphon {
namespace {

QString menuText(const std::string& text) {
    QString shown = literalMenuText(QString::fromStdString(text));
    shown[0] = shown[0].toUpper();
    return shown;
}

/// Returns false, and says so, if there is nothing to choose.
bool addHeading(QMenu& menu, const std::optional<Basis>& basis, const QString& nothing) {
    menu.addAction(basis ? menuText(describe(*basis)) : nothing)->setEnabled(false);
    menu.addSeparator();
    return basis.has_value();
}

void choosePicture(Document& document, const PictureChoice& choice) {
    document.edit(QObject::tr("the picture's format"),
                  [&](Project& project) { project.request.picture = choice; });
}

} // namespace

void fillSoundFormatMenu(QMenu& menu, Session& session) {
    const std::optional<Programme>& programme = session.loader.programme();
    const bool hasFile =
        programme && programme->info().sound && !programme->project().isDemo && !programme->live();
    if (!addHeading(menu, hasFile ? std::optional(programme->info().sound->basis) : std::nullopt,
                    QObject::tr("No sound file is open"))) {
        return;
    }
    const SoundInfo& sound = *programme->info().sound;
    const SoundChoice& chosen = programme->soundChoice();
    for (const Reading& reading : readingsOf(sound.tracks.mainChannels())) {
        addChoice(
            menu, menuText(describe(reading, sound.tracks.mainChannels())), reading == sound.reading,
            [&session, choice = SoundChoice{reading, chosen.tracks}] { session.loader.chooseSound(choice); });
    }
    if (sound.trackOptions.size() > 1) {
        menu.addSeparator();
        QMenu* tracks = sound.trackOptions.size() > 8 ? menu.addMenu(QObject::tr("&Tracks")) : &menu;
        for (const TrackOption& option : sound.trackOptions) {
            addChoice(*tracks, menuText(option.label), option.tracks == sound.trackNumbers,
                      [&session, choice = SoundChoice{.tracks = option.tracks}] {
                          session.loader.chooseSound(choice);
                      });
        }
    }
    menu.addSeparator();
    addAction(menu, QObject::tr("Detect the &format again"), {}, [&session] {
        session.loader.chooseSound({});
    })->setEnabled(chosen != SoundChoice());
}

void fillPictureFormatMenu(QMenu& menu, Session& session) {
    const std::optional<Programme>& programme = session.loader.programme();
    const bool hasFile = programme && programme->info().picture;
    if (!addHeading(menu, hasFile ? std::optional(programme->info().picture->basis) : std::nullopt,
                    QObject::tr("No picture file is open"))) {
        return;
    }
    const PictureLayout& layout = programme->info().picture->layout;
    const PictureChoice& chosen = programme->request().picture;
    const auto addGroup = [&]<typename Value>(std::optional<Value> PictureChoice::*part, Value now,
                                              const QStringList& names) {
        for (int index = 0; index < names.size(); ++index) {
            PictureChoice choice = chosen;
            choice.*part = static_cast<Value>(index);
            addChoice(menu, names[index], choice.*part == now,
                      [&session, choice] { choosePicture(session.document, choice); });
        }
        menu.addSeparator();
    };
    addGroup(&PictureChoice::projection, layout.projection,
             {QObject::tr("&360°, equirectangular"), QObject::tr("&VR180"), QObject::tr("&Cubemap"),
              QObject::tr("&Equi-angular cubemap (YouTube)"), QObject::tr("F&lat screen")});
    addGroup(&PictureChoice::stereo, layout.stereo,
             {QObject::tr("&One picture"), QObject::tr("3D, &top-bottom"), QObject::tr("3D, &side by side")});
    if (layout.stereo != Stereo::Mono) {
        addGroup(&PictureChoice::eye, layout.eye, {QObject::tr("Left e&ye"), QObject::tr("&Right eye")});
    }
    addAction(menu, QObject::tr("Detect the &format again"), {}, [&session] {
        choosePicture(session.document, {});
    })->setEnabled(chosen != PictureChoice());
}

} // namespace periphon
