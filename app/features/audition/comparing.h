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
    /// In A-LUFS; no value until the mix has been measured.
    std::optional<double> loudnessOf(int index) const;
    /// The gain that lowers a mix to the quietest mix. It is never above 0 dB, so nothing clips.
    double trimDecibelsOf(int index) const;

signals:
    void changed();

private:
    /// Everything that the loudness of a mix depends on.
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
    std::vector<Measured> measured_;  // for each mix
    std::atomic<int> generation_ = 0; // incrementing it cancels the running measurements
    QTimer debounce_;
    QThreadPool thread_;
};

} // namespace periphon
