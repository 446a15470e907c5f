#include "app/features/monitor/speaker_table.h"

#include "app/features/monitor/decoding.h"
#include "engine/decode/rig_files.h"

#include <QCheckBox>
#include <QDoubleSpinBox>
#include <QHeaderView>

namespace periphon {
namespace {

enum SpeakerColumn { Channel, Distance, Trim, Mute, Solo, ColumnCount };

} // namespace

SpeakerTable::SpeakerTable(Decoding& decoding, OutputControl& output)
    : QTableWidget(0, ColumnCount), decoding_(decoding), output_(output) {
    setAccessibleName(tr("Speakers"));
    setHorizontalHeaderLabels({tr("Out"), tr("Distance"), tr("Trim"), tr("Mute"), tr("Solo")});
    horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    setSelectionMode(NoSelection);
    setTabKeyNavigation(false);
    setFocusPolicy(Qt::NoFocus); // the widgets in the cells take the focus
    verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 10);
    horizontalHeader()->setMinimumSectionSize(30);
    for (const SpeakerColumn narrow : {Channel, Mute, Solo}) {
        horizontalHeader()->setSectionResizeMode(narrow, QHeaderView::Fixed);
        setColumnWidth(narrow, 36);
    }
    connect(&decoding, &Decoding::changed, this, &SpeakerTable::showState);
    connect(&output, &OutputControl::changed, this, &SpeakerTable::showState);
    showState();
}

std::vector<int> SpeakerTable::route() const {
    const std::vector<int> chosen = decoding_.tuning().deviceChannels;
    const Routing& routing = decoding_.decoderInfo().value().routing;
    return !chosen.empty()                            ? chosen
           : output_.status().route == routing.onAlsa ? routing.onAlsa
                                                      : routing.usual;
}

void SpeakerTable::addRow(int row) {
    const auto addNumber = [&](SpeakerColumn column, double lowest, double highest, int decimals,
                               const QString& unit, const std::function<void(RoomTuning&, double)>& set) {
        auto* box = new QDoubleSpinBox;
        box->setAccessibleName(horizontalHeaderItem(column)->text());
        box->setDecimals(decimals);
        box->setRange(lowest, highest);
        box->setSingleStep(decimals == 0 ? 1 : decimals == 1 ? 0.5 : 0.05);
        box->setSuffix(unit);
        box->setButtonSymbols(QAbstractSpinBox::NoButtons);
        box->setAlignment(Qt::AlignCenter);
        box->setKeyboardTracking(false);
        connect(box, &QDoubleSpinBox::valueChanged, this, [this, set](double value) {
            decoding_.tune([&](RoomTuning& tuning) { set(tuning, value); });
        });
        setCellWidget(row, column, box);
        return box;
    };
    // Swap with the speaker that had the channel, so that no two speakers share a channel.
    addNumber(Channel, 1, Decoder::kMaxOutputs, 0, {}, [this, row](RoomTuning& tuning, double value) {
        std::vector<int> channels = route();
        const int wanted = static_cast<int>(value) - 1;
        std::ranges::replace(channels, wanted, int{channels.at(row)});
        channels[row] = wanted;
        tuning.deviceChannels = channels;
    });
    addNumber(Distance, 0, kFarthestMetres, 2, tr(" m"), [row](RoomTuning& tuning, double value) {
        tuning.speakers.at(row).metres = value;
        tuning.alignsDistances = true;
    })->setSpecialValueText(tr("not set"));
    addNumber(Trim, -RoomTuning::kMostTrimDecibels, RoomTuning::kMostTrimDecibels, 1, tr(" dB"),
              [row](RoomTuning& tuning, double value) { tuning.speakers.at(row).trimDecibels = value; });
    for (const auto& [column, part] :
         {std::pair{Mute, &SpeakerTuning::muted}, {Solo, &SpeakerTuning::solo}}) {
        auto* box = new QCheckBox;
        box->setAccessibleName(horizontalHeaderItem(column)->text());
        connect(box, &QCheckBox::clicked, this, [this, row, part = part](bool on) {
            decoding_.tune([&](RoomTuning& tuning) { tuning.speakers.at(row).*part = on; });
        });
        setCellWidget(row, column, box);
    }
}

void SpeakerTable::showState() {
    const std::optional<DecoderInfo>& decoderInfo = decoding_.decoderInfo();
    const RoomTuning tuning = decoding_.tuning();
    if (!decoderInfo || !decoderInfo->rig) {
        return;
    }
    const int before = rowCount();
    setRowCount(static_cast<int>(tuning.speakers.size()));
    // Virtual speakers have no channel of the device, and no distance.
    const bool isVirtual = decoderInfo->isOnHeadphones();
    setColumnHidden(Channel, isVirtual);
    setColumnHidden(Distance, isVirtual);
    const std::vector<int> channels = isVirtual ? std::vector<int>(rowCount()) : route();
    QStringList names;
    for (int row = 0; row < rowCount(); ++row) {
        if (row >= before) {
            addRow(row);
        }
        const SpeakerTuning& speaker = tuning.speakers[row];
        for (const auto& [column, value] : {std::pair{Channel, channels.at(row) + 1.0},
                                            {Distance, speaker.metres},
                                            {Trim, speaker.trimDecibels}}) {
            auto* box = static_cast<QDoubleSpinBox*>(cellWidget(row, column));
            const QSignalBlocker blocker(box);
            if (box->value() != value) { // setting the same value would erase text that is being typed
                box->setValue(value);
            }
        }
        static_cast<QCheckBox*>(cellWidget(row, Mute))->setChecked(speaker.muted);
        static_cast<QCheckBox*>(cellWidget(row, Solo))->setChecked(speaker.solo);
        names << QString::fromStdString(decoderInfo->rig->speakers[row].name);
    }
    setVerticalHeaderLabels(names);
    setFixedHeight((std::min(rowCount(), 16) + 1) * verticalHeader()->defaultSectionSize() + 2);
}

} // namespace periphon
