#include "app/features/monitor/decoder_menus.h"

#include "app/features/monitor/decoder_panel.h"
#include "app/features/monitor/monitor_feature.h"
#include "app/paths.h"
#include "app/widgets/actions.h"
#include "app/widgets/file_dialog.h"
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

void fillTargetMenu(QMenu& menu, QWidget& window, Decoding& decoding) {
    const std::string& chosen = decoding.decoderChoice().speakers;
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
                  target == chosen, [&decoding, target] { decoding.listenOn(target); });
    }
    menu.addSeparator();
    addAction(menu, tr("A &layout, preset or filter matrix…"), {}, [&] {
        askForFile(window, tr("Open a speaker layout"),
                   tr("Layouts, presets and filter matrices (*.txt *.csv *.json *.ambdec *.wav)"),
                   decoding.decoderChoice().speakers,
                   [&](const std::filesystem::path& file) { decoding.listenOn(file.string()); });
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
        askForFile(window, tr("Open a head"), tr("SOFA heads (*.sofa)"), decoding.decoderChoice().head.file,
                   [&](const std::filesystem::path& file) {
                       decoding.change([&](DecoderChoice& decoderChoice) {
                           decoderChoice.head.head = Head::File;
                           decoderChoice.head.file = file;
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

} // namespace

void addDecoderActions(QMenu& menu, QWidget& window, MonitorFeature& feature) {
    Decoding& decoding = feature.decoding;
    const auto fieldOrder = [&feature] {
        return feature.loader.programme() ? feature.loader.programme()->order() : 0;
    };
    const auto heardOrder = [&decoding, fieldOrder] {
        return std::min(fieldOrder(), decoding.decoderChoice().maxOrder);
    };
    addLiveMenu(menu, tr("L&isten on"), [&](QMenu& targets) { fillTargetMenu(targets, window, decoding); });
    QMenu* heads = addLiveMenu(menu, tr("&Head"), [&, heardOrder](QMenu& live) {
        fillHeadMenu(live, window, decoding, feature.loader.programme() ? heardOrder() : kMaxOrder);
    });
    QMenu* eq =
        addLiveMenu(menu, tr("Headphone E&Q"), [&](QMenu& live) { fillEqMenu(live, window, decoding); });
    QAction* lower =
        addAction(menu, tr("Lo&wer order, or back to all"), {Qt::SHIFT | Qt::Key_O}, [&decoding, heardOrder] {
            decoding.change([order = heardOrder()](DecoderChoice& decoderChoice) {
                decoderChoice.maxOrder = order > 1 ? order - 1 : kMaxOrder;
            });
        });
    QAction* noise = addSwitch(menu, tr("Test &noise round the speakers"), {Qt::Key_N},
                               [&](bool on) { feature.setTestNoise(on); });

    const auto showPanel = [&window, &feature] {
        auto* panel = window.findChild<DecoderPanel*>();
        (panel != nullptr ? panel : new DecoderPanel(window, feature))->show();
    };
    addAction(menu, tr("&Show the head or the speakers"), {Qt::Key_H}, showPanel);
    QObject::connect(&decoding, &Decoding::fileTaken, &window, showPanel);

    const auto showState = [=, &decoding] {
        const bool headphones = decoding.decoderChoice().speakers.empty();
        heads->setEnabled(headphones);
        eq->setEnabled(headphones);
        lower->setEnabled(fieldOrder() > 1);
        noise->setEnabled(!headphones);
        noise->setChecked(decoding.decoderChoice().testNoise);
    };
    QObject::connect(&decoding, &Decoding::changed, &menu, showState);
    QObject::connect(&feature.loader, &Loader::opened, &menu, showState);
    showState();
}

} // namespace periphon
