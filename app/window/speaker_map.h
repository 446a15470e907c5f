#pragma once

#include <QTimer>
#include <QWidget>

namespace periphon {

class Monitoring;

/// The speakers from above, each glowing with its level. Higher ones are nearer the middle.
class SpeakerMap : public QWidget {
    Q_OBJECT

public:
    explicit SpeakerMap(Monitoring& monitoring);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void readLevels();

    Monitoring& monitoring_;
    std::vector<float> levels_;
    QTimer timer_;
};

} // namespace periphon
