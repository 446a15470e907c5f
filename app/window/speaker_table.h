#pragma once

#include <QTableWidget>

namespace periphon {

class Listening;
class Monitoring;

/// A row for each speaker: its device channel, distance, trim, mute and solo.
class SpeakerTable : public QTableWidget {
    Q_OBJECT

public:
    SpeakerTable(Monitoring& monitoring, Listening& listening);

private:
    void addRow(int row);
    std::vector<int> route() const;
    void showState();

    Monitoring& monitoring_;
    Listening& listening_;
};

} // namespace periphon
