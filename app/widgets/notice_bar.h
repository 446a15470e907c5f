#pragma once

#include <QWidget>

namespace periphon {

class Notices;

/// Shows trouble over the top of the picture, without stopping anything.
class NoticeBar : public QWidget {
    Q_OBJECT

public:
    explicit NoticeBar(Notices& notices);

private:
    void rebuild();

    Notices& notices_;
};

} // namespace periphon
