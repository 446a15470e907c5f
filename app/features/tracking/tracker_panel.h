#pragma once

#include "tracker/links/search.h"

#include <QDialog>

class QComboBox;
class QFormLayout;

namespace periphon {

class Tracking;

/// Chooses the tracker, and shows how it is doing.
class TrackerPanel : public QDialog {
    Q_OBJECT

public:
    TrackerPanel(QWidget& window, Tracking& tracking, QAction* recentre, QAction* calibrate);

protected:
    void showEvent(QShowEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    QLayout* makeState(QAction* recentre, QAction* calibrate);
    void addChoiceRows(QFormLayout& form);
    void addAxisRow(QFormLayout& form);
    void addSendingRow(QFormLayout& form);
    void listTrackers();
    /// Now, and whenever the tracking changes.
    void keepShown(const std::function<void()>& show);

    Tracking& tracking_;
    QComboBox* trackers_;
    SearchResult found_;
    bool hasScanned_ = false;
};

} // namespace periphon
