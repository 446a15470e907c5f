#include "app/window/listening_panel.h"

#include "app/session/session.h"
#include "app/window/response_plot.h"
#include "app/window/speaker_map.h"
#include "app/window/speaker_table.h"
#include "engine/media/describe.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QSpinBox>

namespace periphon {

ListeningPanel::ListeningPanel(QWidget& window, Session& session)
    : QDialog(&window, Qt::Tool), session_(session), title_(new QLabel), plot_(new ResponsePlot),
      map_(new SpeakerMap(session.monitoring())),
      table_(new SpeakerTable(session.monitoring(), session.listening())), headPage_(makeHeadPage()),
      speakerPage_(makeSpeakerPage()) {
    setWindowTitle(tr("Listening"));
    setAttribute(Qt::WA_ShowWithoutActivating);
    title_->setTextFormat(Qt::PlainText);
    title_->setWordWrap(true);
    auto* column = new QVBoxLayout(this);
    column->addWidget(title_);
    column->addWidget(headPage_, 1);
    column->addWidget(speakerPage_, 1);
    connect(&session.monitoring(), &Monitoring::changed, this, &ListeningPanel::showState);
    session.monitoring().prepare();
    showState();
}

QWidget* ListeningPanel::makeHeadPage() {
    auto* direction = new QComboBox;
    direction->setAccessibleName(tr("Direction"));
    direction->addItems({tr("Sound from the left"), tr("Sound from the front"), tr("Sound from behind"),
                         tr("Sound from above")});
    connect(direction, &QComboBox::currentIndexChanged, plot_, &ResponsePlot::showDirection);
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins({});
    column->addWidget(plot_, 1);
    column->addWidget(direction, 0, Qt::AlignLeft);
    return page;
}

QWidget* ListeningPanel::makeSpeakerPage() {
    auto* noise = new QCheckBox(tr("Test &noise"));
    auto* align = new QCheckBox(tr("&Align distances"));
    auto* crossover = new QSpinBox;
    auto* reset = new QPushButton(tr("&Reset"));
    align->setToolTip(
        tr("Delays and lowers the nearer speakers, until all seem as far away as the farthest."));
    crossover->setAccessibleName(tr("Crossover"));
    crossover->setPrefix(tr("Subwoofer below "));
    crossover->setSuffix(tr(" Hz"));
    crossover->setSpecialValueText(tr("Subwoofer off"));
    crossover->setRange(0, static_cast<int>(RoomTuning::kHighestCrossoverHertz));
    crossover->setSingleStep(10);
    crossover->setKeyboardTracking(false);
    reset->setAutoDefault(false);

    Monitoring& monitoring = session_.monitoring();
    connect(noise, &QCheckBox::clicked, &session_, &Session::setTestNoise);
    connect(align, &QCheckBox::clicked, this,
            [&](bool on) { monitoring.tune([on](RoomTuning& tuning) { tuning.alignsDistances = on; }); });
    connect(crossover, &QSpinBox::valueChanged, this, [&](int hertz) {
        monitoring.tune([hertz](RoomTuning& tuning) { tuning.crossoverHertz = hertz; });
    });
    connect(reset, &QPushButton::clicked, this,
            [&] { monitoring.change([](Rendering& rendering) { rendering.tuning.reset(); }); });
    const auto showTuning = [=, &monitoring] {
        const std::optional<Renderer>& renderer = monitoring.renderer();
        const QSignalBlocker onlyShow(crossover);
        noise->setChecked(monitoring.rendering().testNoise);
        align->setChecked(monitoring.tuning().alignsDistances);
        crossover->setValue(static_cast<int>(monitoring.tuning().crossoverHertz));
        crossover->setEnabled(renderer && renderer->rig &&
                              std::ranges::any_of(renderer->rig->speakers, &Speaker::isSubwoofer));
    };
    connect(&monitoring, &Monitoring::changed, this, showTuning);
    showTuning();

    auto* top = new QHBoxLayout;
    top->addWidget(map_);
    top->addWidget(table_, 1);
    auto* bottom = new QHBoxLayout;
    bottom->addWidget(noise);
    bottom->addStretch();
    bottom->addWidget(align);
    bottom->addWidget(crossover);
    bottom->addWidget(reset);
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins({});
    column->addLayout(top, 1);
    column->addLayout(bottom);
    return page;
}

void ListeningPanel::showState() {
    const std::optional<Renderer>& renderer = session_.monitoring().renderer();
    const bool speakers = renderer && renderer->rig;
    const QString order =
        renderer && renderer->order > 0 ? tr(", at %1 order").arg(ordinal(renderer->order).c_str()) : "";
    title_->setText(renderer ? tr("To %1%2").arg(renderer->name.c_str(), order) : tr("Designing…"));
    plot_->showHead(renderer ? renderer->head : nullptr);
    if (speakerPage_->isHidden() == speakers || headPage_->isHidden() != speakers) {
        headPage_->setVisible(!speakers);
        speakerPage_->setVisible(speakers);
        adjustSize();
        // Out of the way of what is ahead.
        move(parentWidget()->mapToGlobal(QPoint(16, std::max(0, parentWidget()->height() - height() - 110))));
    }
}

} // namespace periphon
