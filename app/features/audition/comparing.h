#pragma once

#include "app/programme/programme.h"
#include "app/session/loader.h"
#include "engine/playback/player.h"

#include <QObject>
#include <QThreadPool>

namespace periphon {

/// The renders of the open film: which one is heard, and how loud each is.
class Comparing : public QObject {
    Q_OBJECT

public:
    Comparing(Document& document, Loader& loader, Notices& notices, Player& player);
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

signals:
    void changed();

private:
    void follow();
    QString keyOf(const ComparedRender& render) const;
    void measure();

    Document& document_;
    Loader& loader_;
    Notices& notices_;
    Player& player_;
    bool matches_ = false;
    QHash<QString, std::optional<double>>
        loudness_; // by the file's state and how it is taken; empty while it is being measured
    std::atomic<bool> stopping_ = false;
    QThreadPool thread_;
};

} // namespace periphon
