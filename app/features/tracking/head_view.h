#pragma once

#include "engine/sphere/orientation.h"

#include <QWidget>

namespace periphon {

/// A head in headphones that moves as the wearer's would in a mirror.
class HeadView : public QWidget {
public:
    HeadView();

    void showPose(const Orientation& pose);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Orientation pose_;
};

/// Which directions a compass has pointed in, as patches on a ball that turns with it.
class CoverageView : public QWidget {
public:
    CoverageView();

    void showPose(const Orientation& pose);
    void showCovered(std::vector<bool> covered);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Orientation pose_;
    std::vector<bool> covered_;
};

} // namespace periphon
