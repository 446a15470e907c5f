#pragma once

#include "app/features/deliver/deliver_feature.h"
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

/// An edit that removes the cause of a refusal.
struct Fix {
    QString label;
    QString step; ///< its name in the undo history
    std::function<void(Project&)> change;
};

std::optional<Fix> fixFor(Refusal::Cause cause, const Programme& programme);

} // namespace periphon
