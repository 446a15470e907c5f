#pragma once

#include "app/features/deliver/deliver_feature.h"
#include "app/shell/writing_dialog.h"
#include "app/widgets/question.h"
#include "engine/deliver/delivery_check.h"
#include "engine/write/refusal.h"

namespace periphon {

/// What to do about a finding, in terms of the window's own controls.
struct Advice {
    QString text;
    std::optional<Answer> fix; ///< a button that applies the advice
};

/// `isOfOpenMix` is false for a file that has been exported, which no control of the window can change.
Advice adviceOn(const Finding& finding, bool isOfOpenMix, Shell& shell, DeliverFeature& feature);

/// What the export and conversion dialogs share: remedies for refusals, and buttons for the written file.
class DeliveryDialog : public WritingDialog {
public:
    DeliveryDialog(Shell& shell, DeliverFeature& feature, const QString& title, const QString& verb)
        : WritingDialog(shell.window(), feature.notices, feature.loader.programme().value(), title, verb),
          shell_(shell), feature_(feature) {}

private:
    std::optional<Answer> remedyFor(Refusal::Cause cause) override;
    std::vector<Answer> followUps(const QString& file) const override;

    Shell& shell_;
    DeliverFeature& feature_;
};

} // namespace periphon
