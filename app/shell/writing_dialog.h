#pragma once

#include "app/notices.h"
#include "app/programme/programme.h"
#include "app/widgets/job_box.h"
#include "app/widgets/question.h"
#include "engine/base/pending_file.h"
#include "engine/measure/level_survey.h"
#include "engine/write/refusal.h"

#include <QDialog>

class QFormLayout;

namespace periphon {

/// Asks how and where, says what will be written, and then writes a file from a programme while the film
/// plays on. If the dialog is closed meanwhile, the work continues and a notice reports the result.
/// Destroying the dialog cancels the work.
class WritingDialog : public QDialog {
    Q_OBJECT

public:
    WritingDialog(QWidget& window, Notices& notices, Programme programme, const QString& title,
                  const QString& verb);
    ~WritingDialog() override { *isOutdated_ = true; }

protected:
    /// Runs in the background, so it must not touch the dialog. Returns no value if cancelled.
    using Writer = std::function<std::optional<std::vector<Warning>>(PendingFile&, const ProgressCallback&)>;
    struct Summary {
        std::vector<std::pair<QString, QString>> facts; ///< each with its name
        QString remarks;
        /// If set, it measures the sound in the background, and the loudness joins the facts.
        std::function<std::optional<Levels>(const ProgressCallback&)> measure;
        bool clips = false; ///< the file would clip that sound above full scale, which is refused
        /// If set, it runs in the background, and what it finds joins the remarks.
        std::function<std::vector<Warning>()> findLosses;
    };

    /// What the file will hold, with the choices as they are. Throws InputError if they cannot work.
    virtual Summary summary() const = 0;
    /// Such as "-ambix.wav", to follow the programme's own name.
    virtual QString nameEnding() const = 0;
    virtual Writer writer() const = 0;
    virtual double totalSeconds() const { return programme_.duration(); }
    /// The buttons for a file that has been written, besides "Show in folder".
    virtual std::vector<Answer> followUps(const QString& /*file*/) const { return {}; }

    /// A button that fixes the cause of a refusal. The dialog itself handles `Cause::Damage`.
    virtual std::optional<Answer> remedyFor(Refusal::Cause /*cause*/) { return std::nullopt; }

    /// A button that hands a file or a folder to the desktop.
    Answer openExternally(const QString& label, const QString& path) const;

    QFormLayout& form() { return *form_; }
    const Programme& programme() const { return programme_; }
    /// Changes the dialog's copy alone, in a way that needs no file opened anew.
    void editProgramme(const std::function<void(Project&)>& change);
    /// Whether the user has asked for the file in spite of damage.
    bool allowsDamage() const { return allowsDamage_; }
    /// Call it whenever a choice changes.
    void showPlan();

private:
    void showLoudnessOf(const Summary& plan);
    void showLossesOf(const Summary& plan);
    void refuse(const Refusal& refusal);
    void offerRemedy(const std::optional<Answer>& remedy);
    void writeTo(const QString& file, bool replaces);
    void offerFollowUps(const QString& file);
    void continueInBackground();
    void end(const QString& text);
    Notice noticeWithShowButton(const QString& text, const QString& label);

    Notices& notices_;
    QString noticeKey_;
    QString fileName_;
    bool isWriting_ = false;
    bool showsRemarks_ = false; // false while a refusal or the progress is shown
    bool allowsDamage_ = false;
    std::function<void()> afterWriting_;
    Programme programme_;
    QFormLayout* form_;
    QFormLayout* facts_;
    JobBox* job_;
    QWidget* followUps_;
    QPushButton* write_;
    std::shared_ptr<std::atomic<bool>> isOutdated_ =
        std::make_shared<std::atomic<bool>>(); // ends a measurement
};

/// The refusal's cause, followed by a remedy that names the window's controls.
QString refusalText(const Refusal& refusal);
/// "−20.0 A-LUFS, true peak −1.0 dB"
QString loudnessText(const Loudness& loudness, const char* unit);

} // namespace periphon
