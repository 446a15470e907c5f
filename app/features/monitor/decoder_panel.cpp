#include "app/features/monitor/decoder_panel.h"

#include "app/features/monitor/monitor_feature.h"
#include "app/features/monitor/response_plot.h"
#include "app/features/monitor/speaker_map.h"
#include "app/features/monitor/speaker_table.h"
#include "engine/media/describe.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLabel>
#include <QPushButton>
#include <QSpinBox>

namespace periphon {

DecoderPanel::DecoderPanel(QWidget& window, MonitorFeature& feature)
    : QDialog(&window, Qt::Tool), feature_(feature), title_(new QLabel), plot_(new ResponsePlot),
      map_(new SpeakerMap(feature.decoding)), table_(new SpeakerTable(feature.decoding, feature.output)),
      headPage_(makeHeadPage()), speakerPage_(makeSpeakerPage()) {
    setWindowTitle(tr("Listening"));
    setAttribute(Qt::WA_ShowWithoutActivating);
    title_->setTextFormat(Qt::PlainText);
    title_->setWordWrap(true);
    auto* column = new QVBoxLayout(this);
    column->addWidget(title_);
    column->addWidget(headPage_, 1);
    column->addWidget(speakerPage_, 1);
    connect(&feature.decoding, &Decoding::changed, this, &DecoderPanel::showState);
    feature.decoding.prepare();
    showState();
}

QWidget* DecoderPanel::makeHeadPage() {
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

QWidget* DecoderPanel::makeSpeakerPage() {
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

    Decoding& decoding = feature_.decoding;
    connect(noise, &QCheckBox::clicked, this, [this](bool on) { feature_.setTestNoise(on); });
    connect(align, &QCheckBox::clicked, this,
            [&](bool on) { decoding.tune([on](RoomTuning& tuning) { tuning.alignsDistances = on; }); });
    connect(crossover, &QSpinBox::valueChanged, this, [&](int hertz) {
        decoding.tune([hertz](RoomTuning& tuning) { tuning.crossoverHertz = hertz; });
    });
    connect(reset, &QPushButton::clicked, this,
            [&] { decoding.change([](DecoderChoice& decoderChoice) { decoderChoice.tuning.reset(); }); });
    const auto showTuning = [=, &decoding] {
        const std::optional<DecoderInfo>& decoderInfo = decoding.decoderInfo();
        const QSignalBlocker onlyShow(crossover);
        noise->setChecked(decoding.decoderChoice().testNoise);
        align->setChecked(decoding.tuning().alignsDistances);
        crossover->setValue(static_cast<int>(decoding.tuning().crossoverHertz));
        crossover->setEnabled(decoderInfo && decoderInfo->rig &&
                              std::ranges::any_of(decoderInfo->rig->speakers, &Speaker::isSubwoofer));
    };
    connect(&decoding, &Decoding::changed, this, showTuning);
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

void DecoderPanel::showState() {
    const std::optional<DecoderInfo>& decoderInfo = feature_.decoding.decoderInfo();
    const bool speakers = decoderInfo && decoderInfo->rig;
    const QString order = decoderInfo && decoderInfo->order > 0
                              ? tr(", at %1 order").arg(ordinal(decoderInfo->order).c_str())
                              : "";
    title_->setText(decoderInfo ? tr("To %1%2").arg(decoderInfo->name.c_str(), order) : tr("Designing…"));
    plot_->showHead(decoderInfo ? decoderInfo->head : nullptr);
    if (speakerPage_->isHidden() == speakers || headPage_->isHidden() != speakers) {
        headPage_->setVisible(!speakers);
        speakerPage_->setVisible(speakers);
        adjustSize();
        // Out of the way of what is ahead.
        move(parentWidget()->mapToGlobal(QPoint(16, std::max(0, parentWidget()->height() - height() - 110))));
    }
}

} // namespace periphon
