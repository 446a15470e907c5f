// Lets several windows change one show, each without taking back what another has changed.
#pragma once

#include "app/features/show/show_plan.h"

namespace periphon {

struct ShowChange {
    ShowPlan before;
    ShowPlan after;
};

/// Makes the change in `target`, setting by setting and film by film.
void applyChange(ShowPlan& target, const ShowChange& change);

} // namespace periphon
