#include "app/features/monitor/monitor_feature.h"
#include "app/paths.h"
#include "app/widgets/actions.h"
#include "app/widgets/file_dialog.h"
#include "engine/formats/info/describe.h"
#include "hrir/youtube_head.h"

namespace periphon {
namespace {

QString tr(const char* text) {
    return QObject::tr(text);
}

void fillTargetMenu(QMenu& menu, QWidget& window, Decoding& decoding) {
    const std::string& chosen = decoding.decoderChoice().speakers;
    const std::map<std::string, QString> labels{{"", tr("&Headphones (binaural)")},
                                                {"stereo", tr("&Stereo speakers")},
                                                {"uhj", tr("Stereo as &UHJ")},
                                                {"youtube-stereo", tr("Stereo as &YouTube folds it down")},
                                                {"quad", tr("&Quad")},
                                                {"octagon", tr("&Octagon")}};
    std::vector<std::string> targets = builtInRigNames();
    targets.insert(targets.begin(), "");
    if (std::ranges::find(targets, chosen) == targets.end()) {
        targets.push_back(chosen);
    }
    for (const std::string& target : targets) {
        addChoice(menu,
                  labels.contains(target) ? labels.at(target)
                                          : literalMenuText(toText(pathOfUtf8(target).filename())),
                  target == chosen, [&decoding, target] { decoding.listenOn(target); });
    }
    menu.addSeparator();
    QAction* onHeadphones =
        addSwitch(menu, tr("As &virtual speakers, on headphones"), {}, [&decoding](bool on) {
            decoding.setVirtualSpeakers(on ? Decoding::Virtual::Chosen : Decoding::Virtual::No);
        });
    onHeadphones->setChecked(decoding.decoderChoice().virtualSpeakers != Decoding::Virtual::No);
    addAction(menu, tr("A &layout, preset or filter matrix…"), {}, [&] {
        askForFile(window, tr("Open a speaker layout"),
                   tr("Layouts, presets and filter matrices (*.txt *.csv *.json *.ambdec *.config *.wav)"),
                   pathOfUtf8(decoding.decoderChoice().speakers),
                   [&](const std::filesystem::path& file) { decoding.listenOn(utf8Of(file)); });
    });
}

void fillHeadMenu(QMenu& menu, QWidget& window, Decoding& decoding, int order) {
    const HeadChoice& now = decoding.decoderChoice().head;
    const auto add = [&]<typename Value>(Value HeadChoice::*part, Value value, const QString& text) {
        return addChoice(menu, text, now.*part == value, [&decoding, part, value] {
            decoding.change([&](DecoderChoice& decoderChoice) { decoderChoice.head.*part = value; });
        });
    };
    add(&HeadChoice::head, Head::Auto, tr("&Automatic: YouTube at 1st order, KEMAR above"));
    add(&HeadChoice::head, Head::Youtube,
        hasYoutubeHead() ? tr("&YouTube: what its viewers hear, up to 3rd order")
                         : tr("YouTube: this build lacks the npm package omnitone"))
        ->setEnabled(hasYoutubeHead());
    add(&HeadChoice::head, Head::Kemar, tr("&KEMAR: MIT's dummy head, at any order"));
    if (!now.file.empty()) {
        add(&HeadChoice::head, Head::File, literalMenuText(toText(now.file.filename())));
    }
    addAction(menu, tr("A &SOFA file…"), {}, [&] {
        askForFile(window, tr("Open an HRTF"), tr("SOFA HRTFs (*.sofa)"), decoding.decoderChoice().head.file,
                   [&](const std::filesystem::path& file) {
                       decoding.change([&](DecoderChoice& decoderChoice) {
                           decoderChoice.head.head = Head::File;
                           decoderChoice.head.file = file;
                       });
                   });
    });
    menu.addSeparator();
    const bool readyMade = now.headFor(order) == Head::Youtube;
    add(&HeadChoice::method, Method::MagLs, tr("Decode by &MagLS: the truest"))
        ->setEnabled(now.head != Head::Youtube);
    add(&HeadChoice::method, Method::Rings, tr("Decode by &rings of virtual speakers, up to 3rd order"))
        ->setEnabled(now.head != Head::Youtube);
    menu.addSeparator();
    add(&HeadChoice::eq, HeadEq::Diffuse, tr("Diffuse-field E&Q, with full bass"))->setEnabled(!readyMade);
    add(&HeadChoice::eq, HeadEq::None, tr("No EQ: e&xactly as measured"))->setEnabled(!readyMade);
    menu.addSeparator();
    QAction* cut = addSwitch(menu, tr("&Cut at 16.4 kHz, as YouTube's stream is"), {}, [&](bool on) {
        decoding.change([on](DecoderChoice& decoderChoice) { decoderChoice.head.streamCut = on; });
    });
    cut->setChecked(now.streamCut);
    cut->setEnabled(readyMade);
}

void fillEqMenu(QMenu& menu, QWidget& window, Decoding& decoding) {
    const auto use = [&decoding](const std::filesystem::path& file) {
        decoding.change([&](DecoderChoice& decoderChoice) { decoderChoice.headphoneEq = file; });
    };
    const std::filesystem::path now = decoding.decoderChoice().headphoneEq;
    addChoice(menu, tr("&None"), now.empty(), [use] { use({}); });
    if (!now.empty()) {
        addChoice(menu, literalMenuText(toText(now.filename())), true, [use, now] { use(now); });
    }
    addAction(menu, tr("An AutoEQ &file or impulse response…"), {}, [&window, use, now] {
        askForFile(window, tr("Open a headphone EQ"),
                   tr("AutoEQ text and impulse responses (*.txt *.wav *.flac)"), now, use);
    });
}

void fillRoomMenu(QMenu& menu, QWidget& window, Decoding& decoding) {
    const ListeningRoomChoice now = decoding.decoderChoice().listeningRoom;
    const auto use = [&decoding](const std::string& room) {
        decoding.change([&](DecoderChoice& decoderChoice) { decoderChoice.listeningRoom.room = room; });
    };
    std::vector<std::pair<std::string, QString>> rooms{{"", tr("&None")},
                                                       {kListeningRooms[0].name, tr("A tight &control room")},
                                                       {kListeningRooms[1].name, tr("A &living room")},
                                                       {kListeningRooms[2].name, tr("A &small cinema")}};
    if (std::ranges::count(rooms, now.room, &decltype(rooms)::value_type::first) == 0) {
        rooms.emplace_back(now.room, literalMenuText(toText(pathOfUtf8(now.room).filename())));
    }
    for (const auto& [room, text] : rooms) {
        addChoice(menu, text, room == now.room, [use, room = room] { use(room); });
    }
    addAction(menu, tr("A room response from a &file…"), {}, [&window, use, now] {
        askForFile(window, tr("Open a listening room"),
                   tr("Ambisonic and SOFA room responses (*.wav *.amb *.caf *.flac *.w64 *.sofa)"),
                   pathOfUtf8(now.room), [use](const std::filesystem::path& file) { use(utf8Of(file)); });
    });
    menu.addSeparator();
    for (const int percent : {100, 75, 50, 25}) {
        addChoice(menu, tr("Amount: %1 %").arg(percent), percent == now.percent, [&decoding, percent] {
            decoding.change(
                [=](DecoderChoice& decoderChoice) { decoderChoice.listeningRoom.percent = percent; });
        })->setEnabled(!now.room.empty());
    }
}

int fieldOrderOf(const MonitorFeature& feature) {
    return feature.loader.heard() ? feature.loader.heard()->order() : 0;
}

int heardOrderOf(const MonitorFeature& feature) {
    return std::min(fieldOrderOf(feature), feature.decoding.decoderChoice().maxOrder);
}

QMenu* addOrderMenu(QMenu& menu, MonitorFeature& feature) {
    QMenu* orders = menu.addMenu(tr("Ambisonic o&rder"));
    const auto setOrder = [&decoding = feature.decoding](int order) {
        decoding.change([order](DecoderChoice& choice) { choice.maxOrder = order; });
    };
    QList<QAction*> choices;
    for (int order = kMaxOrder; order >= 1; --order) {
        choices << addChoice(*orders, order == kMaxOrder ? tr("&Full") : ordinal(order).c_str(), false,
                             [=] { setOrder(order); });
    }
    orders->addSeparator();
    QAction* step =
        addAction(*orders, tr("&Step through the orders"), {Qt::SHIFT | Qt::Key_O}, [=, &feature] {
            setOrder(heardOrderOf(feature) > 1 ? heardOrderOf(feature) - 1 : kMaxOrder);
        });
    keepUpdated(*orders, feature.decoding, &Decoding::changed, [=, &feature] {
        const int full = fieldOrderOf(feature);
        for (int order = kMaxOrder; QAction * choice : choices) {
            choice->setVisible(order == kMaxOrder || order < full);
            choice->setChecked(order == (heardOrderOf(feature) < full ? heardOrderOf(feature) : kMaxOrder));
            --order;
        }
        step->setEnabled(full > 1);
    });
    return orders;
}

} // namespace

void addDecoderActions(Shell& shell, MonitorFeature& feature) {
    QMenu& menu = shell.menu(Shell::Menu::Sound);
    QMainWindow& window = shell.window();
    Decoding& decoding = feature.decoding;
    const DecoderMenus menus{
        addLiveMenu(menu, tr("L&isten on"),
                    [&](QMenu& targets) { fillTargetMenu(targets, window, decoding); }),
        addLiveMenu(menu, tr("&HRTF"),
                    [&](QMenu& live) {
                        fillHeadMenu(live, window, decoding,
                                     feature.loader.programme() && !decoding.decoderChoice().sharpens &&
                                             decoding.decoderChoice().speakers.empty()
                                         ? heardOrderOf(feature)
                                         : kMaxOrder);
                    }),
        addLiveMenu(menu, tr("Headphone E&Q"), [&](QMenu& live) { fillEqMenu(live, window, decoding); }),
        addOrderMenu(menu, feature),
        addLiveMenu(menu, tr("Listening roo&m"), [&](QMenu& live) { fillRoomMenu(live, window, decoding); }),
        addSwitch(menu, tr("Shar&pen 1st and 2nd order"), {Qt::Key_Z}, [&](bool on) {
            decoding.change([on](DecoderChoice& decoderChoice) { decoderChoice.sharpens = on; });
        })};
    QAction* noise = addSwitch(menu, tr("Test &noise round the speakers"), {Qt::Key_N},
                               [&](bool on) { feature.setTestNoise(on); });
    QAction* panel = shell.addPanel(
        Shell::Menu::Sound,
        {"monitor", Workspace::Mix, tr("Monitor"), tr("Monitor: HRTF response and &speakers"), {Qt::Key_H}},
        [&feature, menus] { return makeMonitorPanel(feature, menus); });
    QObject::connect(&decoding, &Decoding::fileTaken, &shell,
                     [&shell] { shell.panels().setShown("monitor"); });
    shell.fillRouteMenu = [=, &window, &decoding](QMenu& route) {
        fillTargetMenu(route, window, decoding);
        route.addSeparator();
        route.addActions({menus.hrtf->menuAction(), menus.headphoneEq->menuAction(),
                          menus.order->menuAction(), menus.room->menuAction(), menus.sharpen, panel});
    };

    keepUpdated(menu, decoding, &Decoding::changed, [=, &decoding] {
        const bool headphones = decoding.decoderChoice().speakers.empty();
        const bool isVirtual = decoding.decoderChoice().hasVirtualSpeakers();
        menus.hrtf->setEnabled(headphones || isVirtual);
        menus.headphoneEq->setEnabled(headphones || isVirtual);
        menus.room->setEnabled(headphones);
        menus.sharpen->setChecked(decoding.decoderChoice().sharpens);
        noise->setEnabled(!headphones);
        noise->setChecked(decoding.decoderChoice().testNoise);
    });
}

} // namespace periphon
