#pragma once

#include <QTimer>
#include <QWidget>

namespace periphon {

class Decoding;

/// The speakers from above, each glowing with its level. Higher ones are nearer the middle.
class SpeakerMap : public QWidget {
    Q_OBJECT

public:
    explicit SpeakerMap(Decoding& decoding);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void readLevels();

    Decoding& decoding_;
    std::vector<float> levels_;
    QTimer timer_;
};

} // namespace periphon
