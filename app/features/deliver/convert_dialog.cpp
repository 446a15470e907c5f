#include "app/features/deliver/deliver_feature.h"
#include "app/programme/findings.h"
#include "app/session/clock_text.h"
#include "app/shell/writing_dialog.h"
#include "app/widgets/controls.h"
#include "engine/media/describe.h"
#include "engine/media/reshaped_source.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>

namespace periphon {
namespace {

class ConvertDialog final : public WritingDialog {
public:
    ConvertDialog(Shell& shell, DeliverFeature& feature)
        : WritingDialog(shell.window(), feature.notices, feature.loader.programme().value(),
                        tr("Convert the sound"), tr("Con&vert…")),
          shell_(shell), feature_(feature) {
        const Programme& from = programme();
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
        connect(asMixed_, &QCheckBox::toggled, this, &ConvertDialog::showPlan);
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

    Summary summary() const override {
        const std::pair<Programme, ConversionPlan> both = plan();
        const Programme& from = both.first;
        const ConversionPlan& chosen = both.second;
        const FieldShape kept{order_->currentData().toInt(), chosen.reading.withPair};
        return {{{tr("Mix"), describeMix(from)},
                 {tr("Sound"), tr("%1, %2 channels at %3 Hz")
                                   .arg(describe(chosen.reading, chosen.mix.outputs).c_str())
                                   .arg(chosen.mix.outputs)
                                   .arg(from.sampleRate())},
                 {tr("Length"), clockText(from.soundDuration())},
                 {tr("Size"),
                  aboutBytes(from.soundDuration() * from.sampleRate() * chosen.mix.outputs * sizeof(float))}},
                chosen.losses.empty() ? tr("Nothing is lost.") : linesOf(chosen.losses),
                [from, kept] { return inShape(from.openMix(), kept); }};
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

    std::vector<Answer> followUps(const QString& file) const override {
        return feature_.followUps(shell_, file);
    }

    Shell& shell_;
    DeliverFeature& feature_;
    QComboBox* format_ = new QComboBox;
    QComboBox* order_ = new QComboBox;
    QCheckBox* asMixed_ = new QCheckBox;
};

} // namespace

void showConvertDialog(Shell& shell, DeliverFeature& feature) {
    (new ConvertDialog(shell, feature))->show();
}

} // namespace periphon
