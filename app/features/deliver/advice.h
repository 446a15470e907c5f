#pragma once

#include "app/features/deliver/deliver_feature.h"
#include "app/widgets/question.h"
#include "engine/deliver/delivery_check.h"

namespace periphon {

/// What to do about a finding, in terms of the window's own controls.
struct Advice {
    QString text;
    std::optional<Answer> mend; ///< a button that does it
};

/// `isOfOpenMix` is false for a file that has been exported, which no control of the window can change.
Advice adviceOn(const Finding& finding, bool isOfOpenMix, Shell& shell, DeliverFeature& feature);

} // namespace periphon
