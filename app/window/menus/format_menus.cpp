#include "app/session/session.h"
#include "app/widgets/actions.h"
#include "app/window/menus/menus.h"
#include "engine/formats/info/describe.h"
#include "engine/probe/sound/channel_order.h"
#include "engine/probe/sound/format_detection.h"

namespace periphon {
namespace {

QString menuText(const std::string& text) {
    QString shown = literalMenuText(QString::fromStdString(text));
    shown[0] = shown[0].toUpper();
    return shown;
}

/// Adds a heading that says how the format is known. With no `basis`, shows `nothing` and returns false.
bool addHeading(QMenu& menu, const std::optional<Basis>& basis, const QString& nothing) {
    menu.addAction(basis ? menuText(describe(*basis)) : nothing)->setEnabled(false);
    menu.addSeparator();
    return basis.has_value();
}

void fillFisheyeMenu(QMenu& menu, Loader& loader, const PictureChoice& chosen, Degrees now) {
    const auto choosing = [&](Degrees field) {
        PictureChoice choice = chosen;
        choice.fisheyeField = std::clamp(field, kNarrowestFisheye, kWidestFisheye);
        return [&loader, choice] { loader.choosePicture(choice); };
    };
    addAction(menu, QObject::tr("&Wider by 1°"), {}, choosing(now + 1_deg));
    addAction(menu, QObject::tr("&Narrower by 1°"), {}, choosing(now - 1_deg));
    menu.addSeparator();
    for (int field = 180; field <= 220; field += 5) {
        addChoice(menu, QString("%1°").arg(field), now == Degrees(field), choosing(Degrees(field)));
    }
}

} // namespace

void fillSoundFormatMenu(QMenu& menu, Session& session) {
    const std::optional<HeardMix>& heard = session.loader.heard();
    const bool hasFile = heard && heard->info().sound && !session.document.project().isDemo && !heard->live();
    if (!addHeading(menu, hasFile ? std::optional(heard->info().sound->basis) : std::nullopt,
                    QObject::tr("No sound file is open"))) {
        return;
    }
    const SoundInfo& sound = *heard->info().sound;
    const SoundChoice& chosen = heard->soundChoice();
    for (const InterpretationOption& option : interpretationOptionsOf(sound.tracks)) {
        addChoice(menu, menuText(describe(option.interpretation, sound.tracks.mainChannels())),
                  option.interpretation == sound.interpretation,
                  [&session, choice = SoundChoice{option.choice, chosen.tracks, chosen.channelOrder}] {
                      session.loader.chooseSound(choice);
                  });
    }
    if (const std::vector<ChannelOrder> orders = channelOrdersOf(sound.tracks); orders.size() > 1) {
        const QStringList names{QObject::tr("Channels in the standard order"),
                                QObject::tr("Channels as they are stored"),
                                QObject::tr("First order, as YouTube serves it in 5.1")};
        const ChannelOrder now = sound.tracks.main.front().isInYoutubeOrder
                                     ? ChannelOrder::Youtube
                                     : chosen.channelOrder.value_or(ChannelOrder::Standard);
        menu.addSeparator();
        for (const ChannelOrder order : orders) {
            // A format for six channels does not fit YouTube's four, nor the other way round.
            const bool keepsFormat = (order == ChannelOrder::Youtube) == (now == ChannelOrder::Youtube);
            addChoice(menu, names[static_cast<int>(order)], order == now,
                      [&session, choice = SoundChoice{keepsFormat ? chosen.interpretation : std::nullopt,
                                                      chosen.tracks, order}] {
                          session.loader.chooseSound(choice);
                      });
        }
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
    })->setEnabled(!chosen.isEmpty() || sound.interpretationBySignal);
}

void fillPictureFormatMenu(QMenu& menu, Session& session) {
    const std::optional<Programme>& programme = session.loader.programme();
    const bool hasFile = programme && programme->info().picture;
    if (!addHeading(menu, hasFile ? std::optional(programme->info().picture->basis) : std::nullopt,
                    QObject::tr("No picture file is open"))) {
        return;
    }
    const PictureInfo& picture = programme->info().picture.value();
    const PictureLayout& layout = picture.layout;
    const PictureChoice& chosen = programme->request().picture;
    const auto addGroup = [&]<typename Value>(std::optional<Value> PictureChoice::*part, Value now,
                                              const QStringList& names) {
        for (int index = 0; index < names.size(); ++index) {
            PictureChoice choice = chosen;
            choice.*part = static_cast<Value>(index);
            if (!names[index].isEmpty()) {
                addChoice(menu, names[index], choice.*part == now,
                          [&session, choice] { session.loader.choosePicture(choice); });
            }
        }
        menu.addSeparator();
    };
    addGroup(&PictureChoice::projection, layout.projection,
             {QObject::tr("&360°, equirectangular"), QObject::tr("&VR180"), QObject::tr("&Cubemap"),
              QObject::tr("&Equi-angular cubemap (YouTube)"), QObject::tr("F&lat screen"),
              QObject::tr("&Dual fisheye, not stitched"), QObject::tr("F&isheye"),
              layout.mesh ? QObject::tr("The file's own &mesh") : QString(),
              picture.stacking == PictureInfo::Stacking::TopBottom ? QObject::tr("&GoPro MAX") : QString()});
    if (layout.isFisheye()) {
        fillFisheyeMenu(*menu.addMenu(QObject::tr("Fisheye &angle of view: %1°").arg(layout.field.value())),
                        session.loader, chosen, layout.field);
        menu.addSeparator();
    }
    addGroup(&PictureChoice::stereo, layout.stereo,
             {QObject::tr("&One picture"), QObject::tr("3D, &top-bottom"), QObject::tr("3D, &side by side")});
    if (layout.stereo != Stereo::Mono) {
        addGroup(&PictureChoice::eye, layout.eye, {QObject::tr("Left e&ye"), QObject::tr("&Right eye")});
    }
    if (picture.hasPoseTag) {
        addGroup(&PictureChoice::pose, picture.ignoresPoseTag ? PoseUse::Off : PoseUse::On,
                 {picture.isStill ? QObject::tr("Levelled by its &pose tag")
                                  : QObject::tr("Turned by its &pose tag"),
                  QObject::tr("Wit&hout its pose tag")});
    }
    if (picture.matrix) {
        const auto name = [&](ColourMatrix matrix) {
            const std::string basis =
                picture.matrix == matrix ? " (" + describe(picture.matrixBasis) + ")" : "";
            return QObject::tr("%1 colour").arg(describe(matrix).c_str()) + basis.c_str();
        };
        addGroup(&PictureChoice::matrix, *picture.matrix,
                 {name(ColourMatrix::Bt709), name(ColourMatrix::Bt601)});
    }
    addAction(menu, QObject::tr("Detect the &format again"), {}, [&session] {
        session.loader.choosePicture({});
    })->setEnabled(chosen != PictureChoice());
}

} // namespace periphon
