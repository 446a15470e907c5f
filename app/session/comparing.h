#pragma once

#include "app/programme/programme.h"
#include "engine/playback/player.h"

#include <QObject>
#include <QThreadPool>

namespace periphon {

class Session;

/// The renders of the open film: which one is heard, and how loud each is.
class Comparing : public QObject {
    Q_OBJECT

public:
    Comparing(Session& session, Player& player);
    ~Comparing() override;

    bool canAdd() const;
    void add(const QStringList& files);
    void remove(int index);

    bool matchesLoudness() const { return matches_; }
    void setMatchesLoudness(bool matches);
    /// A-LUFS; nothing until it has been measured.
    std::optional<double> loudnessOf(int index) const;
    /// Never above 0, so that nothing clips: each is brought down to the quietest.
    double trimDecibelsOf(int index) const;

    /// A programme has been opened, or another of its renders chosen.
    void follow();

signals:
    void changed();

private:
    QString keyOf(const Render& render) const;
    void measure();

    Session& session_;
    Player& player_;
    bool matches_ = false;
    QHash<QString, std::optional<double>>
        loudness_; // by the file's state and how it is taken; empty while it is being measured
    std::atomic<bool> stopping_ = false;
    QThreadPool thread_;
};

} // namespace periphon
