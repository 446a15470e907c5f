#pragma once

#include <QWidget>

class QLabel;

namespace periphon {

class Session;

/// Says what is playing and through what. The details are in its tool tip.
class StatusLine : public QWidget {
    Q_OBJECT

public:
    explicit StatusLine(Session& session);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void showState();
    QString summary() const;
    QString details() const;

    Session& session_;
    QLabel* summary_;
    QLabel* alert_;
};

} // namespace periphon
