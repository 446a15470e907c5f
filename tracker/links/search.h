#pragma once

#include "tracker/links/link.h"

#include <QElapsedTimer>
#include <QTimer>

#include <functional>

namespace periphon {

class RadioSearch;

struct SearchResult {
    QList<FoundTracker> trackers; ///< the likely ones first
    QString bluetoothTrouble;
    bool isFinished = false;

    bool operator==(const SearchResult&) const = default;
};

/// Lists what could be a tracker: serial and MIDI ports, and Bluetooth devices.
class TrackerSearch {
public:
    /// With `scans`, the radio looks for new devices for some seconds, and `report` is called as they turn
    /// up.
    TrackerSearch(bool scans, std::function<void(const SearchResult&)> report);
    ~TrackerSearch();

private:
    void look();

    std::function<void(const SearchResult&)> report_;
    QList<FoundTracker> wired_ = serialPorts() + midiPorts();
    std::optional<SearchResult> last_;
    bool scans_;
    QElapsedTimer sinceStart_;
    QTimer poll_;
    std::unique_ptr<RadioSearch> search_;
};

} // namespace periphon
