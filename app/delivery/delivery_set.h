// Writes the ticked rows of a project's deliveries in one go.
#pragma once

#include "app/delivery/jobs.h"

namespace periphon {

/// "Facebook 360 video"
QString titleOf(Deliverable::Kind kind);
/// The size of a delivery's files: "about 12 MB".
QString sizeTextOf(const DeliveryJob::Outline& outline);

/// One row, as it is planned and then written.
struct PlannedDelivery {
    Deliverable row;
    std::filesystem::path name;
    std::vector<std::filesystem::path> files;
    std::shared_ptr<DeliveryJob> job; ///< prepared; null if the row could not be planned
    std::string error;                ///< why it cannot be written, or was not
    std::optional<Refusal> refusal;   ///< set if the user can mend that
    std::vector<Warning> warnings;    ///< from writing
    bool isWritten = false;
};

/// Where a project's deliveries go.
std::filesystem::path folderOfDeliveries(const Programme& programme, const DeliverySet& set);
/// One for each of `set.rows()`, or only for those that are ticked. It reads the files, and does not throw.
std::vector<PlannedDelivery> planDeliveries(const Programme& programme, const DeliverySet& set,
                                            bool onlyTicked, bool allowsDamage = false);
/// Writes all that were planned. One that fails gets its error, and the others go on. `progress` goes from 0
/// to 1 over them all. Returns false if it was cancelled; the deliveries that were finished by then stay.
bool writeDeliveries(std::vector<PlannedDelivery>& deliveries, bool replaces,
                     const ProgressCallback& progress);

} // namespace periphon
