#pragma once

#include "app/delivery/jobs.h"
#include "app/features/deliver/deliver_feature.h"
#include "app/shell/writing_dialog.h"

namespace periphon {

/// What the export and conversion dialogs share: they describe and write a job, and have remedies for
/// refusals and buttons for the written file.
class DeliveryDialog : public WritingDialog {
public:
    DeliveryDialog(Shell& shell, DeliverFeature& feature, const QString& title, const QString& verb)
        : WritingDialog(shell.window(), feature.notices, feature.loader.programme().value(), title, verb),
          shell_(shell), feature_(feature) {}

protected:
    /// It runs on other threads too, so it must not touch the dialog.
    using JobMaker = std::function<JobHandle()>;

    /// For the choices as they are.
    virtual JobMaker jobMaker() const = 0;

private:
    Summary summary() const override;
    Writer writer() const override;
    std::optional<Answer> remedyFor(Refusal::Cause cause) override;
    std::vector<Answer> followUps(const QString& file) const override;

    Shell& shell_;
    DeliverFeature& feature_;
};

} // namespace periphon
