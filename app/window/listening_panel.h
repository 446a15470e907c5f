#pragma once

#include <QDialog>

class QLabel;

namespace periphon {

class ResponsePlot;
class Session;
class SpeakerMap;
class SpeakerTable;

/// Shows the head's response, or the speakers and their settings, beside the window.
class ListeningPanel : public QDialog {
    Q_OBJECT

public:
    ListeningPanel(QWidget& window, Session& session);

private:
    QWidget* makeHeadPage();
    QWidget* makeSpeakerPage();
    void showState();

    Session& session_;
    QLabel* title_;
    ResponsePlot* plot_;
    SpeakerMap* map_;
    SpeakerTable* table_;
    QWidget* headPage_;
    QWidget* speakerPage_;
};

} // namespace periphon
