#include "app/features/deliver/advice.h"
#include "app/programme/delivering.h"
#include "app/programme/findings.h"
#include "app/session/clock_text.h"
#include "app/widgets/controls.h"
#include "app/widgets/form_rows.h"
#include "engine/formats/info/describe.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>

namespace periphon {
namespace {

/// The size of the picture's file, minus any uncompressed sound tracks in that file.
double pictureBytesOf(const Programme& programme) {
    auto bytes = static_cast<double>(programme.stampOf(programme.request().media).size);
    const std::optional<SoundInfo>& own =
        programme.renders().empty() ? programme.info().sound : programme.renders().front().found.sound;
    for (const TrackInfo& track : own ? own->tracks.all() : std::vector<TrackInfo>()) {
        if (track.path == programme.info().picture.value().path && track.codec.starts_with("pcm_")) {
            const int bits = QString::fromStdString(track.codec).mid(5, 2).toInt();
            bytes -= track.duration * track.sampleRate * track.channels() * bits / 8;
        }
    }
    return std::max(0.0, bytes);
}

QString sizeOf(const ExportPlan& plan, const Programme& programme) {
    constexpr double kCodedBytesPerSecond = 16'000; // a channel, roughly
    const double sound = plan.duration * plan.shape.channels() *
                         (plan.coding == SoundCoding::Pcm ? 3 * plan.sampleRate : kCodedBytesPerSecond);
    return plan.copiesPicture ? QObject::tr("up to %1").arg(aboutBytes(sound + pictureBytesOf(programme)))
                              : QObject::tr("%1 of sound, plus the picture").arg(aboutBytes(sound));
}

class ExportDialog final : public DeliveryDialog {
public:
    ExportDialog(Shell& shell, DeliverFeature& feature)
        : DeliveryDialog(shell, feature, tr("Export a 360 video"), tr("&Export…")) {
        platform_->addItems({tr("YouTube: first order"), tr("VLC or an archive: up to third order"),
                             tr("Eclipsa Audio (IAMF): up to third order")});
        coding_->addItems({tr("MP4 with Opus: smaller"), tr("MP4 with PCM: sound with no loss")});
        wrapping_->addItems({tr("MOV: sound with no loss"), tr("MP4: smaller")});
        const ExportOptions last = feature.choices.options();
        platform_->setCurrentIndex(static_cast<int>(last.platform));
        wrapping_->setCurrentIndex(static_cast<int>(last.wrapping));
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
    bool isForEclipsa() const { return platform_->currentIndex() == static_cast<int>(Platform::Eclipsa); }

    void showChoices() {
        showRow(form(), wrapping_, !isForEclipsa());
        showRow(form(), coding_, isForEclipsa());
        showPlan();
    }

    ExportOptions options() const {
        return {static_cast<Platform>(platform_->currentIndex()),
                isForEclipsa() ? ContainerType::Mp4 : static_cast<ContainerType>(wrapping_->currentIndex()),
                {},
                headLocked_->isChecked(),
                coding_->currentIndex() == 0 ? SoundCoding::Opus : SoundCoding::Pcm};
    }

    Summary summary() const override {
        const ExportPlan plan = outlineExport(programme(), options());
        const QString format = QString::fromStdString(plan.description());
        return {{{tr("Mix"), describeMix(programme())},
                 {tr("Sound"), format.section("; ", 0, 0)},
                 {tr("Picture"), tr("%1 × %2, %3; %4")
                                     .arg(plan.picture.width)
                                     .arg(plan.picture.height)
                                     .arg(describe(plan.picture.layout).c_str(), format.section("; ", 1))},
                 {tr("Length"), clockText(plan.duration)},
                 {tr("Size"), sizeOf(plan, programme())}},
                linesOf(plan.losses),
                [from = programme(), plan] { return openExportSound(from, plan); },
                true,
                [from = programme(), chosen = options()] { return planExport(from, chosen).extras.losses; }};
    }

    QString nameEnding() const override {
        return QString::fromStdString("-" + keyAmong(kPlatformKeys, options().platform)) +
               (options().wrapping == ContainerType::Mov ? ".mov" : ".mp4");
    }

    Writer writer() const override {
        ExportOptions chosen = options();
        chosen.allowsDamage = allowsDamage();
        return [from = programme(), chosen](PendingFile& output, const ProgressCallback& progress) {
            ExportOptions named = chosen;
            named.wrapping = containerTypeOf(output.target());
            std::optional<std::vector<Warning>> warnings =
                exportProgramme(from, planExport(from, named), output, progress);
            if (warnings) {
                std::ranges::copy(outlineExport(from, named).losses, std::back_inserter(*warnings));
            }
            return warnings;
        };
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
