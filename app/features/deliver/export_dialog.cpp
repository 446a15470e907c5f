#include "app/features/deliver/delivery_dialog.h"
#include "app/widgets/controls.h"
#include "app/widgets/form_rows.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>

namespace periphon {
namespace {

class ExportDialog final : public DeliveryDialog {
public:
    ExportDialog(Shell& shell, DeliverFeature& feature)
        : DeliveryDialog(shell, feature, tr("Export a 360 video"), tr("&Export…")) {
        platform_->addItems({tr("YouTube: first order"), tr("VLC or an archive: up to third order"),
                             tr("Eclipsa Audio (IAMF): up to third order"),
                             tr("Facebook 360 and Quest apps: TBE 8+2")});
        coding_->addItems({tr("MP4 with Opus: smaller"), tr("MP4 with PCM: sound with no loss")});
        wrapping_->addItems({tr("MOV: sound with no loss"), tr("MP4: smaller")});
        const ExportOptions last = feature.choices.options();
        platform_->setCurrentIndex(static_cast<int>(last.platform));
        wrapping_->setCurrentIndex(last.wrapping == ContainerType::Mp4 ? 1 : 0);
        coding_->setCurrentIndex(last.iamfCoding == SoundCoding::Opus ? 0 : 1);
        headLocked_->setChecked(last.keepsHeadLocked);
        form().addRow(tr("&For"), platform_);
        form().addRow(tr("&As"), wrapping_);
        form().addRow(tr("&Codec"), coding_);
        form().addRow("", headLocked_);
        showRow(form(), headLocked_, programme().shape().headLocked);
        const auto choose = [this, &feature] {
            feature.choices.setOptions(options());
            showChoices();
        };
        for (const QComboBox* box : {platform_, wrapping_, coding_}) {
            connect(box, &QComboBox::currentIndexChanged, this, choose);
        }
        connect(headLocked_, &QCheckBox::toggled, this, choose);
        showChoices();
    }

private:
    Platform platform() const { return static_cast<Platform>(platform_->currentIndex()); }

    void showChoices() {
        showRow(form(), wrapping_, platform() == Platform::Youtube || platform() == Platform::Vlc);
        showRow(form(), coding_, platform() == Platform::Eclipsa);
        showPlan();
    }

    ExportOptions options() const {
        return {platform(),
                containerFor(platform(), static_cast<ContainerType>(wrapping_->currentIndex())),
                {},
                headLocked_->isChecked(),
                coding_->currentIndex() == 0 ? SoundCoding::Opus : SoundCoding::Pcm,
                allowsDamage()};
    }

    JobMaker jobMaker() const override {
        return [from = programme(), chosen = options()] { return makeVideoJob(from, chosen); };
    }

    QString nameEnding() const override {
        return QString::fromStdString("-" + keyAmong(kPlatformKeys, platform()) + "." +
                                      keyAmong(kContainerKeys, options().wrapping));
    }

    QComboBox* platform_ = new QComboBox;
    QComboBox* wrapping_ = new QComboBox;
    QComboBox* coding_ = new QComboBox;
    QCheckBox* headLocked_ = new QCheckBox(tr("Keep the &head-locked stereo"));
};

} // namespace

void showExportDialog(Shell& shell, DeliverFeature& feature) {
    (new ExportDialog(shell, feature))->show();
}

} // namespace periphon
