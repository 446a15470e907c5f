#include "app/features/deliver/advice.h"
#include "app/paths.h"
#include "app/programme/delivering.h"
#include "app/programme/findings.h"
#include "app/session/clock_text.h"
#include "app/widgets/controls.h"
#include "engine/formats/info/describe.h"
#include "engine/read/reshaped_source.h"

#include <QComboBox>
#include <QFormLayout>

namespace periphon {
namespace {

class ConvertDialog final : public DeliveryDialog {
public:
    ConvertDialog(Shell& shell, DeliverFeature& feature)
        : DeliveryDialog(shell, feature, tr("Convert the sound"), tr("Con&vert…")) {
        const Programme& from = programme();
        format_->addItems({tr("ambiX (YouTube and most tools)"), tr("N3D"), tr("FuMa (.amb)"),
                           tr("Horizontal FuMa (.amb)"), tr("Facebook TBE"), tr("Eclipsa Audio (IAMF), Opus"),
                           tr("Eclipsa Audio (IAMF), FLAC"), tr("Eclipsa Audio (IAMF), PCM")});
        form().addRow(tr("From"), plainLabel("", from.describeSound()));
        form().addRow(tr("&To"), format_);
        form().addRow(tr("&Order"), order_);
        connect(format_, &QComboBox::currentIndexChanged, this, &ConvertDialog::listOrders);
        connect(order_, &QComboBox::currentIndexChanged, this, &ConvertDialog::showPlan);
        listOrders();
    }

private:
    /// IAMF's codings come after the other formats.
    std::optional<SoundCoding> iamfCoding() const {
        constexpr std::array kCodings{SoundCoding::Opus, SoundCoding::Flac, SoundCoding::Pcm};
        const int index = format_->currentIndex() - static_cast<int>(OutputFormat::Tbe) - 1;
        return index >= 0 ? std::optional(kCodings.at(index)) : std::nullopt;
    }
    OutputFormat format() const { return static_cast<OutputFormat>(format_->currentIndex()); }

    std::pair<Programme, ConversionPlan> plan() const {
        Programme converted = programme();
        const ConversionPlan conversion = planConversion(converted, format(), order_->currentData().toInt());
        return {converted, conversion};
    }

    std::pair<Programme, IamfPlan> iamfPlan() const {
        Programme converted = programme();
        const IamfPlan conversion = planIamf(converted, iamfCoding().value(), order_->currentData().toInt());
        return {converted, conversion};
    }

    void listOrders() {
        {
            const QSignalBlocker blocker(order_);
            order_->clear();
            const int highest = programme().mix().needsPanner() ? kMaxOrder : programme().order();
            for (int order = std::min(highest, iamfCoding() ? highestOrderOn(Platform::Eclipsa)
                                                            : highestOrderOf(format()));
                 order >= 1; --order) {
                order_->addItem(QString::fromStdString(ordinal(order)), order);
            }
            Programme usual = programme();
            if (iamfCoding() || format() == OutputFormat::Tbe) {
                panStemsAt(usual, order_->itemData(0).toInt());
            }
            order_->setCurrentIndex(std::max(0, order_->findData(usual.order())));
        }
        showPlan();
    }

    static Summary summaryOf(const Programme& from, const ChannelInterpretation& interpretation, int channels,
                             int sampleRate, const QString& size, const QString& losses, FieldShape kept) {
        return {{{tr("Mix"), describeMix(from)},
                 {tr("Sound"), tr("%1, %2 channels at %3 Hz")
                                   .arg(describe(interpretation, channels).c_str())
                                   .arg(channels)
                                   .arg(sampleRate)},
                 {tr("Length"), clockText(from.soundDuration())},
                 {tr("Size"), size}},
                losses,
                [from, kept] { return inShape(from.openMix(), kept); }};
    }

    Summary summary() const override {
        if (iamfCoding()) {
            const auto [from, chosen] = iamfPlan();
            const int channels = chosen.shape.channels();
            const double bytes = chosen.duration * channels *
                                 (chosen.coding == SoundCoding::Opus ? 16'000 : 3 * chosen.sampleRate);
            Summary summary =
                summaryOf(from, {SoundFormat::Ambix, chosen.shape.headLocked}, channels, chosen.sampleRate,
                          tr("up to %1").arg(aboutBytes(bytes)), linesOf(chosen.losses), chosen.shape);
            summary.clips = true;
            summary.findLosses = [converted = from, name = toPath(nameEnding())] {
                return lossesOfLabels({.labels = labelsOf(converted)}, name);
            };
            return summary;
        }
        const auto [from, chosen] = plan();
        return summaryOf(
            from, chosen.interpretation, chosen.mix.outputs, from.sampleRate(),
            aboutBytes(from.soundDuration() * from.sampleRate() * chosen.mix.outputs * sizeof(float)),
            chosen.losses.empty() ? tr("Nothing is lost.") : linesOf(chosen.losses),
            {order_->currentData().toInt(), chosen.interpretation.withPair});
    }

    QString nameEnding() const override {
        if (iamfCoding()) {
            return "-eclipsa.iamf";
        }
        return QString::fromStdString("-" + keyOf(format())) +
               (plan().second.interpretation.format == SoundFormat::Fuma ? ".amb" : ".wav");
    }

    Writer writer() const override {
        if (iamfCoding()) {
            return [chosen = iamfPlan()](PendingFile& output, const ProgressCallback& progress) {
                return convertToIamf(chosen.first, chosen.second, output, progress);
            };
        }
        return [chosen = plan()](PendingFile& output, const ProgressCallback& progress) {
            const std::unique_ptr<FieldSource> sound = chosen.first.openMix();
            return convertToFile(*sound, chosen.second, output, progress, labelsOf(chosen.first))
                       ? std::optional(sound->warnings())
                       : std::nullopt;
        };
    }

    QComboBox* format_ = new QComboBox;
    QComboBox* order_ = new QComboBox;
};

} // namespace

void showConvertDialog(Shell& shell, DeliverFeature& feature) {
    (new ConvertDialog(shell, feature))->show();
}

} // namespace periphon
