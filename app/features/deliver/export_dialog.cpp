#include "app/features/deliver/deliver_feature.h"
#include "app/programme/delivering.h"
#include "app/programme/findings.h"
#include "app/shell/writing_dialog.h"
#include "app/widgets/controls.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>

namespace periphon {
namespace {

class ExportDialog final : public WritingDialog {
public:
    ExportDialog(QWidget& window, Notices& notices, const Programme& from)
        : WritingDialog(window, notices, from, tr("Export a 360 video"), tr("&Export…")) {
        const QString mix = describe(from.mix());
        platform_->addItems({tr("YouTube: first order"), tr("VLC or an archive: up to third order")});
        wrapping_->addItems({tr("MOV: sound with no loss"), tr("MP4: smaller")});
        headLocked_->setChecked(true);
        form().addRow(tr("&For"), platform_);
        form().addRow(tr("&As"), wrapping_);
        form().addRow("", headLocked_);
        form().setRowVisible(headLocked_, from.shape().headLocked);
        form().addRow(
            tr("Mix"),
            plainLabel("quiet", mix.isEmpty() ? tr("as it is: not turned, equalised or limited") : mix));
        for (const QComboBox* box : {platform_, wrapping_}) {
            connect(box, &QComboBox::currentIndexChanged, this, &ExportDialog::showPlan);
        }
        connect(headLocked_, &QCheckBox::toggled, this, &ExportDialog::showPlan);
        showPlan();
    }

private:
    ExportWish wish() const {
        return {static_cast<Platform>(platform_->currentIndex()),
                static_cast<Wrapping>(wrapping_->currentIndex()),
                {},
                headLocked_->isChecked()};
    }

    QString describePlan() override {
        const ExportPlan plan = planExport(programme(), wish());
        return QString::fromStdString(plan.description() + ".") + linesOf(plan.losses);
    }

    QString nameEnding() const override {
        return QString::fromStdString("-" + keyAmong(kPlatformKeys, wish().platform)) +
               (wish().wrapping == Wrapping::Mov ? ".mov" : ".mp4");
    }

    Writer writer() const override {
        return [from = programme(), chosen = wish()](PendingFile& output, const ProgressCallback& progress) {
            ExportWish named = chosen;
            named.wrapping = wrappingOf(output.target());
            return exportProgramme(from, planExport(from, named), output, progress);
        };
    }

    QComboBox* platform_ = new QComboBox;
    QComboBox* wrapping_ = new QComboBox;
    QCheckBox* headLocked_ = new QCheckBox(tr("Keep the &head-locked stereo"));
};

} // namespace

void showExportDialog(QWidget& window, Notices& notices, const Programme& programme) {
    (new ExportDialog(window, notices, programme))->show();
}

} // namespace periphon
