#pragma once

#include "app/features/deliver/deliver_feature.h"
#include "app/widgets/question.h"
#include "engine/deliver/delivery_check.h"
#include "engine/write/refusal.h"

namespace periphon {

/// What to do about a finding, in terms of the window's own controls.
struct Advice {
    QString text;
    std::optional<Answer> mend; ///< a button that does it
};

/// `isOfOpenMix` is false for a file that has been exported, which no control of the window can change.
Advice adviceOn(const Finding& finding, bool isOfOpenMix, Shell& shell, DeliverFeature& feature);

/// An edit that takes away the cause of a refusal.
struct Mend {
    QString label;
    QString step; ///< its name in the undo history
    std::function<void(Project&)> change;

    /// To the open document, unless other files than these have been opened meanwhile.
    void applyTo(Document& document, const MediaRequest& files) const;
};

std::optional<Mend> mendFor(Refusal::Cause cause, const Programme& programme);

} // namespace periphon
