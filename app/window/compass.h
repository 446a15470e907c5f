#pragma once

#include "video/viewpoint.h"

#include <QAbstractButton>

namespace periphon {

/// Shows from above where the viewer faces; the film's front is at the top. A click looks front.
class Compass : public QAbstractButton {
    Q_OBJECT

public:
    explicit Compass(QWidget* parent = nullptr);

    void showViewpoint(const Viewpoint& viewpoint);
    QSize sizeHint() const override { return {96, 80}; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    QString anglesText() const;

    Viewpoint viewpoint_;
};

} // namespace periphon
