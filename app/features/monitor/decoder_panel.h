#pragma once

#include <QDialog>

class QLabel;

namespace periphon {

class ResponsePlot;
struct MonitorFeature;
class SpeakerMap;
class SpeakerTable;

/// Shows the head's response, or the speakers and their settings, beside the window.
class DecoderPanel : public QDialog {
    Q_OBJECT

public:
    DecoderPanel(QWidget& window, MonitorFeature& feature);

private:
    QWidget* makeHeadPage();
    QWidget* makeSpeakerPage();
    void showState();

    MonitorFeature& feature_;
    QLabel* title_;
    ResponsePlot* plot_;
    SpeakerMap* map_;
    SpeakerTable* table_;
    QWidget* headPage_;
    QWidget* speakerPage_;
};

} // namespace periphon
