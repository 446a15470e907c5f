#pragma once

#include <QDialog>

class QLabel;
class QProgressBar;
class QPushButton;

namespace periphon {

class CoverageView;
class HeadView;
class Tracking;

/// Leads through the calibrator's steps. Nothing is stored until the user keeps the result.
class CalibrationDialog : public QDialog {
    Q_OBJECT

public:
    CalibrationDialog(QWidget& window, Tracking& tracking);

private:
    void showState();

    Tracking& tracking_;
    bool hasStarted_ = false;
    QLabel* step_;
    QPushButton* again_;
    HeadView* head_;
    CoverageView* coverage_;
    QLabel* headline_;
    QLabel* instruction_;
    QLabel* complaint_;
    QProgressBar* progress_;
    QPushButton* next_;
};

} // namespace periphon
