#include "app/features/deliver/delivery_dialog.h"

#include "app/delivery/delivery_set.h"
#include "app/features/deliver/advice.h"
#include "app/paths.h"
#include "app/programme/findings.h"
#include "app/session/clock_text.h"

namespace periphon {

WritingDialog::Summary DeliveryDialog::summary() const {
    const JobMaker makeJob = jobMaker();
    const JobHandle job = makeJob();
    const DeliveryJob::Outline& outline = job->outline();
    Summary summary{{{tr("Mix"), describeMix(programme())}, {tr("Sound"), outline.sound.c_str()}},
                    outline.losses.empty() && !outline.clips ? tr("Nothing is lost.")
                                                             : linesOf(outline.losses),
                    [makeJob](const ProgressCallback& progress) { return makeJob()->measure(progress); },
                    outline.clips};
    if (!outline.picture.empty()) {
        summary.facts.emplace_back(tr("Picture"), outline.picture.c_str());
    }
    summary.facts.emplace_back(tr("Length"), clockText(outline.seconds));
    summary.facts.emplace_back(tr("Size"), sizeTextOf(outline));
    summary.findLosses = [makeJob, known = outline.losses, name = toPath("delivery" + nameEnding())] {
        const JobHandle prepared = makeJob();
        prepared->prepare(name);
        std::vector<Warning> found = prepared->outline().losses;
        std::erase_if(found, [&](const Warning& loss) { return std::ranges::count(known, loss) > 0; });
        return found;
    };
    return summary;
}

WritingDialog::Writer DeliveryDialog::writer() const {
    return [makeJob = jobMaker()](PendingFile& output, const ProgressCallback& progress) {
        const JobHandle job = makeJob();
        job->prepare(output.target());
        MediaInfo told{.warnings = job->outline().losses};
        const std::optional<std::vector<Warning>> warnings = job->write({&output}, progress);
        told.warnAll(warnings.value_or(std::vector<Warning>()));
        return warnings ? std::optional(told.warnings) : std::nullopt;
    };
}

std::optional<Answer> DeliveryDialog::remedyFor(Refusal::Cause cause) {
    const std::optional<Fix> fix = fixFor(cause, programme());
    if (!fix) {
        return std::nullopt;
    }
    const auto apply = [this, fix = *fix] {
        // The user may have opened another film since the dialog appeared.
        if (const MediaRequest& open = feature_.document.project().request;
            open.media == programme().request().media && open.audio == programme().request().audio) {
            feature_.document.edit(fix.step, fix.change);
        }
        editProgramme(fix.change);
        showPlan();
    };
    return Answer{fix->label, apply};
}

std::vector<Answer> DeliveryDialog::followUps(const QString& file) const {
    return {{tr("&Play it"), [&loader = feature_.loader, file] { loader.open({{toPath(file)}}, {}); }},
            {tr("Chec&k it"), [&choices = feature_.choices, &panels = shell_.panels(), file] {
                 choices.checkExported(file);
                 panels.setShown("check");
             }}};
}

} // namespace periphon
