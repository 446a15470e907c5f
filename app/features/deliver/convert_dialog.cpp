#include "app/features/deliver/deliver_feature.h"
#include "app/programme/findings.h"
#include "app/shell/writing_dialog.h"
#include "app/widgets/controls.h"
#include "engine/media/describe.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>

namespace periphon {
namespace {

class ConvertDialog final : public WritingDialog {
public:
    ConvertDialog(QWidget& window, Notices& notices, const Programme& from)
        : WritingDialog(window, notices, from, tr("Convert the sound"), tr("Con&vert…")) {
        const QString mix = describe(from.mix());
        format_->addItems({tr("ambiX (YouTube and most tools)"), tr("N3D"), tr("FuMa (.amb)"),
                           tr("Horizontal FuMa (.amb)"), tr("Facebook TBE")});
        asMixed_->setText(tr("As it is &heard: %1").arg(mix));
        asMixed_->setChecked(true);
        const bool isGuess = from.info().sound && from.info().sound->basis.isGuess();
        form().addRow(tr("From"), plainLabel("", from.describeSound() + (isGuess ? tr(" (a guess)") : "")));
        form().addRow(tr("&To"), format_);
        form().addRow(tr("&Order"), order_);
        form().addRow("", asMixed_);
        form().setRowVisible(asMixed_, !mix.isEmpty());
        asMixed_->setEnabled(!from.project().holdsWork());
        connect(format_, &QComboBox::currentIndexChanged, this, &ConvertDialog::listOrders);
        connect(order_, &QComboBox::currentIndexChanged, this, &ConvertDialog::showPlan);
        listOrders();
    }

private:
    OutputFormat format() const { return static_cast<OutputFormat>(format_->currentIndex()); }

    std::pair<Programme, ConversionPlan> plan() const {
        Programme converted = programme();
        converted.dropOffset();
        if (!asMixed_->isChecked() && !converted.project().holdsWork()) {
            converted.setMix({});
        }
        const ConversionPlan conversion = converted.planConversion(format(), order_->currentData().toInt());
        return {converted, conversion};
    }

    void listOrders() {
        {
            const QSignalBlocker untilListed(order_);
            order_->clear();
            const int highest = programme().project().holdsWork() ? kMaxOrder : programme().order();
            for (int order = std::min(highest, highestOrderOf(format())); order >= 1; --order) {
                order_->addItem(QString::fromStdString(ordinal(order)), order);
            }
            order_->setCurrentIndex(std::max(0, order_->findData(programme().order())));
        }
        showPlan();
    }

    QString describePlan() override {
        const ConversionPlan chosen = plan().second;
        return tr("%1 channels.").arg(chosen.mix.outputs) +
               (chosen.losses.empty() ? tr(" Nothing is lost.") : linesOf(chosen.losses));
    }

    QString nameEnding() const override {
        return QString::fromStdString("-" + keyOf(format())) +
               (plan().second.reading.format == SoundFormat::Fuma ? ".amb" : ".wav");
    }

    Writer writer() const override {
        return [chosen = plan()](PendingFile& output, const ProgressCallback& progress) {
            const std::unique_ptr<FieldSource> sound = chosen.first.openMix();
            return convertToFile(*sound, chosen.second, output, progress) ? std::optional(sound->warnings())
                                                                          : std::nullopt;
        };
    }

    QComboBox* format_ = new QComboBox;
    QComboBox* order_ = new QComboBox;
    QCheckBox* asMixed_ = new QCheckBox;
};

} // namespace

void showConvertDialog(QWidget& window, Notices& notices, const Programme& programme) {
    (new ConvertDialog(window, notices, programme))->show();
}

} // namespace periphon
