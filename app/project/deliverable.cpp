#include "app/project/deliverable.h"

namespace periphon {

std::vector<Deliverable> DeliverySet::rows() const {
    std::vector<Deliverable> all = changed;
    for (std::size_t index = 0; index < Deliverable::kKindKeys.size(); ++index) {
        if (const auto kind = static_cast<Deliverable::Kind>(index);
            std::ranges::count(changed, kind, &Deliverable::kind) == 0) {
            all.push_back({kind});
        }
    }
    std::ranges::stable_sort(all, {}, &Deliverable::kind);
    return all;
}

void DeliverySet::setRows(const std::vector<Deliverable>& rows) {
    changed = rows;
    std::erase_if(changed, [&](const Deliverable& row) {
        return row == Deliverable{row.kind} && std::ranges::count(rows, row.kind, &Deliverable::kind) == 1;
    });
}

} // namespace periphon
