#include "app/features/deliver/delivery_dialog.h"
#include "app/programme/delivering.h"
#include "app/widgets/controls.h"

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

    JobMaker jobMaker() const override {
        return [from = programme(), coding = iamfCoding(), to = format(),
                order = order_->currentData().toInt()] {
            return coding ? makeIamfJob(from, *coding, order) : makeFieldWavJob(from, {to, order});
        };
    }

    QString nameEnding() const override {
        return iamfCoding() ? "-eclipsa.iamf"
                            : QString::fromStdString("-" + keyAmong(kOutputFormatKeys, format()) +
                                                     extensionOf(format()));
    }

    QComboBox* format_ = new QComboBox;
    QComboBox* order_ = new QComboBox;
};

} // namespace

void showConvertDialog(Shell& shell, DeliverFeature& feature) {
    (new ConvertDialog(shell, feature))->show();
}

} // namespace periphon
