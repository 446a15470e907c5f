#pragma once

#include <QTableWidget>

namespace periphon {

class OutputControl;
class Decoding;

/// A row for each speaker: its device channel, distance, trim, mute and solo.
class SpeakerTable : public QTableWidget {
    Q_OBJECT

public:
    SpeakerTable(Decoding& decoding, OutputControl& output);

private:
    void addRow(int row);
    std::vector<int> route() const;
    void showState();

    Decoding& decoding_;
    OutputControl& output_;
};

} // namespace periphon
