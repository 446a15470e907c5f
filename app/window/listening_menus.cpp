#include "app/window/listening_menus.h"

#include "app/paths.h"
#include "app/session/session.h"
#include "app/window/actions.h"
#include "app/window/file_dialog.h"
#include "app/window/listening_panel.h"
#include "hrir/youtube_head.h"

namespace periphon {
namespace {

QString tr(const char* text) {
    return QObject::tr(text);
}

void askForFile(QWidget& window, const QString& title, const QString& filter,
                const std::filesystem::path& last,
                const std::function<void(const std::filesystem::path&)>& use) {
    askForFiles(window, title, filter, toText(last), QFileDialog::ExistingFile,
                [use](const QStringList& files) { use(toPath(files.first())); });
}

void fillTargetMenu(QMenu& menu, QWidget& window, Monitoring& monitoring) {
    const std::string& chosen = monitoring.rendering().speakers;
    const std::map<std::string, QString> labels{
        {"", tr("&Headphones")},       {"stereo", tr("&Stereo speakers")},
        {"uhj", tr("Stereo as &UHJ")}, {"youtube-stereo", tr("Stereo as &YouTube folds it down")},
        {"quad", tr("&Quad")},         {"octagon", tr("&Octagon")}};
    std::vector<std::string> targets = builtInRigNames();
    targets.insert(targets.begin(), "");
    if (std::ranges::find(targets, chosen) == targets.end()) {
        targets.push_back(chosen);
    }
    for (const std::string& target : targets) {
        addChoice(menu,
                  labels.contains(target) ? labels.at(target)
                                          : literalMenuText(toText(std::filesystem::path(target).filename())),
                  target == chosen, [&monitoring, target] { monitoring.listenOn(target); });
    }
    menu.addSeparator();
    addAction(menu, tr("A &layout, preset or filter matrix…"), {}, [&] {
        askForFile(window, tr("Open a speaker layout"),
                   tr("Layouts, presets and filter matrices (*.txt *.csv *.json *.ambdec *.wav)"),
                   monitoring.rendering().speakers,
                   [&](const std::filesystem::path& file) { monitoring.listenOn(file.string()); });
    });
}

void fillHeadMenu(QMenu& menu, QWidget& window, Monitoring& monitoring, int order) {
    const HeadChoice& now = monitoring.rendering().head;
    const auto add = [&]<typename Value>(Value HeadChoice::*part, Value value, const QString& text) {
        return addChoice(menu, text, now.*part == value, [&monitoring, part, value] {
            monitoring.change([&](Rendering& rendering) { rendering.head.*part = value; });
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
        askForFile(window, tr("Open a head"), tr("SOFA heads (*.sofa)"), monitoring.rendering().head.file,
                   [&](const std::filesystem::path& file) {
                       monitoring.change([&](Rendering& rendering) {
                           rendering.head.head = Head::File;
                           rendering.head.file = file;
                       });
                   });
    });
    menu.addSeparator();
    const bool readyMade = now.headFor(order) == Head::Youtube;
    add(&HeadChoice::method, Method::MagLs, tr("Made by &MagLS: the truest"))
        ->setEnabled(now.head != Head::Youtube);
    add(&HeadChoice::method, Method::Rings, tr("Made by &rings of virtual speakers, up to 3rd order"))
        ->setEnabled(now.head != Head::Youtube);
    menu.addSeparator();
    add(&HeadChoice::eq, HeadEq::Diffuse, tr("E&ven in tone, with full bass"))->setEnabled(!readyMade);
    add(&HeadChoice::eq, HeadEq::None, tr("E&xactly as measured"))->setEnabled(!readyMade);
    menu.addSeparator();
    QAction* cut = addSwitch(menu, tr("&Cut at 16.4 kHz, as YouTube's stream is"), {}, [&](bool on) {
        monitoring.change([on](Rendering& rendering) { rendering.head.streamCut = on; });
    });
    cut->setChecked(now.streamCut);
    cut->setEnabled(readyMade);
}

void fillEqMenu(QMenu& menu, QWidget& window, Monitoring& monitoring) {
    const auto use = [&monitoring](const std::filesystem::path& file) {
        monitoring.change([&](Rendering& rendering) { rendering.headphoneEq = file; });
    };
    const std::filesystem::path now = monitoring.rendering().headphoneEq;
    addChoice(menu, tr("&None"), now.empty(), [use] { use({}); });
    if (!now.empty()) {
        addChoice(menu, literalMenuText(toText(now.filename())), true, [use, now] { use(now); });
    }
    addAction(menu, tr("An AutoEQ &file or impulse response…"), {}, [&window, use, now] {
        askForFile(window, tr("Open a headphone EQ"),
                   tr("AutoEQ text and impulse responses (*.txt *.wav *.flac)"), now, use);
    });
}

} // namespace

void addListeningActions(QMenu& menu, QWidget& window, Session& session) {
    Monitoring& monitoring = session.monitoring();
    const auto fieldOrder = [&session] { return session.programme() ? session.programme()->order() : 0; };
    const auto heardOrder = [&monitoring, fieldOrder] {
        return std::min(fieldOrder(), monitoring.rendering().maxOrder);
    };
    addLiveMenu(menu, tr("L&isten on"), [&](QMenu& targets) { fillTargetMenu(targets, window, monitoring); });
    QMenu* heads = addLiveMenu(menu, tr("&Head"), [&, heardOrder](QMenu& live) {
        fillHeadMenu(live, window, monitoring, session.programme() ? heardOrder() : kMaxOrder);
    });
    QMenu* eq =
        addLiveMenu(menu, tr("Headphone E&Q"), [&](QMenu& live) { fillEqMenu(live, window, monitoring); });
    QAction* lower = addAction(menu, tr("Lo&wer order, or back to all"), {Qt::SHIFT | Qt::Key_O},
                               [&monitoring, heardOrder] {
                                   monitoring.change([order = heardOrder()](Rendering& rendering) {
                                       rendering.maxOrder = order > 1 ? order - 1 : kMaxOrder;
                                   });
                               });
    QAction* noise = addSwitch(menu, tr("Test &noise round the speakers"), {Qt::Key_N},
                               [&](bool on) { session.setTestNoise(on); });

    const auto showPanel = [&window, &session] {
        auto* panel = window.findChild<ListeningPanel*>();
        (panel != nullptr ? panel : new ListeningPanel(window, session))->show();
    };
    addAction(menu, tr("&Show the head or the speakers"), {Qt::Key_H}, showPanel);
    QObject::connect(&monitoring, &Monitoring::fileTaken, &window, showPanel);

    const auto showState = [=, &monitoring] {
        const bool headphones = monitoring.rendering().speakers.empty();
        heads->setEnabled(headphones);
        eq->setEnabled(headphones);
        lower->setEnabled(fieldOrder() > 1);
        noise->setEnabled(!headphones);
        noise->setChecked(monitoring.rendering().testNoise);
    };
    QObject::connect(&monitoring, &Monitoring::changed, &menu, showState);
    QObject::connect(&session, &Session::opened, &menu, showState);
    showState();
}

} // namespace periphon
