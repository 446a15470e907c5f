#pragma once

#include "app/programme/programme.h"
#include "app/session/loader.h"
#include "engine/playback/player.h"

#include <QObject>
#include <QThreadPool>
#include <QTimer>

namespace periphon {

/// The mixes of the open film that are compared, and how loud each is as a whole.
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
    /// All that the loudness of a mix depends on.
    struct Subject {
        std::filesystem::path file;
        std::map<std::filesystem::path, FileStamp> stamps;
        ChannelInterpretation interpretation;
        std::vector<int> tracks;
        double offset = 0;
        MixSettings mix;

        bool operator==(const Subject&) const = default;
    };
    struct Measured {
        Subject subject;
        std::optional<double> loudness;
        bool isCurrent = false;
    };

    Subject subjectOf(int index) const;
    void follow();
    void applyMatch();
    void measure();

    Document& document_;
    Loader& loader_;
    Notices& notices_;
    Player& player_;
    bool matches_ = false;
    std::vector<Measured> measured_; // for each mix
    std::atomic<int> round_ = 0;     // a measurement ends when a later one is wanted
    QTimer settle_;
    QThreadPool thread_;
};

} // namespace periphon
